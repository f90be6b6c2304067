package sample

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"testing"
	"time"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
)

// BenchmarkSplit times one attempt at an exact split of a square grid, beside
// the walks alone of a whole Wilson tree on the dual and on the grid itself.
func BenchmarkSplit(b *testing.B) {
	for _, side := range []int{100, 316, 1000} {
		b.Run(fmt.Sprint(side*side), func(b *testing.B) {
			g := brute.Must(graphs.Grid(side, side))
			work.Must(onWhole(b.Context(), g, brute.Must(g.Weights("")).Of, 0, func(r *region) {
				source, half := random.New(1, 0), window{r.total / 2, r.total / 2}
				var spent [3]time.Duration
				for b.Loop() {
					for i, run := range []func(){
						func() { r.attempt(half, source) },
						func() { r.dual.span(r.dual.outer, source) },
						func() { r.span(r.root, source) },
					} {
						start := time.Now()
						run()
						spent[i] += time.Since(start)
					}
				}
				b.ReportMetric(float64(spent[0])/float64(b.N*side*side), "attempt-ns/vertex")
				b.ReportMetric(float64(spent[1])/float64(spent[0]), "dual-tree/attempt")
				b.ReportMetric(float64(spent[2])/float64(spent[0]), "primal-tree/attempt")
			}))
		})
	}
}

const side = 10

// encloses reports whether two zones of the grid together surround a cell. The rest may get out across corners.
func encloses(p *graphs.Plan, a, b int) bool {
	const framed = side + 2
	var seen [framed * framed]bool
	left := len(seen)
	for v := range side * side {
		if zone := p.ZoneOf(v); zone == a || zone == b {
			seen[(v/side+1)*framed+v%side+1], left = true, left-1
		}
	}
	seen[0] = true
	for queue := []int{0}; len(queue) > 0; queue, left = queue[1:], left-1 {
		for _, step := range []int{-framed - 1, -framed, -framed + 1, -1, 1, framed - 1, framed, framed + 1} {
			if cell := queue[0] + step; cell >= 0 && cell < len(seen) && !seen[cell] {
				seen[cell], queue = true, append(queue, cell)
			}
		}
	}
	return left > 0
}

func hasEnclosingPair(p *graphs.Plan) bool {
	var tried [side][side]bool
	for e := range p.Graph().NumEdges() {
		a, b := p.ZoneOf(p.Graph().Edge(e).U), p.ZoneOf(p.Graph().Edge(e).V)
		if a != b && !tried[a][b] && encloses(p, a, b) {
			return true
		}
		tried[a][b], tried[b][a] = true, true
	}
	return false
}

// BenchmarkEnclosingPairs repeats table 1 of Cannon, Pegden and Tucker-Foltz: how
// many plans of a 10 × 10 grid have two zones whose union has a hole, and how often
// such a pair is recombined into a new plan. Each iteration is one trial.
func BenchmarkEnclosingPairs(b *testing.B) {
	g := brute.Must(graphs.Grid(side, side))
	cells := g.LargestComponent()
	for _, c := range []struct {
		name  string
		run   func(context.Context, *graphs.Plan, Options) (*Ensemble, error)
		steps int
	}{{"recom", Recom, 100_000}, {"reversible", ReversibleRecom, 1_000_000}} {
		for _, zones := range []int{5, 10} {
			b.Run(fmt.Sprint(c.name, "/", zones), func(b *testing.B) {
				var plans, recombinations float64
				for seed := uint64(0); b.Loop(); seed++ {
					last := brute.Must(Plan(b.Context(), g, zones, new(big.Rat), "", seed))
					enclosing := hasEnclosingPair(last)
					e := brute.Must(c.run(b.Context(), last, Options{Steps: c.steps, Tolerance: new(big.Rat), Seed: seed}))
					work.Must(e.Each(b.Context(), func(p *graphs.Plan) error {
						if v := slices.IndexFunc(cells, func(v int) bool { return p.ZoneOf(v) != last.ZoneOf(v) }); v >= 0 {
							if enclosing && encloses(last, last.ZoneOf(v), p.ZoneOf(v)) {
								recombinations++
							}
							last, enclosing = p, hasEnclosingPair(p)
						}
						if enclosing {
							plans++
						}
						return nil
					}))
				}
				b.ReportMetric(plans/float64(b.N), "plans")
				b.ReportMetric(recombinations/float64(b.N), "recombinations")
			})
		}
	}
}
