package builtin

import (
	"io"
	"slices"
	"testing"

	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/lang/internal/syntax"
)

// FuzzScript parses, checks and runs any text. It may fail, but not by a panic.
func FuzzScript(f *testing.F) {
	for _, b := range All() {
		f.Add(b.Example)
	}
	for _, code := range oddities {
		f.Add(oddScene + code)
	}
	f.Add("fn f(a, b=2) { if a < b { return [a] } else { return f(a - 1) + [a % b] } }\nfor i, j in [[3, 4]] { print({x: f(i)[1:] for x in \"ab\" if j > 0}) }")
	// A built-in with a path could reach any file.
	offline := slices.DeleteFunc(All(), func(b *eval.Builtin) bool { return slices.Contains(dataParams(b), "path") })
	f.Fuzz(func(t *testing.T, code string) {
		t.Chdir(t.TempDir())
		file, err := syntax.Parse(t.Context(), &syntax.Source{Name: "fuzz.kw", Text: code})
		if err != nil || eval.NewSession(offline, io.Discard).Check(t.Context(), file) != nil {
			return
		}
		if err := runBriefly(t.Context(), eval.NewSession(offline, io.Discard), file, mem.Used()+64<<20); isPanic(err) {
			t.Fatal(err)
		}
	})
}
