// Package advice rewords the libraries' messages, which speak Go, for a script's author.
//
// A library names a field with its type, as in Options.Encoding or Rules.MaxLoad,
// and a function with its type or package. The table here gives the script's words for those.
package advice

import (
	"cmp"
	"context"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/kuwari/kuwari/internal/work"
)

// words maps Go's words to a script's. The fields of format.Options need no entry:
// Options.Encoding becomes encoding=, and so does "Options.Encoding = " before a value.
var words = map[string]string{
	"Graph.WithNumbers":                       "set",
	"Graph.WithNumbers(":                      "set(g, ",
	", map[string]*big.Rat{id: places})":      ", {vertex: 100})",
	"Graph.WithEdges":                         "add_edges",
	"Graph.LargestComponent":                  "largest_component",
	"the argument weight":                     "weight=",
	"graphs.Unweighted":                       "weight=1",
	"a tolerance of at least ":                "tolerance=",
	"format.LoadDirected":                     "directed=true",
	"format.LoadParallel":                     "parallel=true",
	"format.LoadDirectedParallel":             "directed=true, parallel=true",
	"format.Place":                            "place",
	"call format.Load and then format.Place(": "write load(…).place(",
	`Options.Shelters = []string{"school"}`:   `shelters=["school"]`,
	`Options.Each["population"]`:              `each={"population": 1}`,
	"the argument on":                         "on=",
	"plane.CurveCuts":                         "curve_cuts",
	"plane.WellArranged":                      "well_arranged",
	"sample.Plan":                             "random_plan",
	"sample.Recom":                            "recom",
	"Options.MaxSplits":                       "max_splits=",
	"evac.Best":                               "best_evacuation",
	"evac.Plans":                              "evacuation",
	"Rules.MaxLoad":                           "max_load",
	"Rules.MaxDetour":                         "max_detour",
	"Rules.MaxDistance":                       "max_distance",
	"Rules.MaxRisk":                           "max_risk",
	"Rules.Risk":                              "risk=",
	"Goal.OverflowCost":                       "overflow_cost",
	"Goal.RiskCost":                           "risk_cost",
	"Coverage.SkipUnreached":                  `unreached="skip"`,
	"Bounds.MinWeight":                        "min_weight",
	"Bounds.MaxWeight":                        "max_weight",
	"partition.MinPartWeight":                 "min_part_weight",
}

// phrases finds Go's words, and also what is not to be searched for them, since
// it is the user's: a quoted text, and a path or a file name that has them in it.
var phrases = sync.OnceValue(func() *regexp.Regexp {
	known := slices.SortedFunc(maps.Keys(words), func(a, b string) int { return cmp.Compare(len(b), len(a)) })
	for i, phrase := range known {
		known[i] = regexp.QuoteMeta(phrase)
		if last := phrase[len(phrase)-1]; 'a' <= last && last <= 'z' {
			known[i] += `\b`
		}
	}
	return regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|[/\\][\w.-]+|\b\w+\.\w+\.\w+|` + strings.Join(known, "|") +
		`|\bOptions\.([A-Z][A-Za-z]+)\b(?: = )?|\w+`)
})

// Reword returns a message in a script's words.
func Reword(message string) string {
	return phrases().ReplaceAllStringFunc(message, func(found string) string {
		if field, ok := strings.CutPrefix(found, "Options."); ok && words[found] == "" && !strings.Contains(field, ".") {
			return strings.ToLower(strings.TrimSuffix(field, " = ")) + "="
		}
		return cmp.Or(words[found], found)
	})
}

type reworded struct{ error }

func (e reworded) Error() string { return Reword(e.error.Error()) }

func (e reworded) Unwrap() error { return e.error }

// InError returns an error that wraps err, and says the same in a script's words.
func InError(err error) error { return reworded{err} }

// InNotes returns a context whose notes are in a script's words.
func InNotes(ctx context.Context) context.Context {
	limits := work.From(ctx)
	note := limits.Note
	if note == nil {
		return ctx
	}
	limits.Note = func(message string) { note(Reword(message)) }
	return work.With(ctx, limits)
}
