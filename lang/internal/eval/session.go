package eval

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/advice"
	"github.com/kuwari/kuwari/lang/internal/syntax"
)

// A Session holds the variables and functions that scripts have defined so
// far. It outlives any error. It is not safe for concurrent use.
type Session struct {
	// Interactive lets a function's body use names that later input will define.
	Interactive bool
	// ShowsLast says that the value of a script's last statement is put to use.
	ShowsLast bool
	// Presets are the values of params, where a run is given no text for them.
	Presets map[string]Value
	// Output writes the values that the session shows.
	Output Output

	builtins map[string]*Builtin
	stdout   io.Writer
	scope    *scope
	globals  frame
}

// A run is the state of one call of [Session.Run].
type run struct {
	ctx           context.Context
	stdout        io.Writer
	output        *Output
	params        map[string]string
	presets       map[string]Value
	last          syntax.Stmt
	calls, height int
	loops         int // how many are running
	texts         texts
	results       memo[callKey, Value]
}

// NewSession returns an empty session whose scripts print to stdout.
func NewSession(builtins []*Builtin, stdout io.Writer) *Session {
	s := &Session{builtins: make(map[string]*Builtin, len(builtins)), stdout: stdout, scope: newScope(nil)}
	for _, b := range builtins {
		s.builtins[b.Name()] = b
	}
	return s
}

// compile returns a script's code and the names of its params.
func (s *Session) compile(ctx context.Context, file *syntax.File) (code stmtCode, params []string, err error) {
	// Start from what earlier input did define, which is less than it declared if it failed.
	c := &compiler{session: s, scope: s.scope, globals: map[string]bool{}}
	if s.ShowsLast && len(file.Body) > 0 {
		c.shown = file.Body[len(file.Body)-1]
	}
	clear(s.scope.assigned)
	for _, name := range s.Variables() {
		c.globals[name], s.scope.assigned[name] = true, true
	}
	for name, f := range s.scope.functions {
		f.definitions, f.certain = nil, false
		if fn := s.function(name); fn != nil {
			f.definitions, f.certain = []*signature{fn.signature}, true
		}
	}
	defer s.growFrame()
	err = work.Do(ctx, func(job *work.Job) {
		c.job = job
		s.scope.declare(file.Body, true, c.globals)
		code = c.body(file.Body)
	})
	if err != nil {
		return nil, nil, fmt.Errorf("%w while checking the script", err)
	}
	return code, c.params, c.err()
}

func (s *Session) growFrame() {
	s.globals.slots = append(s.globals.slots, make([]Value, s.scope.size-len(s.globals.slots))...)
}

// Check reports unknown names and calls with the wrong arguments, without running anything.
func (s *Session) Check(ctx context.Context, file *syntax.File) error {
	_, err := s.Params(ctx, file)
	return err
}

// Params is Check, and returns the names of the script's params.
func (s *Session) Params(ctx context.Context, file *syntax.File) ([]string, error) {
	_, params, err := s.compile(ctx, file)
	return params, err
}

// Run checks a script and runs it. Each of params sets the param of its name.
// It is read as a number, true, false, none or a list if it is one and the
// param's default is not a text, and else it is a text.
//
// The result is the value of the last statement. It is nil if that is no
// expression, or a call of a function without a result, such as print.
func (s *Session) Run(ctx context.Context, file *syntax.File, params map[string]string) (result Value, err error) {
	defer survive(&err)
	defer work.Catch(&err)
	code, declared, err := s.compile(ctx, file)
	if err != nil {
		return nil, err
	}
	if err := checkParams(params, declared); err != nil || len(file.Body) == 0 {
		return nil, err
	}
	s.Output.warnings = 0
	s.globals.run = &run{ctx: advice.InNotes(ctx), presets: s.Presets, stdout: s.stdout, output: &s.Output, params: params, last: file.Body[len(file.Body)-1]}
	defer func() { s.globals.run, s.globals.result = nil, nil }()
	if _, err := code(&s.globals); err != nil {
		return nil, err
	}
	return s.globals.result, nil
}

// Set gives a global variable a value.
func (s *Session) Set(name string, x Value) {
	slot := s.scope.variable(name)
	s.growFrame()
	s.globals.slots[slot] = x
}

// Get returns the value of a global variable, or nil if it has none.
func (s *Session) Get(name string) Value {
	if slot, ok := s.scope.variables[name]; ok {
		return s.globals.slots[slot]
	}
	return nil
}

// Variables returns the names of the global variables that have a value, sorted.
func (s *Session) Variables() []string {
	return slices.DeleteFunc(sortedKeys(s.scope.variables), func(name string) bool {
		return s.globals.slots[s.scope.variables[name]] == nil
	})
}

func (s *Session) function(name string) *closure {
	if f := s.scope.functions[name]; f != nil {
		fn, _ := s.globals.slots[f.slot].(*closure)
		return fn
	}
	return nil
}

// Functions returns the names of the built-ins and the global functions, sorted.
func (s *Session) Functions() []string {
	names := sortedKeys(s.builtins)
	for name := range s.scope.functions {
		if s.function(name) != nil && s.builtins[name] == nil {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// ArgumentNames returns the names under which a function takes arguments, in order.
func (s *Session) ArgumentNames(function string) []string {
	if fn := s.function(function); fn != nil {
		return slices.Clone(fn.signature.params)
	}
	b := s.builtins[function]
	if b == nil {
		return nil
	}
	if to := b.signature(); to.gathers {
		return slices.Clone(to.params[1:])
	}
	return slices.Clone(b.signature().params)
}
