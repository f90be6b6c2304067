package streets

import (
	"cmp"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
)

// tagColumns returns the edge columns street, bridge and tunnel, each if any road has a value for it.
func (b *Builder) tagColumns(n *network, roads []road) (columns []*graphs.Column) {
	// A stretch that ways share has the name of the first, and is a bridge or a tunnel if any says so.
	ofAnyWay := func(tag func(*feature) string) func([2]int32) string {
		return func(segment [2]int32) string {
			value := tag(&b.features[n.wayOf[segment]])
			for _, way := range n.alsoOn[segment] {
				value = cmp.Or(value, tag(&b.features[way]))
			}
			return value
		}
	}
	for _, column := range []struct {
		name    string
		valueOf func(segment [2]int32) string
	}{
		{"street", func(segment [2]int32) string { return b.features[n.wayOf[segment]].name }},
		{"bridge", ofAnyWay(func(f *feature) string { return f.bridge })},
		{"tunnel", ofAnyWay(func(f *feature) string { return f.tunnel })},
	} {
		cells := bounded.Make[string](b.job, len(roads))
		for e, r := range roads {
			cells[e] = b.longestValue(r, column.valueOf)
		}
		if slices.Max(cells) != "" {
			columns = append(columns, graphs.TextColumn(column.name, cells))
		}
	}
	return columns
}

// longestValue returns the value that the most of a road's length has, or "" if no part has one.
func (b *Builder) longestValue(r road, valueOf func(segment [2]int32) string) (longest string) {
	metres := map[string]float64{}
	for i := 1; i < len(r.nodes); i++ {
		b.job.Tick()
		here := valueOf(between(r.nodes[i-1], r.nodes[i]))
		if here == "" {
			continue
		}
		metres[here] += r.metres[i] - r.metres[i-1]
		if longest == "" || metres[here] > metres[longest]+tie {
			longest = here
		}
	}
	return longest
}
