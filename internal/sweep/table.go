package sweep

import (
	"context"
	"encoding/json"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/atomicfile"
	"github.com/kuwari/kuwari/internal/sweep/ledger"
)

// The table has the params, the first of these, the results, and then the second.
var before, after = []string{"status", "seconds", "peak_bytes"}, []string{"message", "folder"}

func (s *sweep) writeTable(ctx context.Context) error {
	start := time.Now()
	results, keys, columns := make([][]ledger.Field, len(s.rows)), []string(nil), map[string]int{}
	for i, r := range s.rows {
		results[i], _ = ledger.Fields(r.Results) // A run may have none.
		for _, f := range results[i] {
			if _, known := columns[f.Key]; !known {
				columns[f.Key], keys = len(keys), append(keys, f.Key)
			}
		}
	}
	err := atomicfile.Write(s.ledger.Path(ledger.TableFile), func(w io.Writer) error {
		return format.WriteTable(ctx, w, headings(s.params, keys), len(s.rows), func(i int) []string {
			r, params, found := s.rows[i], make([]string, len(s.params)), make([]string, len(keys))
			for _, p := range r.Params {
				params[slices.Index(s.params, p.Name)] = p.Value
			}
			for _, f := range results[i] {
				found[columns[f.Key]] = cell(f.Value)
			}
			var seconds, peak, folder string
			if r.Seconds > 0 {
				seconds = strconv.FormatFloat(r.Seconds, 'f', 3, 64)
			}
			if r.Peak > 0 {
				peak = strconv.FormatInt(r.Peak, 10)
			}
			if r.Status != ledger.Waiting && r.Status != ledger.Lost {
				folder = filepath.ToSlash(ledger.Folder(r.name))
			}
			return slices.Concat(params, []string{string(r.Status), seconds, peak}, found, []string{r.Message, folder})
		})
	})
	s.tableDue = time.Now().Add(max(2*time.Second, 20*time.Since(start)))
	return err
}

// headings puts "param." or "result." before a name that another column has, or that is blank.
func headings(params, keys []string) []string {
	taken := map[string]bool{}
	for _, name := range slices.Concat(before, after) {
		taken[name] = true
	}
	apart := func(prefix string, names []string) []string {
		names = slices.Clone(names)
		for i := range names {
			for taken[names[i]] || strings.TrimSpace(names[i]) == "" {
				names[i] = prefix + names[i]
			}
			taken[names[i]] = true
		}
		return names
	}
	params = apart("param.", params)
	return slices.Concat(params, before, apart("result.", keys), after)
}

// cell writes a text without its quotes, null as nothing, and any other value as its JSON, so that a count keeps all its digits.
func cell(value json.RawMessage) string {
	var text string
	if err := json.Unmarshal(value, &text); err != nil {
		return string(value)
	}
	return text
}
