package kwd

import (
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/evac"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// writeUniverse writes the sections of a universe, and returns how many items it has.
func writeUniverse(w *writer, universe zdd.Universe) (items int) {
	switch u := universe.(type) {
	case *zdd.Plain:
		writeLabels(w, u)
		return u.Len()
	case frontier.Edges:
		writeGraph(w, u.Graph)
		return u.Graph.NumEdges()
	case frontier.Arcs:
		return writeNetwork(w, arcsTag, u.Digraph)
	case frontier.Links:
		return writeNetwork(w, linksTag, u.Multigraph)
	case frontier.Vertices:
		writeGraph(w, u.Graph)
		w.section(verticesTag, func() {})
		return u.Len()
	case *evac.Pairs:
		writeGraph(w, u.Graph())
		writeRules(w, u.Rules())
		return pairCount(u.Graph())
	}
	work.Abort(fmt.Errorf("cannot save a family whose universe is %T; a .kwd file holds plain items, vertices, arcs, edges or evacuation plans", universe))
	return 0
}

// readUniverse also returns how many items the universe has.
func readUniverse(r *reader) (universe zdd.Universe, items int) {
	if r.tag == labelsTag {
		plain := readLabels(r)
		return plain, plain.Len()
	}
	g := readGraph(r)
	if r.tag == arcsTag || r.tag == linksTag {
		return readNetwork(r, g)
	}
	if r.tag == verticesTag {
		r.section(verticesTag, func() {})
		return frontier.Vertices{Graph: g}, g.NumVertices()
	}
	if r.tag == rulesTag {
		return evac.NewPairs(g, readRules(r)), pairCount(g)
	}
	return frontier.Edges{Graph: g}, g.NumEdges()
}

func pairCount(g *graphs.Graph) int {
	n := int64(g.NumVertices())
	return int(min(n*n, math.MaxInt))
}

// The kinds of label.
const (
	integerLabel = iota
	numberLabel
	textLabel
	labelKinds
)

func isInt64(x *big.Rat) bool { return x.IsInt() && x.Num().IsInt64() }

func writeLabels(w *writer, plain *zdd.Plain) {
	w.section(labelsTag, func() {
		w.count(plain.Len())
		for item := range plain.Len() {
			label := plain.Label(item)
			switch x := label.Number(); {
			case x == nil:
				w.Uint(textLabel)
				w.text(label.String())
			case isInt64(x):
				w.Uint(integerLabel)
				w.Int(x.Num().Int64())
			default:
				w.Uint(numberLabel)
				w.text(label.String())
			}
		}
	})
}

func readLabels(r *reader) (plain *zdd.Plain) {
	r.section(labelsTag, func() {
		labels := readList(r, r.count(), func() zdd.Label { return readLabel(r) })
		plain = zdd.NewPlain(labels)
		for item, label := range labels {
			if item >= plain.Len() || plain.Label(item) != label {
				r.Damaged("the labels are out of order or repeated, from item number %d on", item)
			}
		}
	})
	return plain
}

func readLabel(r *reader) zdd.Label {
	switch r.below(labelKinds, "the kind of a label") {
	case integerLabel:
		return zdd.Int(r.Int())
	case textLabel:
		return zdd.Text(r.text())
	}
	x := parseNumber(r, r.text())
	if isInt64(x) {
		r.Damaged("the label %s should be stored as an integer", x.Num())
	}
	return zdd.Number(x)
}

// parseNumber takes only what exact.Text writes. That has no exponent, so no number is larger than its text.
func parseNumber(r *reader, text string) *big.Rat {
	if !strings.ContainsAny(text, "eE") {
		if x, ok := exact.Parse(text); ok && exact.Text(x) == text {
			return x
		}
	}
	r.Damaged("%.40q is not a number in its shortest form", text)
	return nil
}

// limitsOf lists the limits in the order of the file.
func limitsOf(rules *evac.Rules) []**big.Rat {
	return []**big.Rat{&rules.MaxDistance, &rules.MaxDetour, &rules.MaxLoad}
}

func writeRules(w *writer, rules evac.Rules) {
	w.section(rulesTag, func() {
		for _, limit := range limitsOf(&rules) {
			writeLimit(w, *limit)
		}
		w.text(rules.Weight)
		w.text(rules.Capacity)
	})
	if rules.Risk != "" {
		w.section(riskTag, func() {
			w.text(rules.Risk)
			writeLimit(w, rules.MaxRisk)
		})
	}
}

func writeLimit(w *writer, limit *big.Rat) {
	if limit == nil {
		w.text("")
	} else {
		w.text(exact.Text(limit))
	}
}

func readLimit(r *reader) *big.Rat {
	if text := r.text(); text != "" {
		return parseNumber(r, text)
	}
	return nil
}

// readRules does not hold the rules against the graph: package evac does so wherever it uses them.
func readRules(r *reader) (rules evac.Rules) {
	r.section(rulesTag, func() {
		for _, limit := range limitsOf(&rules) {
			*limit = readLimit(r)
		}
		rules.Weight = r.text()
		rules.Capacity = r.text()
	})
	if r.tag == riskTag {
		r.section(riskTag, func() {
			rules.Risk, rules.MaxRisk = r.text(), readLimit(r)
			if rules.Risk == "" {
				r.Damaged("the section %s names no column", riskTag)
			}
		})
	}
	return rules
}
