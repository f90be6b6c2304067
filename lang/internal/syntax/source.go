package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"
)

// A Source is the text of a script and where it came from.
type Source struct {
	Name string // shown in errors
	Text string
	Dir  string // the folder of the script's file, or "" if it has none
}

// A Pos is a place in a source. Every node of the tree embeds one.
type Pos struct {
	Source *Source
	Offset int // in bytes
}

// At returns p, and so the place of a node that embeds it.
func (p Pos) At() Pos { return p }

// String writes the place as name:line:column. Columns count characters from 1.
func (p Pos) String() string {
	return fmt.Sprintf("%s:%d:%d", p.Source.Name, p.line(), p.column())
}

func (p Pos) column() int {
	before, _ := p.split()
	return utf8.RuneCountInString(before) + 1
}

func (p Pos) line() int { return strings.Count(p.Source.Text[:p.Offset], "\n") + 1 }

// split returns the text of p's line on each side of p.
func (p Pos) split() (before, after string) {
	before = strings.TrimPrefix(p.Source.Text[:p.Offset], byteOrderMark)
	after, _, _ = strings.Cut(p.Source.Text[p.Offset:], "\n")
	return before[strings.LastIndexByte(before, '\n')+1:], strings.TrimSuffix(after, "\r")
}

// excerpt shows p's line, or the part near p, over a caret. The caret's line
// repeats the tabs, so that it lines up at any tab width.
func (p Pos) excerpt() string {
	const reach = 100
	before, after := p.split()
	if runes := []rune(before); len(runes) > reach {
		before = "..." + string(runes[len(runes)-reach:])
	}
	if runes := []rune(after); len(runes) > reach {
		after = string(runes[:reach]) + "..."
	}
	var indent strings.Builder
	for i, part := range strings.Split(visible(before), "\t") {
		if i > 0 {
			indent.WriteByte('\t')
		}
		indent.WriteString(strings.Repeat(" ", runewidth.StringWidth(part)))
	}
	return "    " + visible(before+after) + "\n    " + indent.String() + "^"
}

// visible replaces the characters that would steer a terminal.
func visible(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\t' && unicode.IsControl(r) {
			return '?'
		}
		return r
	}, text)
}

// An Error is an error at a place in a script.
type Error struct {
	Pos Pos
	Err error
}

// Error gives the place and the cause, then the source line over a caret.
func (e *Error) Error() string { return fmt.Sprintf("%s: %v\n%s", e.Pos, e.Err, e.Pos.excerpt()) }

// Place returns the parts of the place.
func (e *Error) Place() (name string, line, column int) {
	return e.Pos.Source.Name, e.Pos.line(), e.Pos.column()
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

func errorAt(pos Pos, format string, args ...any) error {
	return &Error{pos, fmt.Errorf(format, args...)}
}
