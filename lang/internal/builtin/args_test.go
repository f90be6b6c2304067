package builtin

import (
	"io"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/lang/internal/syntax"
)

func TestArguments(t *testing.T) {
	probe := &eval.Builtin{Signature: "probe(n=1, names=, seed=)", Run: func(c *eval.Call) (eval.Value, error) {
		countArg(c, "n", 1)
		listArg[string](c, "names")
		return eval.Int(seedArg(c)), nil
	}}
	var notes []string
	ctx := work.With(t.Context(), work.Limits{Note: func(note string) { notes = append(notes, note) }})
	call := func(code string) string {
		file, err := syntax.Parse(t.Context(), &syntax.Source{Name: "a.kw", Text: code})
		if err != nil {
			t.Fatal(err)
		}
		x, err := eval.NewSession([]*eval.Builtin{probe}, io.Discard).Run(ctx, file, nil)
		if err != nil {
			return err.Error()
		}
		return eval.Brief(ctx, x)
	}
	for code, want := range map[string]string{
		`probe(none, seed=4242)`: "4242",
		`probe(0)`:               "probe: n must be at least 1, not 0",
		`probe(2 ** 70)`:         "probe: n is too large",
		`probe(names="a")`:       `probe: names must be a list, not the text "a"`,
		`probe(names=["a", []])`: "probe: names[1] must be a text, not a list",
		`probe(seed=-1)`:         "probe: seed must be an integer from 0",
	} {
		if got := call(code); !strings.Contains(got, want) || len(notes) > 0 {
			t.Errorf("%s: got %s with notes %q, want %s", code, got, notes, want)
		}
	}
	if seed := call("probe(seed=none)"); len(notes) != 1 || notes[0] != "a.kw:1:1: drew seed="+seed {
		t.Errorf("drew %s and noted %q", seed, notes)
	}
}
