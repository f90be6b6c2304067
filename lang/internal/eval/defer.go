package eval

import "github.com/kuwari/kuwari/lang/internal/syntax"

// An argument is one of a call, compiled. If it is itself a call, it also has that call's site.
type argument struct {
	code exprCode
	site *callSite
}

// argument is expr for an argument.
func (c *compiler) argument(e syntax.Expr) argument {
	call, ok := e.(*syntax.Call)
	if !ok {
		return argument{code: c.expr(e)}
	}
	defer c.descend()()
	site := c.call(call, false)
	return argument{func(f *frame) (Value, error) { return orNone(site.run(f)) }, site}
}

// run evaluates the arguments and calls the function. It gives nil if that has no result.
func (s *callSite) run(f *frame) (Value, error) {
	if s.builtin != nil && s.builtin.Defers != "" && s.userFunction(f) == nil {
		return s.runDeferring(f, s, s.builtin.Run)
	}
	if inner := s.counted(f); inner != nil {
		return inner.runDeferring(f, s, inner.builtin.Counted)
	}
	values := make([]Value, len(s.args))
	for i := range s.args {
		var err error
		if values[i], err = s.args[i].code(f); err != nil {
			return nil, err
		}
	}
	return s.invoke(f, values)
}

// counted returns the call that this one only counts the result of, if that has a quicker way to its count.
func (s *callSite) counted(f *frame) *callSite {
	if s.builtin == nil || !s.builtin.Counts || len(s.args) != 1 || s.userFunction(f) != nil {
		return nil
	}
	inner := s.args[0].site
	if inner == nil || inner.builtin == nil || inner.builtin.Counted == nil || inner.userFunction(f) != nil || s.bind(s.builtin.signature()) != nil {
		return nil
	}
	return inner
}

// runDeferring calls a built-in with its first argument deferred, if that is a call which can be.
// Outer is the call that asked for it. Its own first argument, and that of each call that narrows one, must be such a call.
func (s *callSite) runDeferring(f *frame, outer *callSite, run func(*Call) (Value, error)) (Value, error) {
	if err := s.bind(s.builtin.signature()); err != nil {
		return nil, err
	}
	values, targets := make([]Value, len(s.args)), s.targets
	for i, arg := range s.args {
		var err error
		switch inner := arg.site; {
		case targets[i] != 0 || s != outer && !s.builtin.Narrows:
			values[i], err = arg.code(f)
		case inner == nil || inner.userFunction(f) != nil || inner.builtin == nil || inner.builtin.Deferred == nil:
			err = errorAt(s.call.Args[i].Pos, "%s: %s", outer.call.Name, outer.builtin.Defers)
		default:
			values[i], err = inner.runDeferring(f, outer, inner.builtin.Deferred)
		}
		if err != nil {
			return nil, err
		}
	}
	return s.invokeBuiltin(f.run, values, run)
}
