package kwd

import (
	"bytes"
	"errors"
	"math/big"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/runs"
	"github.com/kuwari/kuwari/frontier/partition"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
)

func encodeSketch(s *frontier.Sketch) []byte {
	var file bytes.Buffer
	work.Must(work.Do(background, func(j *work.Job) { writeSketch(newWriter(j, &file), runs.Open((*runs.Held)(s))) }))
	return file.Bytes()
}

// answers returns all that a sketch can be asked, and whether it has members.
func answers(s *frontier.Sketch) (all []any, found bool) {
	sample, err := s.Sample(background, 20, 1)
	shares, _ := s.Marginals(background)
	bins, _ := s.Histogram(background, func(int) *big.Rat { return big.NewRat(1, 1) })
	return []any{brute.Must(s.Estimate(background)), s.Kind(), s.Width(), s.Order(), sample, shares, bins}, err == nil
}

func TestASavedSketchGivesTheSameAnswers(t *testing.T) {
	d, path := brute.Must(partition.Define(background, brute.Must(graphs.Grid(4, 4)), partition.Bounds{Parts: 3})), filepath.Join(t.TempDir(), "s.kwd")
	for _, width := range []int{3, 0} {
		s := brute.Must(d.Sketch(background, frontier.SketchOptions{Width: width, Runs: 9}))
		if err := SaveSketch(background, path, s); err != nil {
			t.Fatal(err)
		}
		want, _ := answers(s)
		if got, found := answers(brute.Must(LoadSketch(background, path))); !found || !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
		if _, err := Load(background, path); !errors.Is(err, ErrSketch) {
			t.Errorf("Load gave %v", err)
		}
	}
	if _, err := LoadSketch(background, "testdata/v1-plans.kwd"); err == nil || !strings.Contains(err.Error(), "holds a family") {
		t.Errorf("got %v", err)
	}
}

// The files hold the 132 plans of the example town, and the 13 cycles of a 3 × 3 grid.
// That grid has 38 cycles with an arc each way, and 36 with its first two edges doubled.
var keptSketches = map[string]int64{
	"testdata/sketches/v1-plans.kwd": 132, "testdata/sketches/v1-exact.kwd": 13,
	"testdata/sketches/v1-arcs.kwd": 38, "testdata/sketches/v1-links.kwd": 36,
}

func TestKeptSketchesOpen(t *testing.T) {
	for path, truth := range keptSketches {
		s := brute.Must(LoadSketch(background, path))
		e := brute.Must(s.Estimate(background))
		if _, found := answers(s); !found || e.Low.Int64() > truth || e.High.Int64() < truth || e.High.Int64() > 2*truth || e.Exact != (truth == 13) {
			t.Errorf("%s holds %v", path, e)
		}
	}
}

func FuzzReadSketch(f *testing.F) {
	for path := range keptSketches {
		f.Add(brute.Must(os.ReadFile(path)))
	}
	f.Add(encodeSketch(brute.Must(brute.Must(partition.Define(background, brute.Must(graphs.Grid(2, 3)), partition.Bounds{})).Sketch(background, frontier.SketchOptions{Width: 1, Runs: 3}))))
	f.Fuzz(func(t *testing.T, file []byte) {
		file = repaired(file)
		s, err := readSketch(background, bytes.NewReader(file))
		if err != nil {
			return
		}
		if answers(s); !bytes.Equal(encodeSketch(s), file) {
			t.Fatal("it saves as other bytes")
		}
	})
}
