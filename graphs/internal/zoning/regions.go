package zoning

import (
	"errors"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/prose"
)

// Regions are groups of vertices, such as counties, that plans should keep whole.
// A region is split if it lies in more than one zone. It need not be connected.
type Regions struct {
	Of    []int32 // by vertex
	Names []string
	Size  []int32 // the number of vertices in each
	// MaxSplits is how many may be split. It is the number of regions if there is no limit.
	MaxSplits int

	// The vertices of each region form a ring.
	previous, next []int32
}

// NewRegions reads a vertex column, with a limit on splits or nil for none. Without a column it returns nil.
func NewRegions(g *graphs.Graph, column string, maxSplits *int) (*Regions, error) {
	switch {
	case column == "" && maxSplits == nil:
		return nil, nil
	case column == "":
		return nil, errors.New("a limit on splits needs regions, the vertex column that says what may be split")
	case maxSplits != nil && *maxSplits < 0:
		return nil, fmt.Errorf("the limit on splits must be at least 0, not %d", *maxSplits)
	}
	of, names, err := g.Regions(column)
	if err != nil {
		return nil, err
	}
	r := &Regions{of, names, make([]int32, len(names)), len(names), make([]int32, len(of)), make([]int32, len(of))}
	if maxSplits != nil {
		r.MaxSplits = min(*maxSplits, len(names))
	}
	first := slices.Repeat([]int32{-1}, len(names))
	for i, region := range of {
		v := int32(i)
		r.Size[region]++
		if first[region] < 0 {
			first[region], r.previous[v] = v, v
		}
		head := first[region]
		tail := r.previous[head]
		r.next[tail], r.previous[v], r.next[v], r.previous[head] = v, tail, head, v
	}
	return r, nil
}

// Limited reports whether there are regions, with a limit that some plan could break.
func (r *Regions) Limited() bool { return r != nil && r.MaxSplits < len(r.Names) }

// CheckStart returns an error that names the split regions, if a plan has too many.
func (r *Regions) CheckStart(p *graphs.Plan) error {
	if !r.Limited() {
		return nil
	}
	var split []string
	seen := make([]bool, len(r.Names))
	for v, region := range r.Of {
		if !seen[region] && p.ZoneOf(v) != p.ZoneOf(int(r.next[v])) {
			seen[region], split = true, append(split, r.Names[region])
		}
	}
	if len(split) <= r.MaxSplits {
		return nil
	}
	return fmt.Errorf("the starting plan splits %s, and the limit is %d: %s; raise the limit, or start from sample.Plan with the same one",
		prose.Count(len(split), "region", "regions"), r.MaxSplits, prose.Quoted(split, 8))
}

// Splits follows which regions a [State] splits, in constant time for each move.
type Splits struct {
	*Regions
	// Count is the number of split regions.
	Count int

	state  *State
	breaks []int32 // by region: how often the zone changes around its ring
}

// Splits returns the state's split regions. Move keeps them up to date.
func (s *State) Splits(r *Regions) *Splits {
	if i := slices.IndexFunc(s.splits, func(t *Splits) bool { return t.Regions == r }); i >= 0 {
		return s.splits[i]
	}
	t := &Splits{Regions: r, state: s, breaks: make([]int32, len(r.Names))}
	for v, region := range r.Of {
		if s.ZoneOf[v] != s.ZoneOf[r.next[v]] {
			if t.breaks[region]++; t.breaks[region] == 1 {
				t.Count++
			}
		}
	}
	s.splits = append(s.splits, t)
	return t
}

// IsSplit reports whether a region lies in more than one zone.
func (t *Splits) IsSplit(region int32) bool { return t.breaks[region] > 0 }

// After returns what Count would be if a vertex moved to a zone.
func (t *Splits) After(v int, to int32) int {
	count, _ := t.after(v, to)
	return count
}

func (t *Splits) after(v int, to int32) (count int, breaks int32) {
	zoneOf, before := t.state.ZoneOf, t.breaks[t.Of[v]]
	if int(t.next[v]) == v {
		return t.Count, 0
	}
	breaks = before
	for _, zone := range [2]int32{zoneOf[t.previous[v]], zoneOf[t.next[v]]} {
		if zone == zoneOf[v] {
			breaks++
		}
		if zone == to {
			breaks--
		}
	}
	return t.Count + int(min(breaks, 1)-min(before, 1)), breaks
}
