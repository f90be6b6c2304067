package draw_test

import (
	"io"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/graphs/draw"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

// figures returns the numbers that the groups of a pattern match in a picture.
func figures(t *testing.T, pattern string, paint func(io.Writer) error) (found []float64) {
	t.Helper()
	var out strings.Builder
	if err := paint(&out); err != nil {
		t.Fatal(err)
	}
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(out.String(), -1) {
		for _, text := range match[1:] {
			found = append(found, brute.Must(strconv.ParseFloat(text, 64)))
		}
	}
	return found
}

func TestAPlanStandsOnTheScaleOfTheBoxes(t *testing.T) {
	spread := [][5]float64{{0.2, 0.3, 0.35, 0.4, 0.45}, {0.5, 0.6, 0.65, 0.7, 0.8}}
	paint := func(w io.Writer) error {
		return draw.VoteShares(t.Context(), w, "<red>", "blue", spread, []float64{0.4, 0.6}, draw.Options{})
	}
	picture(t, []string{"share of <red>, against blue", "50%", "this plan"}, paint)
	boxes, dots := figures(t, `y="(\S+)" width="\S+" height="(\S+)" class="box"`, paint), figures(t, `class="versus" cx="\S+" cy="(\S+)"`, paint)
	if len(boxes) != 4 || dots[0] != boxes[0] || math.Abs(dots[1]-boxes[2]-boxes[3]) > 0.2 || dots[1] >= dots[0] {
		t.Errorf("the boxes have the tops and heights %v, and the dots are at %v", boxes, dots)
	}
	if err := draw.VoteShares(t.Context(), io.Discard, "a", "b", spread, []float64{0.4, math.NaN()}, draw.Options{}); err == nil {
		t.Error("a share that is no number was drawn")
	}
}

func TestAMarkWidensAHistogram(t *testing.T) {
	bars := []draw.Bar{{Value: big.NewRat(1, 1), Count: big.NewRat(3, 1)}, {Value: big.NewRat(2, 1), Count: big.NewRat(5, 1)}}
	paint := func(w io.Writer) error {
		return draw.Histogram(t.Context(), w, bars, draw.Options{Mark: big.NewRat(5, 1)})
	}
	lefts, mark := figures(t, `x="(\S+)" y="\S+" width="(\S+)" height="\S+" class="bar"`, paint), figures(t, `M(\S+) \S+ \S+" stroke="#b2182b"`, paint)
	if want := lefts[0] + lefts[1]/2 + 4*(lefts[2]-lefts[0]); math.Abs(mark[0]-want) > 0.5 {
		t.Errorf("the mark is at %v, want %v", mark[0], want)
	}
}
