package eval

import (
	"maps"
	"slices"

	"github.com/kuwari/kuwari/lang/internal/syntax"
)

// A scope gives each name of a script, or of one function, a slot in its
// frame. Functions and variables have separate names.
type scope struct {
	outer     *scope
	variables map[string]int
	functions map[string]*functionSlot
	size      int

	// What follows describes the point that the compiler has reached.
	assigned map[string]bool // variables that may have a value by now
	loops    int             // the loops around this point
}

type functionSlot struct {
	slot int
	// definitions holds the signature of each fn that may be in the slot.
	definitions []*signature
	// certain says that one of them is there before any statement runs.
	certain bool
}

func newScope(outer *scope) *scope {
	return &scope{outer: outer, variables: map[string]int{}, functions: map[string]*functionSlot{}, assigned: map[string]bool{}}
}

func (s *scope) newSlot() int {
	s.size++
	return s.size - 1
}

func (s *scope) variable(name string) int {
	if _, ok := s.variables[name]; !ok {
		s.variables[name] = s.newSlot()
	}
	return s.variables[name]
}

func (s *scope) function(name string) *functionSlot {
	if s.functions[name] == nil {
		s.functions[name] = &functionSlot{slot: s.newSlot()}
	}
	return s.functions[name]
}

// declare gives a slot to every name that body binds, and adds the variables to bound.
func (s *scope) declare(body []syntax.Stmt, direct bool, bound map[string]bool) {
	bind := func(name string) {
		s.variable(name)
		bound[name] = true
	}
	for _, stmt := range body {
		switch stmt := stmt.(type) {
		case *syntax.Assign:
			bind(stmt.Name)
		case *syntax.Fn:
			f := s.function(stmt.Name)
			f.definitions, f.certain = append(f.definitions, signatureOf(stmt)), f.certain || direct
		case *syntax.For:
			for _, name := range stmt.Names {
				bind(name.Name)
			}
			s.declare(stmt.Body, false, bound)
		case *syntax.If:
			for _, branch := range stmt.Bodies {
				s.declare(branch, false, bound)
			}
			s.declare(stmt.Else, false, bound)
		}
	}
}

// An address finds a slot from a frame: so many frames out, then the index.
type address struct{ hops, slot int }

// A frame holds the slots of a script or of one call. An empty slot is nil.
type frame struct {
	slots  []Value
	outer  *frame
	run    *run
	result Value // set by return
}

func (f *frame) get(a address) Value {
	for range a.hops {
		f = f.outer
	}
	return f.slots[a.slot]
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
