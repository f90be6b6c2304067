package eval

import (
	"fmt"

	"github.com/kuwari/kuwari/internal/spell"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/advice"
	"github.com/kuwari/kuwari/lang/internal/syntax"
)

// A definition is a compiled fn. Its parameters have the first slots of its frame.
type definition struct {
	signature    *signature
	defaults     []exprCode
	body         stmtCode
	size, height int
}

// A closure is a definition with the frame that it was made in. It lives in a
// function's slot, and scripts never see it as a value.
type closure struct {
	*definition
	outer *frame
}

func (*closure) Type() string { return "function" }

func (c *compiler) define(s *syntax.Fn) stmtCode {
	slot := c.scope.function(s.Name).slot
	outer, depth, height := c.scope, c.depth, c.height
	c.scope, c.depth, c.height = newScope(outer), 0, 0

	// A default is computed at each call, and sees the parameters before it.
	d := &definition{signature: signatureOf(s), defaults: make([]exprCode, len(s.Params))}
	c.scope.size = len(s.Params)
	for i, param := range s.Params {
		d.defaults[i] = c.expr(param.Value)
		c.scope.variables[param.Name], c.scope.assigned[param.Name] = i, true
	}
	c.scope.declare(s.Body, true, map[string]bool{})
	d.body = c.body(s.Body)
	d.size, d.height = c.scope.size, c.height

	c.scope, c.depth, c.height = outer, depth, height
	return func(f *frame) (flow, error) {
		f.slots[slot] = &closure{d, f}
		return onward, nil
	}
}

// A callSite is a call with the functions that its name may stand for.
type callSite struct {
	call    *syntax.Call
	slots   []address // innermost first
	builtin *Builtin  // used if those are empty; may be nil
	looped  bool
	args    []argument

	// The binding of the arguments to the signature that was last called.
	bound *signature
	binding
}

// site resolves a call's name, and returns the signatures that it may meet.
func (c *compiler) site(call *syntax.Call) (*callSite, []*signature) {
	site := &callSite{call: call, builtin: c.session.builtins[call.Name]}
	var signatures []*signature
	for s, hops := c.scope, 0; s != nil; s, hops = s.outer, hops+1 {
		f := s.functions[call.Name]
		if s.outer == nil {
			f = s.function(call.Name) // Later input may define it.
		}
		if f != nil {
			site.slots, signatures = append(site.slots, address{hops, f.slot}), append(signatures, f.definitions...)
			if f.certain {
				return site, signatures
			}
		}
	}
	if site.builtin != nil {
		signatures = append(signatures, site.builtin.signature())
	}
	return site, signatures
}

// call compiles a call.
func (c *compiler) call(e *syntax.Call, looped bool) *callSite {
	site, signatures := c.site(e)
	site.looped = looped
	// Arguments are wrong only if no function that the name may stand for takes them.
	var problem error
	var bound binding
	for _, s := range signatures {
		if bound, problem = s.bind(e); problem == nil {
			break
		}
	}
	if len(signatures) == 0 {
		problem = c.unknownFunction(e)
	}
	if !c.lenient() || len(signatures) > 0 && site.builtin != nil {
		c.report(problem)
	}
	onlyBuiltin := len(signatures) == 1 && site.builtin != nil && signatures[0] == site.builtin.signature()
	site.args = make([]argument, len(e.Args))
	for i, arg := range e.Args {
		name, bare := arg.Value.(*syntax.Name)
		if bare && onlyBuiltin && (problem != nil || site.builtin.takesFunction[bound.targets[i]]) {
			site.args[i].code = c.functionArg(name)
		} else {
			site.args[i] = c.argument(arg.Value)
		}
	}
	return site
}

func (c *compiler) unknownFunction(e *syntax.Call) error {
	hint := ""
	if _, isVariable := c.findVariable(e.Name); isVariable {
		hint = "; there is only a variable of that name"
	} else if c.suggests() {
		hint = spell.Hint(e.Name, c.functionNames())
	}
	return errorAt(e.Pos, "unknown function %s%s", e.Name, hint)
}

// functionArg compiles a bare name where a built-in takes a function.
func (c *compiler) functionArg(name *syntax.Name) exprCode {
	call := &syntax.Call{Pos: name.Pos, Name: name.Name, Args: []syntax.Arg{{Pos: name.Pos}}}
	if !c.isFunction(name.Name) {
		if _, known := c.findVariable(name.Name); known {
			return c.name(name)
		}
		if !c.lenient() {
			c.report(errorAt(name.Pos, "unknown name %s%s", name.Name, spell.Hint(name.Name, append(c.variableNames(), c.functionNames()...))))
		}
	}
	site, _ := c.site(call)
	return func(f *frame) (Value, error) { return &Function{site, f}, nil }
}

func (s *callSite) userFunction(f *frame) *closure {
	for _, a := range s.slots {
		if fn, ok := f.get(a).(*closure); ok {
			return fn
		}
	}
	return nil
}

func (s *callSite) bind(to *signature) (err error) {
	if s.bound != to {
		s.bound = nil
		if s.binding, err = to.bind(s.call); err == nil {
			s.bound = to
		}
	}
	return err
}

func (s *callSite) invoke(f *frame, args []Value) (Value, error) {
	if err := work.Err(f.run.ctx); err != nil {
		return nil, locate(s.call.Pos, err)
	}
	if fn := s.userFunction(f); fn != nil {
		return s.invokeClosure(f.run, fn, args)
	}
	if s.builtin == nil {
		return nil, errorAt(s.call.Pos, "the function %s is not defined yet", s.call.Name)
	}
	return s.invokeBuiltin(f.run, args, s.builtin.Run)
}

func (s *callSite) invokeClosure(r *run, fn *closure, args []Value) (Value, error) {
	if err := s.bind(fn.signature); err != nil {
		return nil, err
	}
	if r.calls >= maxCallDepth || r.height > maxStackHeight {
		return nil, locate(s.call.Pos, work.Limitf("calls nest more than %d deep", r.calls))
	}
	f := &frame{slots: make([]Value, fn.size), outer: fn.outer, run: r}
	for i, target := range s.targets {
		f.slots[target] = args[i]
	}
	r.calls, r.height = r.calls+1, r.height+fn.height
	var err error
	for i := 0; i < len(fn.defaults) && err == nil; i++ {
		if f.slots[i] == nil {
			f.slots[i], err = fn.defaults[i](f)
		}
	}
	if err == nil {
		_, err = fn.body(f)
	}
	r.calls, r.height = r.calls-1, r.height-fn.height
	if err != nil {
		return nil, calledFrom(s.call, err)
	}
	return f.result, nil
}

func (s *callSite) invokeBuiltin(r *run, args []Value, body func(*Call) (Value, error)) (Value, error) {
	to := s.builtin.signature()
	if err := s.bind(to); err != nil {
		return nil, err
	}
	call := &Call{r.ctx, r.stdout, r.output, s.call.Pos, s.looped, s.byAlso, s.builtin, make([]Value, len(to.params)), &r.texts}
	var gathered []Value
	for i, target := range s.targets {
		call.args[target] = args[i]
		if target == 0 && to.gathers {
			gathered = append(gathered, args[i])
		}
	}
	if to.gathers {
		call.args[0] = NewList(gathered)
	}
	var x Value
	var err error
	if s.builtin.Remembered {
		x, err = r.recall(call, body)
	} else {
		x, err = call.run(body)
	}
	if err == nil {
		x, err = limitDepth(x)
	}
	if err != nil && !isLocated(err) {
		err = errorAt(s.call.Pos, "%s: %w", to.name, advice.InError(err))
	}
	return x, err
}

func (c *Call) run(body func(*Call) (Value, error)) (x Value, err error) {
	defer survive(&err)
	defer work.Catch(&err)
	return body(c)
}

// survive, when deferred, turns a panic into an error, so that a bug in one
// query does not cost the user a session's work.
func survive(err *error) {
	if r := recover(); r != nil {
		*err = fmt.Errorf("internal error, please report it: %v", r)
	}
}
