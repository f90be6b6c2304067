package spell

import "testing"

func TestNearest(t *testing.T) {
	known := []string{"count", "max_load", "max_distance", "x", "vertices"}
	for word, want := range map[string]string{
		"cuont": "count", "Count": "count", "maxload": "max_load", "max_dist": "max_distance",
		"distance": "max_distance", "vertexes": "vertices", "y": "", "shelter": "", "count": "", "": "",
	} {
		if got := Nearest(word, known); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}
