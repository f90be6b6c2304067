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

// palette starts with the colours of Okabe and Ito that show on white, and goes on with some of Paul Tol's.
var palette = []colour{0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0x332288, 0x999933, 0x882255, 0xddcc77, 0x117733, 0xaa4499}

func (c colour) String() string { return fmt.Sprintf("#%06x", uint32(c)) }

func (c colour) channels() (r, g, b float64) {
	return float64(c>>16) / 255, float64(c>>8&0xff) / 255, float64(c&0xff) / 255
}

// mix returns c moved a share of the way to d.
func (c colour) mix(d colour, share float64) (mixed colour) {
	for shift := 0; shift < 24; shift += 8 {
		from, to := float64(c>>shift&0xff), float64(d>>shift&0xff)
		mixed |= colour(math.Round(from+share*(to-from))) << shift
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

// zoneColours gives neighbouring zones different colours: the least used of
// those that contrast well with the neighbours', or else the one that does best.
func zoneColours(job *work.Job, p *graphs.Plan) []colour {
	const enough = 0.3
	neighbours := zoneNeighbours(p)
	order := make([]int, len(neighbours))
	for zone := range order {
		order[zone] = zone
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(len(neighbours[b]), len(neighbours[a])) })
	colours, uses := make([]colour, len(order)), map[colour]int{}
	spare := colour(0)
	for _, zone := range order {
		best, bestContrast := colour(0), 0.0
		for _, c := range palette {
			least := enough
			for _, other := range neighbours[zone] {
				if job.Tick(); colours[other] != 0 {
					least = min(least, contrast(c, colours[other]))
				}
			}
			if least > bestContrast || least == bestContrast && uses[c] < uses[best] {
				best, bestContrast = c, least
			}
		}
		// The neighbours have the whole palette. An odd stride visits every colour once.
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

func zoneNeighbours(p *graphs.Plan) [][]int {
	g, neighbours := p.Graph(), make([][]int, len(p.Zones()))
	for e := range g.NumEdges() {
		if a, b := p.ZoneOf(g.Edge(e).U), p.ZoneOf(g.Edge(e).V); a != b {
			neighbours[a], neighbours[b] = append(neighbours[a], b), append(neighbours[b], a)
		}
	}
	for zone := range neighbours {
		slices.Sort(neighbours[zone])
		neighbours[zone] = slices.Compact(neighbours[zone])
	}
	return neighbours
}
