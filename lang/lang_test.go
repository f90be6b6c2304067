package lang_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/internal/golden"
	"github.com/kuwari/kuwari/lang"
)

func Example() {
	script, err := lang.Parse(context.Background(), "share.kw", `
		param parts = 2
		print("each gets", 1 / parts)
		assert parts < 3`)
	if err != nil {
		fmt.Println(err)
		return
	}
	err = script.Run(context.Background(), lang.Options{Stdout: os.Stdout, Params: map[string]string{"parts": "8"}})
	fmt.Println(errors.Is(err, lang.ErrAssertion))
	// Output:
	// each gets 0.125
	// true
}

func ExampleSession() {
	session := lang.NewSession(os.Stdout)
	for _, line := range []string{"g = grid(3, 3)", "count(cycles(g))", "_ + nothing", "_ + 1"} {
		input, err := lang.Parse(context.Background(), "input", line)
		if err == nil {
			err = session.Run(context.Background(), input)
		}
		if mistake, ok := errors.AsType[lang.Error](err); ok {
			fmt.Println(mistake.Place())
		}
	}
	// Output:
	// 13
	// input 1 5
	// 14
}

// TestScripts runs testdata/*.kw. What a script prints must match its .out file.
func TestScripts(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.kw")
	if err != nil || len(paths) == 0 {
		t.Fatal("no scripts", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			script, err := lang.Load(t.Context(), path)
			if err != nil {
				t.Fatal(err)
			}
			outPath, err := filepath.Abs(strings.TrimSuffix(path, ".kw") + ".out")
			if err != nil {
				t.Fatal(err)
			}
			t.Chdir(t.TempDir())
			var out strings.Builder
			if err := script.Run(t.Context(), lang.Options{Stdout: &out}); err != nil {
				t.Fatal(err)
			}
			if _, err := os.Stat(outPath); err == nil || out.Len() > 0 {
				golden.File(t, outPath, out.String())
			}
		})
	}
}

func TestParams(t *testing.T) {
	for _, c := range []struct{ fallback, given, want string }{
		{"1", "-2.5", "-2.5"}, {"1", "1/4", "0.25"}, {"1", "true", "true"}, {"1", "none", "none"},
		{"none", `[1, -2, ["a"]]`, `[1, -2, ["a"]]`}, {"1 / 0", "3", "3"},
		{"1", "town.osm", `"town.osm"`}, {"1", "", `""`}, {"1", "1 + 1", `"1 + 1"`}, {"1", "[a]", `"[a]"`},
		{`"x"`, "007", `"007"`}, {`here("town")`, "2024", `"2024"`}, {`"x"`, "none", `"none"`},
	} {
		script, err := lang.Parse(t.Context(), "a.kw", "param p = "+c.fallback+"; [p]")
		if err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		err = script.Run(t.Context(), lang.Options{Stdout: &out, Params: map[string]string{"p": c.given}, PrintLast: true})
		if want := "[" + c.want + "]\n"; err != nil || out.String() != want {
			t.Errorf("p=%s over %s: got %q, %v; want %q", c.given, c.fallback, out.String(), err, want)
		}
	}
}

func TestEveryKindOfLineEnd(t *testing.T) {
	for _, end := range []string{"\n", "\r\n", "\r"} {
		script, err := lang.Read(t.Context(), "a.kw", strings.NewReader("# one"+end+"x = 1\r\nassert x == 2"+end))
		if err == nil {
			err = script.Run(t.Context(), lang.Options{})
		}
		if !errors.Is(err, lang.ErrAssertion) || !strings.HasPrefix(err.Error(), "a.kw:3:1:") {
			t.Errorf("with %q: got %v", end, err)
		}
	}
}
