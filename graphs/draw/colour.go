package draw

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// A colour is 0xRRGGBB in sRGB.
type colour uint32

const (
	white colour = 0xffffff
	faint colour = 0xf3f3f1
	pale  colour = 0xcfd2d6
	grey  colour = 0x666a70
	ink   colour = 0x1f2328
	alarm colour = 0xb2182b
)

// palette has colours for colour-blind readers by Okabe and Ito and by Paul Tol.
// The lightest come last, since paleness also stands for doubt.
var palette = []colour{0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x332288, 0xd55e00, 0x882255, 0x999933, 0x117733, 0xaa4499, 0x56b4e9, 0xddcc77}

func (c colour) String() string { return fmt.Sprintf("#%06x", uint32(c)) }

func (c colour) channels() (r, g, b float64) {
	return float64(c>>16) / 255, float64(c>>8&0xff) / 255, float64(c&0xff) / 255
}

// paler returns c moved a share of the way to white.
func (c colour) paler(share float64) (mixed colour) {
	for shift := 0; shift < 24; shift += 8 {
		from := float64(c >> shift & 0xff)
		mixed |= colour(math.Round(from+share*(0xff-from))) << shift
	}
	return mixed
}

// lettering returns the colour of text that is legible on c.
func (c colour) lettering() colour {
	if r, g, b := c.channels(); 0.3*r+0.59*g+0.11*b > 0.55 {
		return ink
	}
	return white
}

// contrast is how far apart two colours are for the reader who tells them
// apart worst. Without red or green cones, those two channels are seen as one.
func contrast(c, d colour) float64 {
	r1, g1, b1 := c.channels()
	r2, g2, b2 := d.channels()
	least := math.Inf(1)
	for _, red := range []float64{0.11, 0.29} {
		merged := func(r, g float64) float64 { return math.Sqrt(red*r*r + (1-red)*g*g) }
		least = min(least, math.Hypot(1.7*(merged(r1, g1)-merged(r2, g2)), 0.8*(b1-b2)))
	}
	return least
}

// zoneColours gives neighbouring zones different colours. A zone has its wish,
// if there are wishes, unless a neighbour's colour is too like it.
func zoneColours(job *work.Job, p *graphs.Plan, wishes []colour) []colour {
	const tolerable, enough = 0.22, 0.3 // contrasts
	neighbours := zoneNeighbours(job, p)
	order := make([]int, len(neighbours))
	for zone := range order {
		order[zone] = zone
	}
	slices.SortStableFunc(order, func(a, b int) int {
		job.Tick()
		return cmp.Compare(len(neighbours[b]), len(neighbours[a]))
	})
	colours, uses := make([]colour, len(order)), map[colour]int{} // 0 is no colour yet
	standsOut := func(zone int, c colour) float64 {
		least := enough
		for _, other := range neighbours[zone] {
			if job.Tick(); colours[other] != 0 {
				least = min(least, contrast(c, colours[other]))
			}
		}
		return least
	}
	for zone, wish := range wishes {
		if standsOut(zone, wish) >= tolerable {
			colours[zone] = wish
			uses[wish]++
		}
	}
	spare := colour(0)
	for _, zone := range order {
		if job.Tick(); colours[zone] != 0 {
			continue
		}
		// Of the colours that stand out equally, take one that is rare nearby, and then one that is rare on the map.
		nearby := map[colour]int{}
		for _, other := range firstFew(neighbours[zone]) {
			for _, next := range firstFew(neighbours[other]) {
				nearby[colours[next]]++
			}
		}
		best, bestContrast := colour(0), 0.0
		for _, c := range palette {
			if least := standsOut(zone, c); least > 0 && cmp.Or(cmp.Compare(bestContrast, least), nearby[c]-nearby[best], uses[c]-uses[best]) < 0 {
				best, bestContrast = c, least
			}
		}
		// If the neighbours have the whole palette, make a colour. An odd stride visits every one once.
		for best == 0 {
			if spare = (spare + 0x9e3779) & white; uses[spare] == 0 && contrast(spare, white) > enough {
				best = spare
			}
		}
		colours[zone] = best
		uses[best]++
	}
	return colours
}

func firstFew(zones []int) []int { return zones[:min(len(zones), 16)] }

func zoneNeighbours(job *work.Job, p *graphs.Plan) [][]int {
	g, neighbours := p.Graph(), make([][]int, len(p.Zones()))
	for e := range g.NumEdges() {
		job.Tick()
		if a, b := p.ZoneOf(g.Edge(e).U), p.ZoneOf(g.Edge(e).V); a != b {
			neighbours[a], neighbours[b] = append(neighbours[a], b), append(neighbours[b], a)
		}
	}
	for zone := range neighbours {
		job.Tick()
		slices.Sort(neighbours[zone])
		neighbours[zone] = slices.Compact(neighbours[zone])
	}
	return neighbours
}
