// Package lang runs and checks scripts in the kuwari language, with all the
// built-ins. The language is described in docs/language.md.
//
// The text of an error is written for the script's author: it gives the place
// and the cause, and shows the line over a caret.
package lang

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/builtin"
	"github.com/kuwari/kuwari/lang/eval"
	"github.com/kuwari/kuwari/lang/syntax"
)

var (
	// ErrAssertion matches the error of an assert that failed.
	ErrAssertion = eval.ErrAssertion
	// ErrLimit matches an error that comes from a limit on memory or size.
	ErrLimit = work.ErrLimit
)

// A Script is a parsed script. It may be run many times, also at once.
type Script struct{ file *syntax.File }

// Parse parses code, which errors will call name. In it, here looks in the working directory.
func Parse(name, code string) (*Script, error) {
	return parse(&syntax.Source{Name: name, Text: code})
}

// Load reads and parses the script in a file.
func Load(path string) (*Script, error) {
	code, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	dir, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	return parse(&syntax.Source{Name: path, Text: string(code), Dir: dir})
}

func parse(source *syntax.Source) (*Script, error) {
	file, err := syntax.Parse(source)
	if err != nil {
		return nil, err
	}
	return &Script{file}, nil
}

// Check reports unknown names and calls with the wrong arguments, without running anything.
func (s *Script) Check() error { return eval.NewSession(builtin.All(), io.Discard).Check(s.file) }

// Options say how to run a script.
type Options struct {
	// Stdout receives what the script prints. If it is nil, that is dropped.
	Stdout io.Writer
	// Params sets the script's params, as name=value does on the command line.
	Params map[string]string
	// PrintLast prints the value of the last statement, if it has one.
	PrintLast bool
}

// Run checks the script and runs it. If ctx ends first, the error matches its cause.
func (s *Script) Run(ctx context.Context, options Options) error {
	if options.Stdout == nil {
		options.Stdout = io.Discard
	}
	last, err := eval.NewSession(builtin.All(), options.Stdout).Run(ctx, s.file, options.Params)
	if err != nil || last == nil || !options.PrintLast {
		return err
	}
	text, err := eval.Format(ctx, last)
	if err == nil {
		_, err = fmt.Fprintln(options.Stdout, text)
	}
	return err
}
