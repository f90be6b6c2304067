package values

import (
	"context"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/work"
)

var lists = map[string][]string{
	`a,b , c d`:                  {"a", "b", "c d"},
	`1..3,7`:                     {"1", "2", "3", "7"},
	`-1..1`:                      {"-1", "0", "1"},
	`1.1..1.5:0.1`:               {"1.1", "1.2", "1.3", "1.4", "1.5"},
	`0..10:4`:                    {"0", "4", "8"},
	`08..10`:                     {"08", "09", "10"},
	`"a,b","","1..2","\\"`:       {"a,b", "", "1..2", `\`},
	`[1, 2],["a]", [3]]`:         {"[1, 2]", `["a]", [3]]`},
	`../a,C:\maps\b,5'3",$(x);[`: {"../a", `C:\maps\b`, `5'3"`, "$(x);["},
}

func TestLists(t *testing.T) {
	for list, want := range lists {
		if got, err := Parse(list); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s gives %q, %v", list, got, err)
		}
	}
	for list, want := range map[string]string{
		``: "missing", `1,,2`: "missing", `1,`: "missing", `5..1`: "must rise", `1..2:0`: "must rise", `0.1..0.5`: "needs a step",
		`1..`: "not a range", `1...5`: "not a range", `1 .. 5`: "not a range", `"a`: "never closed", `[1,2`: "never closed", `"a"b`: "expected a comma",
		`"\q"`: "bad escape", `1..99999999999999999999`: "at most", "\xff": "UTF-8",
	} {
		if got, err := Parse(list); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %q, %v", list, got, err)
		}
	}
}

func TestRangesEqualCounting(t *testing.T) {
	testkit.Check(t, 200, func(t *rapid.T) {
		hundredths := func(n int) string { return exact.Text(big.NewRat(int64(n), 100)) }
		first, span, step := rapid.IntRange(-300, 300).Draw(t, "first"), rapid.IntRange(0, 400).Draw(t, "span"), rapid.IntRange(1, 150).Draw(t, "step")
		var want []string
		for n := first; n <= first+span; n += step {
			want = append(want, hundredths(n))
		}
		if got, err := Parse(hundredths(first) + ".." + hundredths(first+span) + ":" + hundredths(step)); !slices.Equal(got, want) {
			t.Fatalf("got %v, %v, want %v", got, err, want)
		}
	})
}

func FuzzParse(f *testing.F) {
	for list := range lists {
		f.Add(list)
	}
	f.Fuzz(func(t *testing.T, list string) {
		values, err := Parse(list)
		if err != nil || len(values) > 1000 {
			return
		}
		quoted := make([]string, len(values))
		for i, value := range values {
			quoted[i] = strconv.Quote(value)
		}
		if again, err := Parse(strings.Join(quoted, ",")); !slices.Equal(again, values) {
			t.Fatalf("%q in quotes gives %q, %v", values, again, err)
		}
	})
}

func TestTables(t *testing.T) {
	for _, c := range []struct{ table, want, note string }{
		{"street,load\nA,1\n\"B, north\",2\n", `[street=A load=1 seed=1 street="B, north" load=2 seed=1]`, ""},
		{"\ufeffstreet;load\r\n007;1,5\r\n", "[street=007 load=1,5 seed=1]", "load=1,5 is a text"},
		{"street,load\nA,\nA,\n'=B,2\n", "[street=A seed=1 street==B load=2 seed=1]", "keeps its default in 2 rows"},
		{"Street\nA\nA\n", "[street=A seed=1]", "counted once"},
		{"street,laod\nA,1\n", "column 2: the script has no param laod; did you mean load?", ""},
		{"street,seed\nA,1\n", "the param seed is set twice", ""},
		{"road\nA\n", "needs a header", ""},
		{"street\n", "no rows", ""},
	} {
		path, notes := filepath.Join(t.TempDir(), "runs.csv"), ""
		if err := os.WriteFile(path, []byte(c.table), 0o644); err != nil {
			t.Fatal(err)
		}
		ctx := work.With(context.Background(), work.Limits{Note: func(note string) { notes += note }})
		_, runs, err := Runs(ctx, []string{"street", "load", "seed"}, path, []string{"seed=1"})
		if got := fmt.Sprint(runs, err); !strings.Contains(got, c.want) || !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%q gives %s, with the notes %q", c.table, got, notes)
		}
	}
}
