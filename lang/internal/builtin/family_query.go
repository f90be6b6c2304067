package builtin

import (
	"context"
	"errors"
	"math/big"

	"github.com/kuwari/kuwari/frontier/partition"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/zdd"
)

// maxListed is the most members that members lists without being told a limit.
const maxListed = 1_000_000

func init() {
	accept("a family", func(x eval.Value) (diagram, bool) {
		d, ok := x.(diagram)
		return d, ok
	})
	declare(familyTopic,
		&eval.Builtin{
			Signature: "count(a)",
			Summary: "The exact number of members. A sketch that is not exact is an error; see `estimate`. " +
				"Written as `count(constructor(…))`, it keeps only two levels of the search where it can, and needs far less memory.",
			Counts:  true,
			Example: `assert count(family([[1], [1, 2], []])) == 3`,
			Run: func(c *eval.Call) (eval.Value, error) {
				x := exactly(c.Arg("a"))
				if s, ok := x.(sketch); ok {
					fail("a count is exact, and this sketch is not: it has %v; estimate gives those numbers", must(s.Estimate(c.Context)))
				}
				return eval.Integer(must(as[diagram](c, "a", x).Count(c.Context))), nil
			},
		},
		&eval.Builtin{
			Signature: "nodes(a)",
			Summary:   "The size of the diagram, without its two terminals.",
			Example:   `assert nodes(family([[1, 2], [2]])) == 2`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return eval.Int(must(arg[diagram](c, "a").Nodes(c.Context))), nil
			},
		},
		&eval.Builtin{
			Signature: "members(a, limit=)",
			Summary:   "The list of members, or of the first `limit` of them. Without `limit`, a family of more than 1000000 is refused.",
			Example:   `assert members(family([[2, 1], [3]])) == [[1, 2], [3]]`,
			Run: func(c *eval.Call) (eval.Value, error) {
				if t, ok := c.Arg("a").(signedFamily); ok {
					return t.members(c, limitArg(c, t)), nil
				}
				a := arg[family](c, "a")
				return memberList(c, a.kind, must(a.Members(c.Context, limitArg(c, a)))), nil
			},
		},
		&eval.Builtin{
			Signature: "sample(a, n, seed=, weighted=)",
			Summary: "A list of `n` members, drawn exactly uniformly and independently. A sketch draws among those that it keeps, about uniformly. " +
				"With `weighted=\"trees\"`, a partition's chance is exactly in proportion to its `tree_weight`.",
			Example: `a = family([[1], [2], [3]])
for member in sample(a, 5, seed=1) { assert member in a }
for p in sample(partitions(grid(4, 4), parts=2, tolerance=0), 5, weighted="trees", seed=1) { assert contiguous(p) }`,
			Run: func(c *eval.Call) (eval.Value, error) {
				a, n := collectionArg(c), countArg(c, "n", 0)
				work.Must(eval.ReserveItems(c.Context, n))
				draw := a.Sample
				if f := weightedArg(c, a); f != nil {
					draw = func(ctx context.Context, n int, seed uint64) ([][]int, error) {
						return partition.SampleByTrees(ctx, f, n, seed)
					}
				}
				sets, err := draw(notedAt(c), n, seedArg(c))
				return memberList(c, a.items(), sets), explainEmpty(a, err)
			},
		},
		&eval.Builtin{
			Signature: "best(a, cost)",
			Summary: "The cheapest member. A `cost` is one number for every item, a map with a number for each item, or a column of the edges or vertices that are the items. " +
				"Evacuation plans also have `\"distance\"`, `\"person_distance\"` and `\"blocked\"`.",
			Example: `assert best(family([[1, 2], [3]]), {1: 1, 2: 1, 3: 5}) == [1, 2]`,
			Run: func(c *eval.Call) (eval.Value, error) {
				a := arg[family](c, "a")
				set, err := a.Best(c.Context, familyCostArg(c, a).each)
				return newMember(a.kind, set), explainEmpty(a, err)
			},
		},
		&eval.Builtin{
			Signature: "cost_of(member, cost)",
			Summary:   "The cost of a member, or of any list of its items, with `cost` as for `best`.",
			Example:   `assert cost_of([1, 2], {1: 10, 2: 0.5}) == 10.5`,
			Run:       costOf,
		},
	)
}

// weightedArg returns the family whose members the argument "weighted" weighs by their trees, or nil if it was not given.
func weightedArg(c *eval.Call, a collection) *zdd.Family {
	if !given(c, "weighted") {
		return nil
	}
	if weighted := arg[string](c, "weighted"); weighted != "trees" {
		fail(`weighted can only be "trees", not %q`, weighted)
	}
	f, exact := a.(family)
	if !exact {
		fail(`weighted="trees" needs the whole family, and this is a sketch; recom draws plans by about that weight`)
	}
	return f.Family
}

// limitArg returns how many members to list.
func limitArg(c *eval.Call, a diagram) int {
	count := must(a.Count(c.Context))
	n := countArg(c, "limit", 0)
	if !given(c, "limit") {
		if n = maxListed; count.Cmp(big.NewInt(maxListed)) > 0 {
			work.Abort(work.Limitf("the family has %v members, and members lists at most %d unless it is given limit=; see also sample and ranked", count, maxListed))
		}
	}
	if count.IsInt64() {
		n = min(n, int(count.Int64()))
	}
	work.Must(eval.ReserveItems(c.Context, n))
	return n
}

func explainEmpty(a manyMembers, err error) error {
	if errors.Is(err, zdd.ErrEmpty) {
		return a.items().errEmpty()
	}
	return err
}
