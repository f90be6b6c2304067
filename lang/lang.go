// Package lang runs and checks scripts in the kuwari language, with all the
// built-ins. The language is described in docs/language.md, and its use from
// a Go program in docs/embedding.md.
//
// The text of an error is written for the script's author: it gives the place
// and the cause, and shows the line over a caret. Limits travel in the context;
// see [github.com/kuwari/kuwari/zdd.WithLimits].
package lang

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/internal/access"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/builtin"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/lang/internal/syntax"
)

var (
	// ErrAssertion matches the error of an assert that failed.
	ErrAssertion = eval.ErrAssertion
	// ErrLimit matches an error that comes from a limit on memory or size.
	ErrLimit = work.ErrLimit
	// ErrIncomplete matches the error for code that ends inside brackets and
	// is right so far, so that more lines could complete it.
	ErrIncomplete = syntax.ErrIncomplete
)

// An Error is an error at a place in a script. Find it with [errors.As].
type Error interface {
	error
	// Place returns the script's name, and the line and the character in it, counted from 1.
	Place() (name string, line, column int)
}

// Help describes the built-in of that name, or lists them all if the name is "".
func Help(name string) (string, error) { return builtin.Help(name) }

// A Script is a parsed script. It may be run many times, also at once.
type Script struct {
	file *syntax.File
	code string
}

// Parse parses code, which errors will call name. In it, here looks in the working directory.
func Parse(ctx context.Context, name, code string) (*Script, error) {
	return parse(ctx, &syntax.Source{Name: name, Text: code})
}

// Read is [Parse] for the code that a stream holds, which is at most 64 MiB.
func Read(ctx context.Context, name string, r io.Reader) (*Script, error) {
	return read(ctx, &syntax.Source{Name: name}, r)
}

// Load is [Read] for a file. In its script, here looks beside that file.
func Load(ctx context.Context, path string) (*Script, error) {
	dir, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // It was only read.
	return read(ctx, &syntax.Source{Name: path, Dir: dir}, file)
}

// ParseFile is [Load] for the code of a file that has been read already.
func ParseFile(ctx context.Context, path, code string) (*Script, error) {
	dir, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	return parse(ctx, &syntax.Source{Name: path, Dir: dir, Text: code})
}

func read(ctx context.Context, source *syntax.Source, r io.Reader) (*Script, error) {
	const piece, most = 1 << 20, 64 << 20
	var code strings.Builder
	for {
		_, err := io.CopyN(&code, r, piece)
		switch {
		case code.Len() > most:
			return nil, work.Limitf("%s is too large for a script, which has at most %s; load large data from a file", source.Name, work.FormatBytes(most))
		case errors.Is(err, io.EOF):
			source.Text = code.String()
			return parse(ctx, source)
		case err != nil:
			return nil, err
		}
		// The next piece may move all that has been read.
		if err := cmp.Or(work.Err(ctx), work.Reserve(ctx, int64(code.Len()+piece))); err != nil {
			return nil, fmt.Errorf("%w while reading %s", err, source.Name)
		}
	}
}

func parse(ctx context.Context, source *syntax.Source) (*Script, error) {
	// A carriage return alone ends a line too, or a comment would hide all that follows it.
	if strings.Count(source.Text, "\r") > strings.Count(source.Text, "\r\n") {
		source.Text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(source.Text)
	}
	file, err := syntax.Parse(ctx, source)
	if err != nil {
		return nil, err
	}
	return &Script{file, source.Text}, nil
}

// Check reports unknown names and calls with the wrong arguments, without running anything.
func (s *Script) Check(ctx context.Context) error {
	_, err := s.Params(ctx)
	return err
}

// Params checks the script, and returns the names of its params.
func (s *Script) Params(ctx context.Context) ([]string, error) {
	return eval.NewSession(builtin.All(), io.Discard).Params(ctx, s.file)
}

// Code returns the text of the script.
func (s *Script) Code() string { return s.code }

// Options say how to run a script.
type Options struct {
	// Stdout receives what the script prints. If it is nil, that is dropped.
	Stdout io.Writer
	// Params sets the script's params, as name=value does on the command line.
	Params map[string]string
	// PrintLast prints the value of the last statement, if it has one.
	PrintLast bool
	// Variables are set before the script starts, from the Go values that
	// [Session.Set] takes. One with the name of a param sets that, unless Params does.
	Variables map[string]any
	// Files, unless it is nil, limits the files that the script may touch.
	Files *Files
}

// Run checks the script and runs it. If ctx ends first, the error matches its cause.
func (s *Script) Run(ctx context.Context, options Options) error {
	_, err := s.Exec(ctx, options)
	return err
}

// Exec is [Script.Run], and returns the script's variables as it left them.
func (s *Script) Exec(ctx context.Context, options Options) (map[string]Value, error) {
	if options.Stdout == nil {
		options.Stdout = io.Discard
	}
	limit, err := options.Files.limit()
	if err != nil {
		return nil, err
	}
	session := eval.NewSession(builtin.All(), options.Stdout)
	session.ShowsLast, session.Presets = options.PrintLast, map[string]eval.Value{}
	for _, name := range slices.Sorted(maps.Keys(options.Variables)) {
		if err := set(session, name, options.Variables[name]); err != nil {
			return nil, err
		}
		session.Presets[name] = session.Get(name)
	}
	last, err := session.Run(access.With(ctx, limit), s.file, options.Params)
	if err == nil && last != nil && options.PrintLast {
		var text string
		if text, err = session.Output.Format(ctx, last); err == nil {
			_, err = fmt.Fprintln(options.Stdout, text)
		}
	}
	if err != nil {
		return nil, err
	}
	variables := map[string]Value{}
	for _, name := range session.Variables() {
		variables[name] = Value{session.Get(name)}
	}
	return variables, nil
}
