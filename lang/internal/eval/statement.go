package eval

import (
	"errors"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/syntax"
)

// A stmtCode runs a statement and says where control goes next.
type stmtCode func(*frame) (flow, error)

type flow uint8

const (
	onward flow = iota
	continuing
	breaking
	returning
)

// errLeave ends an iteration early, for break and return.
var errLeave = errors.New("left the loop")

// body compiles the statements of a script or a function. The functions
// defined directly in it can be called from its start.
func (c *compiler) body(stmts []syntax.Stmt) stmtCode {
	codes := c.stmts(stmts)
	var definitions []stmtCode
	for i, stmt := range slices.Backward(stmts) { // The first of two with one name wins until the second is reached.
		if _, ok := stmt.(*syntax.Fn); ok {
			definitions = append(definitions, codes[i])
		}
	}
	return sequence(append(definitions, codes...))
}

func (c *compiler) stmts(stmts []syntax.Stmt) []stmtCode {
	defer c.descend()()
	codes := make([]stmtCode, len(stmts))
	for i, stmt := range stmts {
		codes[i] = c.stmt(stmt)
	}
	return codes
}

func sequence(codes []stmtCode) stmtCode {
	if len(codes) == 1 {
		return codes[0]
	}
	return func(f *frame) (flow, error) {
		for _, code := range codes {
			if next, err := code(f); next != onward || err != nil {
				return next, err
			}
		}
		return onward, nil
	}
}

func (c *compiler) stmt(s syntax.Stmt) stmtCode {
	switch s := s.(type) {
	case *syntax.Assign:
		return c.assign(s)
	case *syntax.Assert:
		return c.assert(s)
	case *syntax.If:
		return c.branch(s)
	case *syntax.For:
		return c.forLoop(s)
	case *syntax.Fn:
		return c.define(s)
	case *syntax.Jump:
		next := continuing
		if s.Break {
			next = breaking
		}
		return func(*frame) (flow, error) { return next, nil }
	case *syntax.Return:
		if s.Value == nil {
			return func(*frame) (flow, error) { return returning, nil }
		}
		value := c.expr(s.Value)
		return func(f *frame) (_ flow, err error) {
			f.result, err = value(f)
			return returning, err
		}
	case *syntax.ExprStmt:
		return c.exprStmt(s)
	}
	panic(fmt.Sprintf("unknown statement %T", s))
}

// exprStmt keeps the value of a script's last statement, which is nil for a call without a result.
func (c *compiler) exprStmt(s *syntax.ExprStmt) stmtCode {
	if b, ok := s.X.(*syntax.Binary); ok && s != c.shown && b.Op.IsComparison() {
		work.Note(c.job.Context(), "%s: this comparison checks nothing; write assert before it", s.Pos)
	}
	var code exprCode
	if call, ok := s.X.(*syntax.Call); ok {
		code = c.call(call, false).run
	} else {
		code = c.expr(s.X)
	}
	return func(f *frame) (flow, error) {
		x, err := code(f)
		if s == f.run.last {
			f.result = x
		}
		return onward, err
	}
}

func (c *compiler) assign(s *syntax.Assign) stmtCode {
	value, slot := c.expr(s.Value), c.scope.variables[s.Name]
	c.scope.assigned[s.Name] = true
	if s.Param {
		c.params = append(c.params, s.Name)
		value = param(s.Name, value)
	}
	global := c.scope.outer == nil
	return func(f *frame) (flow, error) {
		x, err := value(f)
		if err == nil && global { // A step that outlasted the run must not change the session.
			err = locate(s.Pos, work.Err(f.run.ctx))
		}
		if err == nil {
			f.slots[slot] = x
		}
		return onward, err
	}
}

func (c *compiler) branch(s *syntax.If) stmtCode {
	conditions, bodies := make([]func(*frame) (bool, error), len(s.Conds)), make([]stmtCode, len(s.Conds))
	for i := range s.Conds {
		conditions[i], bodies[i] = c.condition(s.Conds[i]), sequence(c.stmts(s.Bodies[i]))
	}
	otherwise := sequence(c.stmts(s.Else))
	return func(f *frame) (flow, error) {
		for i, condition := range conditions {
			if holds, err := condition(f); err != nil {
				return onward, err
			} else if holds {
				return bodies[i](f)
			}
		}
		return otherwise(f)
	}
}

func (c *compiler) forLoop(s *syntax.For) stmtCode {
	loop := c.loop(s.Names, c.source(s.X), s.X.At())
	c.scope.loops++
	body := sequence(c.stmts(s.Body))
	c.scope.loops--
	return func(f *frame) (flow, error) {
		next := onward
		err := loop(f, func() (err error) {
			if next, err = body(f); err == nil && next >= breaking {
				return errLeave
			}
			return err
		})
		if errors.Is(err, errLeave) {
			err = nil
		}
		if next != returning {
			next = onward
		}
		return next, err
	}
}

func (c *compiler) assert(s *syntax.Assert) stmtCode {
	check, message := c.claim(s.Cond), c.expr(s.Message)
	return func(f *frame) (flow, error) {
		holds, compared, err := check(f)
		if holds || err != nil {
			return onward, err
		}
		failure := ErrAssertion
		if s.Message != nil {
			x, err := message(f)
			if err != nil {
				return onward, err
			}
			text, err := Format(f.run.ctx, x)
			if err != nil {
				return onward, locate(s.Message.At(), err)
			}
			failure = fmt.Errorf("%w: %s", ErrAssertion, text)
		}
		return onward, &detailedError{err: locate(s.Pos, failure), details: showSides(f.run, compared)}
	}
}

// claim compiles a condition that, when it fails, gives the two sides of the comparison to blame, if one is.
func (c *compiler) claim(e syntax.Expr) func(*frame) (holds bool, compared []Value, err error) {
	defer c.descend()()
	switch b, ok := e.(*syntax.Binary); {
	case ok && b.Op == syntax.And:
		left, right := c.claim(b.X), c.claim(b.Y)
		return func(f *frame) (bool, []Value, error) {
			if holds, compared, err := left(f); !holds || err != nil {
				return false, compared, err
			}
			return right(f)
		}
	case ok && b.Op.IsComparison():
		left, right := c.expr(b.X), c.expr(b.Y)
		return func(f *frame) (bool, []Value, error) {
			x, y, err := both(f, left, right)
			if err != nil {
				return false, nil, err
			}
			z, err := Operate(f.run.ctx, b.Op, x, y)
			if z == Bool(true) && err == nil {
				return true, nil, nil
			}
			return false, []Value{x, y}, locate(b.Pos, err)
		}
	}
	condition := c.condition(e)
	return func(f *frame) (bool, []Value, error) { //nolint:unparam // The other claims give values.
		holds, err := condition(f)
		return holds, nil, err
	}
}

func showSides(r *run, compared []Value) []string {
	if compared == nil || work.Err(r.ctx) != nil {
		return nil
	}
	var shown [2]string
	for i, x := range compared {
		var err error
		if shown[i], err = Abbreviate(r.ctx, x, 400); err != nil {
			shown[i] = Kind(x)
		}
	}
	// Numbers that differ only past the printed digits are shown exactly.
	x, ok1 := AsNumber(compared[0])
	y, ok2 := AsNumber(compared[1])
	if ok1 && ok2 && shown[0] == shown[1] && sizeOf(x)+sizeOf(y) < 2000 {
		shown = [2]string{exact.Text(x), exact.Text(y)}
	}
	return []string{" left: " + shown[0], "right: " + shown[1]}
}
