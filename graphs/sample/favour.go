package sample

import (
	"math"
	"slices"

	"github.com/kuwari/kuwari/graphs/internal/determinant"
	"github.com/kuwari/kuwari/internal/random"
)

// The trees here seldom cross the border between two of the user's regions, so that a cut splits few.
// To keep those apart from the type [region], this file calls them counties.

// A lightness says how trees avoid borders: an edge across one weighs 2 to the minus this, and
// any other 1. A tree's chance is in proportion to the product of its weights.
type lightness uint8

const (
	uniform lightness = 0
	// nested is the limit of ever lighter borders: a uniform tree in each connected piece of a
	// county, and a uniform tree of edges between the pieces. A cut then parts at most one piece.
	nested lightness = 64
)

func (l lightness) weight() float64 { return math.Ldexp(1, -int(l)) }

// growLightly is [walker.grow] for a walk that takes an arc across a border with less chance, or never if nested.
func (w *walker) growLightly(start int32, crosses []bool, l lightness, source *random.Source) {
	nodes, to, stamp, local := w.nodes, w.to, w.stamp, *source
	for v := start; nodes[v].stamp != stamp; {
		if w.strides++; w.strides%checkEvery == 0 {
			w.job.Check()
		}
		var draw uint64
		local, draw = local.Next()
		scaled, fair := random.Scale(draw, uint64(nodes[v].degree))
		arc := nodes[v].first + int32(scaled)
		if fair && crosses[arc] {
			local, draw = local.Next()
			fair = l != nested && draw&(1<<l-1) == 0
		}
		if fair {
			nodes[v].exit, v = arc, to[arc]
		}
	}
	*source = local
	from := len(w.path)
	for v := start; nodes[v].stamp != stamp; v = to[nodes[v].exit] {
		nodes[v].stamp = stamp
		w.path = append(w.path, v)
	}
	slices.Reverse(w.path[from:])
}

// borders are those of the counties in a loaded region. They are found when first needed.
type borders struct {
	found   bool
	crosses []bool // by arc

	// The connected pieces of counties are the nodes of a multigraph.
	pieces  walker
	pieceOf []int32
	byPiece []int32 // the vertices
	starts  []int32 // of each piece in byPiece
	gates   []gate  // by arc of pieces
}

// A gate is an arc across a border, with its tail.
type gate struct{ from, arc int32 }

func (r *region) findBorders(countyOf []int32) {
	b, n := &r.borders, len(r.nodes)
	b.found, b.pieces.job = true, r.job
	b.crosses, b.pieceOf, b.byPiece = resized(r.job, b.crosses, len(r.to)), resized(r.job, b.pieceOf, n), resized(r.job, b.byPiece, n)[:0]
	b.starts, b.gates, b.pieces.nodes = b.starts[:0], b.gates[:0], b.pieces.nodes[:0]
	for v := range b.pieceOf {
		b.pieceOf[v] = -1
	}
	for seed := range int32(n) {
		if b.pieceOf[seed] >= 0 {
			continue
		}
		piece, start, firstGate := int32(len(b.starts)), len(b.byPiece), len(b.gates)
		b.starts, b.byPiece, b.pieceOf[seed] = append(b.starts, int32(start)), append(b.byPiece, seed), piece
		for i := start; i < len(b.byPiece); i++ {
			r.pace(i)
			v := b.byPiece[i]
			for arc := r.nodes[v].first; arc < r.nodes[v].first+r.nodes[v].degree; arc++ {
				to := r.to[arc]
				if b.crosses[arc] = countyOf[r.vertices[v]] != countyOf[r.vertices[to]]; b.crosses[arc] {
					b.gates = append(b.gates, gate{v, arc})
				} else if b.pieceOf[to] < 0 {
					b.pieceOf[to], b.byPiece = piece, append(b.byPiece, to)
				}
			}
		}
		b.pieces.nodes = append(b.pieces.nodes, node{first: int32(firstGate), degree: int32(len(b.gates) - firstGate)})
	}
	b.starts, b.pieces.to = append(b.starts, int32(n)), resized(r.job, b.pieces.to, len(b.gates))
	for i, g := range b.gates {
		b.pieces.to[i] = b.pieceOf[r.to[g.arc]]
	}
}

// attemptFavouring is [region.attempt] for a tree that avoids borders. Unless it is uniform, the
// whole tree is drawn, so a cut is at the vertex beneath it. The counties must not change between loads.
func (r *region) attemptFavouring(w window, countyOf []int32, l lightness, source *random.Source) int {
	if l == uniform {
		return r.attempt(w, source)
	}
	r.job.Check()
	b := &r.borders
	if !b.found {
		r.findBorders(countyOf)
	}
	r.plant(r.root)
	join := func(vertices []int32) {
		for _, v := range vertices {
			if !r.inTree(v) {
				r.growLightly(v, b.crosses, l, source)
			}
		}
	}
	if l != nested {
		join(b.byPiece)
		return r.cutTree(w)
	}
	b.pieces.span(b.pieceOf[r.root], source)
	for i, piece := range b.pieces.path {
		if i > 0 {
			g := b.gates[b.pieces.nodes[piece].exit]
			r.nodes[g.from].stamp, r.nodes[g.from].exit, r.path = r.stamp, g.arc, append(r.path, g.from)
		}
		join(b.byPiece[b.starts[piece]:b.starts[piece+1]])
	}
	return r.cutTree(w)
}

// A treeCounter counts the spanning trees of parts of an atlas.
type treeCounter struct {
	network determinant.Network
	place   []int32 // by vertex of the graph, plus 1; 0 between counts
}

// logTrees returns the logarithm of the total weight of the spanning trees on some vertices of the
// atlas, or -Inf if they are not connected. If l is uniform that is their number, and the counties
// may be nil. It cannot be nested. The region need not be loaded.
func (r *region) logTrees(vertices, countyOf []int32, l lightness) float64 {
	t, light := &r.counter, l.weight()
	if t.place == nil {
		t.place = resized[int32](r.job, nil, r.graph.NumVertices())
	}
	t.network.Reset(r.job, len(vertices))
	t.network.Ground(0, 1)
	for i, v := range vertices {
		r.pace(i)
		for _, arc := range r.arcs[r.first[v]:r.first[v+1]] {
			if at := t.place[arc.to]; at > 0 {
				weight := 1.0
				if l != uniform && countyOf[v] != countyOf[arc.to] {
					weight = light
				}
				t.network.Join(int32(i), at-1, weight)
			}
		}
		t.place[v] = int32(i + 1)
	}
	for _, v := range vertices {
		t.place[v] = 0
	}
	return t.network.LogTrees()
}
