package frontier_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/zdd"
)

// anything is the spec that takes every branch.
type anything struct{}

func (anything) Root() frontier.State                            { return frontier.State{0} }
func (anything) Child(frontier.State, int, frontier.Branch) bool { return true }

func TestWithinEqualsIntersection(t *testing.T) {
	ctx := brute.Threads(1)
	testkit.Check(t, testkit.Size(150, 1000), func(t *rapid.T) {
		var labels []zdd.Label
		for i := range int64(8) {
			labels = append(labels, zdd.Int(i))
		}
		universe, all := zdd.NewPlain(labels), []int{0, 1, 2, 3, 4, 5, 6, 7}
		o := brute.Shuffled(t, all)
		d := brute.Must(frontier.Define("any", universe, o[:rapid.IntRange(0, 8).Draw(t, "items")], anything{}))
		if rapid.Bool().Draw(t, "choices") {
			d = brute.Must(frontier.DefineChoices("any", universe, o[:1], [][][]int{{o[1:3], o[3:4]}, {o[4:5], o[5:6], o[6:7]}}, anything{}))
		}
		own := brute.Must(brute.Must(d.Build(ctx)).Members(ctx, 256))
		sets := slices.Concat(brute.Shuffled(t, own)[:len(own)/2], brute.Shuffled(t, brute.Subsets(8, func([]int) bool { return true }))[:rapid.IntRange(0, 100).Draw(t, "others")])
		within := brute.Must(d.Within(ctx, brute.Must(zdd.New(ctx, universe, brute.Shuffled(t, all), sets))))
		want := slices.DeleteFunc(own, func(set []int) bool {
			return !slices.ContainsFunc(sets, func(other []int) bool { return slices.Equal(set, other) })
		})
		brute.SameSets(t, "built", brute.Must(within.Build(ctx)), want)
		brute.SameSets(t, "sketched", brute.Must(within.Sketch(ctx, frontier.SketchOptions{Seed: 1})).Family(), want)
	})
}
