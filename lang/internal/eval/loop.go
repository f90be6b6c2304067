package eval

import (
	"maps"

	"github.com/kuwari/kuwari/lang/internal/syntax"
)

// A loopCode runs body once for each item, with the loop's variables set.
type loopCode func(f *frame, body func() error) error

// source compiles what a loop goes through.
func (c *compiler) source(e syntax.Expr) exprCode {
	if call, ok := e.(*syntax.Call); ok {
		defer c.descend()()
		site := c.call(call, true)
		return func(f *frame) (Value, error) { return orNone(site.run(f)) }
	}
	return c.expr(e)
}

// loop binds names, which have their slots by now, to the items of source.
func (c *compiler) loop(names []*syntax.Name, source exprCode, pos syntax.Pos) loopCode {
	slots := make([]int, len(names))
	for i, name := range names {
		slots[i], c.scope.assigned[name.Name] = c.scope.variables[name.Name], true
	}
	return func(f *frame, body func() error) error {
		x, err := source(f)
		if err != nil {
			return err
		}
		f.run.loops++
		defer f.run.leaveLoop()
		return locate(pos, Iterate(f.run.ctx, x, func(item Value) error {
			if len(slots) == 1 {
				f.slots[slots[0]] = item
				return body()
			}
			list, ok := AsList(item)
			if !ok || len(list.items) != len(slots) {
				return errorAt(names[0].Pos, "expected a list of %d items for these names, got %s", len(slots), Brief(f.run.ctx, item))
			}
			for i, slot := range slots {
				f.slots[slot] = list.items[i]
			}
			return body()
		}))
	}
}

// comprehension compiles clauses, and calls compileItem where their variables
// are in scope. Those have slots of their own, so they hide and spare any others.
func (c *compiler) comprehension(clauses []syntax.Clause, compileItem func()) loopCode {
	if len(clauses) == 0 {
		compileItem()
		return func(_ *frame, body func() error) error { return body() }
	}
	defer c.descend()()
	clause := clauses[0]
	if clause.Names == nil {
		condition, rest := c.condition(clause.X), c.comprehension(clauses[1:], compileItem)
		return func(f *frame, body func() error) error {
			if holds, err := condition(f); !holds || err != nil {
				return err
			}
			return rest(f, body)
		}
	}
	source, first := c.source(clause.X), c.scope.size
	for _, name := range clause.Names {
		defer shadow(c.scope.variables, name.Name, c.scope.newSlot())()
		defer shadow(c.scope.assigned, name.Name, true)()
		if c.scope.outer == nil {
			defer shadow(c.globals, name.Name, true)()
		}
	}
	loop, rest := c.loop(clause.Names, source, clause.X.At()), c.comprehension(clauses[1:], compileItem)
	return func(f *frame, body func() error) error {
		defer clear(f.slots[first : first+len(clause.Names)])
		return loop(f, func() error { return rest(f, body) })
	}
}

// shadow sets a key and returns the function that undoes it.
func shadow[V any](m map[string]V, key string, value V) func() {
	hidden := map[string]V{}
	if old, ok := m[key]; ok {
		hidden[key] = old
	}
	m[key] = value
	return func() {
		delete(m, key)
		maps.Copy(m, hidden)
	}
}

func (c *compiler) list(e *syntax.List) exprCode {
	var codes []exprCode
	each := c.comprehension(e.Clauses, func() { codes = c.exprs(e.Items) })
	return func(f *frame) (x Value, err error) {
		var items []Value
		if len(e.Clauses) == 0 {
			items, err = all(f, codes)
		} else {
			items, err = gather(f, each, codes[0])
		}
		if err == nil {
			x, err = limitDepth(NewList(items))
		}
		return x, locate(e.Pos, err)
	}
}

func gather(f *frame, each loopCode, code exprCode) (items []Value, err error) {
	err = each(f, func() error {
		item, err := code(f)
		if err == nil {
			items, err = push(f.run.ctx, items, item)
		}
		return err
	})
	return items, err
}

func (c *compiler) mapping(e *syntax.Map) exprCode {
	var keys, values []exprCode
	each := c.comprehension(e.Clauses, func() { keys, values = c.exprs(e.Keys), c.exprs(e.Values) })
	return func(f *frame) (x Value, err error) {
		m := new(Map)
		err = each(f, func() error {
			for i := range keys {
				key, value, err := both(f, keys[i], values[i])
				if err == nil && m.keys != nil && m.Len() == min(cap(m.keys.items), maxItems) {
					err = ReserveItems(f.run.ctx, m.Len()+1)
				}
				if err == nil {
					err = m.Put(key, value)
				}
				if err != nil {
					return locate(e.Keys[i].At(), err)
				}
				if len(e.Clauses) == 0 && m.Len() <= i {
					return errorAt(e.Keys[i].At(), "the key %s is written twice", Brief(f.run.ctx, key))
				}
			}
			return nil
		})
		if err == nil {
			x, err = limitDepth(m)
		}
		return x, locate(e.Pos, err)
	}
}
