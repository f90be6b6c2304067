package vertexset

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/slots"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// Independent returns the sets in which no two vertices are neighbours.
func Independent(ctx context.Context, g *graphs.Graph) (*frontier.Definition, error) {
	return define(ctx, g, func(j *work.Job, vertices []int) (string, frontier.Spec) {
		ahead := nearAhead(j, vertices, adjacency(g))
		return named("independent sets", g, vertices, ahead), newExclusion(ahead, frontier.Take)
	})
}

// Scattered returns the sets in which any two vertices are farther apart than a distance.
// The length is named as for [graphs.Graph.Lengths].
func Scattered(ctx context.Context, g *graphs.Graph, distance *big.Rat, length string) (*frontier.Definition, error) {
	if distance == nil {
		return nil, errors.New("scattered sets need a distance")
	}
	return define(ctx, g, func(j *work.Job, vertices []int) (string, frontier.Spec) {
		ahead := nearAhead(j, vertices, proximity(g, distance, length))
		return named("independent sets", g, vertices, ahead), newExclusion(ahead, frontier.Take)
	})
}

// Covers returns the vertex covers: the sets that hold an end of every edge.
func Covers(ctx context.Context, g *graphs.Graph) (*frontier.Definition, error) {
	return define(ctx, g, func(j *work.Job, vertices []int) (string, frontier.Spec) {
		ahead := nearAhead(j, vertices, adjacency(g))
		return named("vertex covers", g, vertices, ahead), newExclusion(ahead, frontier.Skip)
	})
}

// Cliques returns the sets in which any two vertices are neighbours. The empty set and single vertices are among them.
func Cliques(ctx context.Context, g *graphs.Graph) (*frontier.Definition, error) {
	return define(ctx, g, func(j *work.Job, vertices []int) (string, frontier.Spec) {
		ahead := nearAhead(j, vertices, adjacency(g))
		return named("cliques", g, vertices, ahead), &cliqueSpec{newOutlook(ahead)}
	})
}

// An outlook gives a bit to each undecided vertex that has a decided neighbour. A state of
// such bits says what the choices so far mean for the rest, so choices with one future are one state.
type outlook struct {
	steps []outlookStep
	words int
}

type outlookStep struct {
	own   patch // no bit if no neighbour comes earlier
	ahead mask  // the later neighbours, by rising word
}

func newOutlook(ahead [][]int32) outlook {
	lives := slots.NewLives(len(ahead))
	for step, later := range ahead {
		for _, next := range later {
			lives.Use(int(next), step)
			lives.Use(int(next), int(next))
		}
	}
	o := outlook{make([]outlookStep, len(ahead)), max(1, (lives.Assign()+63)/64)}
	for step, later := range ahead {
		at := &o.steps[step]
		if lives[step].Used() {
			at.own = bitOf(lives[step].Slot)
		}
		for _, next := range later {
			at.ahead = at.ahead.with(lives[next].Slot)
		}
		slices.SortFunc(at.ahead, func(a, b patch) int { return cmp.Compare(a.word, b.word) })
	}
	return o
}

// exclusionSpec lets no two neighbours take the same rare branch. Its bits are the vertices that can no longer take it.
type exclusionSpec struct {
	outlook
	rare frontier.Branch
}

func newExclusion(ahead [][]int32, rare frontier.Branch) *exclusionSpec {
	return &exclusionSpec{newOutlook(ahead), rare}
}

func (sp *exclusionSpec) Root() frontier.State { return make(frontier.State, sp.words) }

func (sp *exclusionSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	at := &sp.steps[step]
	if branch != sp.rare {
		s[at.own.word] &^= at.own.bits
		return true
	}
	if at.own.meets(s) {
		return false
	}
	at.ahead.set(s)
	return true
}

// cliqueSpec's bits are the neighbours of all that is taken. One more word says whether anything is.
type cliqueSpec struct{ outlook }

func (sp *cliqueSpec) Root() frontier.State { return make(frontier.State, sp.words+1) }

func (sp *cliqueSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	at, begun := &sp.steps[step], &s[sp.words]
	switch {
	case branch == frontier.Skip:
		s[at.own.word] &^= at.own.bits
	case *begun == 0:
		*begun = 1
		at.ahead.set(s)
	case !at.own.meets(s):
		return false
	default:
		from := 0
		for _, p := range at.ahead {
			clear(s[from:p.word])
			s[p.word], from = s[p.word]&p.bits, p.word+1
		}
		clear(s[from:sp.words])
	}
	return true
}
