package eval

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/kuwari/kuwari/internal/work"
)

// Format writes x as print does: a text as it is, and texts inside lists and maps in quotes.
func Format(ctx context.Context, x Value) (string, error) {
	switch x := x.(type) {
	case Text:
		return string(x), nil
	case Int:
		return strconv.FormatInt(int64(x), 10), nil
	}
	return (&printer{ctx: ctx, room: math.MaxInt}).run(x)
}

// Abbreviate writes x with its texts in quotes. After about so many bytes it
// only says how much more there is.
func Abbreviate(ctx context.Context, x Value, bytes int) (string, error) {
	return (&printer{ctx: ctx, room: bytes}).run(x)
}

// Brief writes x short enough for a message.
func Brief(ctx context.Context, x Value) string {
	text, err := Abbreviate(ctx, x, 80)
	if err != nil {
		return Kind(x)
	}
	return text
}

// JSON writes x as JSON. A key that is not a text becomes the text that it prints as.
func JSON(ctx context.Context, x Value) (string, error) {
	return (&printer{ctx: ctx, room: math.MaxInt, json: true}).run(x)
}

// A printer writes a value, and aborts if it cannot.
type printer struct {
	ctx  context.Context
	out  strings.Builder
	room int
	json bool
}

func (p *printer) run(x Value) (text string, err error) {
	defer work.Catch(&err)
	p.value(x)
	return p.out.String(), nil
}

func (p *printer) write(text string) {
	if n := p.out.Len() + len(text); n > min(p.out.Cap(), maxTextBytes) {
		work.Must(reserveText(p.ctx, n))
	}
	p.out.WriteString(text)
}

func (p *printer) value(x Value) {
	work.Must(work.Err(p.ctx))
	switch x := x.(type) {
	case Int:
		p.write(strconv.FormatInt(int64(x), 10))
	case ratio:
		p.number(formatRatio(x.Rat))
	case Bool:
		p.write(strconv.FormatBool(bool(x)))
	case Text:
		p.text(string(x))
	case *List:
		p.items("[", "]", len(x.items), func(i int) { p.value(x.items[i]) })
	case *Map:
		p.items("{", "}", len(x.keys), func(i int) {
			p.key(x.keys[i])
			p.write(": ")
			p.value(x.values[i])
		})
	default:
		p.other(x)
	}
}

// number abbreviates only what is longer than all the room, since a count cut
// short would mislead.
func (p *printer) number(digits string) {
	const kept = 20
	if len(digits) > max(p.room, 4*kept) {
		digits = fmt.Sprintf("%s...%s (%d digits)", digits[:kept], digits[len(digits)-kept:], len(strings.TrimPrefix(digits, "-")))
	}
	p.write(digits)
}

func (p *printer) text(text string) {
	work.Must(Reserve(p.ctx, 3*int64(min(len(text), p.room)))) // Quoting copies it, and grows the copy.
	switch {
	case p.json:
		var quoted strings.Builder
		encoder := json.NewEncoder(&quoted)
		encoder.SetEscapeHTML(false)
		work.Must(encoder.Encode(text))
		p.write(strings.TrimSuffix(quoted.String(), "\n"))
	case len(text) > p.room && utf8.RuneCountInString(text) > p.room:
		p.write(fmt.Sprintf("%s... (%d characters)", strconv.QuoteToGraphic(string(characters(Text(text), 0, p.room))), utf8.RuneCountInString(text)))
	default:
		p.write(strconv.QuoteToGraphic(text))
	}
}

func (p *printer) key(key Value) {
	if p.json {
		text, err := Format(p.ctx, key)
		work.Must(err)
		key = Text(text)
	}
	p.value(key)
}

func (p *printer) items(opener, closer string, n int, item func(i int)) {
	p.write(opener)
	for i := range n {
		if i > 0 {
			p.write(", ")
		}
		// A pair, such as an edge, is no shorter for being cut, but only simple ones are safe to finish.
		if over := p.out.Len() - p.room; over > 0 && (n > 2 || over > 80) {
			p.write(fmt.Sprintf("... %d more", n-i))
			break
		}
		item(i)
	}
	p.write(closer)
}

func (p *printer) other(x Value) {
	exporter, exports := x.(Exporter)
	describer, describes := x.(Describer)
	switch {
	case p.json && x == None:
		p.write("null")
	case p.json && exports:
		plain, err := exporter.Export(p.ctx)
		work.Must(err)
		p.value(plain)
	case p.json:
		work.Abort(fmt.Errorf("%s has no JSON form", Kind(x)))
	case describes:
		text, err := describer.Describe(p.ctx)
		work.Must(err)
		p.write(text)
	default:
		p.write(x.Type())
	}
}
