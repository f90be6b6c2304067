package builtin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/zdd"
)

// A recipe is a constructor with its arguments.
type recipe struct {
	// define leaves its family unbuilt.
	define func() (*frontier.Definition, error)
	// build, unless it is nil, is a better way to the family than to build that definition.
	build func() (*zdd.Family, error)
	// count, unless it is nil, is a better way to the count than that of the definition or the family.
	count func() (*big.Int, error)
	// heedsWithin says that build and count read the argument "within".
	heedsWithin bool
}

// constructor completes a built-in whose family can be sketched. It gives none if the build gives nil.
// The argument "within" goes last, unless the signature has it.
func constructor(b *eval.Builtin, read func(*eval.Call) recipe) *eval.Builtin {
	if !strings.Contains(b.Signature, "within=") {
		b.Signature = strings.TrimSuffix(b.Signature, ")") + ", within=)"
	}
	advised := func(err error) error {
		return work.Advise(err, fmt.Sprintf("sketch(%s(…)) estimates the count, and gives samples", b.Name()))
	}
	b.Run = func(c *eval.Call) (eval.Value, error) {
		f, err := read(c).built(c)
		if f == nil && err == nil {
			return eval.None, nil
		}
		if err != nil {
			return nil, advised(err)
		}
		return family{f, kindMadeBy(b.Name(), f.Universe())}, nil
	}
	b.Counted = func(c *eval.Call) (eval.Value, error) {
		n, err := read(c).counted(c)
		if err != nil {
			return nil, advised(err)
		}
		return eval.Integer(n), nil
	}
	b.Deferred = func(c *eval.Call) (eval.Value, error) {
		d, err := read(c).defined(c)
		return unbuilt{d}, err
	}
	return b
}

func (r recipe) defined(c *eval.Call) (*frontier.Definition, error) {
	within := withinArg(c)
	d, err := r.define()
	if err != nil {
		return nil, err
	}
	return d.Within(c.Context, within)
}

func (r recipe) built(c *eval.Call) (*zdd.Family, error) {
	if r.build != nil && (r.heedsWithin || !given(c, "within")) {
		return r.build()
	}
	d, err := r.defined(c)
	if err != nil {
		return nil, err
	}
	return d.Build(c.Context)
}

func (r recipe) counted(c *eval.Call) (*big.Int, error) {
	if r.count != nil {
		return r.count()
	}
	if r.heedsWithin {
		f, err := r.build()
		if f == nil {
			return nil, cmp.Or(err, errors.New("the search met more states than max_states, so there is no family to count"))
		}
		return f.Count(c.Context)
	}
	d, err := r.defined(c)
	if err != nil {
		return nil, err
	}
	return d.Count(c.Context)
}

// withinArg returns the argument "within", or nil.
func withinArg(c *eval.Call) *zdd.Family {
	if !given(c, "within") {
		return nil
	}
	return as[family](c, "within", exactly(c.Arg("within"))).Family
}

// recipe1 is the recipe of two functions of the argument "g" and one more, and recipe2 of two more.
func recipe1[A any](c *eval.Call, build func(context.Context, *graphs.Graph, A) (*zdd.Family, error), define func(context.Context, *graphs.Graph, A) (*frontier.Definition, error), a A) recipe {
	g := graphArg(c)
	return recipe{
		build:  func() (*zdd.Family, error) { return build(c.Context, g, a) },
		define: func() (*frontier.Definition, error) { return define(c.Context, g, a) },
	}
}

func recipe2[A, B any](c *eval.Call, build func(context.Context, *graphs.Graph, A, B) (*zdd.Family, error), define func(context.Context, *graphs.Graph, A, B) (*frontier.Definition, error), a A, b B) recipe {
	g := graphArg(c)
	return recipe{
		build:  func() (*zdd.Family, error) { return build(c.Context, g, a, b) },
		define: func() (*frontier.Definition, error) { return define(c.Context, g, a, b) },
	}
}
