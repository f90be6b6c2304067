package zdd

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/kuwari/kuwari/internal/exact"
)

// A Label is a plain item: a number or a text. Numbers sort before texts.
type Label struct {
	kind  labelKind
	small int64
	text  string // for a number that is not small, its exact form
}

type labelKind uint8

const (
	smallLabel labelKind = iota
	numberLabel
	textLabel
)

// Int returns the label of an integer.
func Int(n int64) Label { return Label{small: n} }

// Number returns the label of a number.
func Number(x *big.Rat) Label {
	if x.IsInt() && x.Num().IsInt64() {
		return Int(x.Num().Int64())
	}
	return Label{kind: numberLabel, text: exact.Text(x)}
}

// Text returns the label of a text.
func Text(s string) Label { return Label{kind: textLabel, text: s} }

// Number returns the number that the label is, or nil for a text.
func (l Label) Number() *big.Rat {
	switch l.kind {
	case smallLabel:
		return new(big.Rat).SetInt64(l.small)
	case numberLabel:
		x, _ := exact.Parse(l.text)
		return x
	}
	return nil
}

// String returns the text, or the number written exactly.
func (l Label) String() string {
	if l.kind == smallLabel {
		return strconv.FormatInt(l.small, 10)
	}
	return l.text
}

func (l Label) name() string {
	if l.kind == textLabel {
		return strconv.Quote(l.text)
	}
	return l.String()
}

func compareLabels(a, b Label) int {
	switch {
	case a.kind == smallLabel && b.kind == smallLabel:
		return cmp.Compare(a.small, b.small)
	case a.kind == textLabel || b.kind == textLabel:
		return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.text, b.text))
	}
	return a.Number().Cmp(b.Number())
}

// Plain is the universe of a list of labels. Item i is the ith of them in
// sorted order. Plain families combine over the union of their labels.
type Plain struct{ labels []Label }

// NewPlain returns the universe of the labels, which may repeat.
func NewPlain(labels []Label) *Plain {
	return &Plain{slices.Compact(slices.SortedFunc(slices.Values(labels), compareLabels))}
}

// Len returns the number of items.
func (p *Plain) Len() int { return len(p.labels) }

// Label returns what an item stands for.
func (p *Plain) Label(item int) Label { return p.labels[item] }

// Item returns the item that stands for a label, if there is one.
func (p *Plain) Item(label Label) (item int, ok bool) {
	return slices.BinarySearchFunc(p.labels, label, compareLabels)
}

// String describes the items.
func (p *Plain) String() string { return "plain items" }

// Name writes an item as a script would.
func (p *Plain) Name(item int) string { return p.labels[item].name() }

// Merge returns the universe of both lists of labels, if the other is plain too.
func (p *Plain) Merge(other Universe) (merged Universe, mine, theirs func(int) int) {
	q, ok := other.(*Plain)
	if !ok {
		return nil, nil, nil
	}
	if p == q || slices.Equal(p.labels, q.labels) {
		return p, nil, nil
	}
	var both []Label
	fromP, fromQ := make([]int, 0, len(p.labels)), make([]int, 0, len(q.labels))
	for a, b := p.labels, q.labels; len(a)+len(b) > 0; {
		side := cmp.Compare(len(b), len(a)) // right when either is used up
		if len(a) > 0 && len(b) > 0 {
			side = compareLabels(a[0], b[0])
		}
		var next Label
		if side <= 0 {
			next, a, fromP = a[0], a[1:], append(fromP, len(both))
		}
		if side >= 0 {
			next, b, fromQ = b[0], b[1:], append(fromQ, len(both))
		}
		both = append(both, next)
	}
	return &Plain{both}, func(item int) int { return fromP[item] }, func(item int) int { return fromQ[item] }
}

// Of returns the family of the listed sets of labels. If items is not nil, it
// lists the labels of the universe, from the top of the diagram down.
// Otherwise those are the labels of the sets, in sorted order.
func Of(ctx context.Context, sets [][]Label, items []Label) (*Family, error) {
	plain := NewPlain(items)
	if items == nil {
		plain = NewPlain(slices.Concat(sets...))
		items = plain.labels
	}
	order, listed := make([]int, len(items)), make([]bool, len(items))
	for i, label := range items {
		order[i], _ = plain.Item(label)
		if listed[order[i]] {
			return nil, fmt.Errorf("the item %s is listed twice", label.name())
		}
		listed[order[i]] = true
	}
	numbered := make([][]int, len(sets))
	for i, set := range sets {
		numbered[i] = make([]int, len(set))
		for k, label := range set {
			var ok bool
			if numbered[i][k], ok = plain.Item(label); !ok {
				return nil, fmt.Errorf("set %d holds %s, which is not among the items", i+1, label.name())
			}
		}
	}
	return New(ctx, plain, order, numbered)
}
