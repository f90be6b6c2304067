package sample_test

import (
	"context"
	"errors"
	"io"
	"math/big"
	"sync/atomic"
	"testing"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/sample"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
)

// A fuse is a context that is cancelled once it has been checked so many times.
type fuse struct {
	context.Context
	cancel context.CancelFunc
	left   atomic.Int64
}

func newFuse(threads int, checks int64) *fuse {
	f := new(fuse)
	f.Context, f.cancel = context.WithCancel(brute.Threads(threads))
	f.left.Store(checks)
	return f
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		f.cancel()
	}
	return f.Context.Err()
}

func TestCancelStopsEndlessChains(t *testing.T) {
	o := sample.Options{Steps: 1 << 40, Chains: 4, Tolerance: big.NewRat(1, 5)}
	start := brute.Must(sample.Plan(t.Context(), brute.Must(graphs.Grid(20, 20)), 2, o.Tolerance, "", 1))
	noHoles := o
	noHoles.NoHoles = true
	for name, e := range map[string]*sample.Ensemble{
		"recom":      brute.Must(sample.Recom(t.Context(), start, o)),
		"reversible": brute.Must(sample.ReversibleRecom(t.Context(), start, o)),
		"flip":       brute.Must(sample.Flip(t.Context(), start, noHoles)),
	} {
		_, histogram := e.CutEdges(newFuse(3, 100))
		_, last := e.Last(newFuse(3, 100))
		for _, err := range []error{histogram, last, e.WriteJSONL(newFuse(3, 100), io.Discard)} {
			if !errors.Is(err, context.Canceled) {
				t.Errorf("%s: got %v", name, err)
			}
		}
	}
}

// On a graph of this size the work runs on a goroutine of its own.
func TestCancelLeavesALargeGraphUsable(t *testing.T) {
	g := brute.Must(graphs.Grid(182, 182))
	for _, checks := range []int64{0, 5, 20} {
		if _, err := sample.Tree(newFuse(2, checks), g, 1); !errors.Is(err, context.Canceled) {
			t.Errorf("after %d checks: got %v", checks, err)
		}
	}
	if tree := brute.Must(sample.Tree(t.Context(), g, 1)); len(tree) != g.NumVertices()-1 {
		t.Errorf("the %d edges are no spanning tree", len(tree))
	}
}

func TestChainsKeepTheMemoryLimit(t *testing.T) {
	start := brute.Must(sample.Plan(t.Context(), brute.Must(graphs.Grid(50, 50)), 2, nil, "", 1))
	e := brute.Must(sample.Recom(t.Context(), start, sample.Options{Steps: 1, Chains: 1000}))
	// The chains fit when they begin, and outgrow the limit in their first step.
	work.Reclaim()
	ctx := work.With(t.Context(), work.Limits{Memory: mem.Used() + 100<<20})
	if err := e.WriteJSONL(ctx, io.Discard); !errors.Is(err, work.ErrLimit) {
		t.Errorf("got %v", err)
	}
}
