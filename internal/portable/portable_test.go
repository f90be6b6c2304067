package portable

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/internal/testkit"
)

func TestTheyAgreeWithPackageMath(t *testing.T) {
	testkit.Check(t, 2000, func(t *rapid.T) {
		x := rapid.Float64Range(-1000, 1000).Draw(t, "x")
		if got, want := Exp2(x), math.Exp2(x); math.Abs(got/want-1) > 1e-13 {
			t.Fatalf("Exp2 gives %g for %g", got, want)
		}
		if got := Log2(math.Exp2(x)); math.Abs(got-x) > 1e-12 {
			t.Fatalf("Log2 gives %g for %g", got, x)
		}
	})
	if Exp2(0) != 1 || Exp2(-3) != 0.125 || Log2(8) != 3 || Exp2(-2000) != 0 || !math.IsInf(Exp2(2000), 1) {
		t.Error("a whole power is off")
	}
}
