package tdd_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/tdd"
	"github.com/kuwari/kuwari/zdd"
)

var abc = zdd.NewPlain([]zdd.Label{zdd.Text("a"), zdd.Text("b"), zdd.Text("c")})

func ExampleFamily_Upward() {
	ctx := context.Background()
	aWithoutB, err := tdd.New(ctx, abc, []int{0, 1, 2}, []tdd.Set{{Plus: []int{0}, Minus: []int{1}}})
	if err != nil {
		panic(err)
	}
	sets, err := aWithoutB.Upward(ctx)
	if err != nil {
		panic(err)
	}
	fmt.Println(sets.Members(ctx, 10))
	// Output: [[0 2] [0]] <nil>
}

func TestNewRefusesBadInput(t *testing.T) {
	for _, c := range []struct {
		want  string
		order []int
		set   tdd.Set
	}{
		{`set 1 holds "b" with both signs`, []int{0, 1}, tdd.Set{Plus: []int{1, 0}, Minus: []int{1}}},
		{"set 1 holds item number 2, which is not in the order", []int{0, 1}, tdd.Set{Minus: []int{2}}},
		{"item 1 is in the order twice", []int{1, 1}, tdd.Set{}},
		{"too large to take a sign", []int{math.MaxInt}, tdd.Set{}},
		{"more than 1048576 items", make([]int, 1<<20+1), tdd.Set{}},
	} {
		if _, err := tdd.New(background, abc, c.order, []tdd.Set{c.set}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

// A long run of minus items above the family is walked in several stretches.
func TestLongCutsets(t *testing.T) {
	var order []int
	var names []zdd.Label
	for item := range 100 {
		order, names = append(order, item), append(names, zdd.Int(int64(item)))
	}
	universe := zdd.NewPlain(names)
	a := brute.Must(zdd.New(background, universe, order, [][]int{{98}, {99}, {50, 99}}))
	cut := brute.Must(tdd.New(background, universe, order, []tdd.Set{{Plus: []int{99}, Minus: slices.Clone(order[:98])}}))
	brute.SameSets(t, "restrict", brute.Must(tdd.Restrict(background, a, cut)), [][]int{{99}})

	cancelled, cancel := context.WithCancel(background)
	cancel()
	if _, err := tdd.Nonsupset(cancelled, a, cut); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestDotShowsTernaryNodes(t *testing.T) {
	f := brute.Must(tdd.New(background, abc, []int{0, 1, 2}, []tdd.Set{{Plus: []int{0}}, {Minus: []int{0, 2}}, {}}))
	var got strings.Builder
	const want = `digraph signed {
  node [shape=box, style=rounded, height=0.35, width=0.4];
  edge [arrowsize=0.6];
  n1 [label="⊤", style=solid];
  { rank=same; node [label="\"c\""]; n2; }
  n2 -> n1 [minlen=1, color="black:invis:black"];
  { rank=same; node [label="\"a\""]; n3; }
  n3 -> n1 [minlen=2, style=dashed];
  n3 -> n1 [minlen=2];
  n3 -> n2 [minlen=1, color="black:invis:black"];
}
`
	if err := f.WriteDot(background, &got); err != nil || got.String() != want {
		t.Errorf("got %v and\n%s", err, &got)
	}
}
