package kwd

import (
	"math/big"
	"os"
	"testing"

	"github.com/kuwari/kuwari/frontier/evac"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/zdd"
)

func TestRisksAreKept(t *testing.T) {
	kept := brute.Must(decode(brute.Must(os.ReadFile("testdata/v1-risk.kwd"))))
	for _, plans := range []*zdd.Family{kept, brute.Must(decode(encode(kept)))} {
		pairs := brute.Must(evac.PairsOf(plans))
		blocked := brute.Must(pairs.Blocked(background, plans.Order()))
		if least := blocked.Of(brute.Must(plans.Best(background, blocked))); least.RatString() != "1/10" || pairs.Rules().MaxRisk.Cmp(big.NewRat(3, 5)) != 0 {
			t.Errorf("the least blocked is %v, under the rules %v", least, pairs.Rules())
		}
	}
}
