package values

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/sweep/ledger"
	"github.com/kuwari/kuwari/internal/work"
)

// Runs returns the names of the params that are set, and each row of a table, unless that is "", with each
// combination of the values of some pairs name=list. The last pair changes fastest. Declared are the script's params.
func Runs(ctx context.Context, declared []string, table string, pairs []string) (names []string, runs []ledger.Run, err error) {
	if runs = []ledger.Run{nil}; table != "" {
		if names, runs, err = tableRuns(ctx, declared, table); err != nil {
			return nil, nil, err
		}
	}
	for _, pair := range pairs {
		name, list, ok := strings.Cut(pair, "=")
		if !ok || name == "" {
			return nil, nil, fmt.Errorf("expected name=a,b,c or name=1..100 to set a param, found %q", pair)
		}
		if err := checkName(name, declared, names); err != nil {
			return nil, nil, err
		}
		values, err := Parse(list)
		if err != nil {
			return nil, nil, fmt.Errorf("the values of %s: %w", name, err)
		}
		if len(runs)*len(values) > mostRuns {
			return nil, nil, errTooMany
		}
		if groupedDigits.MatchString(list) {
			work.Note(ctx, "%s is a list of %d values; a number has no commas here", pair, len(values))
		}
		names, runs = append(names, name), crossed(runs, name, values)
	}
	return names, distinct(ctx, runs), nil
}

var (
	// groupedDigits matches lists such as 10,000, which may be meant as one number.
	groupedDigits = regexp.MustCompile(`\d,0\d\d(,|$)`)
	commaNumber   = regexp.MustCompile(`^-?[\d.]+(,[\d.]+)+$`)
)

func checkName(name string, declared, set []string) error {
	if slices.Contains(set, name) {
		return fmt.Errorf("the param %s is set twice", name)
	}
	return prose.CheckParam(name, declared)
}

func crossed(runs []ledger.Run, name string, values []string) []ledger.Run {
	all := make([]ledger.Run, 0, len(runs)*len(values))
	for _, run := range runs {
		for _, value := range values {
			all = append(all, append(slices.Clip(run), ledger.Param{Name: name, Value: value}))
		}
	}
	return all
}

func distinct(ctx context.Context, runs []ledger.Run) []ledger.Run {
	seen := make(map[string]bool, len(runs))
	var repeats []string
	runs = slices.DeleteFunc(runs, func(run ledger.Run) bool {
		name := run.Name()
		repeated := seen[name]
		if seen[name] = true; repeated {
			repeats = append(repeats, run.String())
		}
		return repeated
	})
	if len(repeats) > 0 {
		work.Note(ctx, "what is listed twice is run and counted once: %s", prose.List(repeats, 3))
	}
	return runs
}

// tableRuns reads a table whose headings are params. An empty cell leaves a param its default.
func tableRuns(ctx context.Context, declared []string, path string) (names []string, runs []ledger.Run, err error) {
	headings, rows, err := format.ReadTable(ctx, path, declared)
	if err != nil {
		return nil, nil, err
	}
	if len(rows) > mostRuns {
		return nil, nil, errTooMany
	}
	runs = make([]ledger.Run, len(rows))
	for column, name := range headings {
		if name == "" {
			return nil, nil, fmt.Errorf("%s: column %d has no heading, which must name a param", path, column+1)
		}
		if err := checkName(name, declared, names); err != nil {
			return nil, nil, fmt.Errorf("%s, column %d: %w", path, column+1, err)
		}
		names = append(names, name)
		empty, comma := 0, ""
		for i, row := range rows {
			if row[column] == "" {
				empty++
				continue
			}
			if runs[i] = append(runs[i], ledger.Param{Name: name, Value: row[column]}); commaNumber.MatchString(row[column]) {
				comma = row[column]
			}
		}
		if empty > 0 {
			work.Note(ctx, "%s: %s keeps its default in %s", path, name, prose.Count(empty, "row with an empty cell", "rows with an empty cell"))
		}
		if comma != "" {
			work.Note(ctx, "%s: %s=%s is a text; a number has a decimal point and no commas here", path, name, comma)
		}
	}
	return names, runs, nil
}
