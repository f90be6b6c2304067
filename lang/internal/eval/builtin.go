package eval

import (
	"context"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/lang/internal/syntax"
)

// A Builtin declares a function written in Go. Calls are checked against it,
// and help and completion are drawn from it.
type Builtin struct {
	// Signature is written as a call, such as
	//
	//	ranked(a, cost, n, descending=false, seed=)
	//
	// A parameter with = is optional, and none leaves it unset. Its default is
	// a number, true, false or a text without commas. A first parameter such as
	// "values..." gathers the arguments that have no name, or the one of its name,
	// into a list. Where a parameter is written as "key()=", a function's bare name gives a [*Function].
	Signature string
	// Also is a second form of the call, such as "family(g, sets)". It gives other names to the first parameters.
	Also string
	// Topic, Summary and Example document it. The example is a script that runs in an empty folder.
	Topic, Summary, Example string
	// Run does the work. It returns a nil Value if it has no result to show,
	// which a script sees as none.
	Run func(*Call) (Value, error)
	// Remembered says that the result follows from the arguments alone, so that a loop need not make it anew in every round.
	Remembered bool

	// Defers, unless it is empty, says that the first argument must be written as
	// a call of a built-in that has Deferred, which runs in place of its Run. It is the error for any other.
	Defers   string
	Deferred func(*Call) (Value, error)
	// Narrows says that a deferred call has its own first argument deferred too.
	Narrows bool
	// Counts says that the built-in counts its one argument. If that is written as a
	// call of a built-in that has Counted, the latter runs in place of both.
	Counts  bool
	Counted func(*Call) (Value, error)

	// The signature is parsed at its first use, to keep start-up quick.
	once          sync.Once
	parsed        signature
	defaults      []Value
	takesFunction []bool
}

// Name returns the name that scripts call it by.
func (b *Builtin) Name() string {
	name, _, _ := strings.Cut(b.Signature, "(")
	return name
}

// Usage returns the signature as users see it.
func (b *Builtin) Usage() string { return b.signature().text }

func (b *Builtin) signature() *signature {
	b.once.Do(func() {
		s := &b.parsed
		s.name, s.text = b.Name(), strings.ReplaceAll(b.Signature, "()=", "=")
		for param := range strings.SplitSeq(b.Signature[len(s.name)+1:len(b.Signature)-1], ",") {
			name, fallback, optional := strings.Cut(strings.TrimSpace(param), "=")
			name, gathers := strings.CutSuffix(name, "...")
			name, takesFunction := strings.CutSuffix(name, "()")
			if name != "" {
				s.params, s.optional, s.gathers = append(s.params, name), append(s.optional, optional || gathers), s.gathers || gathers
				b.defaults, b.takesFunction = append(b.defaults, defaultValue(fallback)), append(b.takesFunction, takesFunction)
			}
		}
		if b.Also != "" {
			params := strings.Split(b.Also[len(s.name)+1:len(b.Also)-1], ", ")
			s.also = &signature{name: s.name, text: b.Also, params: params, optional: make([]bool, len(params))}
		}
	})
	return &b.parsed
}

func defaultValue(text string) Value {
	if number, ok := exact.Parse(text); ok {
		return Number(number)
	}
	switch text {
	case "", "none":
		return nil
	case "true", "false":
		return Bool(text == "true")
	}
	return Text(strings.Trim(text, `"`))
}

// A Call is one call of a built-in.
type Call struct {
	// Context carries the limits that the call must obey.
	Context context.Context
	// Stdout is where the script prints.
	Stdout io.Writer
	// Output writes the values that the script shows.
	Output *Output
	// Pos is the place of the call.
	Pos syntax.Pos
	// Looped says that a loop takes the result at once, so that an [Iterable] can stand in for a list.
	Looped bool
	// ByAlso says that the arguments were named as in [Builtin.Also], and do not fit the signature.
	ByAlso bool

	builtin *Builtin
	args    []Value
	texts   *texts
}

// Len is the function of that name, and is quick for a text that it has met before.
func (c *Call) Len(x Value) (int, error) {
	if text, ok := AsText(x); ok {
		return c.texts.count(text), nil
	}
	return Len(c.Context, x)
}

// Arg returns the argument for a parameter, in its [Plain] form, or else its
// default, or else nil. It panics if the signature has no such parameter.
func (c *Call) Arg(name string) Value { return Plain(c.NamedArg(name)) }

// NamedArg is [Call.Arg], but leaves a [Named] as it is.
func (c *Call) NamedArg(name string) Value {
	i := slices.Index(c.builtin.parsed.params, name)
	if i < 0 {
		panic(c.builtin.Signature + " has no parameter " + name)
	}
	if x := c.args[i]; x != nil && (x != None || !c.builtin.parsed.optional[i]) {
		return x
	}
	return c.builtin.defaults[i]
}

// A Function is a function handed to a built-in by its name.
type Function struct {
	site   *callSite
	caller *frame
}

// Type returns "function".
func (*Function) Type() string { return "function" }

// Usage returns the function's signature.
func (f *Function) Usage() string {
	if fn := f.site.userFunction(f.caller); fn != nil {
		return fn.signature.text
	}
	if f.site.builtin != nil {
		return f.site.builtin.Usage()
	}
	return f.site.call.Name
}

// Builtin returns the function's declaration, or nil if a script defined it.
func (f *Function) Builtin() *Builtin {
	if f.site.userFunction(f.caller) != nil {
		return nil
	}
	return f.site.builtin
}

// Call calls the function with one argument.
func (f *Function) Call(x Value) (Value, error) {
	return orNone(f.site.invoke(f.caller, []Value{x}))
}
