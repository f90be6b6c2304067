package kwd

import (
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/mem"
)

func writeBends(w *writer, g *graphs.Graph) {
	w.section(bendsTag, func() { writeLines(w, g.NumEdges(), g.Bends) })
}

// writeLines writes the bends of n edges.
func writeLines(w *writer, n int, bends func(e int) []graphs.Point) {
	var x, y uint64
	for e := range n {
		writeList(w, bends(e), func(p graphs.Point) {
			writeCoordinate(w, &x, p.X)
			writeCoordinate(w, &y, p.Y)
		})
	}
}

// readLines reads the bends of n edges, and counts their points.
func readLines(r *reader, n int) (bends [][]graphs.Point, points int) {
	var x, y uint64
	bends = readList(r, n, func() []graphs.Point {
		list := readList(r, r.count(), func() graphs.Point { return graphs.Point{X: readCoordinate(r, &x), Y: readCoordinate(r, &y)} })
		points += len(list)
		return list
	})
	return bends, points
}

func readBends(r *reader, g *graphs.Graph) *graphs.Graph {
	r.section(bendsTag, func() {
		bends, points := readLines(r, g.NumEdges())
		if points == 0 {
			r.Damaged("the section %s has no bend", bendsTag)
		}
		r.job.Reserve(mem.Bytes[graphs.Point](points + len(bends))) // The graph copies them.
		var err error
		g, err = g.WithBends(bends)
		r.check(err)
	})
	return g
}
