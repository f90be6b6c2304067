package graphs

import (
	"context"
	"math/big"

	"github.com/kuwari/kuwari/graphs/internal/determinant"
	"github.com/kuwari/kuwari/internal/work"
)

func (p *Plan) inside(edge int32) bool {
	return p.zoneOf[p.graph.edges[edge].U] == p.zoneOf[p.graph.edges[edge].V]
}

// CutEdges returns the number of edges between different zones.
func (p *Plan) CutEdges() (n int) {
	for e := range p.graph.edges {
		if !p.inside(int32(e)) {
			n++
		}
	}
	return n
}

// Pieces returns the number of connected pieces that each zone is in.
func (p *Plan) Pieces() []int {
	piece, _ := p.graph.components(p.inside)
	pieces, next := make([]int, len(p.zones)), int32(0)
	for v, id := range piece {
		if id == next { // the first vertex of its piece
			pieces[p.zoneOf[v]]++
			next++
		}
	}
	return pieces
}

// Contiguous reports whether no zone is in several pieces.
func (p *Plan) Contiguous() bool {
	for _, n := range p.Pieces() {
		if n > 1 {
			return false
		}
	}
	return true
}

// TreeWeight returns the product of the zones' numbers of spanning trees, which is 0 unless the plan is contiguous.
func (p *Plan) TreeWeight(ctx context.Context) (*big.Int, error) {
	product := big.NewInt(1)
	err := work.Do(ctx, func(j *work.Job) {
		if !p.Contiguous() {
			product.SetInt64(0)
			return
		}
		j.Check()
		local := make([]int32, len(p.zoneOf))
		for _, vertices := range p.Vertices() {
			for i, v := range vertices {
				local[v] = int32(i)
			}
			j.Reserve(128 * int64(len(vertices))) // for these lists and those of the elimination
			links := make([][]int32, len(vertices))
			for i, v := range vertices {
				j.Tick()
				for _, arc := range p.graph.Arcs(v) {
					if p.inside(arc.Edge) {
						links[i] = append(links[i], local[arc.To])
					}
				}
			}
			product.Mul(product, determinant.SpanningTrees(j, links))
		}
	})
	if err != nil {
		return nil, err
	}
	return product, nil
}
