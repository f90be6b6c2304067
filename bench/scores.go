package main

import (
	"errors"
	"fmt"
	"path/filepath"
)

// scores runs ReCom on Denver's blocks with every score, beside the same chain with none.
func (b *bench) scores() error {
	load := b.graphCode(job{place: "maps/denver-blocks.zip"})
	if load == "" {
		return errors.New("Denver's blocks are not in -data") //nolint:staticcheck // It starts with a name.
	}
	const chain = `g = largest_component(g); start = random_plan(g, parts=%d, tolerance=0.02, weight="TOTPOP20", seed=1); ` +
		`e = recom(start, steps=%d, tolerance=0.02, weight="TOTPOP20", seed=1); `
	scored := fmt.Sprintf(`save(e, %q, votes=["HVAP20", "WVAP20"], regions="TRACTCE20")`, filepath.Join(b.scratch, "scores.csv"))
	heading("case", "without scores", "with all seven", "ratio", "ratio of CPU time")
	for _, c := range []struct{ zones, steps int }{{2, 200}, {11, 100}, {11, 2000}, {40, 5000}} {
		name, code := fmt.Sprintf("%d zones, %d steps", c.zones, c.steps), load+fmt.Sprintf(chain, c.zones, c.steps)
		if !b.only.MatchString(name) {
			continue
		}
		r := b.measure(b.eval(code+"last(e)", "--threads", "1"), b.eval(code+scored, "--threads", "1"))
		if err := errors.Join(r[0].err, r[1].err); err != nil {
			return err
		}
		row(name, r[0].String(), r[1].String(), fmt.Sprintf("%.2f", r[1].elapsed.Seconds()/r[0].elapsed.Seconds()), fmt.Sprintf("%.2f", r[1].cpu.Seconds()/r[0].cpu.Seconds()))
	}
	return nil
}
