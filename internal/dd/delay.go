package dd

import (
	"slices"
	"sync/atomic"

	"github.com/kuwari/kuwari/internal/work"
)

// A delay is a run of filters on a large family. They wait until the nodes are needed, and then take one pass together.
type delay struct {
	// of has its nodes.
	of *Root
	// demands says, by level, which members of the result may hold the item. It is nil once the result is made, and is of.
	demands []role
	// extended is set by the next filter. One more would repeat the pass over a family that may be far larger.
	extended atomic.Bool
}

// freeLevels returns the demands that keep every member.
func freeLevels(order *Order) []role { return slices.Repeat([]role{sometimes}, order.Len()+1) }

// made returns r, or the same family with its nodes if r is delayed. Such a one must not be handed to a caller as new.
func (r *Root) made(j *work.Job) *Root {
	d := r.delay.Load()
	if d == nil {
		return r
	}
	if d.demands != nil {
		work.Must(work.Do(j.Context(), func(j *work.Job) {
			r.delay.CompareAndSwap(d, &delay{of: filterByLevels(j, d.of, d.demands)})
		}))
	}
	return r.delay.Load().of
}

// delayed returns the members of a family that meet some demands, which it takes over, and one more.
func delayed(j *work.Job, of *Root, demands []role, level uint32, demand role) *Root {
	clashes := demands[level] != sometimes && demands[level] != demand
	demands[level] = demand
	if clashes || !anyMeets(j, of, demands) {
		return Terminal(j, Empty, of.order, of.universe)
	}
	r := &Root{order: of.order, universe: of.universe}
	r.delay.Store(&delay{of: of, demands: demands})
	return r
}

// floors returns, for each level and the one above them all, the highest level beneath it whose item is demanded, or 0.
// An arc that passes over that level leads to no member.
func floors(demands []role) []uint32 {
	floor := make([]uint32, len(demands)+1)
	for level, demand := range demands {
		if floor[level+1] = floor[level]; demand == always {
			floor[level+1] = uint32(level)
		}
	}
	return floor
}

// anyMeets looks depth first for a member that meets the demands, which seldom takes long.
func anyMeets(j *work.Job, r *Root, demands []role) bool {
	v := openView(j, r)
	defer v.close()
	floor, seen := floors(demands), newNodeSet(v.root)
	lowest := uint32(slices.IndexFunc(demands, func(demand role) bool { return demand != sometimes }))
	var leads func(ref Ref, least uint32) bool
	leads = func(ref Ref, least uint32) bool {
		n := v.nodes[ref]
		switch {
		case ref == Empty || n.Level < least:
			return false
		case n.Level < lowest:
			return true
		case seen.has(ref):
			return false
		}
		j.Tick()
		seen.add(ref)
		return demands[n.Level] != always && leads(n.Lo, floor[n.Level]) || demands[n.Level] != never && leads(n.Hi, floor[n.Level])
	}
	return leads(v.root, floor[len(demands)])
}

// meets reports whether the set of the items on some levels, which rise, meets the demands.
func (d *delay) meets(levels []uint32) bool {
	for level, demand := range d.demands {
		if _, held := slices.BinarySearch(levels, uint32(level)); demand != sometimes && held != (demand == always) {
			return false
		}
	}
	return true
}
