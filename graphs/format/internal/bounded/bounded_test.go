package bounded_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/internal/work"
)

func TestAppendKeepsALargeSlice(t *testing.T) {
	var got, want []int
	err := work.Do(t.Context(), func(j *work.Job) {
		for i := range 3_000_000 {
			got, want = bounded.Append(j, got, i), append(want, i)
		}
	})
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got other items or the error %v", err)
	}
}

func TestMakeAsksBeforeItAllocates(t *testing.T) {
	ctx := work.With(t.Context(), work.Limits{Memory: 1 << 30})
	if err := work.Do(ctx, func(j *work.Job) { bounded.Make[[1 << 20]byte](j, 1<<20) }); !errors.Is(err, work.ErrLimit) {
		t.Errorf("got %v; want a limit", err)
	}
}
