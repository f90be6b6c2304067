package eval

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/internal/spell"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/syntax"
)

// An exprCode computes an expression. Its error has a place.
type exprCode func(*frame) (Value, error)

// A compiler turns a tree into closures and gathers the problems that need no run to be seen.
type compiler struct {
	job      *work.Job
	session  *Session
	scope    *scope
	globals  map[string]bool // the global variables that have a value or are assigned somewhere
	params   []string
	shown    syntax.Stmt // the statement whose value is used, if any
	problems []*syntax.Error
	// depth is that of the node being compiled, and height the greatest so far, in the current function.
	depth, height int
}

func (c *compiler) report(err error) {
	var problem *syntax.Error
	if errors.As(err, &problem) {
		c.problems = append(c.problems, problem)
	}
}

// err joins the problems in the order of their places.
func (c *compiler) err() error {
	const most = 20
	slices.SortStableFunc(c.problems, func(a, b *syntax.Error) int { return cmp.Compare(a.Pos.Offset, b.Pos.Offset) })
	// One slip often shows several times in a line.
	c.problems = slices.CompactFunc(c.problems, func(a, b *syntax.Error) bool {
		between := a.Pos.Source.Text[min(a.Pos.Offset, b.Pos.Offset):max(a.Pos.Offset, b.Pos.Offset)]
		return a.Err.Error() == b.Err.Error() && !strings.Contains(between, "\n")
	})
	var errs []error
	for _, problem := range c.problems[:min(len(c.problems), most)] {
		errs = append(errs, problem)
	}
	if len(c.problems) > most {
		errs = append(errs, fmt.Errorf("and %d more", len(c.problems)-most))
	}
	return errors.Join(errs...)
}

// descend notes one more level of the tree, and returns the way back.
func (c *compiler) descend() func() {
	c.job.Spend(8)
	c.depth++
	c.height = max(c.height, c.depth)
	return func() { c.depth-- }
}

// lenient says that an unknown name may be defined by later input.
func (c *compiler) lenient() bool { return c.session.Interactive && c.scope.outer != nil }

// findVariable falls back on a global slot, which may stay empty.
func (c *compiler) findVariable(name string) (a address, known bool) {
	s := c.scope
	for ; s.outer != nil; s, a.hops = s.outer, a.hops+1 {
		if a.slot, known = s.variables[name]; known {
			return a, true
		}
	}
	a.slot = s.variable(name)
	return a, c.globals[name]
}

func (c *compiler) variableNames() []string {
	var names []string
	for s := c.scope; s.outer != nil; s = s.outer {
		names = append(names, sortedKeys(s.variables)...)
	}
	return append(names, sortedKeys(c.globals)...)
}

func (c *compiler) functionNames() []string {
	var names []string
	for s := c.scope; s != nil; s = s.outer {
		for _, name := range sortedKeys(s.functions) {
			if len(s.functions[name].definitions) > 0 {
				names = append(names, name)
			}
		}
	}
	return append(names, sortedKeys(c.session.builtins)...)
}

func (c *compiler) isFunction(name string) bool {
	for s := c.scope; s != nil; s = s.outer {
		if f := s.functions[name]; f != nil && len(f.definitions) > 0 {
			return true
		}
	}
	return c.session.builtins[name] != nil
}

// suggests bounds the time spent on hints for problems that will not be shown.
func (c *compiler) suggests() bool { return len(c.problems) < 100 }

func (c *compiler) unknownName(e *syntax.Name) error {
	hint := ""
	switch {
	case c.isFunction(e.Name):
		return errorAt(e.Pos, "%s is a function; call it as %[1]s(...)", e.Name)
	case slices.Contains([]string{"null", "nil"}, strings.ToLower(e.Name)):
		hint = "; did you mean none?"
	case c.suggests():
		hint = spell.Hint(e.Name, append(c.variableNames(), "true", "false", "none"))
	}
	return errorAt(e.Pos, "unknown name %s%s", e.Name, hint)
}

func (c *compiler) name(e *syntax.Name) exprCode {
	a, known := c.findVariable(e.Name)
	unset := func() error { return errorAt(e.Pos, "%s has no value yet", e.Name) }
	switch {
	case !known && !c.lenient():
		c.report(c.unknownName(e))
	case a.hops == 0 && c.scope.loops == 0 && !c.scope.assigned[e.Name]:
		if c.scope.outer != nil && c.globals[e.Name] {
			c.report(errorAt(e.Pos, "%s has no value yet; assigning to it makes it local to this function", e.Name))
		} else {
			c.report(unset())
		}
	}
	return func(f *frame) (Value, error) {
		if x := f.get(a); x != nil {
			return x, nil
		}
		return nil, unset()
	}
}

// expr compiles an expression. One that was left out gives none.
func (c *compiler) expr(e syntax.Expr) exprCode {
	defer c.descend()()
	if x, ok := constant(e); ok {
		return func(*frame) (Value, error) { return x, nil }
	}
	switch e := e.(type) {
	case *syntax.Name:
		return c.name(e)
	case *syntax.List:
		return c.list(e)
	case *syntax.Map:
		return c.mapping(e)
	case *syntax.Binary:
		return c.binary(e)
	case *syntax.Call:
		site := c.call(e, false)
		return func(f *frame) (Value, error) { return orNone(site.run(f)) }
	case *syntax.Unary:
		operand := c.expr(e.X)
		return func(f *frame) (Value, error) {
			x, err := operand(f)
			if err == nil {
				x, err = unary(f.run.ctx, e.Op, x)
			}
			return x, locate(e.Pos, err)
		}
	case *syntax.Index:
		whole, key := c.expr(e.X), c.expr(e.Key)
		return func(f *frame) (Value, error) {
			x, k, err := both(f, whole, key)
			if err == nil {
				x, err = index(f.run.ctx, &f.run.texts, x, k)
			}
			return x, locate(e.Pos, err)
		}
	case *syntax.Slice:
		parts := c.exprs([]syntax.Expr{e.X, e.From, e.To})
		return func(f *frame) (Value, error) {
			xs, err := all(f, parts)
			if err != nil {
				return nil, err
			}
			x, err := slice(f.run.ctx, &f.run.texts, xs[0], xs[1], xs[2])
			return x, locate(e.Pos, err)
		}
	}
	panic(fmt.Sprintf("unknown expression %T", e))
}

func constant(e syntax.Expr) (Value, bool) {
	switch literal, ok := e.(*syntax.Literal); {
	case !ok:
		return None, e == nil
	case literal.Number != nil:
		return Number(literal.Number), true
	case literal.Text != nil:
		return Text(*literal.Text), true
	case literal.Bool != nil:
		return Bool(*literal.Bool), true
	}
	return None, true
}

func (c *compiler) exprs(es []syntax.Expr) []exprCode {
	codes := make([]exprCode, len(es))
	for i, e := range es {
		codes[i] = c.expr(e)
	}
	return codes
}

func both(f *frame, left, right exprCode) (x, y Value, err error) {
	if x, err = left(f); err == nil {
		y, err = right(f)
	}
	return x, y, err
}

func all(f *frame, codes []exprCode) (xs []Value, err error) {
	xs = make([]Value, len(codes))
	for i, code := range codes {
		if xs[i], err = code(f); err != nil {
			return nil, err
		}
	}
	return xs, nil
}

func orNone(x Value, err error) (Value, error) {
	if x == nil {
		x = None
	}
	return x, err
}

// condition compiles an expression that must be true or false.
func (c *compiler) condition(e syntax.Expr) func(*frame) (bool, error) {
	code, pos := c.expr(e), e.At()
	return func(f *frame) (bool, error) {
		x, err := code(f)
		if err != nil {
			return false, err
		}
		holds, err := truth(x)
		return holds, locate(pos, err)
	}
}

func (c *compiler) binary(e *syntax.Binary) exprCode {
	if e.Op == syntax.And || e.Op == syntax.Or {
		left, right, decisive := c.condition(e.X), c.condition(e.Y), e.Op == syntax.Or
		return func(f *frame) (Value, error) {
			holds, err := left(f)
			if err == nil && holds != decisive {
				holds, err = right(f)
			}
			return Bool(holds), err
		}
	}
	left, right := c.expr(e.X), c.expr(e.Y)
	return func(f *frame) (Value, error) {
		x, y, err := both(f, left, right)
		if err == nil {
			x, err = f.run.operate(e.Op, x, y)
		}
		if err != nil {
			return nil, locate(e.Pos, err)
		}
		return x, nil
	}
}
