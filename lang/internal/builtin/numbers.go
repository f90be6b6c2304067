package builtin

import (
	"math/big"

	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/lang/internal/syntax"
)

func init() {
	declare(generalTopic,
		&eval.Builtin{
			Signature: "abs(x)",
			Summary:   "`x` without its sign.",
			Example:   `assert abs(-1.5) == 1.5`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return eval.Number(new(big.Rat).Abs(arg[*big.Rat](c, "x"))), nil
			},
		},
		&eval.Builtin{
			Signature: "floor(x)",
			Summary:   "The greatest integer that is at most `x`.",
			Example:   `assert floor(7 / 2) == 3 and floor(-7 / 2) == -4`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return eval.Integer(exact.Floor(arg[*big.Rat](c, "x"))), nil
			},
		},
		&eval.Builtin{
			Signature: "ceil(x)",
			Summary:   "The least integer that is at least `x`.",
			Example:   `assert ceil(7 / 2) == 4`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return eval.Integer(exact.Ceil(arg[*big.Rat](c, "x"))), nil
			},
		},
		&eval.Builtin{
			Signature: "round(x, digits=0)",
			Summary:   "`x` rounded to so many digits after the point. A half rounds away from zero.",
			Example:   `assert round(2.5) == 3 and round(2 / 3, 2) == 0.67`,
			Run: func(c *eval.Call) (eval.Value, error) {
				x := arg[*big.Rat](c, "x")
				scale, _ := eval.AsNumber(must(eval.Operate(c.Context, syntax.Power, eval.Int(10), eval.Int(arg[int](c, "digits")))))
				z := new(big.Rat).Abs(x)
				z.SetInt(exact.Floor(z.Add(z.Mul(z, scale), big.NewRat(1, 2))))
				if x.Sign() < 0 {
					z.Neg(z)
				}
				return eval.Number(z.Quo(z, scale)), nil
			},
		},
	)
}
