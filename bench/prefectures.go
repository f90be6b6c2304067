package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// prefectures repeats table 5.2 of Nakahata's thesis: three kinds of family,
// each cut down to the members whose every part is heavy enough for a ratio.
func (b *bench) prefectures() error {
	if _, err := os.Stat(filepath.Join(b.data, "graphs")); err != nil {
		return fmt.Errorf("this suite needs the maps of -data: %w", err)
	}
	// The thesis draws the roots at random and does not list them. These are evenly spaced rows of the file.
	inputs := []string{
		"partitions(g, parts=k, min_weight=low)",
		"forests(g, parts=k).min_part_weight(low)",
		"forests(g, roots=[vertices(g)[floor(i * len(vertices(g)) / k)] for i in range(k)]).min_part_weight(low)",
	}
	heading("map", "ratio", "partitions", "", "forests", "", "rooted forests", "")
	for _, p := range []struct {
		name  string
		parts int
	}{{"gunma", 4}, {"ibaraki", 7}, {"chiba", 14}, {"aichi", 17}, {"nagano", 5}} {
		for _, ratio := range strings.Fields("1.1 1.2 1.3 1.4 1.5") {
			if !b.only.MatchString(p.name + "-" + ratio) {
				continue
			}
			cells := []string{p.name, ratio}
			for _, input := range inputs {
				r := b.measure(b.eval(fmt.Sprintf(`g = load(%q); k = %d; low = total(g, "population") / (%s * (k - 1) + 1); count(%s)`,
					filepath.Join(b.data, "graphs", p.name), p.parts, ratio, input), "--max-memory", "8GB"))[0]
				cells = append(cells, r.output, r.String())
			}
			row(cells...)
		}
	}
	return nil
}
