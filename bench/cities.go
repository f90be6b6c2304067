package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
)

// A city is a row of the table of best plans.
type city struct{ name, place, arguments string }

var cities = []city{
	{"kochi", "kochi", "max_detour=3"},
	{"porto-alegre", "porto-alegre", "max_detour=2"},
	{"malta", "malta", "max_detour=2"},
	{"reisterstown", "reisterstown", "max_detour=3"},
	{"baltimore", "baltimore", "max_detour=3"},
	{"kochi-crossing", "kochi", "max_detour=3, crossing=true"},
	{"porto-alegre-crossing", "porto-alegre", "max_detour=2, crossing=true"},
	{"kochi-unlimited", "kochi", "max_detour=none"},
	{"malta-unlimited", "malta", "max_detour=none"},
}

// planned is the cost of a plan and a bound. Either is 0 if there is none.
type planned struct{ cost, bound float64 }

func parsePlanned(r result) (p planned, err error) {
	if r.err != nil {
		return p, r.err
	}
	_, err = fmt.Sscan(r.output, &p.cost, &p.bound)
	return p, err
}

func (p planned) cells() []string {
	cells := []string{"no plan", "no bound", ""}
	if p.cost > 0 {
		cells[0] = fmt.Sprintf("%.0f", p.cost)
	}
	if p.bound > 0 {
		cells[1] = fmt.Sprintf("%.0f", p.bound)
	}
	if p.cost > 0 && p.bound > 0 {
		cells[2] = fmt.Sprintf("%.2f%%", 100*(1-p.bound/p.cost))
	}
	return cells
}

func (b *bench) bestPlan(path, arguments string) (result, planned, error) {
	r := b.measure(b.eval(fmt.Sprintf(`found = best_evacuation(load(%q), %s); print(found["cost"], found["bound"])`, path, arguments)))[0]
	p, err := parsePlanned(r)
	return r, p, err
}

// cities prints the best plans. HiGHS gets as long to solve as kuwari took in all, and each must respect the other's bound.
func (b *bench) cities() error {
	heading("case", "time, memory", "cost", "bound", "gap", "HiGHS's time, memory", "cost", "bound", "gap")
	for _, c := range cities {
		path := filepath.Join(b.data, "graphs", c.place)
		if !b.only.MatchString(c.name) {
			continue
		}
		if _, err := os.Stat(path); err != nil {
			row(c.name, "skipped: its map is not in -data", "", "", "", "", "", "", "")
			continue
		}
		r, ours, err := b.bestPlan(path, c.arguments)
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		cells := append([]string{c.name, r.String()}, ours.cells()...)
		if b.highs == "" {
			row(append(cells, "", "", "", "")...)
			continue
		}
		model := filepath.Join(b.scratch, "model.lp")
		if saved := b.once(b.eval(fmt.Sprintf("save_model(load(%q), %q, %s)", path, model, c.arguments))); saved.err != nil {
			return saved.err
		}
		r = b.runHiGHS(model, r.elapsed.Seconds())
		theirs, _ := parsePlanned(r) // A failure shows in its row.
		row(append(append(cells, r.String()), theirs.cells()...)...)
		const tolerance = 1 - 1e-6
		if theirs.bound*tolerance > ours.cost || theirs.cost > 0 && ours.bound*tolerance > theirs.cost {
			return fmt.Errorf("%s: one side's plan is below the other's bound", c.name)
		}
	}
	return nil
}

// growth measures the best plan as the map grows, with a shelter for every 100 junctions and even capacities.
func (b *bench) growth() error {
	heading("junctions", "limit", "time, memory", "cost", "bound", "gap")
	for _, junctions := range []int{20_000, 200_000} {
		path, err := b.saveTown(junctions)
		if err != nil {
			return err
		}
		for _, limit := range []string{"max_detour=2", "max_detour=2, crossing=true", "max_detour=none"} {
			if !b.only.MatchString(fmt.Sprint(junctions, "-", limit)) {
				continue
			}
			r, p, _ := b.bestPlan(path, limit+`, capacity="even"`) // A failure shows in its row.
			row(append([]string{strconv.Itoa(junctions), limit, r.String()}, p.cells()...)...)
		}
	}
	return nil
}
