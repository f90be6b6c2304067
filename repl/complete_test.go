package repl

import (
	"io"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/lang/eval"
)

func TestComplete(t *testing.T) {
	session := eval.NewSession([]*eval.Builtin{{Signature: "ranked(a, cost, count=)"}, {Signature: "count(a)"}, {Signature: "load(path)"}}, io.Discard)
	session.Set("core", eval.None)
	session.Set("区割り", eval.None)
	// The cursor is at the $.
	for typed, want := range map[string]string{
		"ran$":                          "ranked(",
		"ran$(x)":                       "ranked",
		"x = 区$ + 1":                    "区割り",
		"co$":                           "continue core count(",
		"core.co$":                      "count(",
		"ranked($":                      "a= cost= count=",
		"core.ranked($":                 "cost= count=",
		"ranked([1, 2], cos$":           "cost=",
		"ranked(count(x), cost=\",\",$": "count=",
		"ranked(x, # (\n  cost=1, co$":  "count=",
		"ranked(x, cost=cor$":           "core",
		"help(ra$":                      "ranked",
		`count("co$`:                    "",
		`load("hist$")`:                 "history.go",
		`load("../examples/to$`:         "town/",
		`load("../examples/town/$`:      "edges.csv vertices.csv",
		`load("nowhere/$`:               "",
		"# co$":                         "",
		"if x {\n$":                     "    ",
	} {
		split := strings.LastIndexByte(typed, '\n') + 1
		before, after, _ := strings.Cut(typed[split:], "$")
		head, words, tail := complete(session, typed[:split], before+after, len([]rune(before)))
		if got := strings.Join(words, " "); got != want || !strings.HasPrefix(before, head) || tail != after {
			t.Errorf("%q: got %q, %q, %q; want %q", typed, head, got, tail, want)
		}
	}
}
