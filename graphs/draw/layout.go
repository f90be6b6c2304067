package draw

import (
	"math"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// mostLaidOut bounds a layout, which keeps a distance for each pair of vertices.
const mostLaidOut = 2000

// layOut places the vertices so that their distances on the page follow those
// in the graph, by stress majorization.
func layOut(job *work.Job, g *graphs.Graph) []point {
	n := g.NumVertices()
	if n > mostLaidOut {
		work.Abort(work.Limitf("the graph has %d vertices and no coordinates, and at most %d can be laid out; give it the columns x and y", n, mostLaidOut))
	}
	job.Reserve(2 * int64(n) * int64(n))
	hops := allHops(job, g)
	places := firstPlaces(hops)
	for range min(300, 100_000_000/(n*n)) {
		for v, p := range places {
			job.Check()
			var sum point
			total := 0.0
			for u, q := range places {
				if u == v {
					continue
				}
				dx, dy, wanted := p.X-q.X, p.Y-q.Y, float64(hops[v][u])
				weight, stretch := 1/(wanted*wanted), wanted/max(math.Sqrt(dx*dx+dy*dy), 1e-9)
				sum, total = xy(sum.X+weight*(q.X+stretch*dx), sum.Y+weight*(q.Y+stretch*dy)), total+weight
			}
			if total > 0 {
				places[v] = xy(sum.X/total, sum.Y/total)
			}
		}
	}
	return places
}

// allHops returns the edges between each two vertices. Components are set far enough apart not to overlap.
func allHops(job *work.Job, g *graphs.Graph) [][]int16 {
	hops, widest := make([][]int16, g.NumVertices()), int16(0)
	for source := range hops {
		job.Check()
		row := slices.Repeat([]int16{-1}, len(hops))
		row[source] = 0
		for queue := []int32{int32(source)}; len(queue) > 0; queue = queue[1:] {
			for _, arc := range g.Arcs(int(queue[0])) {
				if row[arc.To] < 0 {
					row[arc.To], queue = row[queue[0]]+1, append(queue, arc.To)
				}
			}
		}
		hops[source], widest = row, max(widest, slices.Max(row))
	}
	for _, row := range hops {
		for v := range row {
			if row[v] < 0 {
				row[v] = widest*2/3 + 2
			}
		}
	}
	return hops
}

// firstPlaces unfolds the graph along two axes, each between vertices that are
// far apart, so that majorization starts without twists.
func firstPlaces(hops [][]int16) []point {
	places := make([]point, len(hops))
	for range 2 {
		// The square of the distance that the first axis has not accounted for.
		left := func(u, v int) float64 {
			whole, along := float64(hops[u][v]), places[u].Y-places[v].Y
			return whole*whole - along*along
		}
		farthest := func(u int) (far int) {
			for v := range places {
				if left(u, v) > left(u, far) {
					far = v
				}
			}
			return far
		}
		a := farthest(0)
		b := farthest(a)
		next := make([]point, len(places))
		for v := range places {
			// The sine parts vertices that the axes do not.
			next[v] = xy(places[v].Y, (left(a, v)-left(b, v))/(2*math.Sqrt(max(left(a, b), 1)))+0.05*math.Sin(float64(v*(v+a+1))))
		}
		places = next
	}
	return places
}
