package sample

import (
	"math"
	"math/bits"
	"slices"

	"github.com/kuwari/kuwari/graphs/internal/determinant"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/portable"
	"github.com/kuwari/kuwari/internal/random"
)

// On a large map, hardly any uniform tree keeps a tight limit on splits. So the reversible chain
// also redraws the line between two zones in a patch of a few counties, and leaves the rest.

// forestsPerPatch is how many forests are drawn on a patch to find one that keeps the rules.
// The chance that all fail is the same from each plan on the patch, so it needs no correction.
const forestsPerPatch = 16

// A countyMap says which counties touch. Chains share it.
type countyMap struct {
	beside [][]int32 // by county: another for each edge across its border
	// lightest makes a tree unlikely to enter a county of the mean border twice.
	lightest lightness
}

func newCountyMap(a *atlas, counties *zoning.Regions) *countyMap {
	m, gates := &countyMap{beside: make([][]int32, len(counties.Names))}, 0
	for v, county := range counties.Of {
		for _, arc := range a.arcs[a.first[v]:a.first[v+1]] {
			if other := counties.Of[arc.to]; other != county {
				m.beside[county], gates = append(m.beside[county], other), gates+1
			}
		}
	}
	m.lightest = lightness(min(bits.Len(uint(gates/len(m.beside)))+1, 10))
	return m
}

// around appends a county and a random few near it. The plan has no say in which.
func (m *countyMap) around(counties []int32, first int32, source *random.Source) []int32 {
	counties = append(counties, first)
	for range 1 << source.Below(6) / 2 {
		if beside := m.beside[counties[source.Below(len(counties))]]; len(beside) > 0 {
			if next := beside[source.Below(len(beside))]; !slices.Contains(counties, next) {
				counties = append(counties, next)
			}
		}
	}
	return counties
}

// roots is the number of a patch's nodes that stand for the rest of each zone. Its vertices follow.
const roots = 2

// A patch is what two zones have of some counties, as a multigraph.
type patch struct {
	*countyMap
	walker
	zones    [roots]int32
	counties []int32
	chosen   []bool // by county
	vertices []int32
	nodeOf   []int32 // by vertex of the two zones
	crosses  []bool  // by arc
	// A zone that lies wholly in the patch is pinned at one node, whose only arc leads to its root. Others have 0.
	pins [roots]int32
	// rest is what each zone weighs outside the patch.
	rest [roots]int64
	// before and after mark the nodes of the second zone.
	before, after []bool
	network       determinant.Network
	members       [roots][]int32 // of the zones as proposed
}

// redraw is a Metropolis-Hastings step in the patch around one end of a uniform cut edge. It
// proposes a forest that hangs each vertex from the rest of one zone or the other, and avoids borders.
// So a plan's chance is the weight of its forests, which determinants give, as they do its tree weight.
func (c *recom) redraw() {
	end := c.source.Below(2 * len(c.state.Cut))
	edge := c.graph.Edge(int(c.state.Cut[end/2]))
	c.gather(c.state.ZoneOf[edge.U], c.state.ZoneOf[edge.V])
	p := c.patch
	p.zones = [roots]int32{c.a, c.b}
	c.a, c.b = 0, 0 // The pair is not loaded.
	c.loadPatch(c.counties.Of[[2]int{edge.U, edge.V}[end%2]])
	l := uniform
	if len(p.counties) > 1 {
		l = p.lightest * lightness(c.source.Below(4)) / 3
	}
	for range forestsPerPatch {
		if c.drawForest(l); !c.patchKeepsRules() {
			continue
		}
		if !slices.Equal(p.before, p.after) {
			c.judgePatch(l)
		}
		return
	}
}

func (c *recom) loadPatch(county int32) {
	p, countyOf := c.patch, c.counties.Of
	for _, old := range p.counties {
		p.chosen[old] = false
	}
	p.counties = p.around(p.counties[:0], county, c.source)
	for _, county := range p.counties {
		p.chosen[county] = true
	}
	p.vertices, p.before, p.pins, p.rest = p.vertices[:0], append(p.before[:0], false, true), [roots]int32{}, [roots]int64{}
	for root, zone := range p.zones {
		members, first := c.members[zone], len(p.before)
		for _, v := range members {
			if p.chosen[countyOf[v]] {
				p.nodeOf[v], p.vertices, p.before = int32(len(p.before)), append(p.vertices, v), append(p.before, root == 1)
			} else {
				p.nodeOf[v] = int32(root)
				p.rest[root] += c.weights[v]
			}
		}
		if len(p.before)-first == len(members) {
			p.pins[root] = int32(first + c.source.Below(len(members)))
		}
	}
	p.nodes, p.after = resized(c.job, p.nodes, len(p.before)), resized(c.job, p.after, len(p.before))
	p.to, p.crosses = p.to[:0], p.crosses[:0]
	for i, v := range p.vertices {
		c.pace(i)
		first := len(p.to)
		if root := slices.Index(p.pins[:], p.nodeOf[v]); root >= 0 {
			p.to, p.crosses = append(p.to, int32(root)), append(p.crosses, false)
		} else {
			for _, arc := range c.arcs[c.first[v]:c.first[v+1]] {
				if zone := c.state.ZoneOf[arc.to]; zone == p.zones[0] || zone == p.zones[1] {
					p.to, p.crosses = append(p.to, p.nodeOf[arc.to]), append(p.crosses, countyOf[v] != countyOf[arc.to])
				}
			}
		}
		p.nodes[roots+i] = node{first: int32(first), degree: int32(len(p.to) - first)}
	}
}

func (c *recom) drawForest(l lightness) {
	p := c.patch
	c.job.Check()
	p.plant(0)
	p.nodes[1].stamp, p.after[0], p.after[1] = p.stamp, false, true
	for v := range int32(len(p.nodes)) {
		if !p.inTree(v) {
			p.growLightly(v, p.crosses, l, c.source)
		}
	}
	for _, v := range p.path[1:] {
		p.after[v] = p.after[p.to[p.nodes[v].exit]]
	}
}

func (c *recom) patchKeepsRules() bool {
	p := c.patch
	weights := p.rest
	for _, v := range p.vertices {
		weights[p.root(p.after, v)] += c.weights[v]
	}
	for root, zone := range p.zones {
		if low, high := c.balance.Window(zone); weights[root] < low || weights[root] > high {
			return false
		}
	}
	return c.counties.keepsLimit(c.splits, p.vertices, p.after[roots:])
}

// root returns which of the two zones has one of their vertices.
func (p *patch) root(side []bool, v int32) int {
	if side[p.nodeOf[v]] {
		return 1
	}
	return 0
}

// judgePatch accepts or rejects the forest in hand.
func (c *recom) judgePatch(l lightness) {
	p := c.patch
	endsBefore, arcsBefore := c.patchSeam(p.before)
	endsAfter, arcsAfter := c.patchSeam(p.after)
	if endsAfter == 0 {
		return // The proposed plan could not choose this patch.
	}
	p.members[0], p.members[1] = p.members[0][:0], p.members[1][:0]
	for _, v := range c.merged {
		root := p.root(p.after, v)
		p.members[root] = append(p.members[root], v)
	}
	cut := len(c.state.Cut)
	odds := float64(endsAfter*cut) / float64(endsBefore*(cut+(arcsAfter-arcsBefore)/2))
	gain := p.logForests(p.before, l) - p.logForests(p.after, l)
	var logs [roots]float64
	for root, zone := range p.zones {
		if logs[root] = c.logTrees(p.members[root], nil, uniform); math.IsInf(logs[root], -1) {
			return // The rest of the zone was held together by the patch.
		}
		if math.IsNaN(c.logs[zone]) {
			c.logs[zone] = c.logTrees(c.members[zone], nil, uniform)
		}
		gain += logs[root] - c.logs[zone]
		if p.pins[root] != 0 {
			odds *= float64(len(c.members[zone])) / float64(len(p.members[root]))
		}
	}
	if gain += portable.Log(odds); gain < 0 && c.source.Float() >= portable.Exp(gain) {
		return
	}
	for _, v := range p.vertices {
		c.state.Move(int(v), p.zones[p.root(p.after, v)])
	}
	for root, zone := range p.zones {
		c.members[zone], p.members[root], c.logs[zone] = p.members[root], c.members[zone], logs[root]
	}
}

// patchSeam counts the edges between the two zones: their ends in the
// first county, which are the ways to choose the patch, and twice those that touch the patch.
func (c *recom) patchSeam(side []bool) (ends, arcs int) {
	p := c.patch
	for _, v := range p.vertices {
		for _, arc := range c.arcs[c.first[v]:c.first[v+1]] {
			if zone := c.state.ZoneOf[arc.to]; zone != p.zones[0] && zone != p.zones[1] || side[p.nodeOf[v]] == side[p.nodeOf[arc.to]] {
				continue
			}
			if arcs++; p.nodeOf[arc.to] < roots {
				arcs++
			}
			if c.counties.Of[v] == p.counties[0] {
				ends++
			}
		}
	}
	return ends, arcs
}

// logForests returns the logarithm of the total weight of the forests that give some sides.
func (p *patch) logForests(side []bool, l lightness) float64 {
	light := l.weight()
	p.network.Reset(p.job, len(p.vertices))
	for v := int32(roots); int(v) < len(p.nodes); v++ {
		for arc := p.nodes[v].first; arc < p.nodes[v].first+p.nodes[v].degree; arc++ {
			weight := 1.0
			if p.crosses[arc] {
				weight = light
			}
			switch to := p.to[arc]; {
			case side[to] != side[v]:
			case to < roots:
				p.network.Ground(v-roots, weight)
			case to < v || to == p.pins[0] || to == p.pins[1]:
				p.network.Join(v-roots, to-roots, weight)
			}
		}
	}
	return p.network.LogTrees()
}
