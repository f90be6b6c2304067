// Package kwd saves families, signed or not, and sketches to .kwd files, and opens them again.
//
// A file holds the diagram, its order and its universe: the labels of a
// [zdd.Plain], the graph of [frontier.Edges] or [frontier.Vertices] with its columns and shapes, or the
// graph and the rules of [evac.Pairs]. So a family that is opened in another process
// answers the same questions, and combines with families built there.
//
// The file docs/kwd.md in this module gives the format. Files of every released
// version keep opening.
package kwd

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/big"
	"os"

	"github.com/kuwari/kuwari/frontier/internal/door"
	"github.com/kuwari/kuwari/internal/atomicfile"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/tdd"
	"github.com/kuwari/kuwari/zdd"
)

// A Family is what a file holds: a *[zdd.Family] or a *[tdd.Family]. A type
// assertion gives the rest of its methods.
type Family interface {
	Universe() zdd.Universe
	Order() []int
	Count(ctx context.Context) (*big.Int, error)
	Nodes(ctx context.Context) (int, error)
}

// Save writes a family to a file. If it fails or is killed, an earlier file
// stays whole. The same members, universe and order give the same bytes.
func Save(ctx context.Context, path string, f Family) error {
	var root *dd.Root
	switch f := f.(type) {
	case *zdd.Family:
		root = door.Root(f)
	case *tdd.Family:
		root = door.Root(f)
	default:
		return fmt.Errorf("cannot save a %T; a .kwd file holds a *zdd.Family or a *tdd.Family", f)
	}
	return atomicfile.Write(path, func(w io.Writer) error { return write(ctx, w, root) })
}

// Load opens a saved family, as the type that it was saved from. A file that is
// cut short, damaged or of a newer format is an error, and costs no more memory
// than its size accounts for.
func Load(ctx context.Context, path string) (Family, error) {
	root, err := open(ctx, path, read)
	if err != nil {
		return nil, err
	}
	if _, signed := dd.UniverseOf(root).(dd.Signed); signed {
		return door.Signed(root), nil
	}
	return door.Family(root), nil
}

// open reads a file, and names it in any error.
func open[T any](ctx context.Context, path string, read func(context.Context, io.Reader) (*T, error)) (content *T, err error) {
	file, err := os.Open(path)
	if err == nil {
		defer func() { _ = file.Close() }() // It was only read.
		content, err = read(ctx, file)
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return content, nil
}

// Detect reports whether a path is a regular file that starts as a saved
// family does. It never opens a pipe, whose first bytes would be lost.
func Detect(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // It was only read.
	head := make([]byte, len(magicName))
	_, err = io.ReadFull(file, head)
	return err == nil && string(head) == magicName
}

func write(ctx context.Context, to io.Writer, root *dd.Root) error {
	return work.Do(ctx, func(j *work.Job) { writeFamily(newWriter(j, to), root) })
}

func writeFamily(w *writer, root *dd.Root) {
	order, universe := dd.OrderOf(root), dd.UniverseOf(root)
	if signed, ok := universe.(dd.Signed); ok {
		w.section(signedTag, func() {})
		order, universe = order.Unsigned(), signed.Base
	}
	writeOrder(w, order, writeUniverse(w, universe))
	w.section(nodesTag, func() { dd.Encode(w.job, root, w) })
	w.section(endTag, func() {})
}

func read(ctx context.Context, from io.Reader) (root *dd.Root, err error) {
	err = work.Do(ctx, func(j *work.Job) {
		r := newReader(j, from)
		switch r.tag {
		case sketchTag:
			work.Abort(ErrSketch)
		case signedTag:
			root = readSigned(r)
		default:
			universe, items := readUniverse(r)
			order := readOrder(r, items, dd.NewOrder)
			r.section(nodesTag, func() { root = dd.Decode(j, order, universe, r) })
		}
		r.finish()
	})
	if err != nil {
		return nil, err
	}
	return root, nil
}

func readSigned(r *reader) (root *dd.Root) {
	r.section(signedTag, func() {})
	universe, items := readUniverse(r)
	order := readOrder(r, items, dd.NewSignedOrder)
	r.section(nodesTag, func() {
		root = dd.Decode(r.job, order, dd.Signed{Base: universe}, r)
		if item, found := dd.BothSigns(r.job, root); found {
			r.Damaged("a member holds item number %d with both signs", item)
		}
	})
	return root
}

// writeOrder refuses what readOrder would: a Go program can pair any order with any universe.
func writeOrder(w *writer, order *dd.Order, items int) {
	w.section(orderTag, func() {
		w.count(order.Len())
		last := 0
		for _, item := range order.Items() {
			if item < 0 || item >= items {
				work.Abort(fmt.Errorf("cannot save a family whose order has item number %d, since its universe has %d items", item, items))
			}
			w.Int(int64(item - last))
			last = item
		}
	})
}

func readOrder(r *reader, items int, newOrder func([]int) (*dd.Order, error)) (order *dd.Order) {
	r.section(orderTag, func() {
		last := int64(0)
		list := readList(r, r.below(dd.MaxLevels+1, "the number of levels"), func() int {
			last += r.Int()
			if last < 0 || last >= int64(items) {
				r.Damaged("the order has item number %d, and the universe has %d items", last, items)
			}
			return int(last)
		})
		var err error
		order, err = newOrder(list)
		r.check(err)
	})
	return order
}
