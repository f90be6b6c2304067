package sample

import (
	"bufio"
	"context"
	"io"
	"slices"
	"strconv"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// WriteJSONL writes a line {"assignment":[…],"sample":n} for each plan, with n
// from 1. The assignment has each vertex's zone, in the graph's order. Zones keep
// their names if those are distinct whole numbers, and are else numbered from 1.
func (e *Ensemble) WriteJSONL(ctx context.Context, to io.Writer) error {
	zones := e.start.Zones()
	seen := map[string]bool{} // The number 1 and the text "1" are two zones.
	renumber := slices.ContainsFunc(zones, func(z graphs.Zone) bool {
		_, err := strconv.ParseUint(z.Name, 10, 32)
		repeated := seen[z.Name]
		seen[z.Name] = true
		return err != nil || repeated || len(z.Name) > 1 && z.Name[0] == '0'
	})
	names := make([]string, len(zones))
	for i, zone := range zones {
		if names[i] = zone.Name; renumber {
			names[i] = strconv.Itoa(i + 1)
		}
	}
	if renumber {
		work.Note(ctx, "the zones are numbered from 1 in the file, in the order that zones gives for the starting plan")
	}
	w, sample := bufio.NewWriter(to), int64(0)
	var line []byte
	err := e.Each(ctx, func(p *graphs.Plan) error {
		sample++
		line = append(line[:0], `{"assignment":[`...)
		for v := range p.Graph().NumVertices() {
			line = append(append(line, names[p.ZoneOf(v)]...), ',')
		}
		line = append(strconv.AppendInt(append(line[:len(line)-1], `],"sample":`...), sample, 10), "}\n"...)
		_, err := w.Write(line)
		return err
	})
	if err != nil {
		return err
	}
	return w.Flush()
}
