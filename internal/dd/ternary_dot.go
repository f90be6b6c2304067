package dd

import (
	"context"
	"io"

	"github.com/kuwari/kuwari/internal/work"
)

// TernaryOutlineOf is [OutlineOf] for a signed family, with one node for each ternary node.
func TernaryOutlineOf(j *work.Job, t *Root, check SizeCheck) Outline {
	var g ternary
	Read(j, t, func(l *Layers) { g = joinCells(j, l.Nodes, l.Root, nil) })
	check(len(g.nodes) - 2)
	signed, _ := t.universe.(Signed)
	return newOutline(g.root, len(g.nodes), t.order.Unsigned(), signed.Base, func(ref Ref) (uint32, [3]Ref) {
		n := g.nodes[ref]
		return n.level, [3]Ref{n.zero, n.plus, n.minus}
	})
}

// WriteTernaryDot is [WriteDot] for a signed family.
func WriteTernaryDot(ctx context.Context, t *Root, to io.Writer) error {
	return work.Do(ctx, func(j *work.Job) { work.Must(TernaryOutlineOf(j, t, checkDotSize).writeDot(to, "signed")) })
}
