package builtin

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/zdd"
)

func init() {
	declare(familyTopic,
		&eval.Builtin{
			Signature: "sketch(F, error=0.1, width=, runs=, seed=, effort=1)",
			Summary: "A sketch of a family that may be far too large to build: an unbiased count with a 95% interval, shares and true members. " +
				"`F` is written as a call of a constructor on a graph, such as `paths`, `partitions` or `evacuation`, perhaps narrowed by `including`, `excluding` and `cost_between`. " +
				"Pilot runs choose the `width` and the number of `runs`, unless those are given, and aim at an interval within `error` of the count, relatively. " +
				"They stop at about a minute's work, times `effort`. A note says if the aim is missed. " +
				"`estimate`, `sample`, `marginals`, `histogram`, `draw` and `save` take a sketch, and `count` one that is exact.",
			Example: `s = sketch(paths(grid(12, 12), 0, 143), width=300, runs=20, seed=1)
assert 1e29 < estimate(s)["count"] and estimate(s)["count"] < 3e29
assert count(sketch(paths(grid(5, 5), 0, 24).excluding([0, 1]), seed=1)) == 4256`,
			Defers: unsketchable,
			Run:    makeSketch,
		},
		&eval.Builtin{
			Signature: "estimate(s)",
			Summary: "A map of a sketch's `count`, the `low` and `high` ends of its 95% interval, and whether it is `exact`. The count is `none` if no run found a member. " +
				"A list of sketches of one family, with different seeds, is pooled. A family gives its exact count in the same form.",
			Example: `assert estimate(sketch(cycles(grid(3, 3)), seed=1)) == {"count": 13, "low": 13, "high": 13, "exact": true}
pooled = estimate([sketch(cycles(grid(5, 5)), width=20, runs=50, seed=i) for i in range(4)])
assert pooled["low"] < 9349 and 9349 < pooled["high"]`,
			Run: estimate,
		},
	)
}

// sketch is a sketch as a value.
type sketch struct{ *frontier.Sketch }

func (sketch) Type() string { return "sketch" }

func (s sketch) items() itemKind { return kindMadeBy(s.Kind(), s.Universe()) }

func (s sketch) held(*eval.Call) []int { return s.Order() }

func (s sketch) Describe(ctx context.Context) (string, error) {
	e, err := s.Estimate(ctx)
	_, many := s.items().nouns()
	return fmt.Sprintf("sketch of %s: %v", many, e), err
}

func (sketch) Contains(context.Context, eval.Value) (bool, error) {
	return false, errors.New("a sketch holds only some members, so it cannot say what is one")
}

// unbuilt is what a constructor gives where it stands in a call of sketch. No script can get hold of one.
type unbuilt struct{ *frontier.Definition }

func (unbuilt) Type() string { return "family" }

func (u unbuilt) items() itemKind { return kindMadeBy(u.Kind(), u.Universe()) }

func (u unbuilt) held(*eval.Call) []int { return u.Order() }

const unsketchable = "F must be written as a call of a constructor on a graph, as in sketch(paths(g, s, t)), " +
	"perhaps narrowed by including, excluding and cost_between; anything else would have to be built in full"

func unbuiltArg(c *eval.Call, name string) unbuilt {
	u, ok := c.Arg(name).(unbuilt)
	if !ok {
		fail("%s", unsketchable)
	}
	return u
}

func makeSketch(c *eval.Call) (eval.Value, error) {
	d, aim := unbuiltArg(c, "F"), arg[*big.Rat](c, "error")
	if aim.Sign() <= 0 || aim.Cmp(big.NewRat(1, 1)) > 0 {
		fail("error is a share of the count, such as 0.1 for 10%%, and must be above 0 and at most 1, not %s", mention(c, c.Arg("error")))
	}
	o := frontier.SketchOptions{Width: countArg(c, "width", 1), Runs: countArg(c, "runs", 1), Effort: effortArg(c), Seed: seedArg(c)}
	o.Error, _ = aim.Float64()
	o.Error = max(o.Error, 1e-9)
	s, err := d.Sketch(notedAt(c), o)
	return sketch{s}, err
}

// notedAt returns the call's context, with its place before each note.
func notedAt(c *eval.Call) context.Context {
	limits := work.From(c.Context)
	limits.Note = func(note string) { work.Note(c.Context, "%s: %s", c.Pos, note) }
	return work.With(c.Context, limits)
}

func estimate(c *eval.Call) (eval.Value, error) {
	var e frontier.Estimate
	switch x := c.Arg("s").(type) {
	case sketch:
		e = must(x.Estimate(c.Context))
	case diagram:
		n := must(x.Count(c.Context))
		e = frontier.Estimate{Count: new(big.Rat).SetInt(n), Low: n, High: n, Exact: true}
	case *eval.List:
		var sketches []*frontier.Sketch
		for _, s := range asList[sketch](c, "s", x) {
			sketches = append(sketches, s.Sketch)
		}
		e = must(frontier.Pool(notedAt(c), sketches))
	default:
		fail("s must be a sketch or a list of sketches, not %s", mention(c, x))
	}
	return estimateValue(c, e), nil
}

func estimateValue(c *eval.Call, e frontier.Estimate) eval.Value {
	count := eval.None
	if e.Count != nil {
		count = eval.Number(e.Count)
	}
	keys, values := []eval.Text{"count", "low", "high", "exact"}, []eval.Value{count, eval.Integer(e.Low), eval.Integer(e.High), eval.Bool(e.Exact)}
	return mapOf(c, len(keys), func(i int) (key, value eval.Value) { return keys[i], values[i] })
}

// exactly returns the family of a sketch that is exact, and any other value as it is.
func exactly(x eval.Value) eval.Value {
	if s, ok := x.(sketch); ok && s.Family() != nil {
		return family{s.Family(), s.items()}
	}
	return x
}

// A collection is a family or a sketch.
type collection interface {
	manyMembers
	Sample(ctx context.Context, n int, seed uint64) ([][]int, error)
	Marginals(ctx context.Context) (map[int]*big.Rat, error)
	Histogram(ctx context.Context, cost zdd.Cost) ([]zdd.Bin, error)
}

// collectionArg returns the argument "a". It is a family if it is exact.
func collectionArg(c *eval.Call) collection {
	x := exactly(c.Arg("a"))
	if s, ok := x.(sketch); ok {
		return s
	}
	return as[family](c, "a", x)
}
