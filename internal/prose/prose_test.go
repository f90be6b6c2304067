package prose_test

import (
	"testing"

	"github.com/kuwari/kuwari/internal/prose"
)

func TestWording(t *testing.T) {
	abc := []string{"a", "b", "c"}
	for _, c := range [][2]string{
		{prose.Count(0, "vertex", "vertices"), "0 vertices"},
		{prose.Count(1, "vertex", "vertices"), "1 vertex"},
		{prose.List(nil, 3), "none"},
		{prose.List(abc[:1], 3), "a"},
		{prose.List(abc[:2], 3), "a and b"},
		{prose.List(abc, 3), "a, b and c"},
		{prose.List(abc, 2), "a, b and 1 more"},
		{prose.Quoted(abc, 1), `"a" and 2 more`},
		{prose.Quoted([]string{"a\n", ""}, 5), `"a\n" and ""`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s; want %s", c[0], c[1])
		}
	}
}
