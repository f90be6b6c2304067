package geograph

import (
	"slices"

	"github.com/kuwari/kuwari/graphs/internal/contact"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/work"
)

// A share counts something that belongs to a zone. No share in a list counts 0.
type share struct{ zone, count int32 }

// add adds 1 or -1 to a zone's share, and reports whether the share came or went.
func add(shares []share, zone, change int32) ([]share, bool) {
	for i := range shares {
		if shares[i].zone != zone {
			continue
		}
		if shares[i].count += change; shares[i].count > 0 {
			return shares, false
		}
		shares[i] = shares[len(shares)-1]
		return shares[:len(shares)-1], true
	}
	return append(shares, share{zone, 1}), true
}

// A zoneGraph joins the zones that meet at a site. The outside is one more node.
type zoneGraph struct {
	sites   *contact.Sites
	outside int32 // the last node

	// The vertices at a site, by zone, are present[span.from:span.to], which has room to grow.
	spans   []span
	present []share
	// links counts, for each node, the sites that it has in common with each other one.
	links [][]share

	stale bool // whether a link came or went since the tree was built
	tree  dominatorTree
}

type span struct{ from, to int32 }

// usualLinks is the room that a zone starts with. A zone of a plane map has fewer than 6 borders on average.
const usualLinks = 16

func newZoneGraph(j *work.Job, sites *contact.Sites, zoneOf []int32, zones int) *zoneGraph {
	j.Reserve(mem.Bytes[span](len(sites.Size)))
	h := &zoneGraph{sites: sites, outside: int32(zones), spans: make([]span, len(sites.Size)), stale: true}
	var room int32
	for site, size := range sites.Size {
		h.spans[site] = span{room, room}
		room += min(size, int32(zones))
	}
	each := min(zones, usualLinks)
	j.Reserve(mem.Bytes[share](int(room) + (zones+1)*each))
	h.present, h.links, h.tree = make([]share, room), make([][]share, zones+1), newDominatorTree(zones+1)
	for node := range h.links {
		h.links[node] = make([]share, 0, each)
	}
	for v, zone := range zoneOf {
		for _, site := range sites.Of(v) {
			j.Tick()
			h.count(site, zone, 1)
		}
	}
	return h
}

func (h *zoneGraph) at(site int32) []share { return h.present[h.spans[site].from:h.spans[site].to] }

func (h *zoneGraph) move(v int, from, to int32) {
	for _, site := range h.sites.Of(v) {
		h.count(site, from, -1) // first, so that the site never needs more room than it has vertices
		h.count(site, to, 1)
	}
}

// count records that a vertex of a zone comes to a site, or leaves it.
func (h *zoneGraph) count(site, zone, change int32) {
	shares, turned := add(h.at(site), zone, change)
	if !turned {
		return
	}
	h.spans[site].to += change
	if site == contact.Outside { // The outside is never taken away, so paths through it do for links between its zones.
		h.link(zone, h.outside, change)
		return
	}
	for _, other := range shares {
		if other.zone != zone {
			h.link(zone, other.zone, change)
		}
	}
}

func (h *zoneGraph) link(a, b, change int32) {
	var turned bool
	h.links[a], turned = add(h.links[a], b, change)
	h.links[b], _ = add(h.links[b], a, change)
	h.stale = h.stale || turned
}

// other returns a node at a site other than a zone, or -1.
func (h *zoneGraph) other(site, zone int32) int32 {
	if site == contact.Outside {
		return h.outside
	}
	for _, s := range h.at(site) {
		if s.zone != zone {
			return s.zone
		}
	}
	return -1
}

// dominators returns the tree of the links as they are now.
func (h *zoneGraph) dominators() *dominatorTree {
	if h.stale {
		h.tree.build(h.links)
		h.stale = false
	}
	return &h.tree
}

// A dominatorTree says which zones lie on every way from a zone to the outside,
// which is its root and its last node.
type dominatorTree struct {
	// parent is the innermost zone around each zone, or the root.
	parent []int32
	// pocket names, by one of its zones, the pocket of that parent in which each zone lies.
	pocket []int32
	// nested reports whether any zone is surrounded.
	nested bool

	visits []visit
	order  []int32
}

// A visit is a node's place in a depth-first search.
type visit struct {
	number, low int32 // from 1; the least number that the node's subtree links to
	from, next  int32 // the node before it; its next link to follow
}

func newDominatorTree(nodes int) dominatorTree {
	return dominatorTree{parent: make([]int32, nodes), pocket: make([]int32, nodes), visits: make([]visit, nodes), order: make([]int32, 0, nodes)}
}

// build takes time linear in the links. As they are undirected, a node's
// dominators are the cut vertices above it, and one search finds them.
func (t *dominatorTree) build(links [][]share) {
	root := int32(len(links) - 1)
	for node := range t.visits {
		t.visits[node], t.parent[node], t.pocket[node] = visit{}, root, root
	}
	t.order, t.nested = t.order[:0], false
	t.visits[root] = visit{number: 1, low: 1, from: -1}
	for node := root; node >= 0; {
		at := &t.visits[node]
		if int(at.next) == len(links[node]) {
			if node = at.from; node >= 0 {
				t.visits[node].low = min(t.visits[node].low, at.low)
			}
			continue
		}
		to := links[node][at.next].zone
		at.next++
		if number := t.visits[to].number; number > 0 {
			at.low = min(at.low, number)
			continue
		}
		t.order = append(t.order, to)
		number := int32(len(t.order) + 1)
		t.visits[to], node = visit{number: number, low: number, from: node}, to
	}
	for _, node := range t.order {
		if from := t.visits[node].from; from != root && t.visits[node].low >= t.visits[from].number {
			t.parent[node], t.pocket[node], t.nested = from, node, true
		} else {
			t.parent[node], t.pocket[node] = t.parent[from], t.pocket[from]
		}
	}
}

// pocketOf names the pocket of a zone in which a node lies. It returns the root if there is none.
func (t *dominatorTree) pocketOf(zone, node int32) int32 {
	root := int32(len(t.parent) - 1)
	for node != root && t.parent[node] != zone {
		node = t.parent[node]
	}
	return t.pocket[node]
}

// pockets returns the pockets of each zone in the order of their first zone.
func (t *dominatorTree) pockets(j *work.Job) [][][]int {
	root := int32(len(t.parent) - 1)
	pockets, place := make([][][]int, root), slices.Repeat([]int{-1}, int(root))
	for zone := range root {
		for node := zone; t.parent[node] != root; node = t.parent[node] {
			j.Tick()
			around, pocket := t.parent[node], t.pocket[node]
			if place[pocket] < 0 {
				place[pocket], pockets[around] = len(pockets[around]), append(pockets[around], nil)
			}
			pockets[around][place[pocket]] = append(pockets[around][place[pocket]], int(zone))
		}
	}
	return pockets
}
