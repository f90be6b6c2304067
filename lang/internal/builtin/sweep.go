package builtin

import (
	"encoding/json"
	"errors"
	"io/fs"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/kwd"
	"github.com/kuwari/kuwari/internal/access"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/sweep/ledger"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

func init() {
	declare(fileTopic,
		&eval.Builtin{
			Signature: "sweep_runs(folder, partial=false)",
			Summary: "The runs of the latest `kuwari sweep` in a folder, in the order of its table. Each is a map of its `params`, which are texts, its `results`, and its `folder`. " +
				"Runs of different scripts or inputs are an error. So is a run that has not ended well, unless `partial` leaves it out.",
			Example: `fn worst(folder) { return max([run["results"]["overflow"] for run in sweep_runs(folder)]) }`,
			Run:     sweepRuns,
		},
		&eval.Builtin{
			Signature: "pool(runs, name)",
			Summary: "What some of the `sweep_runs` give together. If `name` is a `.kwd` file that each has saved, that is the `estimate` of those sketches. " +
				"Otherwise it names a result that is the `histogram` of an ensemble, and those are added up.",
			Example: `runs = [{"params": {"seed": "1"}, "results": {"cuts": {"4": 2, "10": 1}}}, {"params": {"seed": "2"}, "results": {"cuts": {"4": 3}}}]
assert pool(runs, "cuts") == {4: 5, 10: 1}`,
			Run: pool,
		},
	)
}

func sweepRuns(c *eval.Call) (eval.Value, error) {
	l := ledger.Ledger(pathArg(c, "folder", access.Read))
	readable(c, l.Path(ledger.ManifestFile))
	manifest, err := l.Manifest()
	if errors.Is(err, fs.ErrNotExist) {
		fail("%s is not the folder of a sweep, since it has no %s", l, ledger.ManifestFile)
	}
	work.Must(err)
	finished, versions := must(l.Finished()), map[string]string{}
	var runs []eval.Value
	var bad []string
	for _, run := range manifest.Runs {
		record := ledger.Record{Status: "missing"}
		if readable(c, l.RecordPath(run.Name())); finished[run.Name()] {
			record = must(l.Record(run))
		}
		if record.Status != ledger.OK {
			bad = append(bad, run.String()+" ("+string(record.Status)+")")
			continue
		}
		for _, input := range append(record.Inputs, ledger.Input{Path: "the script", Content: record.Script}) {
			file := input.Path
			if input.Beside {
				file += " beside the script"
			}
			if earlier, known := versions[file]; known && earlier != input.Content {
				fail("the runs of %s read different versions of %s; give the sweep's command again, with --redo", l, file)
			}
			versions[file] = input.Content
		}
		runs = append(runs, runValue(c, run, record, l.Path(ledger.Folder(run.Name()))))
	}
	if len(bad) > 0 && !arg[bool](c, "partial") {
		fail("%d of the %d runs of %s did not end well: %s; finish the sweep, or leave them out with partial=true", len(bad), len(manifest.Runs), l, prose.List(bad, 3))
	} else if len(bad) > 0 {
		work.Note(c.Context, "%s: left out %d of %d runs; if they failed for what they found, the rest is biased", l, len(bad), len(manifest.Runs))
	}
	return eval.NewList(runs), nil
}

func runValue(c *eval.Call, run ledger.Run, record ledger.Record, folder string) eval.Value {
	params := mapOf(c, len(run), func(i int) (key, value eval.Value) { return eval.Text(run[i].Name), eval.Text(run[i].Value) })
	results := eval.Value(&eval.Map{})
	if record.Results != nil {
		results = fromJSON(c, record.Results, 0)
	}
	keys, values := []eval.Text{"params", "results", "folder"}, []eval.Value{params, results, eval.Text(folder)}
	return mapOf(c, len(keys), func(i int) (key, value eval.Value) { return keys[i], values[i] })
}

// fromJSON returns the value of some valid JSON.
func fromJSON(c *eval.Call, data json.RawMessage, depth int) eval.Value {
	const deepest = 100
	if depth > deepest {
		fail("a run's results are nested more than %d deep", deepest)
	}
	switch data[0] {
	case '{':
		fields := must(ledger.Fields(data))
		return mapOf(c, len(fields), func(i int) (key, value eval.Value) {
			return eval.Text(fields[i].Key), fromJSON(c, fields[i].Value, depth+1)
		})
	case '[':
		var items []json.RawMessage
		work.Must(json.Unmarshal(data, &items))
		work.Must(eval.ReserveItems(c.Context, len(items)))
		values := make([]eval.Value, len(items))
		for i, item := range items {
			values[i] = fromJSON(c, item, depth+1)
		}
		return eval.NewList(values)
	case '"':
		var text string
		work.Must(json.Unmarshal(data, &text))
		return eval.Text(text)
	case 't', 'f':
		return eval.Bool(data[0] == 't')
	case 'n':
		return eval.None
	}
	number, ok := exact.Parse(string(data))
	if !ok {
		fail("a run's result %.40s is too large or too small a number", data)
	}
	return eval.Number(number)
}

func pool(c *eval.Call) (eval.Value, error) {
	if _, isFolder := eval.AsText(c.Arg("runs")); isFolder {
		fail("runs is a list, as in pool(sweep_runs(folder), name)")
	}
	runs, name := listArg[*eval.Map](c, "runs"), arg[string](c, "name")
	if len(runs) == 0 {
		fail("there is no run to pool")
	}
	if !strings.EqualFold(filepath.Ext(name), ".kwd") {
		return poolHistograms(c, runs, name), nil
	}
	sketches := make([]*frontier.Sketch, len(runs))
	for i, run := range runs {
		path := filepath.Join(as[string](c, "a run's folder", entryOf(c, run, "folder", i)), name)
		sketches[i] = must(kwd.LoadSketch(c.Context, readable(c, path)))
	}
	return estimateValue(c, must(frontier.Pool(notedAt(c), sketches))), nil
}

// entryOf returns what a map of the run at some index has under a key.
func entryOf(c *eval.Call, m *eval.Map, key string, run int) eval.Value {
	at := slices.IndexFunc(m.Keys(), func(k eval.Value) bool { return eval.Plain(k) == eval.Text(key) })
	if at < 0 {
		fail("run %d has no %q, but %s", run, key, eval.Brief(c.Context, eval.NewList(m.Keys())))
	}
	return m.Values()[at]
}

// poolHistograms adds up a result of each run. JSON has made texts of its keys.
func poolHistograms(c *eval.Call, runs []*eval.Map, name string) eval.Value {
	type bin struct{ score, count *big.Rat }
	var bins []bin
	places, seen, alike := map[string]int{}, map[string]bool{}, 0
	for i, run := range runs {
		results := as[*eval.Map](c, "a run's results", entryOf(c, run, "results", i))
		histogram := as[*eval.Map](c, name, entryOf(c, results, name, i))
		var whole strings.Builder
		for k, key := range histogram.Keys() {
			score, isScore := eval.AsNumber(key)
			if text, ok := eval.AsText(key); ok {
				score, isScore = exact.Parse(string(text))
			}
			count, isCount := eval.AsNumber(histogram.Values()[k])
			if !isScore || !isCount || !count.IsInt() || count.Sign() < 0 {
				fail("%s of run %d is not a histogram, which maps numbers to counts: it has %s: %s", name, i, eval.Brief(c.Context, key), eval.Brief(c.Context, histogram.Values()[k]))
			}
			at, known := places[score.String()]
			if !known {
				at, places[score.String()], bins = len(bins), len(bins), append(bins, bin{score, new(big.Rat)})
			}
			bins[at].count.Add(bins[at].count, count)
			whole.WriteString(score.String() + ":" + count.String() + " ")
		}
		work.Must(work.Err(c.Context))
		if seen[whole.String()] && len(histogram.Keys()) > 1 {
			alike++
		}
		seen[whole.String()] = true
	}
	if alike > 0 {
		work.Note(c.Context, "%s: %s the very histogram of an earlier one; if they share a seed, its plans are counted twice", c.Pos, prose.Count(alike, "run has", "runs have"))
	}
	noteMixture(c, runs)
	slices.SortFunc(bins, func(a, b bin) int { return a.score.Cmp(b.score) })
	return mapOf(c, len(bins), func(i int) (key, value eval.Value) { return eval.Number(bins[i].score), eval.Number(bins[i].count) })
}

// noteMixture is for runs that differ in more params than the one that a seed takes.
func noteMixture(c *eval.Call, runs []*eval.Map) {
	var varied []string
	usual := map[string]string{}
	for i, run := range runs {
		params := as[*eval.Map](c, "a run's params", entryOf(c, run, "params", i))
		for k, key := range params.Keys() {
			name, value := as[string](c, "a param's name", key), as[string](c, "a param", params.Values()[k])
			if earlier, known := usual[name]; known && earlier != value && !slices.Contains(varied, name) {
				varied = append(varied, name)
			}
			usual[name] = value
		}
	}
	if len(varied) > 1 {
		work.Note(c.Context, "%s: the runs differ in %s, so this may mix different ensembles", c.Pos, prose.List(varied, 6))
	}
}
