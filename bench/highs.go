package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
)

// highsScript solves the model in its second argument for the seconds in its third, and prints the cost and the bound.
const highsScript = `const [folder, path, seconds] = process.argv.slice(1);
require(folder)().then(highs => {
  const model = highs.createModel({format: "lp", data: require("fs").readFileSync(path, "utf8")});
  model.options.set({output_flag: false, time_limit: Number(seconds), mip_rel_gap: 0});
  model.run();
  const solved = model.info.get("primal_solution_status") === 2, bound = model.info.get("mip_dual_bound");
  console.log(solved ? model.info.get("objective_function_value") : 0, Number.isFinite(bound) ? bound : 0);
});`

// highsReport matches the cost and the bound in what the program prints. Either may be infinite.
var highsReport = regexp.MustCompile(`Primal bound +(?:([\d.e+]+)|\S+)\s+Dual bound +(?:([\d.e+]+)|\S+)`)

// runHiGHS solves a model for so many seconds, with the program or with the npm package's folder.
// The output is the cost and the bound, with 0 for one that is missing.
func (b *bench) runHiGHS(model string, seconds float64) result {
	limit := strconv.FormatFloat(seconds, 'f', 2, 64)
	if info, err := os.Stat(b.highs); err == nil && info.IsDir() {
		return b.once([]string{"node", "-e", highsScript, b.highs, model, limit})
	}
	options, err := b.write("highs.txt", "mip_rel_gap=0\nlog_file="+filepath.Join(b.scratch, "highs.log")+"\n")
	if err != nil {
		return result{err: err}
	}
	r := b.once([]string{b.highs, "--options_file", options, "--time_limit", limit, model})
	if found := highsReport.FindStringSubmatch(r.output); found != nil {
		r.output, r.err = "0"+found[1]+" 0"+found[2], nil // The program's status is 1 at its time limit.
	}
	return r
}
