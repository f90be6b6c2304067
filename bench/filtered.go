package main

import (
	"errors"
	"fmt"
	"path/filepath"
)

// filtered intersects two families of evacuation plans that were filtered first, beside the same two unfiltered.
// Both sides of a row run the filters, so the ratio shows only what it costs to combine their results.
func (b *bench) filtered() error {
	const prelude = `a = evacuation(g, max_distance=1500, max_detour=2, max_load=2); b = evacuation(g, max_distance=1500, max_detour=2.5); ` +
		`shares = marginals(a); open = [k for k in keys(shares) if shares[k] > 0.3 and shares[k] < 0.7]; `
	const (
		byPairs = `x = a.including(open[0]); y = b.excluding(open[-1]); `
		chained = `x = a - a.including(open[0]).including(open[-1]); y = b.including(open[0]) | b.including(open[-1]); `
		byCost  = `least = cost_of(best(a, "distance"), "distance"); x = a.cost_between("distance", high=least + 300); y = b.cost_between("distance", high=least + 250); `
	)
	saved := fmt.Sprintf(`save(x, %[1]q); x = load(%[1]q); save(y, %[1]q); y = load(%[1]q); `, filepath.Join(b.scratch, "plans.kwd"))
	heading("case", "unfiltered", "filtered", "ratio", "ratio of CPU time")
	for _, place := range []string{"waseda", "helsinki"} {
		load := b.graphCode(job{place: "graphs/" + place})
		if load == "" {
			return fmt.Errorf("graphs/%s is not in -data", place)
		}
		for _, c := range []struct{ name, filters string }{
			{"pairs", byPairs}, {"chained", chained}, {"cost", byCost}, {"chained-saved", chained + saved}, {"cost-saved", byCost + saved},
		} {
			name, code := place+"-"+c.name, load+prelude+c.filters
			if !b.only.MatchString(name) {
				continue
			}
			r := b.measure(b.eval(code+"count(a & b)"), b.eval(code+"count(x & y)"))
			if err := errors.Join(r[0].err, r[1].err); err != nil {
				return err
			}
			row(name, r[0].String(), r[1].String(), fmt.Sprintf("%.2f", r[1].elapsed.Seconds()/r[0].elapsed.Seconds()), fmt.Sprintf("%.2f", r[1].cpu.Seconds()/r[0].cpu.Seconds()))
		}
	}
	return nil
}
