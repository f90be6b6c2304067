package vertexset

import (
	"fmt"
	"os"
	"slices"
	"time"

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

func (s siting) inBestOrder() (best *frontier.Definition) {
	least := 0.0
	fmt.Fprintln(os.Stderr, "sites", len(s.sites), "demands", len(s.demands))
	for k, find := range []func() []int32{s.alongStreets, func() []int32 { return s.byDemands(ordering.Bit/2, 0, false) }, func() []int32 { return s.byDemands(ordering.Bit/4, ordering.Bit/4, false) }, func() []int32 { return s.byDemands(0, 0, true) }, func() []int32 { return s.byDemands(ordering.Bit/2, 0, true) }} {
		t := time.Now()
		sites := find()
		fmt.Fprint(os.Stderr, k, " ", time.Since(t).Round(time.Millisecond))
		for range 2 {
			t := time.Now()
			d := s.inOrder(sites)
			states, _ := d.Forecast(s.job.Context(), 1<<20)
			fmt.Fprintf(os.Stderr, "  %.3g %v", states, time.Since(t).Round(time.Millisecond))
			if best == nil || states < least {
				best, least = d, states
			}
			slices.Reverse(sites)
		}
		fmt.Fprintln(os.Stderr)
	}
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

func (s siting) byDemands(cost, busy int, sums bool) []int32 {
	p := ordering.Problem{Links: s.partners(), Costs: slices.Repeat([]int{cost}, len(s.sites)), Busy: busy, Likely: 60_000_000}
	for _, d := range s.demands {
		if sums && len(d) > 1 {
			p.Sums = append(p.Sums, ordering.Sum{Vertices: d, Weights: slices.Repeat([]int64{1}, len(d)), Bound: 1})
		}
	}
	sites, _, err := ordering.Find(s.job.Context(), p)
	work.Must(err)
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
