package eval

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
)

// Format writes x as print does: a text as it is, and texts inside lists and maps in quotes.
func Format(ctx context.Context, x Value) (string, error) {
	if text, ok := simpleText(x); ok {
		return text, nil
	}
	return (&printer{ctx: ctx, room: math.MaxInt}).run(x)
}

// Exact is [Format] with each number in full: as a decimal if it has one, and else as a fraction.
func Exact(ctx context.Context, x Value) (string, error) {
	if text, ok := simpleText(x); ok {
		return text, nil
	}
	return (&printer{ctx: ctx, room: math.MaxInt, exact: true}).run(x)
}

func simpleText(x Value) (string, bool) {
	if n, ok := x.(Int); ok {
		return strconv.FormatInt(int64(n), 10), true
	}
	text, ok := AsText(x)
	return string(text), ok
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

// A printer writes a value, and aborts if it cannot.
type printer struct {
	ctx         context.Context
	out         strings.Builder
	room        int
	json, exact bool
	output      *Output // told of what is rounded, unless it is nil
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
	switch x := Plain(x).(type) {
	case Int:
		p.write(strconv.FormatInt(int64(x), 10))
	case ratio:
		p.ratio(x.Rat)
	case Bool:
		p.write(strconv.FormatBool(bool(x)))
	case Text:
		p.text(string(x))
	case *List:
		p.items("[", "]", len(x.items), func(i int) { p.value(x.items[i]) })
	case *Map:
		keys := x.Keys()
		if p.json {
			keys = p.jsonKeys(keys)
		}
		p.items("{", "}", len(keys), func(i int) {
			p.value(keys[i])
			p.write(": ")
			p.value(x.values.at(i))
		})
	default:
		p.other(x)
	}
}

func (p *printer) ratio(x *big.Rat) {
	if p.exact {
		p.write(must(work.DetachLarge(p.ctx, sizeOf(x), func() (string, error) { return exact.Text(x), nil })))
		return
	}
	shown := formatRatio(x)
	if p.output != nil {
		p.output.wrote(p.ctx, x, shown)
	}
	p.number(shown)
}

func must[T any](t T, err error) T {
	work.Must(err)
	return t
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
		p.write(fmt.Sprintf("%s... (%d characters)", strconv.QuoteToGraphic(text[:skip(Text(text), 0, p.room)]), utf8.RuneCountInString(text)))
	default:
		p.write(strconv.QuoteToGraphic(text))
	}
}

// jsonKeys returns keys as texts. A reader would drop one of two that are the same, so that is an error.
func (p *printer) jsonKeys(keys []Value) []Value {
	work.Must(ReserveItems(p.ctx, len(keys)))
	texts, first := make([]Value, len(keys)), make(map[string]int, len(keys))
	for i, key := range keys {
		work.Must(work.Err(p.ctx))
		text := must(p.output.Format(p.ctx, key))
		if !utf8.ValidString(text) {
			text = string([]rune(text)) // as the encoder mends it
		}
		if earlier, twice := first[text]; twice {
			both := must((&printer{ctx: p.ctx, room: 80, exact: true}).run(NewList([]Value{keys[earlier], key})))
			work.Abort(fmt.Errorf("the keys %s would both be written as %s; give them different texts", both, Brief(p.ctx, Text(text))))
		}
		texts[i], first[text] = Text(text), i
	}
	return texts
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
