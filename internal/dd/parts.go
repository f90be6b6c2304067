package dd

import (
	"slices"

	"github.com/kuwari/kuwari/internal/work"
)

// A Part is the stretch of a diagram between two joints, as a diagram of its
// own. A joint is a node that every member passes. So the members of the whole
// are all the unions of one member of each part, and a part has far smaller counts.
type Part struct {
	Layers
	// Base is what to add to a level of the part for that of the whole.
	Base uint32
}

// Joints returns some joints from the bottom up, with [Unit] first and the root last.
// They are at least so many nodes apart, unless there are only those two.
func (l *Layers) Joints(j *work.Job, apart int) []Ref {
	joints := []Ref{l.Root}
	lowest := l.Root // of the children so far, but for Empty
	for ref := l.Root; int(ref) > apart && lowest > Unit; ref-- {
		j.Tick()
		if lowest == ref && int(joints[len(joints)-1]-ref) >= apart {
			joints = append(joints, ref)
		}
		n := l.Nodes[ref]
		if lowest = min(lowest, n.Hi); n.Lo != Empty {
			lowest = min(lowest, n.Lo)
		}
	}
	joints = append(joints, Unit)
	slices.Reverse(joints)
	return joints
}

// EachPart visits the parts between some joints from the bottom up. A part and its counts are void after its visit.
func (l *Layers) EachPart(j *work.Job, joints []Ref, visit func(*Part, *Counts)) {
	var nodes work.Array[Node]
	defer nodes.Free()
	for i, top := range joints[1:] {
		part := &Part{Layers: Layers{Nodes: l.Nodes[:top+1], Root: top, Start: l.Start}}
		if bottom := joints[i]; bottom != Unit {
			nodes.Resize(j, int(top-bottom)+2)
			part = l.copyPart(j, bottom, top, nodes.S)
		}
		counts := part.Counts(j)
		visit(part, counts)
		counts.limbs.Free()
	}
}

// copyPart renumbers the nodes above one joint and up to another, so that the lower becomes [Unit].
func (l *Layers) copyPart(j *work.Job, bottom, top Ref, nodes []Node) *Part {
	base, shift := l.Nodes[bottom].Level, bottom-Unit
	copy(nodes, l.Nodes[:2])
	for i, n := range l.Nodes[bottom+1 : top+1] {
		j.Tick()
		nodes[i+2] = Node{n.Level - base, max(n.Lo, shift) - shift, n.Hi - shift}
	}
	start := make([]Ref, l.Nodes[top].Level-base+2)
	for level := 1; level < len(start); level++ {
		start[level] = l.Start[int(base)+level] - shift
	}
	return &Part{Layers{Nodes: nodes, Root: top - shift, Start: start}, base}
}
