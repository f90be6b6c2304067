package main

import (
	"fmt"
	"os"
	"path/filepath"
)

// A count is a row of a table of counts: some code that prints one, in which g is a map of -data if the row names one.
type count struct{ name, place, code string }

func cityCount(place, detour, limits string) count {
	return count{place + "-" + detour, place, "print(sketch(evacuation(g, max_detour=" + detour + limits + "), error=0.25, seed=1))"}
}

const tight = `, max_load=1, capacity="tight"`

var sketches = []count{
	cityCount("reisterstown", "1.5", tight),
	cityCount("baltimore", "1.5", tight),
	cityCount("kochi", "1.2", tight),
	cityCount("malta", "1.2", tight),
	cityCount("kochi", "1.5", tight),
	cityCount("porto-alegre", "1.5", tight),
	cityCount("kochi", "2", ""),
	{"equal-10x10", "", "print(sketch(partitions(grid(10, 10), parts=10, tolerance=0), seed=1))"},
	{"balanced-fl250", "fl250", "print(sketch(partitions(g, parts=2, tolerance=0.01), seed=1))"},
	{"balanced-iowa", "iowa", "print(sketch(partitions(g, parts=4, tolerance=0.01), seed=1))"},
}

var hardCounts = []count{
	{"liechtenstein", "liechtenstein", built("evacuation(g, max_detour=3, max_load=2.64)")},
	{"waseda", "waseda", built("evacuation(g, max_detour=3, max_load=1.5)")},
	{"reisterstown", "reisterstown", "print(count(evacuation(g, max_detour=2, max_load=2.65)))"},
	{"reisterstown-tight", "reisterstown", built("evacuation(g, max_detour=1.5" + tight + ")")},
}

var largeCounts = []count{{"equal-9x9", "", "print(count(partitions(grid(9, 9), parts=9, tolerance=0)))"}}

// counts returns the suite that measures some rows, with a limit on memory.
func counts(rows []count, memory string) func(*bench) error {
	return func(b *bench) error {
		heading("case", "time, memory", "count")
		for _, c := range rows {
			if !b.only.MatchString(c.name) {
				continue
			}
			if c.place != "" {
				path := filepath.Join(b.data, "graphs", c.place)
				if _, err := os.Stat(path); err != nil {
					row(c.name, "skipped: its map is not in -data", "")
					continue
				}
				c.code = fmt.Sprintf("g = load(%q); %s", path, c.code)
			}
			r := b.measure(b.eval(c.code, "--max-memory", memory))[0]
			row(c.name, r.String(), r.output)
		}
		return nil
	}
}
