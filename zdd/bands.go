package zdd

import (
	"math"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
)

// hasHugePart reports whether a part between two joints has about 2^1024 members or more.
func hasHugePart(j *work.Job, l *dd.Layers, joints []dd.Ref) bool {
	if l.Top() < 1024 {
		return false
	}
	var counts work.Array[float64]
	defer counts.Free()
	counts.Resize(j, len(l.Nodes))
	for i, top := range joints[1:] {
		counts.S[joints[i]] = 1
		for ref := joints[i] + 1; ref <= top; ref++ {
			j.Tick()
			counts.S[ref] = counts.S[l.Nodes[ref].Lo] + counts.S[l.Nodes[ref].Hi]
			if counts.S[ref] > math.MaxFloat64 {
				return true
			}
		}
	}
	return false
}

// bands holds the counts of one band of consecutive nodes at a time, and of the
// nodes that have a parent in a higher band. From those any band can be counted again.
type bands struct {
	nodes []dd.Node
	kept  []*big.Int // by node
	first int        // the lowest node of the band in hand
	band  []big.Int
}

// newBands counts the whole diagram, and has its top band in hand.
func newBands(j *work.Job, l *dd.Layers) *bands {
	size := 1 + len(l.Nodes)/int(math.Sqrt(float64(l.Top())))
	j.Reserve(mem.Bytes[*big.Int](len(l.Nodes)) + mem.Bytes[big.Int](size))
	b := &bands{nodes: l.Nodes[:l.Root+1], kept: make([]*big.Int, len(l.Nodes)), band: make([]big.Int, size)}
	b.kept[dd.Empty], b.kept[dd.Unit] = new(big.Int), big.NewInt(1)
	for ref := 2; ref < len(b.nodes); ref++ {
		j.Tick()
		for _, child := range [2]dd.Ref{b.nodes[ref].Lo, b.nodes[ref].Hi} {
			if int(child) < ref-(ref-2)%size && b.kept[child] == nil {
				b.kept[child] = new(big.Int)
			}
		}
	}
	for first := 2; first < len(b.nodes); first += size {
		b.count(j, first)
	}
	return b
}

// of returns the count of a node that is in hand, or is a child of one that is.
func (b *bands) of(ref dd.Ref) *big.Int {
	if b.kept[ref] != nil {
		return b.kept[ref]
	}
	return &b.band[int(ref)-b.first]
}

// count takes in hand the band that starts at a node.
func (b *bands) count(j *work.Job, first int) {
	b.first = first
	for i, n := range b.nodes[first:min(first+len(b.band), len(b.nodes))] {
		j.Spend(16)
		b.of(dd.Ref(first+i)).Add(b.of(n.Lo), b.of(n.Hi))
	}
}

// sampleByBands draws what [sample] does. It counts twice, and so needs the counts of only a few nodes at once.
func sampleByBands(j *work.Job, l *dd.Layers, n int, source *random.Source) [][]int {
	b := newBands(j, l)
	members, ranks, reached := make([][]int, n), make([]*big.Int, n), slices.Repeat([]dd.Ref{l.Root}, n)
	for i := range ranks {
		j.Spend(1024)
		ranks[i] = source.BigBelow(b.of(l.Root))
	}
	for first := b.first; first >= 2; first -= len(b.band) {
		b.count(j, first)
		for i, rank := range ranks {
			for int(reached[i]) >= first {
				j.Spend(16)
				node := l.Nodes[reached[i]]
				reached[i] = node.Lo
				if before := b.of(node.Lo); rank.Cmp(before) >= 0 {
					rank.Sub(rank, before)
					reached[i], members[i] = node.Hi, append(members[i], l.Order.Item(node.Level))
				}
			}
		}
	}
	return members
}
