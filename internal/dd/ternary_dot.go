package dd

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/kuwari/kuwari/internal/work"
)

// WriteTernaryDot is [WriteDot] for a signed family, with one box for each ternary node.
func WriteTernaryDot(ctx context.Context, t *Root, to io.Writer) error {
	return work.Do(ctx, func(j *work.Job) {
		var g ternary
		Read(j, t, func(l *Layers) { g = joinCells(j, l.Nodes, l.Root, nil) })
		if size := len(g.nodes) - 2; size > maxDotNodes {
			work.Abort(work.Limitf("the diagram has %d nodes, and a .dot file takes at most %d; narrow the family, or save it as .kwd", size, maxDotNodes))
		}
		signed, _ := t.universe.(Signed)
		w := bufio.NewWriter(to)
		fmt.Fprint(w, "digraph signed {\n  node [shape=box, style=rounded, height=0.35, width=0.4];\n  edge [arrowsize=0.6];\n")
		g.writeDotRows(w, t.order.Unsigned(), signed.Base)
		fmt.Fprint(w, "}\n")
		work.Must(w.Flush())
	})
}

// writeDotRows needs the nodes sorted by level.
func (g ternary) writeDotRows(w io.Writer, order *Order, universe Universe) {
	terminal := "⊤"
	if g.root == Empty {
		terminal = "⊥"
	}
	fmt.Fprintf(w, "  n%d [label=\"%s\", style=solid];\n", min(g.root, Unit), terminal)
	rows := make([]int, len(g.nodes))
	for ref, row := 2, 1; ref < len(g.nodes); row++ {
		start, level := ref, g.nodes[ref].level
		name := strconv.Itoa(order.Item(level))
		if universe != nil {
			name = universe.Name(order.Item(level))
		}
		fmt.Fprintf(w, "  { rank=same; node [label=\"%s\"];", dotText(name))
		for ; ref < len(g.nodes) && g.nodes[ref].level == level; ref++ {
			rows[ref] = row
			fmt.Fprintf(w, " n%d;", ref)
		}
		fmt.Fprint(w, " }\n")
		for i, n := range g.nodes[start:ref] {
			for arc, child := range [3]Ref{n.zero, n.plus, n.minus} {
				if child != Empty {
					fmt.Fprintf(w, "  n%d -> n%d [minlen=%d%s];\n", start+i, child, row-rows[child], arcStyles[arc])
				}
			}
		}
	}
}

// arcStyles makes zero arcs dashed, plus arcs single and minus arcs double.
var arcStyles = [3]string{", style=dashed", "", `, color="black:invis:black"`}
