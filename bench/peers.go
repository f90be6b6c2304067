package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/kuwari/kuwari/frontier/order"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
)

// A peer is another program for the same work.
type peer struct {
	name string
	// counts says that its output must hold the job's answer.
	counts bool
	// commands prepares its input, and returns a command for each setting worth trying, or none if it is not installed.
	commands func(*bench, job) ([][]string, error)
}

// ordered returns a job's graph with its edges in kuwari's order.
func (b *bench) ordered(j job) (g *graphs.Graph, edges []int, err error) {
	if side, notGrid := strconv.Atoi(j.place); notGrid == nil {
		g, err = graphs.Grid(side, side)
	} else if rows, cols, ok := j.triangular(); ok {
		g, err = graphs.TriangularGrid(rows, cols)
	} else {
		g, err = format.Load(context.Background(), filepath.Join(b.data, j.place), format.Options{})
	}
	if err == nil {
		edges, err = order.Edges(context.Background(), g)
	}
	return g, edges, err
}

func (b *bench) write(name, text string) (path string, err error) {
	path = filepath.Join(b.scratch, name)
	return path, os.WriteFile(path, []byte(text), 0o600)
}

// graphillion counts a Python expression, in which G is GraphSet, C GraphClass, V VertexSetSet, edges the edges and w the weights.
// D is DiGraphSet, over an arc each way for each edge.
func graphillion(expression string) peer {
	return peer{"Graphillion", true, func(b *bench, j job) ([][]string, error) {
		if b.python == "" {
			return nil, nil
		}
		g, edges, err := b.ordered(j)
		if err != nil {
			return nil, err
		}
		weights, err := g.Weights(graphs.Population)
		if err != nil {
			return nil, err
		}
		var script strings.Builder
		script.WriteString("from graphillion import GraphClass as C, GraphSet as G, DiGraphSet as D, VertexSetSet as V, Universe\nedges = [")
		for _, e := range edges {
			fmt.Fprintf(&script, "(%d, %d), ", g.Edge(e).U, g.Edge(e).V)
		}
		script.WriteString("]\n" + universeFor(expression) + "\nw = {")
		for v, weight := range weights.Of {
			fmt.Fprintf(&script, "%d: %d, ", v, weight)
		}
		fmt.Fprintf(&script, "}\nprint(%s.len())\n", expression)
		path, err := b.write("peer.py", script.String())
		return [][]string{{b.python, path}}, err
	}}
}

// universeFor returns the statements that give Graphillion the items of an expression, in the order of the edges.
func universeFor(expression string) string {
	const ofEdges = "Universe.set_universe(edges, traversal='as-is')"
	switch expression[0] {
	case 'D':
		return "D.set_universe([arc for u, v in edges for arc in [(u, v), (v, u)]], traversal='as-is')"
	case 'V':
		return ofEdges + "\nUniverse.set_vertex_universe(list(dict.fromkeys(v for edge in edges for v in edge)))"
	}
	return ofEdges
}

// ddpaths reads a list of neighbours for each vertex, and takes the edges in
// that order. It is given kuwari's order, which is each vertex's edges to earlier ones.
var ddpaths = peer{"TdZdd", true, func(b *bench, j job) ([][]string, error) {
	if b.ddpaths == "" {
		return nil, nil
	}
	g, edges, err := b.ordered(j)
	if err != nil {
		return nil, err
	}
	number, lines, n := make([]int, g.NumVertices()), make([]string, g.NumVertices()), 0
	for _, e := range edges {
		u, v := g.Edge(e).U, g.Edge(e).V
		for _, end := range []int{u, v} {
			if number[end] == 0 {
				n++
				number[end] = n
			}
		}
		lines[max(number[u], number[v])-1] += fmt.Sprint(min(number[u], number[v]), " ")
	}
	graph, err := b.write("peer.graph", strings.Join(lines, "\n")+"\n")
	if err != nil {
		return nil, err
	}
	ends, err := b.write("peer.ends", fmt.Sprintln(number[0], number[len(number)-1]))
	return [][]string{{b.ddpaths, "-count", graph, ends}, {b.ddpaths, "-count", "-p", graph, ends}}, err
}}

// cudd is drivers/queens.c, with CUDD's own first sizes of its tables and with large ones.
var cudd = peer{"CUDD", true, func(b *bench, _ job) ([][]string, error) {
	if b.cudd == "" {
		return nil, nil
	}
	return [][]string{{b.cudd, "13", "0"}, {b.cudd, "13", "22"}}, nil
}}

// frcw runs its chain of uniform trees on cut edges, from the plan that kuwari starts with. The program is a driver
// of its library that has one thread, writes no plans, and stops after so many accepted proposals. frcw's own
// command counts a tree without a balanced edge as a step, where kuwari draws another.
func frcw(start, weight string, steps int) peer {
	return peer{"frcw", false, func(b *bench, j job) ([][]string, error) {
		if b.frcw == "" {
			return nil, nil
		}
		path := filepath.Join(b.scratch, "peer.json")
		r := b.once(b.eval(fmt.Sprintf(`%s z = zones(plan(g, %s)); names = keys(z)
save(g.set("zone", {v: i + 1 for i in range(len(z)) for v in z[names[i]]}), %q)`, b.graphCode(j), start, path)))
		return [][]string{{
			b.frcw, "--graph-json", path, "--assignment-col", "zone", "--pop-col", weight, "--n-steps", strconv.Itoa(steps), "--tol", "0.01", "--rng-seed", "1",
		}}, r.err
	}}
}
