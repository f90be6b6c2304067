package builtin

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/lang/internal/syntax"
)

const oddScene = `
town = grid(2, 3).set("capacity", {"0": 4, "5": 4})
halves = plan(grid(2, 2), [1, 1, 2, 2])
nothing = graph([])
`

// oddities are expressions over oddScene for values at the edge of their types.
var oddities = []string{
	`none`, `true`, `0`, `1`, `2`, `-1`, `1/3`, `2 ** 31`, `2 ** 63 - 1`, `-2 ** 63`, `10 ** 400`, `1e-400`,
	`""`, `"0"`, `"a"`, `"population"`, `"cut_edges"`, `"person_distance"`, `"length"`,
	`"o.svg"`, `"o.kwd"`, `"o.csv"`, `"o.geojson"`, `"o.json"`, `"o.dot"`,
	`[]`, `[[]]`, `[none]`, `["0", "0"]`, `[["0", "0"]]`, `[["0", "9"], ["0"]]`, `[-1, 1/3, 10 ** 400]`,
	`{}`, `{"0": -1}`, `{1: 0}`, `{"0": 10 ** 400}`, `{10 ** 400: 1, 0: 10 ** 400}`, `{"a": {}}`,
	`nothing`, `grid(1, 1)`, `town`, `graph([], vertices=["a", "b"])`, `graph([["a", "b"], ["c", "d"]])`,
	`graph([[i, j] for i in range(5) for j in range(i)])`,
	`town.set("population", {v: 0 for v in vertices(town)})`,
	`town.set("a", {v: -1 for v in vertices(town)})`,
	`town.set("population", {v: 10 ** 17 for v in vertices(town)})`,
	`town.set("x", {v: 0 for v in vertices(town)}).set("y", {v: 0 for v in vertices(town)})`,
	`town.set("x", {"0": 10 ** 400})`,
	`family([])`, `family([[]])`, `family([[1, "a"], [1/2]])`, `signed([])`, `signed([[]])`,
	`subgraphs(nothing)`, `cycles(grid(1, 3))`, `spanning_trees(town)`, `partitions(grid(1, 1))`, `partitions(town, parts=2)`,
	`evacuation(town)`, `evacuation(town, max_load=0.1)`, `light_components(town, 2)`, `sketch(evacuation(town), seed=1)`, `sketch(partitions(town), width=1, runs=3, seed=1)`, `sketch(matchings(grid(3, 3), perfect=true), width=1, runs=1, seed=1)`,
	`best(evacuation(town), "person_distance")`, `members(partitions(town, parts=2))[0]`, `members(cycles(town))[0]`,
	`halves`, `plan(nothing, [])`, `plan(grid(1, 1), [1])`, `plan(grid(1, 3), [1, 2, 1])`,
	`plan(graph([], vertices=["a", "b"]), [1, 2])`, `recom(halves, 1, 0, seed=1)`,
}

type oddity struct {
	code  string
	value eval.Value
}

// TestOddArguments starts from the call in each built-in's example. It puts
// every oddity in each place, and every pair of them in the first two. The quick run takes a share of those.
func TestOddArguments(t *testing.T) {
	var palette []oddity
	for _, code := range oddities {
		value, err := eval.NewSession(All(), io.Discard).Run(t.Context(), mustParse(t, oddScene+code), nil)
		if err != nil {
			t.Fatal(err)
		}
		palette = append(palette, oddity{code, value})
	}
	for place, b := range All() {
		t.Run(b.Name(), func(t *testing.T) {
			skipSlowExample(t, b)
			t.Chdir(t.TempDir())
			session := eval.NewSession(All(), io.Discard)
			names := dataParams(b)
			sound := exampleArgs(t, b, names)
			var args []string
			for _, name := range names {
				if strings.Contains(b.Signature, name+"...") {
					args = append(args, "_"+name)
				} else {
					args = append(args, name+"=_"+name)
				}
			}
			call := mustParse(t, fmt.Sprintf("%s(%s)", b.Name(), strings.Join(args, ", ")))
			memory := mem.Used() + 64<<20
			reported := map[string]bool{}
			try := func(odd map[int]oddity) {
				var changes []string
				for i, name := range names {
					session.Set("_"+name, sound[i])
					if o, ok := odd[i]; ok {
						session.Set("_"+name, o.value)
						changes = append(changes, name+"="+o.code)
					}
				}
				if err := runBriefly(t.Context(), session, call, memory); isPanic(err) && !reported[err.Error()] {
					reported[err.Error()] = true
					t.Errorf("with %s: %v", strings.Join(changes, ", "), err)
				}
			}
			try(nil)
			if err := session.Check(t.Context(), call); err != nil {
				t.Fatalf("the call would never reach the built-in: %v", err)
			}
			for k, first := range palette {
				if !testkit.IsSlow() && (k+place)%8 != 0 {
					continue
				}
				for i := range names {
					try(map[int]oddity{i: first})
				}
				if len(names) > 1 {
					for j := range testkit.Size(1, len(palette)/5) {
						try(map[int]oddity{0: first, 1: palette[(k+place+5*j)%len(palette)]})
					}
				}
			}
		})
	}
}

func TestPanicsAreRecognised(t *testing.T) {
	broken := &eval.Builtin{Signature: "broken()", Run: func(*eval.Call) (eval.Value, error) { panic("a bug") }}
	if err := runBriefly(t.Context(), eval.NewSession([]*eval.Builtin{broken}, io.Discard), mustParse(t, "broken()"), 0); !isPanic(err) {
		t.Errorf("got %v", err)
	}
}

// dataParams returns the parameters that take values, as against functions.
func dataParams(b *eval.Builtin) []string {
	var names []string
	for param := range strings.SplitSeq(b.Signature[len(b.Name())+1:len(b.Signature)-1], ",") {
		if name, _, _ := strings.Cut(strings.TrimSpace(param), "="); name != "" && !strings.HasSuffix(name, "()") {
			names = append(names, strings.TrimSuffix(name, "..."))
		}
	}
	return names
}

// exampleArgs runs a built-in's example, and returns the arguments of its last call.
func exampleArgs(t *testing.T, b *eval.Builtin, names []string) []eval.Value {
	t.Helper()
	args := slices.Repeat([]eval.Value{eval.None}, len(names))
	spy := &eval.Builtin{Signature: b.Signature, Defers: b.Defers, Run: func(c *eval.Call) (eval.Value, error) {
		for i, name := range names {
			if args[i] = c.Arg(name); args[i] == nil {
				args[i] = eval.None
			}
		}
		return b.Run(c)
	}}
	if _, err := eval.NewSession(append(All(), spy), io.Discard).Run(t.Context(), mustParse(t, b.Example), nil); err != nil {
		t.Fatal(err)
	}
	return args
}

func mustParse(t *testing.T, code string) *syntax.File {
	t.Helper()
	file, err := syntax.Parse(t.Context(), &syntax.Source{Name: "odd.kw", Text: code})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

// runBriefly runs a script and formats its result, and cuts long work short.
func runBriefly(ctx context.Context, session *eval.Session, file *syntax.File, memory int64) error {
	ctx, cancel := context.WithTimeout(work.With(ctx, work.Limits{Memory: memory}), 25*time.Millisecond)
	defer cancel()
	result, err := session.Run(ctx, file, nil)
	if err == nil && result != nil {
		_, err = eval.Format(ctx, result)
	}
	return err
}

// isPanic reports whether a session made the error out of a panic.
func isPanic(err error) bool {
	return err != nil && strings.Contains(err.Error(), "internal error, please report it")
}

// skipSlowExample leaves the example of sketch, which takes seconds, to the slow run.
func skipSlowExample(t *testing.T, b *eval.Builtin) {
	t.Helper()
	if b.Name() == "sketch" {
		testkit.Slow(t)
	}
}
