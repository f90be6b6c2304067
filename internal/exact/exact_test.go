package exact_test

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/testkit"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"7": "7", "007": "7", "010.5": "21/2", "+3": "3", "-1.50": "-3/2", ".5": "1/2", "5.": "5", "2e3": "2000", "25E-2": "1/4",
		"2/6": "1/3", "-1/3": "-1/3", "18446744073709551616": "18446744073709551616",
	} {
		if x, ok := exact.Parse(text); !ok || x.RatString() != want || !exact.Valid(text) {
			t.Errorf("Parse(%q) = %v, %v; want %s", text, x, ok, want)
		}
	}
	for _, text := range []string{"", ".", "-", "e5", "1e", "1e+-2", "1e9999", "0x10", "1_000", "1,5", " 1", "1/0", "010/3", "1/2/3", "NaN", "Inf", "1.2.3"} {
		if x, ok := exact.Parse(text); ok || exact.Valid(text) {
			t.Errorf("Parse(%q) = %v; want no number", text, x)
		}
	}
}

func ratio(t *rapid.T) *big.Rat {
	return big.NewRat(rapid.Int64Range(-1000, 1000).Draw(t, "top"), rapid.Int64Range(1, 200).Draw(t, "bottom"))
}

func TestTextReadsBack(t *testing.T) {
	testkit.Check(t, 500, func(t *rapid.T) {
		x := ratio(t)
		if y, ok := exact.Parse(exact.Text(x)); !ok || x.Cmp(y) != 0 {
			t.Fatalf("%v is written %q", x, exact.Text(x))
		}
	})
}

func TestFloorAndCeil(t *testing.T) {
	for _, c := range [][4]int64{{7, 2, 3, 4}, {-7, 2, -4, -3}, {4, 2, 2, 2}, {0, 1, 0, 0}} {
		x := big.NewRat(c[0], c[1])
		if floor, ceil := exact.Floor(x).Int64(), exact.Ceil(x).Int64(); floor != c[2] || ceil != c[3] {
			t.Errorf("%v rounds to %d and %d; want %d and %d", x, floor, ceil, c[2], c[3])
		}
	}
}

func TestClamp(t *testing.T) {
	for text, want := range map[string]int64{"5": 5, "-9": -1, "11": 10, "99999999999999999999": 10, "-99999999999999999999": -1} {
		x, _ := new(big.Int).SetString(text, 10)
		if got := exact.Clamp(x, -1, 10); got != want {
			t.Errorf("Clamp(%s) = %d; want %d", text, got, want)
		}
	}
}

func TestScaleUsesTheLeastDenominator(t *testing.T) {
	testkit.Check(t, 300, func(t *rapid.T) {
		xs := rapid.SliceOfN(rapid.Custom(ratio), 0, 6).Draw(t, "xs")
		scaled, scale := exact.Scale(xs)
		common := new(big.Int).Set(scale)
		for i, x := range xs {
			if new(big.Rat).SetFrac(scaled[i], scale).Cmp(x) != 0 {
				t.Fatalf("%v became %v/%v", x, scaled[i], scale)
			}
			common.GCD(nil, nil, common, scaled[i])
		}
		if common.Int64() != 1 {
			t.Fatalf("the scale %v has the needless factor %v", scale, common)
		}
	})
}
