package acceptance_test

import (
	"regexp"
	"testing"

	"github.com/kuwari/kuwari/internal/testkit/command"
)

func TestKindsRefuseWhatHasNoMeaning(t *testing.T) {
	dir := command.Folder(t, nil)
	for code, want := range map[string]string{
		`subgraphs(g, kind="planar")`:                  `kind must be "bipartite", "chordal" or "regular"`,
		`subgraphs(digraph([[0, 1]]), kind="chordal")`: "need an undirected graph",
		`subgraphs(g, kind="chordal", in_degree=1)`:    "a directed one",
		`subgraphs(g, degree_counts={1: -1})`:          "degree_counts[1] must be at least 0",
		`connected(g, terminals=[0], groups=[[1]])`:    "not both",
		`connected(g, groups=[[0], []])`:               "groups[1] is empty",
		`connected(g, others=1)`:                       "others needs terminals or groups",
		`without_induced(g, cycles(grid(2, 2)))`:       "the forbidden subgraphs must be sets of",
	} {
		t.Run(code, func(t *testing.T) { eval(t, dir, "g = grid(3, 3); "+code).Expect(t, 2, "", regexp.QuoteMeta(want)) })
	}
}
