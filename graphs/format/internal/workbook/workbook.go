// Package workbook reads the cells of an .xlsx file, which is a zip archive of
// XML parts that name one another through lists of relationships.
package workbook

import (
	"archive/zip"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/expansion"
	"github.com/kuwari/kuwari/internal/work"
)

const (
	mainPart = "xl/workbook.xml"
	maxDepth = 100
)

// A Book is an open workbook.
type Book struct {
	Sheets []Sheet

	archive *zip.Reader
	budget  *expansion.Budget
	strings []string // the texts that cells share
	masks   []string // for each style, the format that pads with zeros, or ""
}

// A Sheet is one table of a workbook.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

// Detect reports whether a file is a workbook.
func Detect(file io.ReaderAt, size int64) bool {
	archive, err := zip.NewReader(file, size)
	return err == nil && find(archive, mainPart) != nil
}

func find(archive *zip.Reader, part string) *zip.File {
	for _, f := range archive.File {
		if strings.EqualFold(strings.ReplaceAll(f.Name, `\`, "/"), part) {
			return f
		}
	}
	return nil
}

// Open reads a workbook's list of sheets and what they share.
func Open(ctx context.Context, file io.ReaderAt, size int64) (*Book, error) {
	archive, err := zip.NewReader(file, size)
	if err != nil {
		return nil, err
	}
	b := &Book{archive: archive, budget: expansion.NewBudget(size)}
	return b, work.Do(ctx, func(job *work.Job) {
		worksheets, shared := map[string]string{}, map[string]string{}
		b.walk(job, "xl/_rels/workbook.xml.rels", func(e element) {
			target, rooted := strings.CutPrefix(e.get("Target"), "/")
			if !rooted {
				target = path.Join("xl", target)
			}
			if kind := path.Base(e.get("Type")); kind == "worksheet" {
				worksheets[e.get("Id")] = target
			} else {
				shared[kind] = target
			}
		})
		b.walk(job, mainPart, func(e element) {
			if part := worksheets[e.get("id")]; e.is("sheets", "sheet") && part != "" {
				b.Sheets = append(b.Sheets, Sheet{e.get("name"), strings.HasSuffix(e.get("state"), "idden"), part})
			}
		})
		if part := shared["sharedStrings"]; part != "" {
			b.readStrings(job, part)
		}
		if part := shared["styles"]; part != "" {
			b.readStyles(job, part)
		}
	})
}

func (b *Book) readStrings(job *work.Job, part string) {
	var text strings.Builder
	b.walk(job, part, func(e element) {
		switch {
		case e.isRun():
			text.Write(e.text)
		case e.name == "si":
			b.strings = bounded.Append(job, b.strings, unescape(text.String()))
			text.Reset()
		}
	})
}

func (b *Book) readStyles(job *work.Job, part string) {
	masks := map[string]string{}
	b.walk(job, part, func(e element) {
		switch {
		case e.is("numFmts", "numFmt"):
			masks[e.get("numFmtId")] = zeroMask(e.get("formatCode"))
		case e.is("cellXfs", "xf"):
			b.masks = append(b.masks, masks[e.get("numFmtId")])
		}
	})
}

// An element is one of XML, without its children.
type element struct {
	name, parent string
	attributes   []xml.Attr
	text         []byte
}

func (e element) is(parent, name string) bool { return e.parent == parent && e.name == name }

// isRun reports whether e is a piece of a cell's text, and not of the reading aid that Japanese Excel adds.
func (e element) isRun() bool { return e.name == "t" && e.parent != "rPh" }

func (e element) get(name string) string {
	if i := slices.IndexFunc(e.attributes, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
		return e.attributes[i].Value
	}
	return ""
}

// walk visits each element of a part as it ends, so children come before their parent.
func (b *Book) walk(job *work.Job, part string, visit func(element)) {
	check := func(err error) {
		switch {
		case err == nil:
		case errors.Is(err, work.ErrLimit), work.Err(job.Context()) != nil:
			work.Abort(err)
		default:
			work.Abort(fmt.Errorf("the workbook is damaged in %s: %w", part, err))
		}
	}
	f := find(b.archive, part)
	if f == nil {
		check(errors.New("that part is missing"))
	}
	r, err := f.Open()
	check(err)
	defer func() { _ = r.Close() }() // It was only read.
	open := []element{{}}
	for decoder := xml.NewDecoder(bounded.Reader(job.Context(), b.budget.Unpacked(r))); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return
		}
		check(err)
		switch top := &open[len(open)-1]; token := token.(type) {
		case xml.StartElement:
			if open = append(open, element{name: token.Name.Local, parent: top.name, attributes: token.Attr}); len(open) > maxDepth {
				work.Abort(work.Limitf("%s nests more than %d deep", part, maxDepth))
			}
		case xml.CharData:
			top.text = append(top.text, token...)
		case xml.EndElement:
			visit(*top)
			open = open[:len(open)-1]
		}
	}
}
