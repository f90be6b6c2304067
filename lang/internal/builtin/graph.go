package builtin

import (
	"fmt"
	"math/big"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

func init() {
	declare(graphTopic,
		&eval.Builtin{
			Signature: "grid(rows, cols)",
			Summary:   "A grid with the ids `\"0\"`, `\"1\"`… row by row. Each vertex has population 1, `x`, `y` and a unit square, and each edge has length 1.",
			Example:   `assert len(edges(grid(2, 3))) == 7`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return lattice(c, graphs.Grid), nil
			},
		},
		&eval.Builtin{
			Signature: "graph(edges, vertices=, parallel=false)",
			Summary: "The graph of a list of edges, each `[a, b]` or `[a, b, length]`. Each population is 1, and so is a length that is not given. " +
				"The `vertices` come first, and need not have edges. " +
				"With `parallel=true` it is a multigraph, in which two vertices may have several edges. These are written `[a, b, \"#1\"]`, `[a, b, \"#2\"]`… in the order given.",
			Example: `g = graph([["a", "b", 2.5], ["b", "c"]], vertices=["lone"])
assert vertices(g) == ["lone", "a", "b", "c"] and total(g, "length") == 3.5`,
			Run: buildGraph,
		},
		&eval.Builtin{
			Signature: "graph_of(x)",
			Summary:   "The graph that a family, a member or a plan is on. A family that was saved and opened again has it too.",
			Example: `save(spanning_trees(grid(2, 3)), "trees.kwd")
assert graph_of(load("trees.kwd")) == grid(2, 3)`,
			Run: graphOf,
		},
		&eval.Builtin{
			Signature:  "vertices(g)",
			Summary:    "The list of vertex ids, in the graph's order.",
			Example:    `assert vertices(grid(1, 3)) == ["0", "1", "2"]`,
			Remembered: true,
			Run: func(c *eval.Call) (eval.Value, error) {
				g := simpleArg(c)
				return tabulate(c, g.NumVertices(), func(v int) eval.Value { return vertexValue(g, v) }), nil
			},
		},
		&eval.Builtin{
			Signature:  "edges(g)",
			Summary:    "The list of edges, each `[a, b]`. `in` finds an edge in either order. Of a digraph it lists the arcs, which are found only in their own.",
			Example:    `assert ["1", "0"] in edges(grid(1, 3))`,
			Remembered: true,
			Run: func(c *eval.Call) (eval.Value, error) {
				links := linkKindArg(c)
				return tabulate(c, links.listed(), links.value), nil
			},
		},
		&eval.Builtin{
			Signature:  `shelters(g, capacity="capacity")`,
			Summary:    "The list of vertices that have a value in the column `capacity`.",
			Example:    `assert shelters(grid(2, 2).set("capacity", {"3": 4})) == ["3"]`,
			Remembered: true,
			Run:        listShelters,
		},
		&eval.Builtin{
			Signature:  "components(g)",
			Summary:    "The connected components, each a list of vertices, in the order of their first vertex.",
			Example:    `assert components(graph([["a", "b"], ["c", "d"]])) == [["a", "b"], ["c", "d"]]`,
			Remembered: true,
			Run: func(c *eval.Call) (eval.Value, error) {
				g := componentsArg(c)
				return listOf(g.Components(), func(vertices []int) eval.Value { return vertexList(g, vertices) }), nil
			},
		},
		&eval.Builtin{
			Signature: "column(g, name)",
			Summary:   "A column as a map from vertex, or from edge, to value. Those that have no value are left out.",
			Example: `g = graph([["a", "b", 7]])
assert column(g, "population") == {"a": 1, "b": 1}
assert column(g, "length")[["b", "a"]] == 7`,
			Remembered: true,
			Run:        columnMap,
		},
		&eval.Builtin{
			Signature: "columns(g)",
			Summary:   "The names of the columns on the vertices, and then of those on the edges.",
			Example:   `assert columns(graph([["a", "b", 7]])) == ["population", "length"]`,
			Run: func(c *eval.Call) (eval.Value, error) {
				g, onEdges := columnedArg(c)
				return listOf(append(g.VertexColumns(), onEdges...), func(c *graphs.Column) eval.Value { return eval.Text(c.Name()) }), nil
			},
		},
		&eval.Builtin{
			Signature:  "total(g, name)",
			Summary:    "The exact sum of a vertex or edge column.",
			Example:    `assert total(grid(2, 3), "population") == 6`,
			Remembered: true,
			Run: func(c *eval.Call) (eval.Value, error) {
				g, _ := columnedArg(c)
				name := arg[string](c, "name")
				sum := must(g.Total(name))
				noteMissing(c, g, name)
				return eval.Number(sum), nil
			},
		},
		&eval.Builtin{
			Signature: "set(g, name, values)",
			Summary: "`g` with some values of a column set. The keys of the map are vertices, or edges `[a, b]` in either order, and its values are numbers or texts. " +
				"The column is added if it is new, and `none` removes a value. A column holds numbers or texts, and a note says if a value changes from one to the other. A length must be above 0.",
			Example: `g = grid(2, 2).set("population", {"0": 10, "3": 0}).set("risk", {["1", "0"]: 0.5})
assert total(g, "population") == 12
assert column(g, "risk") == {["0", "1"]: 0.5}`,
			Run: setValues,
		},
	)
}

// noteMissing names the vertices that a column leaves out, unless it is as sparse as capacities are.
func noteMissing(c *eval.Call, g columned, name string) {
	column, onEdges, _ := g.Column(name)
	var missing []string
	for v := 0; !onEdges && v < g.NumVertices(); v++ {
		if column.Text(v) == "" {
			missing = append(missing, g.ID(v))
		}
	}
	if len(missing) > 0 && 2*len(missing) <= g.NumVertices() && name != graphs.Capacity {
		work.Note(c.Context, "the total of %s leaves out %s without a value: %s", name, prose.Count(len(missing), "vertex", "vertices"), prose.Quoted(missing, 10))
	}
}

// linksArg returns an argument that lists edges as [a, b] or [a, b, length].
func linksArg(c *eval.Call, name string) (links []graphs.Link) {
	for i, edge := range listArg[*eval.List](c, name) {
		what, items := fmt.Sprintf("%s[%d]", name, i), edge.Items()
		if len(items) != 2 && len(items) != 3 {
			fail("%s must be [a, b] or [a, b, length], not %s", what, eval.Brief(c.Context, edge))
		}
		link := graphs.Link{From: string(as[eval.ID](c, what+"[0]", items[0])), To: string(as[eval.ID](c, what+"[1]", items[1]))}
		if len(items) == 3 && rankOf(items[2]) == 0 {
			link.Length = as[*big.Rat](c, fmt.Sprintf("the length of the edge [%q, %q]", link.From, link.To), items[2])
		}
		links = append(links, link)
	}
	return links
}

// listedIDs returns the argument "vertices" of a new graph.
func listedIDs(c *eval.Call) (ids []string) {
	for _, id := range listArg[eval.ID](c, "vertices") {
		ids = append(ids, string(id))
	}
	return ids
}

func buildGraph(c *eval.Call) (eval.Value, error) {
	ids, links := listedIDs(c), linksArg(c, "edges")
	if arg[bool](c, "parallel") {
		return makeNetwork(c, len(ids)+len(links), func() (graphs.Network, error) { return graphs.MultigraphFromLinks(links, ids) }), nil
	}
	return makeGraph(c, len(ids)+len(links)/2, func() (*graphs.Graph, error) { return graphs.FromLinks(links, ids) }), nil
}

func listShelters(c *eval.Call) (eval.Value, error) {
	g, name := simpleArg(c), arg[string](c, "capacity")
	var vertices []int
	// A graph may well have no shelters, but a column asked for by name must exist.
	if _, err := g.VertexColumn(name); err == nil || name != graphs.Capacity {
		for _, shelter := range must(g.Shelters(name)) {
			vertices = append(vertices, shelter.Vertex)
		}
	}
	return vertexList(g, vertices), nil
}

func columnMap(c *eval.Call) (eval.Value, error) {
	g, _ := columnedArg(c)
	column, onEdges, err := g.Column(arg[string](c, "name"))
	if err != nil {
		return nil, err
	}
	n, key := g.NumVertices(), func(v int) eval.Value { return eval.ID(g.ID(v)) }
	if onEdges {
		links := linkKindArg(c)
		n, key = links.listed(), links.value
	}
	return mapOf(c, n, func(i int) (_, _ eval.Value) {
		if column.Text(i) == "" {
			return nil, nil
		}
		return key(i), cellValue(column.Text(i), column.Numeric())
	}), nil
}

func lattice(c *eval.Call, build func(rows, cols int) (*graphs.Graph, error)) graph {
	const mostVertices = 1 << 22
	rows, cols, vertices := countArg(c, "rows", 1), countArg(c, "cols", 1), 0
	if rows <= mostVertices/cols { // The constructor refuses more, and says why.
		vertices = rows * cols
	}
	return makeGraph(c, vertices, func() (*graphs.Graph, error) { return build(rows, cols) })
}
