package partition

import (
	"context"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/door"
	"github.com/kuwari/kuwari/frontier/internal/parts"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// AllPartitions reports whether every member of a family of edge sets is a
// partition: one that has all the edges inside each of its components. The
// edges that such a member lacks are its cut edges.
func AllPartitions(ctx context.Context, f *zdd.Family) (bool, error) {
	edges, err := frontier.EdgesOf(f)
	if err != nil {
		return false, err
	}
	if f, err = withAllEdges(ctx, f, edges); err != nil {
		return false, err
	}
	t, _ := Bounds{}.scaled(edges.Graph) // Without bounds it reads no column.
	kept, err := frontier.Narrow(ctx, f, newSplitSpec(frontier.SweepOf(edges.Graph, f.Order()), t, false))
	if err != nil {
		return false, err
	}
	return kept.Equal(ctx, f)
}

// withAllEdges returns f in an order that has every edge of its graph.
func withAllEdges(ctx context.Context, f *zdd.Family, edges frontier.Edges) (*zdd.Family, error) {
	if len(f.Order()) == edges.Graph.NumEdges() {
		return f, nil
	}
	sweep, err := frontier.NewSweep(ctx, edges.Graph)
	if err != nil {
		return nil, err
	}
	nothing, err := zdd.New(ctx, edges, sweep.Order(), nil)
	if err != nil {
		return nil, err
	}
	return f.Union(ctx, nothing)
}

// TreeHistogram is [zdd.Family.Histogram] with each member counted once for
// every way to choose a spanning tree in each of its components. That is the
// distribution that spanning-tree samplers aim at.
func TreeHistogram(ctx context.Context, f *zdd.Family, cost zdd.Cost) (bins []zdd.Bin, err error) {
	forests, err := withForests(ctx, f)
	if err != nil {
		return nil, err
	}
	free, order := new(big.Rat), f.Order()
	return forests.Histogram(ctx, func(item int) *big.Rat {
		if item%2 == 1 {
			return free
		}
		return cost(order[item/2])
	})
}

// SampleByTrees is [zdd.Family.Sample] with each member's chance in proportion to its weight in [TreeHistogram], exactly.
func SampleByTrees(ctx context.Context, f *zdd.Family, n int, seed uint64) ([][]int, error) {
	forests, err := withForests(ctx, f)
	if err != nil {
		return nil, err
	}
	members, err := forests.Sample(ctx, n, seed)
	order := f.Order()
	for i, items := range members {
		edges := items[:0]
		for _, item := range items {
			if item%2 == 0 {
				edges = append(edges, order[item/2])
			}
		}
		slices.Sort(edges)
		members[i] = edges
	}
	return members, err
}

// withForests returns each member together with each forest that spans its components.
// Item 2i is edge i of the family's order, and item 2i+1 says that it is in the forest.
func withForests(ctx context.Context, f *zdd.Family) (forests *zdd.Family, err error) {
	edges, err := frontier.EdgesOf(f)
	if err != nil {
		return nil, err
	}
	sweep := frontier.SweepOf(edges.Graph, f.Order())
	items := make([]int, 2*len(sweep.Steps))
	for i := range items {
		items[i] = i
	}
	err = work.Do(ctx, func(j *work.Job) {
		spec := &forestSpec{sweep: sweep, members: dd.Copy(j, door.Root(f)), labels: parts.New(sweep.Slots)}
		spec.taken = spec.labels.NewCounter(1)
		spec.node = spec.labels.NewCounter(uint64(spec.members.Root))
		forests, err = frontier.Build(ctx, nil, items, spec)
		work.Must(err)
	})
	return forests, err
}

// forestSpec accepts a member together with a forest that spans its
// components. The state is two sets of labels, the member's and the forest's,
// and a tree may leave the frontier only together with its component.
type forestSpec struct {
	sweep       *frontier.Sweep
	members     *dd.Layers
	labels      parts.Labels
	taken, node parts.Counter
}

func (sp *forestSpec) Root() frontier.State {
	if sp.members.Root == dd.Empty {
		return nil
	}
	s := make(frontier.State, sp.labels.Words()+sp.labels.Size)
	sp.node.Set(s, int64(sp.members.Root))
	return s
}

func (sp *forestSpec) Child(s frontier.State, item int, branch frontier.Branch) bool {
	ends, trees := &sp.sweep.Steps[item/2].Ends, s[sp.labels.Words():]
	if item%2 == 0 {
		if a, b := sp.labels.Enter(s, &ends[0]), sp.labels.Enter(s, &ends[1]); branch == frontier.Take {
			sp.labels.Join(s, a, b)
		}
		node := dd.Step(sp.members.Nodes, dd.Ref(sp.node.Get(s)), uint32(len(sp.sweep.Steps)-item/2), branch == frontier.Take)
		sp.node.Set(s, int64(node))
		sp.taken.Set(s, int64(branch))
		return node != dd.Empty
	}
	if a, b := sp.labels.Enter(trees, &ends[0]), sp.labels.Enter(trees, &ends[1]); branch == frontier.Take {
		if a == b || sp.taken.Get(s) == 0 {
			return false
		}
		sp.labels.Join(trees, a, b)
	}
	sp.taken.Set(s, 0)
	for i := range ends {
		if ends[i].Left == 0 {
			_, component := sp.labels.Remove(s, ends[i].Slot)
			if _, tree := sp.labels.Remove(trees, ends[i].Slot); tree == 0 && component != 0 {
				return false
			}
		}
	}
	return true
}
