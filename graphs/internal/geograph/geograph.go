// Package geograph follows a plan move by move, and tells from a vertex's
// surroundings whether its zone can spare it, and which zones surround others.
package geograph

import (
	"context"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/graphs/internal/contact"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// A Graph is the geo-graph of a state, which must change only through [Graph.Move].
type Graph struct {
	state *zoning.State

	faces   *contact.Faces // nil unless the graph is planar
	byFaces *zoneGraph     // nil likewise
	onMap   *zoneGraph     // nil until pockets are asked for; may be byFaces
	search  *search        // nil until it is needed

	// What the current test has met bears its stamp.
	stamp      uint64
	siteStamps []uint64
	nodeStamps []uint64
	beyond     []int32
}

// New returns the geo-graph of a state.
func New(ctx context.Context, s *zoning.State) (*Graph, error) {
	faces, err := contact.FacesOf(ctx, s.Graph)
	if err != nil {
		return nil, err
	}
	g := &Graph{state: s, faces: faces}
	if faces == nil {
		g.search = newSearch(s)
		return g, nil
	}
	nodes := len(s.Zones) + 1
	g.siteStamps, g.nodeStamps, g.beyond = make([]uint64, len(faces.Size)), make([]uint64, nodes), make([]int32, 0, nodes)
	if err := work.Do(ctx, func(j *work.Job) { g.byFaces = newZoneGraph(j, faces.Sites, s.ZoneOf, len(s.Zones)) }); err != nil {
		return nil, err
	}
	return g, nil
}

// Neighbours returns the numbers of neighbours that v has in its own zone and in another.
func (g *Graph) Neighbours(v int, other int32) (own, others int) {
	zoneOf := g.state.ZoneOf
	for _, arc := range g.state.Graph.Arcs(v) {
		switch zoneOf[arc.To] {
		case zoneOf[v]:
			own++
		case other:
			others++
		}
	}
	return own, others
}

// Spares reports whether the zone of v would be connected and not empty without
// it. Every zone must be connected.
//
// The edges from v into its zone divide the plane around v into wedges. The zone
// falls apart just if a closed curve through v leaves by one wedge and returns by
// another without crossing the zone: that is, if two wedges open on one face, on
// one pocket of the zone, or on its outside.
func (g *Graph) Spares(v int) bool {
	zoneOf := g.state.ZoneOf
	zone := zoneOf[v]
	if g.state.Size[zone] == 1 {
		return false
	}
	if g.faces == nil {
		return g.search.spares(v)
	}
	g.stamp++
	beyond := g.beyond
	for _, spoke := range g.faces.Spokes(v) {
		if zoneOf[spoke.To] != zone {
			continue
		}
		node := g.byFaces.other(spoke.Left, zone)
		if node < 0 {
			if g.met(g.siteStamps, spoke.Left) {
				return false
			}
			continue
		}
		if g.met(g.nodeStamps, node) {
			return false
		}
		beyond = append(beyond, node)
	}
	if len(beyond) < 2 {
		return true
	}
	g.stamp++
	tree := g.byFaces.dominators()
	for _, node := range beyond {
		if g.met(g.nodeStamps, tree.pocketOf(zone, node)) {
			return false
		}
	}
	return true
}

// Dependents appends to a list what must leave with v for its zone to stay
// connected: all the pieces that it would fall into, but for one that a search
// from v exhausts last. It also returns how many vertices it searched, and fails
// if they pass a limit. Every zone must be connected.
func (g *Graph) Dependents(v, limit int, list []int32) (_ []int32, searched int, ok bool) {
	if g.faces != nil && g.Spares(v) {
		return list, 0, true
	}
	if g.search == nil {
		g.search = newSearch(g.state)
	}
	return g.search.dependents(v, limit, list)
}

// met stamps something, and reports whether it was stamped already.
func (g *Graph) met(stamps []uint64, i int32) bool {
	before := stamps[i]
	stamps[i] = g.stamp
	return before == g.stamp
}

// PiecesAfter returns the number of pieces that a zone would be in if v moved.
// It searches the whole zone, and holds for any plan.
func (g *Graph) PiecesAfter(zone int32, v int, to int32) int {
	if g.search == nil {
		g.search = newSearch(g.state)
	}
	return g.search.piecesAfter(zone, v, to)
}

// Move puts a vertex in a zone, and checks nothing.
func (g *Graph) Move(v int, to int32) {
	from := g.state.ZoneOf[v]
	if g.onMap != nil {
		g.onMap.move(v, from, to)
	}
	g.finishMove(v, from, to)
}

// MoveUnlessPocket is Move, but does nothing and returns false if a zone would be
// surrounded. It needs a call of [Graph.ForbidPockets] first.
func (g *Graph) MoveUnlessPocket(v int, to int32) bool {
	from := g.state.ZoneOf[v]
	g.onMap.move(v, from, to)
	if g.onMap.dominators().nested {
		g.onMap.move(v, to, from)
		return false
	}
	g.finishMove(v, from, to)
	return true
}

func (g *Graph) finishMove(v int, from, to int32) {
	if g.byFaces != nil && g.byFaces != g.onMap {
		g.byFaces.move(v, from, to)
	}
	g.state.Move(v, to)
}

// Pockets returns the pockets of each zone. A pocket is an ascending list of zones.
func (g *Graph) Pockets(ctx context.Context) (pockets [][][]int, err error) {
	err = work.Do(ctx, func(j *work.Job) {
		if g.onMap == nil {
			sites, err := contact.OnMap(ctx, g.state.Graph)
			work.Must(err)
			if g.faces != nil && sites == g.faces.Sites {
				g.onMap = g.byFaces
			} else {
				g.onMap = newZoneGraph(j, sites, g.state.ZoneOf, len(g.state.Zones))
			}
		}
		pockets = g.onMap.dominators().pockets(j)
	})
	return pockets, err
}

// ForbidPockets returns an error that names the surrounded zones of a starting plan, if it has any.
func (g *Graph) ForbidPockets(ctx context.Context) error {
	pockets, err := g.Pockets(ctx)
	if err != nil {
		return err
	}
	var found []string
	for zone, own := range pockets {
		for _, inner := range slices.Concat(own...) {
			found = append(found, fmt.Sprintf("zone %s surrounds zone %s", g.state.Zones[zone].Name, g.state.Zones[inner].Name))
		}
	}
	if len(found) > 0 {
		return fmt.Errorf("the starting plan has a pocket, and holes is false: %s", prose.List(found, 8))
	}
	return nil
}
