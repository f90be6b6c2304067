package runs

import (
	"math/big"
	"math/bits"
	"slices"
)

// A Layout says what the decisions of a search stand for.
type Layout struct {
	// Common are the items that every member holds.
	Common []int
	// Choices holds, by step and branch, the items that a member gains.
	Choices [][][]int

	// For each step, and after the last: the branches before it, and the bits that a path takes before it.
	branches, offsets []int
}

// NewLayout keeps its arguments. Each step has at least one branch.
func NewLayout(common []int, choices [][][]int) *Layout {
	l := &Layout{common, choices, make([]int, len(choices)+1), make([]int, len(choices)+1)}
	for step, branches := range choices {
		l.branches[step+1], l.offsets[step+1] = l.branches[step]+len(branches), l.offsets[step]+bits.Len(uint(len(branches)-1))
	}
	return l
}

// Steps returns the number of steps.
func (l *Layout) Steps() int { return len(l.Choices) }

// Fan returns the number of a step's branches.
func (l *Layout) Fan(step int) int { return len(l.Choices[step]) }

// Branches returns the number of the branches of all steps.
func (l *Layout) Branches() int { return l.branches[l.Steps()] }

// Index numbers a branch among those of all steps.
func (l *Layout) Index(step, branch int) int { return l.branches[step] + branch }

// Items lists all that a member may hold.
func (l *Layout) Items() []int {
	items := slices.Clone(l.Common)
	for _, branches := range l.Choices {
		for _, gained := range branches {
			items = append(items, gained...)
		}
	}
	return items
}

// Paths returns the number of ways to take a branch at each step, which no count exceeds.
func (l *Layout) Paths() *big.Int {
	steps := map[int]int64{} // by fan
	for _, branches := range l.Choices {
		steps[len(branches)]++
	}
	paths := big.NewInt(1)
	for fan, n := range steps {
		paths.Mul(paths, new(big.Int).Exp(big.NewInt(int64(fan)), big.NewInt(n), nil))
	}
	return paths
}

// A Path is a branch for each step, packed from the lowest bit of the first byte up.
type Path []byte

// PathBytes returns the length of a path.
func (l *Layout) PathBytes() int { return (l.offsets[l.Steps()] + 7) / 8 }

// Set gives a path its branch at a step, where it has none yet.
func (l *Layout) Set(p Path, step, branch int) {
	for at := l.offsets[step]; branch != 0; at, branch = at+1, branch>>1 {
		p[at/8] |= byte(branch&1) << (at % 8)
	}
}

// Get returns a path's branch at a step.
func (l *Layout) Get(p Path, step int) (branch int) {
	for at := l.offsets[step+1] - 1; at >= l.offsets[step]; at-- {
		branch = branch<<1 | int(p[at/8]>>(at%8)&1)
	}
	return branch
}

// Member returns the items of a path, in rising order.
func (l *Layout) Member(p Path) []int {
	member := append([]int{}, l.Common...)
	for step, branches := range l.Choices {
		member = append(member, branches[l.Get(p, step)]...)
	}
	slices.Sort(member)
	return member
}
