package zdd_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/zdd"
)

func TestWriteDot(t *testing.T) {
	for _, c := range []struct {
		sets [][]zdd.Label
		want string
	}{
		{nil, `  n0 [label="⊥", style=solid];` + "\n"},
		{[][]zdd.Label{{}}, `  n1 [label="⊤", style=solid];` + "\n"},
		{[][]zdd.Label{{}, {zdd.Int(1), zdd.Text(`\N"&lt;`)}}, `  n1 [label="⊤", style=solid];
  { rank=same; node [label="\"\\\\N\\\"&amp;lt;\""]; n2; }
  n2 -> n1 [minlen=1];
  { rank=same; node [label="1"]; n3; }
  n3 -> n1 [minlen=2, style=dashed];
  n3 -> n2 [minlen=1];
`},
		{[][]zdd.Label{{zdd.Text(strings.Repeat("区", 9000))}}, `区…"]; n2; }` + "\n  n2 -> n1 [minlen=1];\n"},
	} {
		var got strings.Builder
		err := brute.Must(zdd.Of(t.Context(), c.sets, nil)).WriteDot(t.Context(), &got)
		if err != nil || !strings.HasSuffix(got.String(), c.want+"}\n") {
			t.Errorf("got %v and\n%s\nwant it to end in\n%s", err, &got, c.want)
		}
	}
}

func TestWriteDotRefusesLargeDiagrams(t *testing.T) {
	set := make([]zdd.Label, 10_001)
	for i := range set {
		set[i] = zdd.Int(int64(i))
	}
	var got strings.Builder
	if err := brute.Must(zdd.Of(t.Context(), [][]zdd.Label{set}, nil)).WriteDot(t.Context(), &got); !errors.Is(err, zdd.ErrLimit) || got.Len() > 0 {
		t.Errorf("got %v and %d bytes", err, got.Len())
	}
}
