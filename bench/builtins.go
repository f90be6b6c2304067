package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strconv"
)

// builtins runs each built-in and some ordinary loops once at a size n and once at 10n, on one
// thread. Work that is linear has ratios up to about 10, and work that is quadratic up to 100.
func (b *bench) builtins() error {
	const suspect = 20
	towns := map[int]string{}
	heading("row", "n", "CPU time at n", "at 10n", "ratio", "memory at n", "at 10n", "ratio", "remark")
	for _, s := range slices.Concat(sizedLoops, sizedBuiltins) {
		if !b.only.MatchString(s.name) {
			continue
		}
		var results [2]result
		for i, n := range [2]int{s.n, 10 * s.n} {
			folder, err := os.MkdirTemp(b.scratch, "")
			if err == nil && towns[n] == "" && mentions(s.script(), "town_path") {
				towns[n], err = b.saveTown(n)
				forgetPeak()
			}
			if err != nil {
				return err
			}
			results[i] = b.once(b.eval(s.at(n, folder, towns[n]), "--threads", "1", "--max-memory", "4G"))
			if err := os.RemoveAll(folder); err != nil {
				return err
			}
		}
		small, large := results[0], results[1]
		times, memory := large.cpu.Seconds()/small.cpu.Seconds(), float64(large.peak)/float64(max(small.peak, 1))
		remark := ""
		switch {
		case small.err != nil:
			remark = small.String()
		case large.err != nil:
			remark = large.String()
		case max(times, memory) > suspect:
			remark = "grows faster than n"
		}
		row(s.name, strconv.Itoa(s.n),
			fmt.Sprintf("%.2f s | %.2f s | %.0f", small.cpu.Seconds(), large.cpu.Seconds(), times),
			fmt.Sprintf("%d MB | %d MB | %.1f", small.peak/1e6, large.peak/1e6, memory), remark)
	}
	return nil
}

// forgetPeak lowers this process's peak of memory to what it holds now, since on Linux a child starts from that peak.
func forgetPeak() {
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) // Other systems have no such file.
}

// A sized is some code whose work depends on the variable n. It may use any of the [inputs].
type sized struct {
	name string
	n    int
	code string
}

func mentions(code, name string) bool {
	return regexp.MustCompile(`\b` + name + `\b`).MatchString(code)
}

// script puts the inputs that the code uses before it.
func (s sized) script() string {
	code := s.code
	for _, input := range slices.Backward(inputs) {
		if mentions(code, input.name) {
			code = input.name + " = " + input.code + "\n" + code
		}
	}
	return code
}

// at returns the script for one size, with a folder to write to and the path of a town of that size.
func (s sized) at(n int, folder, town string) string {
	return fmt.Sprintf("n = %d; out = %q; town_path = %q\n%s\nassert true", n, filepath.ToSlash(folder)+"/", filepath.ToSlash(town), s.script())
}

// inputs each grow in proportion to n, and may use those before them. Making them counts in a row's time.
var inputs = []struct{ name, code string }{
	{"xs", `[i * 7919 % n for i in range(n)]`},
	{"table", `{i: i for i in range(n)}`},
	{"side", `min([i for i in range(2, 2000, 2) if i * i >= n])`},
	{"square", `grid(side, side)`},
	{"stripes", `plan(square, [floor(4 * v / side / side) for v in range(side * side)])`},
	{"voters", `plan(square.set("red", {v: v % 7 for v in range(side * side)}).set("blue", {v: v % 5 for v in range(side * side)}), [v % 2 for v in range(side * side)])`},
	{"chain", `recom(stripes, steps=5, tolerance=0.5, seed=1)`},
	{"walk", `flip(plan(grid(4, 4), [floor(v / 8) for v in range(16)]), steps=n, tolerance=0.5, chains=2, seed=1)`},
	{"ladder", `grid(n / 2, 2)`},
	{"lane", `grid(1, n)`},
	{"rings", `cycles(ladder)`},
	{"pairings", `matchings(ladder)`},
	{"listed", `family([[i, i + 1, i + 3] for i in range(n)])`},
	{"others", `family([[i, i + 1] for i in range(0, n, 2)])`},
	{"signs", `signed([[i, -i - 1] for i in range(1, n)])`},
	{"width", `min([i for i in range(2000) if i * i > n])`},
	{"blocks", `grid(width, width)`},
	{"streets", `load(town_path)`},
	{"town", `streets.set("x", {v: column(blocks, "x")[v] for v in vertices(streets)}).set("y", {v: column(blocks, "y")[v] for v in vertices(streets)})`},
	{"plans", `evacuation(streets, max_detour=1.2)`},
	{"chosen", `plan(members(evacuation(town, max_detour=1), limit=1)[0])`},
}
