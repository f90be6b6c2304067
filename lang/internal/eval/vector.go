package eval

import "slices"

const (
	branchBits = 5
	branches   = 1 << branchBits
)

// A vector is a sequence of values in a shallow tree, so that a changed copy shares nearly all of it.
type vector struct {
	root  vectorNode
	shift int // the bits of a place that lie below the root's
}

// A vectorNode has items if it is a leaf, and else children.
type vectorNode struct {
	items    []Value
	children []*vectorNode
}

func (v *vector) at(i int) Value {
	n := &v.root
	for shift := v.shift; shift > 0; shift -= branchBits {
		n = n.children[i>>shift%branches]
	}
	return n.items[i%branches]
}

// set puts x at a place, which may be the one after the last. If the tree is
// shared with another vector, it copies the nodes on the way there.
func (v *vector) set(i int, x Value, shared bool) {
	if i>>v.shift == branches {
		full := v.root
		v.root, v.shift = vectorNode{children: []*vectorNode{&full}}, v.shift+branchBits
	}
	n := &v.root
	for shift := v.shift; shift > 0; shift -= branchBits {
		k := i >> shift % branches
		if k == len(n.children) {
			n.children = append(slices.Clip(n.children), new(vectorNode))
		} else if shared {
			child := *n.children[k]
			n.children = slices.Clone(n.children)
			n.children[k] = &child
		}
		n = n.children[k]
	}
	if shared {
		n.items = append(make([]Value, 0, min(len(n.items)+1, branches)), n.items...)
	} else if n.items == nil && i > 0 {
		n.items = make([]Value, 0, branches)
	}
	if k := i % branches; k < len(n.items) {
		n.items[k] = x
	} else {
		n.items = append(n.items, x)
	}
}

func (n *vectorNode) appendTo(items []Value) []Value {
	for _, child := range n.children {
		items = child.appendTo(items)
	}
	return append(items, n.items...)
}
