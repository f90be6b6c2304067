package kwd

import (
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/mem"
)

func writeBends(w *writer, g *graphs.Graph) {
	w.section(bendsTag, func() {
		var x, y uint64
		for e := range g.NumEdges() {
			writeList(w, g.Bends(e), func(p graphs.Point) {
				writeCoordinate(w, &x, p.X)
				writeCoordinate(w, &y, p.Y)
			})
		}
	})
}

func readBends(r *reader, g *graphs.Graph) *graphs.Graph {
	r.section(bendsTag, func() {
		var x, y uint64
		points := 0
		bends := readList(r, g.NumEdges(), func() []graphs.Point {
			list := readList(r, r.count(), func() graphs.Point { return graphs.Point{X: readCoordinate(r, &x), Y: readCoordinate(r, &y)} })
			points += len(list)
			return list
		})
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
