package sample

import (
	"io"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
)

func TestAStuckChainIsNotedOnceHoweverItIsRun(t *testing.T) {
	var notes []string
	ctx, none := noting(t.Context(), &notes), new(big.Rat)
	start := brute.Must(Plan(ctx, brute.Must(graphs.Grid(4, 4)), 2, none, "", 1))
	for name, use := range map[string]func(e *Ensemble){
		"last":      func(e *Ensemble) { brute.Must(e.Last(ctx)) },
		"histogram": func(e *Ensemble) { brute.Must(e.CutEdges(ctx)) },
		"plans":     func(e *Ensemble) { work.Must(e.WriteJSONL(ctx, io.Discard)) },
		"scores":    func(e *Ensemble) { work.Must(e.WriteScores(ctx, io.Discard, Scoring{})) },
		"diagnostics": func(e *Ensemble) {
			if d := brute.Must(e.Diagnostics(ctx, "cut_edges", Scoring{})); d.Acceptance != 0 || !math.IsNaN(d.EffectiveSize) || !math.IsNaN(d.RHat) {
				t.Errorf("got %+v", d)
			}
		},
	} {
		notes = nil
		e := brute.Must(Flip(ctx, start, Options{Steps: 100, Chains: 2, Tolerance: none}))
		use(e)
		if use(e); len(notes) != 1 || !strings.Contains(notes[0], "never left its start in 100 steps") || !strings.Contains(notes[0], "breaks the tolerance") {
			t.Errorf("%s noted %q", name, notes)
		}
	}
	// Only the two middle vertices of the row can change sides.
	row, tolerance := brute.Must(graphs.Grid(1, 40)), big.NewRat(1, 20)
	notes = nil
	brute.Must(brute.Must(Flip(ctx, brute.Must(Plan(ctx, row, 2, tolerance, "", 1)), Options{Steps: 200, Tolerance: tolerance})).Last(ctx))
	if len(notes) != 1 || !strings.Contains(notes[0], "visited only 3 plans") {
		t.Errorf("noted %q", notes)
	}
}

func TestDiagnosticsOfChainsThatMix(t *testing.T) {
	o := Options{Steps: 2000, Chains: 2, Tolerance: big.NewRat(1, 4), Seed: 1}
	start := brute.Must(Plan(t.Context(), brute.Must(graphs.Grid(4, 4)), 2, o.Tolerance, "", 1))
	e, last, moves, i := brute.Must(ReversibleRecom(t.Context(), start, o)), []*graphs.Plan{start, start}, 0, 0
	var notes []string
	d := brute.Must(e.Diagnostics(noting(t.Context(), &notes), "cut_edges", Scoring{}))
	work.Must(e.Each(t.Context(), func(p *graphs.Plan) error {
		if key(p) != key(last[i%2]) {
			moves++
		}
		last[i%2], i = p, i+1
		return nil
	}))
	if notes != nil || d.Acceptance != float64(moves)/4000 || !(d.RHat < 1.01 && d.EffectiveSize > 400) || d != brute.Must(e.Diagnostics(brute.Threads(1), "cut_edges", Scoring{})) {
		t.Errorf("%d moves gave %+v and the notes %q", moves, d, notes)
	}
}
