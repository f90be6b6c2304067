package dd

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/kuwari/kuwari/internal/work"
)

const (
	maxDotNodes = 10_000
	// maxDotLabel is in characters. It keeps a label within what Graphviz can parse and lay out.
	maxDotLabel = 100
)

// WriteDot writes a diagram in Graphviz's language. Arcs to Empty are left
// out: they are the longest, and would hide the rest.
func WriteDot(ctx context.Context, r *Root, to io.Writer) error {
	return work.Do(ctx, func(j *work.Job) {
		if size := Size(j, r); size > maxDotNodes {
			work.Abort(work.Limitf("the diagram has %d nodes, and a .dot file takes at most %d; narrow the family, or save it as .kwd", size, maxDotNodes))
		}
		w := bufio.NewWriter(to)
		fmt.Fprint(w, "digraph family {\n  node [shape=box, style=rounded, height=0.35, width=0.4];\n  edge [arrowsize=0.6];\n")
		writeDotLayers(w, Copy(j, r), r.universe)
		fmt.Fprint(w, "}\n")
		work.Must(w.Flush())
	})
}

func writeDotLayers(w io.Writer, l *Layers, universe Universe) {
	terminal := "⊤"
	if l.Root == Empty {
		terminal = "⊥"
	}
	fmt.Fprintf(w, "  n%d [label=\"%s\", style=solid];\n", min(l.Root, Unit), terminal)
	// Only levels that have nodes get a row. Each arc asks for just the rows
	// that it spans, so the shortest layout has every node in its own.
	rows, row := make([]int, len(l.Nodes)), 0
	for level := uint32(1); level <= l.Top(); level++ {
		start, end := l.Start[level], l.Start[level+1]
		if start == end {
			continue
		}
		row++
		name := strconv.Itoa(l.Order.Item(level))
		if universe != nil {
			name = universe.Name(l.Order.Item(level))
		}
		fmt.Fprintf(w, "  { rank=same; node [label=\"%s\"];", dotText(name))
		for ref := start; ref < end; ref++ {
			rows[ref] = row
			fmt.Fprintf(w, " n%d;", ref)
		}
		fmt.Fprint(w, " }\n")
		for ref := start; ref < end; ref++ {
			n := l.Nodes[ref]
			if n.Lo != Empty {
				fmt.Fprintf(w, "  n%d -> n%d [minlen=%d, style=dashed];\n", ref, n.Lo, row-rows[n.Lo])
			}
			fmt.Fprintf(w, "  n%d -> n%d [minlen=%d];\n", ref, n.Hi, row-rows[n.Hi])
		}
	}
}

// dotText escapes a label. Graphviz gives a meaning to backslashes and to HTML entities, even within quotes.
func dotText(text string) string {
	runes := []rune(text)
	if len(runes) > maxDotLabel {
		runes = append(runes[:maxDotLabel-1], '…')
	}
	for i, r := range runes {
		if !unicode.IsGraphic(r) {
			runes[i] = unicode.ReplacementChar
		}
	}
	return dotEscapes.Replace(string(runes))
}

var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
