package vertexset

import (
	"cmp"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/ordering"
	"github.com/kuwari/kuwari/frontier/order"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// A siting is the demands on some sites, which lack only an order.
type siting struct {
	job     *work.Job
	graph   *graphs.Graph
	sites   []int // the vertex of each
	demands []demand
}

// inOrder returns the family that decides the sites in an order.
func (s siting) inOrder(sites []int32) *frontier.Definition {
	vertices, steps := make([]int, len(sites)), make([]int32, len(sites))
	for step, site := range sites {
		vertices[step], steps[site] = s.sites[site], int32(step)
	}
	demands := make([]demand, len(s.demands))
	for i, d := range s.demands {
		demands[i] = make(demand, len(d))
		for k, site := range d {
			s.job.Tick()
			demands[i][k] = steps[site]
		}
		slices.Sort(demands[i])
	}
	name, spec := named("dominating sets", s.graph, s.sites, s.demands), newDemandSpec(s.job, demands, len(sites))
	d, err := frontier.Define(name, frontier.Vertices{Graph: s.graph}, vertices, spec)
	work.Must(err)
	return d
}

// inBestOrder tries a few orders, and takes the first that makes few states, or else the one that makes the fewest.
func (s siting) inBestOrder() (best *frontier.Definition) {
	const fewStates, effort, smallMap = 1 << 15, 1 << 19, 1 << 9
	var bestSites []int32
	var least float64
	suffices := func(sites []int32) bool {
		d := s.inOrder(sites)
		states, err := d.Forecast(s.job.Context(), effort)
		work.Must(err)
		if best == nil || states < least {
			best, bestSites, least = d, sites, states
		}
		return least <= fewStates
	}
	searches := []func() []int32{s.alongStreets, s.alongDemands}
	if s.graph.NumVertices() > max(smallMap, 2*len(s.sites)) {
		slices.Reverse(searches) // To order a city's streets takes longer than to build most families of a few sites.
	}
	for _, search := range searches {
		if sites := search(); suffices(sites) || suffices(s.settled(sites)) {
			return best
		}
	}
	slices.Reverse(bestSites)
	suffices(bestSites)
	return best
}

// alongStreets returns the sites in the order that the graph's other families have.
func (s siting) alongStreets() (sites []int32) {
	vertices, err := order.Vertices(s.job.Context(), s.graph)
	work.Must(err)
	siteAt := stepsOf(len(vertices), s.sites)
	for _, v := range vertices {
		if siteAt[v] >= 0 {
			sites = append(sites, siteAt[v])
		}
	}
	return sites
}

// alongDemands returns an order in which few demands are open at once, and few of their sites are decided.
func (s siting) alongDemands() []int32 {
	const likely = 60_000_000 // The model counts every set of open demands, and most never occur.
	p := ordering.Problem{Links: s.partners(), Costs: slices.Repeat([]int{ordering.Bit / 2}, len(s.sites)), Likely: likely}
	for _, d := range s.demands {
		if len(d) > 1 {
			p.Sums = append(p.Sums, ordering.Sum{Vertices: d, Weights: slices.Repeat([]int64{1}, len(d)), Bound: 1})
		}
	}
	sites, _, err := ordering.Find(s.job.Context(), p)
	work.Must(err)
	return sites
}

// settled returns an order in which each site has moved, again and again, to the
// middle of its demands. That straightens a sweep that a greedy search has let wander.
func (s siting) settled(sites []int32) []int32 {
	const rounds = 64
	sites = slices.Clone(sites)
	places, pulls, counts := make([]int64, len(sites)), make([]int64, len(sites)), make([]int64, len(sites))
	for range rounds {
		for step, site := range sites {
			places[site] = int64(step) << 10
			pulls[site], counts[site] = places[site], 1
		}
		for _, d := range s.demands {
			s.job.Spend(64)
			middle := int64(0)
			for _, site := range d {
				middle += places[site]
			}
			middle /= int64(len(d))
			for _, site := range d {
				pulls[site], counts[site] = pulls[site]+8*middle, counts[site]+8
			}
		}
		slices.SortStableFunc(sites, func(a, b int32) int { return cmp.Compare(pulls[a]/counts[a], pulls[b]/counts[b]) })
	}
	return sites
}

// partners returns, for each site, the others that share a demand with it.
func (s siting) partners() [][]int32 {
	having, partners := make([][]demand, len(s.sites)), make([][]int32, len(s.sites))
	for _, d := range s.demands {
		for _, site := range d {
			s.job.Tick()
			having[site] = append(having[site], d)
		}
	}
	marks := make([]int, len(s.sites))
	for site := range partners {
		marks[site] = site + 1
		for _, d := range having[site] {
			s.job.Spend(64)
			for _, other := range d {
				if marks[other] != site+1 {
					marks[other], partners[site] = site+1, append(partners[site], other)
				}
			}
		}
	}
	return partners
}
