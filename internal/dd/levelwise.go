package dd

import (
	"context"
	"errors"
	"slices"

	"github.com/kuwari/kuwari/internal/work"
)

// The commonest operations have two methods. The recursion visits only the nodes that change, but
// on one thread, with a cache miss at each step, and in a store that has its unique tables. The other
// method copies the whole result into a new store, level by level and on all threads, at a small part
// of that cost for each node. Both give the same family in the same order.

const (
	// A diagram is large from so many nodes, and so many for each level, on.
	largeNodes, largeWidth = 1 << 11, 12
	// A change is slight if it touches less than one node in so many.
	slightShare = 16
	// After so many slight changes in a row, a store is worth its tables.
	slightRun = 32
)

func largeFrom(order *Order) int { return max(largeNodes, largeWidth*order.Len()) }

// prefersLevels reports whether a family is large, as it was built, and not in a run of slight changes.
// A change that is known to reach down to a level is not slight if many nodes lie from there up.
func (r *Root) prefersLevels(j *work.Job, order *Order, downTo uint32) bool {
	v := openView(j, r)
	defer v.close()
	if !v.sorted || len(v.nodes) < largeFrom(order) {
		return false
	}
	return r.store.slight.Load() < slightRun || (len(v.nodes)-int(firstFrom(v.nodes, 0, downTo)))*slightShare >= len(v.nodes)
}

// unknown is the level for a change whose reach is not known.
const unknown = MaxLevels + 1

// noteChange keeps the count of slight changes, for a result and for the family that it mostly copies.
func noteChange(from, result *Root, changed int) {
	if int64(changed)*slightShare < result.store.length.Load() {
		result.store.slight.Store(from.store.slight.Add(1))
	}
}

var errLongRecursion = errors.New("the recursion has spent its steps")

// tryRecursion is operate, but returns nil once the recursion has taken more steps than a slight change of r would.
// The nodes that it made stay in the store until the next collection, so that the tables stay too.
func (r *Root) tryRecursion(j *work.Job, s *store, order *Order, universe Universe, body func(*Op) Ref) *Root {
	result := within(largeFrom(order)+r.size/(2*slightShare))(j, s, order, universe, body)
	if result != nil {
		result.size = r.size
	}
	return result
}

// An operator runs a recursion on a store, as operate does.
type operator func(j *work.Job, s *store, order *Order, universe Universe, body func(*Op) Ref) *Root

// within returns an operator that gives nil after so many steps.
func within(steps int) operator {
	return func(j *work.Job, s *store, order *Order, universe Universe, body func(*Op) Ref) *Root {
		spent := false
		result := operate(j, s, order, universe, func(o *Op) Ref {
			defer func() {
				if spent = o.cache.steps == 0; spent {
					_ = recover() // It is errLongRecursion.
				}
			}()
			o.cache.steps = steps
			return body(o)
		})
		if spent {
			return nil
		}
		return result
	}
}

// A SetOp is an operation that keeps a set or not, by which of two families have it.
type SetOp struct {
	// first, second and both say whether it keeps a set of the first family alone, the second alone, or both.
	first, second, both bool
	recursion           func(o *Op, f, g Ref) Ref
}

// The set operations.
var (
	Union               = SetOp{true, true, true, (*Op).Union}
	Intersection        = SetOp{false, false, true, (*Op).Intersect}
	Difference          = SetOp{true, false, false, (*Op).Difference}
	SymmetricDifference = SetOp{true, true, false, (*Op).SymmetricDifference}
)

// Of returns the operation's result on two families, whatever their orders.
func (op SetOp) Of(ctx context.Context, a, b *Root) (*Root, error) {
	return together(ctx, a, b, func(j *work.Job, p pair) *Root {
		if !p.agree {
			return p.recurse(j, op.recursion, operate)
		}
		smaller := min(p.x.store.length.Load(), p.y.store.length.Load())
		apart := p.x.store != p.y.store && smaller >= int64(largeFrom(p.order))
		if !apart && !p.larger.prefersLevels(j, p.order, unknown) {
			if result := p.recurse(j, op.recursion, p.larger.tryRecursion); result != nil {
				return result
			}
		}
		return op.byLevels(j, p)
	})
}

// Restrict returns the members of a that contain some member of b.
func Restrict(ctx context.Context, a, b *Root) (*Root, error) {
	return byContents(ctx, a, b, true, (*Op).Restrict)
}

// Nonsupset returns the members of a that contain no member of b.
func Nonsupset(ctx context.Context, a, b *Root) (*Root, error) {
	return byContents(ctx, a, b, false, (*Op).Nonsupset)
}

// byContents uses a matcher where one suits. Its states may far outnumber the nodes of the result, as
// they do if most members of b contain another. So the recursion gets a turn whenever they have grown fourfold.
func byContents(ctx context.Context, a, b *Root, wanted bool, recursion func(o *Op, f, g Ref) Ref) (*Root, error) {
	const firstTurn, statesPerNode, statesPerStep = 1 << 20, 8, 16
	return together(ctx, a, b, func(j *work.Job, p pair) (result *Root) {
		if p.agree && !p.x.prefersLevels(j, p.order, unknown) {
			result = p.recurse(j, recursion, p.larger.tryRecursion)
		}
		turn := firstTurn + statesPerNode*p.x.size
		if result == nil {
			result = match(j, p, wanted, func(effort int) *Root {
				if effort < turn {
					return nil
				}
				turn = 4 * effort
				return p.recurse(j, recursion, within(effort/statesPerStep))
			})
		}
		if result == nil {
			result = p.recurse(j, recursion, operate)
		}
		return result
	})
}

// Join returns all unions of a member of one family with a member of another.
func Join(ctx context.Context, a, b *Root) (*Root, error) {
	return together(ctx, a, b, func(j *work.Job, p pair) *Root {
		for _, xy := range [][2]operand{{p.x, p.y}, {p.y, p.x}} {
			if p.agree && xy[0].prefersLevels(j, p.order, 1) {
				if result := stacked(j, xy[0], xy[1], p.order, p.universe); result != nil {
					return result
				}
			}
		}
		return p.recurse(j, (*Op).Join, operate)
	})
}

// Filter returns the members of a family that hold the item on a level, or those that lack it.
func Filter(ctx context.Context, a *Root, level uint32, holding bool) (result *Root, err error) {
	recursion, demand := (*Op).Without, never
	if holding {
		recursion, demand = (*Op).Holding, always
	}
	err = work.Do(ctx, func(j *work.Job) {
		j.SweepIfDue()
		if d := a.delay.Load(); d != nil && d.demands != nil && !d.extended.Swap(true) {
			result = delayed(j, d.of, slices.Clone(d.demands), level, demand)
			return
		}
		x := operand{a.made(j), a.order}
		if !x.prefersLevels(j, a.order, level) {
			s, release := x.host(j, a.order)
			defer release()
			result = x.tryRecursion(j, s, a.order, a.universe, func(o *Op) Ref { return recursion(o, o.bring(x), level) })
		}
		if result == nil {
			result = delayed(j, x.Root, freeLevels(a.order), level, demand)
		}
	})
	return result, err
}
