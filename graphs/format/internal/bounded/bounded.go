// Package bounded holds the steps of reading and writing that take long or much
// memory, in forms that obey a job's limits. They abort the job at a limit.
package bounded

import (
	"context"
	"io"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/nearest"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/work"
)

// Reader returns r, which fails once the work is cancelled or out of memory.
func Reader(ctx context.Context, r io.Reader) io.Reader { return reader{ctx, r} }

type reader struct {
	ctx  context.Context
	from io.Reader
}

func (r reader) Read(p []byte) (int, error) {
	p = p[:min(len(p), chunk)]
	if err := work.Err(r.ctx); err != nil {
		return 0, err
	}
	if err := work.Reserve(r.ctx, int64(len(p))); err != nil {
		return 0, err
	}
	return r.from.Read(p)
}

// Writer returns w, which aborts the job if that is cancelled or a write fails.
func Writer(j *work.Job, w io.Writer) io.Writer { return writer{j, w} }

type writer struct {
	job *work.Job
	to  io.Writer
}

func (w writer) Write(p []byte) (int, error) {
	w.job.Check()
	n, err := w.to.Write(p)
	work.Must(err)
	return n, nil
}

// chunk is how many bytes are read or copied between checks.
const chunk = 1 << 20

// Grow is [slices.Grow] within the limits.
func Grow[S ~[]T, T any](j *work.Job, s S, n int) S {
	if len(s)+n <= cap(s) {
		return s
	}
	room := len(s) + max(n, len(s)/4)
	bytes := mem.Bytes[T](room)
	if bytes < chunk {
		if bytes >= 1<<12 {
			j.Reserve(bytes)
		}
		return slices.Grow(s, n)
	}
	grown := Step(j, int(bytes/256), bytes, func() S { return make(S, 0, room) })
	for part := range slices.Chunk(s, max(1, chunk/int(mem.Bytes[T](1)))) {
		j.Check()
		grown = append(grown, part...)
	}
	return grown
}

// Append is append within the limits.
func Append[S ~[]T, T any](j *work.Job, s S, items ...T) S {
	return append(Grow(j, s, len(items)), items...)
}

// Make returns n zero elements.
func Make[T any](j *work.Job, n int) []T { return Grow(j, []T{}, n)[:n] }

// Map returns an empty map with room for n entries.
func Map[K comparable, V any](j *work.Job, n int) map[K]V {
	// A map that has just doubled is less than half full.
	return Step(j, n, 2*(mem.Bytes[K](n)+mem.Bytes[V](n)), func() map[K]V { return make(map[K]V, n) })
}

// Sort is [slices.SortStableFunc] that can be interrupted.
func Sort[T any](j *work.Job, s []T, compare func(a, b T) int) {
	slices.SortStableFunc(s, func(a, b T) int {
		j.Tick()
		return compare(a, b)
	})
}

// Step runs a step over so many items that takes so many bytes, and has no checks
// of its own. It may outlive the job, so it must change nothing that others see,
// and use neither the job nor its arrays. It may abort.
func Step[T any](j *work.Job, items int, bytes int64, step func() T) T {
	j.Check()
	j.Reserve(bytes)
	result, err := work.DetachLarge(j.Context(), items, func() (T, error) { return step(), nil })
	work.Must(err)
	return result
}

// GraphBytes is roughly what a graph takes beyond its ids, edges and columns.
func GraphBytes(vertices, edges int) int64 { return 64*int64(vertices) + 16*int64(edges) }

// Graph returns a graph with its columns.
func Graph(j *work.Job, ids []string, edges []graphs.Edge, vertexColumns, edgeColumns []*graphs.Column) *graphs.Graph {
	return Step(j, len(ids)+len(edges), GraphBytes(len(ids), len(edges)), func() *graphs.Graph {
		g, err := graphs.New(ids, edges)
		work.Must(err)
		g, err = g.WithVertexColumns(vertexColumns...)
		work.Must(err)
		g, err = g.WithEdgeColumns(edgeColumns...)
		work.Must(err)
		return g
	})
}

// Index returns an index of the points.
func Index(j *work.Job, points []nearest.Point) *nearest.Index {
	// It sorts on each level of its tree, so even a few points take long.
	return Step(j, 8*len(points), 32*int64(len(points)), func() *nearest.Index { return nearest.NewIndex(points) })
}

// Network is [Graph] for a digraph or a multigraph, whose vertices have no columns yet.
func Network(j *work.Job, directed bool, ids []string, links []graphs.Edge, columns []*graphs.Column) graphs.Network {
	return Step(j, len(ids)+len(links), 2*GraphBytes(len(ids), len(links)), func() (n graphs.Network) {
		var err error
		if directed {
			n, err = graphs.NewDigraph(ids, links)
		} else {
			n, err = graphs.NewMultigraph(ids, links)
		}
		work.Must(err)
		n, err = graphs.WithLinkColumns(n, columns...)
		work.Must(err)
		return n
	})
}

// WithBends returns g with the bends of its edges.
func WithBends(j *work.Job, g *graphs.Graph, bends [][]graphs.Point) *graphs.Graph {
	return bend(j, g, bends, (*graphs.Graph).WithBends)
}

// WithLinkBends returns n with the bends of its links.
func WithLinkBends(j *work.Job, n graphs.Network, bends [][]graphs.Point) graphs.Network {
	return bend(j, n, bends, graphs.WithLinkBends[graphs.Network])
}

func bend[G any](j *work.Job, g G, bends [][]graphs.Point, with func(G, [][]graphs.Point) (G, error)) G {
	size := len(bends)
	for _, points := range bends {
		size += len(points)
	}
	return Step(j, len(bends), mem.Bytes[graphs.Point](size), func() G {
		h, err := with(g, bends)
		work.Must(err)
		return h
	})
}
