package graphs

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/internal/exact"
)

// A Link is an edge given by the ids of its ends. A nil Length is 1.
type Link struct {
	From, To string
	Length   *big.Rat
}

// FromLinks returns the graph of the links, with population 1 on each vertex.
// The listed vertices come first, whether or not a link reaches them, and the
// others follow as the links name them. A loop, a repeated link or vertex and
// a length that is not above 0 are errors.
func FromLinks(links []Link, vertices []string) (*Graph, error) {
	return fromLinks(links, vertices, linkage{})
}

func fromLinks(links []Link, vertices []string, kind linkage) (*Graph, error) {
	ids := slices.Clone(vertices)
	vertexOf := make(map[string]int, len(ids))
	for v, id := range ids {
		vertexOf[id] = v
	}
	vertex := func(id string) int {
		v, ok := vertexOf[id]
		if !ok {
			v = len(ids)
			vertexOf[id], ids = v, append(ids, id)
		}
		return v
	}
	edges, lengths := make([]Edge, len(links)), ones(Length, len(links))
	for e, link := range links {
		if link.From == "" || link.To == "" {
			return nil, fmt.Errorf("the edge [%q, %q] has an empty vertex id", link.From, link.To)
		}
		edges[e] = Edge{vertex(link.From), vertex(link.To)}
		if link.Length == nil {
			continue
		}
		if lengths.cells[e] = exact.Text(link.Length); link.Length.Sign() <= 0 {
			return nil, fmt.Errorf("the length of the edge [%q, %q] is %s, and must be above 0", link.From, link.To, lengths.cells[e])
		}
	}
	g, err := newGraph(ids, edges, kind)
	if err != nil {
		return nil, err
	}
	g.vertexColumns, g.edgeColumns = []*Column{ones(Population, len(ids))}, []*Column{lengths}
	return g, nil
}
