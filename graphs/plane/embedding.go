package plane

import (
	"context"
	"errors"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/recent"
	"github.com/kuwari/kuwari/internal/work"
)

// ErrNonPlanar is the error for a graph that cannot be drawn without crossings.
var ErrNonPlanar = errors.New("the graph is not planar: it cannot be drawn without edges that cross")

// An Embedding is a drawing of a graph without crossings. Each component is
// drawn by itself, so no two share a face, and a lone vertex touches none. It is
// immutable and safe for concurrent use. Its methods panic on the number of a
// vertex, dart or face that is out of range.
type Embedding struct {
	firstAround   []int32 // the darts that leave v are around[firstAround[v]:firstAround[v+1]]
	around        []int32
	firstBoundary []int32 // likewise for the darts of a face
	boundary      []int32
	head          []int32 // by dart, as are next and face
	next          []int32
	face          []int32
	outer         []bool // by face
}

// Embed returns an embedding of g, or [ErrNonPlanar] if it has none.
//
// It orders the edges at each vertex by their angles if the coordinates give an
// embedding, and else along the unit's outline if the shapes give one. The outer
// face is then that of the map. Failing both, a planarity test finds an
// embedding, and each component's longest face is its outer one.
//
// The time is about linear, and the result is the same on every machine. It is
// remembered for the last few graphs, so a repeated call costs next to nothing.
func Embed(ctx context.Context, g *graphs.Graph) (*Embedding, error) {
	e, err := embeddings.Get(ctx, g, func(job *work.Job) *Embedding { return embed(job, g) })
	if err != nil {
		return nil, err
	}
	if e == nil {
		return nil, ErrNonPlanar
	}
	return e, nil
}

// embeddings holds nil for a graph that is not planar.
var embeddings recent.Memory[*Embedding]

// embed returns nil for a graph that is not planar.
func embed(job *work.Job, g *graphs.Graph) *Embedding {
	if n := g.NumVertices(); n >= 3 && g.NumEdges() > 3*(n-2) {
		return nil
	}
	d := newDraft(job, g)
	if d.fromCoordinates() || d.fromOutlines() || d.fromSearch() {
		return d.Embedding
	}
	return nil
}

// Around returns the darts that leave v, counterclockwise. The caller must not change them.
func (e *Embedding) Around(v int) []int32 {
	return e.around[e.firstAround[v]:e.firstAround[v+1]:e.firstAround[v+1]]
}

// Head returns the vertex that a dart enters.
func (e *Embedding) Head(dart int32) int { return int(e.head[dart]) }

// Tail returns the vertex that a dart leaves.
func (e *Embedding) Tail(dart int32) int { return int(e.head[dart^1]) }

// Face returns the face on the left of a dart. A bridge has the same face on both sides.
func (e *Embedding) Face(dart int32) int { return int(e.face[dart]) }

// Next returns the dart that follows one around the face on its left:
// counterclockwise around an inner face, and clockwise around an outer one.
func (e *Embedding) Next(dart int32) int32 { return e.next[dart] }

// NumFaces returns the number of faces, which are numbered from 0. It includes the outer ones.
func (e *Embedding) NumFaces() int { return len(e.outer) }

// Boundary returns the darts that have a face on their left, in the order of
// [Embedding.Next]. The caller must not change them.
func (e *Embedding) Boundary(face int) []int32 {
	return e.boundary[e.firstBoundary[face]:e.firstBoundary[face+1]:e.firstBoundary[face+1]]
}

// IsOuter reports whether a face surrounds its component. Each component with an edge has one such face.
func (e *Embedding) IsOuter(face int) bool { return e.outer[face] }
