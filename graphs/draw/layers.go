package draw

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/kuwari/kuwari/internal/work"
)

// A Layer is a row of nodes that share a label.
type Layer struct {
	Label string
	Nodes int
}

// A Link joins two nodes, which are numbered from 0 through the layers, from the bottom up.
type Link struct {
	Upper, Lower int
	// Kind is 0 for a dashed line, 1 for a solid one and 2 for a double one.
	Kind int
}

var linkLooks = [...][]string{
	{stroke(grey, 1.2) + ` stroke-dasharray="4 4"`},
	{stroke(palette[0], 1.6)},
	{stroke(palette[5], 4), stroke(white, 1.6)},
}

// Layers draws nodes in rows, the first row at the bottom. The legend has a name for each kind of link.
func Layers(ctx context.Context, w io.Writer, layers []Layer, links []Link, kinds []string, options Options) error {
	const rowHeight, gap, radius = 56.0, 46.0, 9.0
	return render(ctx, w, options, func(p *page) {
		rows, rowOf := arrange(layers, links, min(len(kinds), len(linkLooks)))
		left, widest := 0.0, 2
		for i, layer := range layers {
			left, widest = max(left, textWidth(shorten(layer.Label, 40), textSize)), max(widest, len(rows[i]))
		}
		span := gap * float64(widest+1)
		p.width, p.height = left+12+span, rowHeight*float64(len(rows)-1)+4*radius
		at := make([]point, len(rowOf))
		for i, row := range rows {
			y := p.height - 2*radius - rowHeight*float64(i)
			p.text(xy(left, y), plain.anchored("end"), shorten(layers[i].Label, 40))
			p.line(xy(left+12, y), xy(p.width, y), faint, 1.5)
			for k, node := range row {
				at[node] = xy(left+12+span*float64(k+1)/float64(len(row)+1), y)
			}
		}
		draw := func(kind int, a, bend, b point) {
			for _, look := range linkLooks[kind] {
				p.printf(`<path class="link" d="M%.1f %.1fQ%.1f %.1f %.1f %.1f" %s/>`, a.X, a.Y, bend.X, bend.Y, b.X, b.Y, look)
			}
		}
		for _, link := range links {
			// Each kind bows its own way, which parts links with the same ends and takes long ones round the nodes between.
			a, b := at[link.Upper], at[link.Lower]
			bow := [...]float64{-1, 1, 2.2}[link.Kind] * min(10+22*math.Sqrt(float64(rowOf[link.Upper]-rowOf[link.Lower]-1)), gap)
			draw(link.Kind, a, xy((a.X+b.X)/2+bow, (a.Y+b.Y)/2), b)
		}
		for _, centre := range at {
			p.printf(`<circle class="node" cx="%.1f" cy="%.1f" r="%g" %s %s/>`, centre.X, centre.Y, radius, fill(white), stroke(ink, 1.4))
		}
		for kind, name := range kinds[:min(len(kinds), len(linkLooks))] {
			p.explain(func(at point) { draw(kind, xy(at.X-10, at.Y), at, xy(at.X+10, at.Y)) }, name, "")
		}
	})
}

// arrange checks the links, and orders each row by the mean place of the nodes above that link to it, to spare crossings.
func arrange(layers []Layer, links []Link, kinds int) (rows [][]int, rowOf []int) {
	rows = make([][]int, len(layers))
	for i, layer := range layers {
		for range layer.Nodes {
			rows[i], rowOf = append(rows[i], len(rowOf)), append(rowOf, i)
		}
	}
	above := make([][]Link, len(rowOf))
	for i, link := range links {
		if link.Lower < 0 || link.Upper >= len(rowOf) || link.Lower >= link.Upper || rowOf[link.Lower] == rowOf[link.Upper] || link.Kind < 0 || link.Kind >= kinds {
			work.Abort(fmt.Errorf("link number %d must lead from a node to one in a lower layer, and be of a named kind", i+1))
		}
		above[link.Lower] = append(above[link.Lower], link)
	}
	place := make([]float64, len(rowOf))
	for _, row := range slices.Backward(rows) {
		for _, node := range row {
			for _, link := range above[node] {
				place[node] += (place[link.Upper] + 0.001*float64(link.Kind)) / float64(len(above[node]))
			}
		}
		slices.SortStableFunc(row, func(a, b int) int { return cmp.Compare(place[a], place[b]) })
		for k, node := range row {
			place[node] = float64(k+1) / float64(len(row)+1)
		}
	}
	return rows, rowOf
}
