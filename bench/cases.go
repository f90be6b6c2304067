package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// A job is one row of the main table.
type job struct {
	name string
	// place is the side of a square grid, the rows and columns of a triangular one as in "7x8", or a path within the data folder.
	place string
	// code is given the graph as g, and its value must print as want.
	code, want string
	oneThread  bool
	// peers gives each peer's commands for the same work. The fastest counts.
	peers []peer
}

// built returns the code that builds a family and then counts it. A peer builds its diagram too.
func built(family string) string { return "built = " + family + "; count(built)" }

// queens places them row by row, by the algebra alone. drivers/queens.c takes the same steps.
const queens = `n = 13; squares = range(n * n); placed = family([[]], items=squares)
for row in range(n) {
	next = family([], items=squares)
	for file in range(n) {
		safe = placed
		for above in range(row) {
			for seen in [file + above - row, file, file + row - above] {
				if seen >= 0 and seen < n { safe = safe.excluding(above * n + seen) }
			}
		}
		next = next | safe * family([[row * n + file]], items=squares)
	}
	placed = next
}
count(placed)`

func evacuationJob(name, place, load, want string) job {
	return job{name: name, place: place, want: want, code: built("evacuation(g, max_distance=1500, max_detour=2, max_load=" + load + ")")}
}

func recomJob(name, place, start, weight string, steps int) job {
	return job{
		name: name, place: place, want: strconv.Itoa(steps), oneThread: true, peers: []peer{frcw(start, weight, steps)},
		code: fmt.Sprintf(`sum(values(histogram(recom(plan(g, %s), steps=%d, tolerance=0.01, weight=%q, seed=1), "cut_edges")))`, start, steps, weight),
	}
}

// heavyParts is two rows of the thesis's table 5.2.
func heavyParts(name string, parts int, want string) job {
	return job{
		name: "prefectures-" + name, place: "graphs/" + name, want: want,
		code: fmt.Sprintf(`[count(partitions(g, parts=%d, min_weight=total(g, "population") / (r * %d + 1))) for r in [1.1, 1.5]]`, parts, parts-1),
	}
}

var jobs = []job{
	evacuationJob("evacuation-waseda", "graphs/waseda", "2.5", "105899585696247021305058"),
	evacuationJob("evacuation-helsinki", "graphs/helsinki", "2", "4816365679"),
	evacuationJob("evacuation-tight", "graphs/waseda", "2", "74309595953123780748196"),
	{
		name: "paths", place: "14", code: built("paths(g, 0, 195)"), want: "69450664761521361664274701548907358996488",
		peers: []peer{ddpaths, graphillion("G.paths(0, 195)")},
	},
	{name: "queens", place: "1", code: queens, want: "73712", peers: []peer{cudd}},
	{
		name: "directed-paths", place: "7", want: "575780564",
		code:  built("paths(digraph([[e[i], e[1 - i]] for e in edges(g) for i in [0, 1]]), 0, 48)"),
		peers: []peer{graphillion("D.directed_st_paths(0, 48)")},
	},
	{
		name: "independent-sets", place: "14", code: built("independent_sets(g)"), want: "338752110195939290445247645371206783",
		peers: []peer{graphillion("V.independent_sets(edges)")},
	},
	{
		name: "chordal", place: "7x8", code: built(`subgraphs(g, kind="chordal")`), want: "543530878418136596804020453574784799560",
		peers: []peer{graphillion("C.chordal_graphs()")},
	},
	{
		name: "restrict", place: "6", code: built("spanning_trees(g).restrict(paths(g, 0, 35).cost_between(1, high=17))"), want: "31270862896344",
		peers: []peer{graphillion("G.trees(is_spanning=True).including(G.paths(0, 35).smaller(18))")},
	},
	{
		name: "partitions-aichi", place: "graphs/aichi", code: built("partitions(g, parts=17)"), want: "385449794214898505897035862848",
		peers: []peer{graphillion("G.partitions(17, 17)")},
	},
	{name: "partitions-iowa", place: "graphs/iowa", code: "count(partitions(g, parts=4))", want: "944051457824193030004001"},
	{
		name: "balanced-fl70", place: "graphs/fl70", code: built("partitions(g, parts=2, tolerance=0.01)"), want: "717060",
		peers: []peer{graphillion("G.balanced_partitions(w, lower=-(-99 * sum(w.values()) // 200), upper=101 * sum(w.values()) // 200, num_comps=2)")},
	},
	{
		name: "ratio-ibaraki", place: "graphs/ibaraki", code: built("partitions(g, parts=7, ratio=1.2)"), want: "4708936",
		peers: []peer{graphillion("G.balanced_partitions(w, ratio=1.2, num_comps=7)")},
	},
	{
		name: "equal-7x7", place: "7", code: built("partitions(g, parts=7, tolerance=0)"), want: "158753814",
		peers: []peer{graphillion("G.balanced_partitions(w, lower=7, upper=7, num_comps=7)")},
	},
	{name: "equal-8x8", place: "8", code: built("partitions(g, parts=8, tolerance=0)"), want: "187497290034"},
	heavyParts("gunma", 4, "[7442, 283486]"),
	heavyParts("ibaraki", 7, "[4665742, 33736563387]"),
	heavyParts("chiba", 14, "[0, 187227535052]"),
	heavyParts("aichi", 17, "[2227390187, 4727957084706749801]"),
	recomJob("recom-iowa", "maps/iowa-networkx.json", `"CD"`, "TOTPOP", 300000),
	recomJob("recom-grid", "100", "[floor(i / 1000) + 1 for i in range(10000)]", "population", 10000),
	recomJob("recom-large", "300", "[floor(i / 45000) + 1 for i in range(90000)]", "population", 200),
	{
		name: "smc-iowa", place: "maps/iowa-networkx.json", want: "10000",
		code: `sum(values(histogram(smc(g, parts=4, tolerance=0.01, plans=10000, weight="TOTPOP", seed=1), "cut_edges")))`,
	},
}

func (j job) triangular() (rows, cols int, ok bool) {
	_, err := fmt.Sscanf(j.place, "%dx%d", &rows, &cols)
	return rows, cols, err == nil
}

// graphCode returns the statement that makes a job's graph, or "" if its data is absent.
func (b *bench) graphCode(j job) string {
	if _, err := strconv.Atoi(j.place); err == nil {
		return fmt.Sprintf("g = grid(%s, %[1]s); ", j.place)
	}
	if rows, cols, ok := j.triangular(); ok {
		return fmt.Sprintf("g = triangular_grid(%d, %d); ", rows, cols)
	}
	path := filepath.Join(b.data, j.place)
	if _, err := os.Stat(path); err != nil {
		return ""
	}
	return fmt.Sprintf("g = load(%q); ", path)
}

// cases prints the main table, and fails if an answer is wrong.
func (b *bench) cases() error {
	var wrong []error
	heading("case", "kuwari", "peer", "its time, memory", "times faster")
	for _, j := range jobs {
		switch {
		case !b.only.MatchString(j.name):
		case b.graphCode(j) == "":
			row(j.name, "skipped: its map is not in -data", "", "", "")
		default:
			wrong = append(wrong, b.compare(j))
		}
	}
	return errors.Join(wrong...)
}

func (b *bench) compare(j job) error {
	commands, names := [][]string{b.eval(b.graphCode(j) + j.code)}, []string{"kuwari"}
	if j.oneThread {
		commands[0] = b.eval(b.graphCode(j)+j.code, "--threads", "1")
	}
	for _, p := range j.peers {
		settings, err := p.commands(b, j)
		if err != nil {
			return err
		}
		for _, command := range settings {
			commands, names = append(commands, command), append(names, p.name)
		}
	}
	results := b.measure(commands...)
	ours := results[0]
	if ours.err != nil || ours.output != j.want {
		row(j.name, "wrong", "", "", "")
		return fmt.Errorf("%s: got %q (%v), want %s", j.name, ours.output, ours, j.want)
	}
	if len(results) == 1 {
		row(j.name, ours.String(), "", "", "")
	}
	for _, p := range j.peers {
		var best *result
		for i := range results {
			if r := &results[i]; names[i] == p.name && (best == nil || best.err != nil || r.err == nil && r.elapsed < best.elapsed) {
				best = r
			}
		}
		switch {
		case best == nil:
		case best.err != nil:
			row(j.name, ours.String(), p.name, best.String(), "")
		case p.counts && !strings.Contains(best.output+best.log, j.want):
			return fmt.Errorf("%s: %s gives another answer: %s", j.name, p.name, best.output)
		default:
			row(j.name, ours.String(), p.name, best.String(), fmt.Sprintf("%.1f", best.elapsed.Seconds()/ours.elapsed.Seconds()))
		}
	}
	return nil
}

// threads runs the case "paths" on one thread and on two.
func (b *bench) threads() error {
	const code = `p = paths(grid(14, 14), 0, 195); [count(p), nodes(p), members(p, limit=1)]`
	r := b.measure(b.eval(code, "--threads", "1"), b.eval(code, "--threads", "2"))
	if err := errors.Join(r[0].err, r[1].err); err != nil {
		return err
	}
	if r[0].output != r[1].output {
		return errors.New("one thread and two give different results")
	}
	heading("one thread", "two threads", "times faster")
	row(r[0].String(), r[1].String(), fmt.Sprintf("%.2f", r[0].elapsed.Seconds()/r[1].elapsed.Seconds()))
	return nil
}
