// Package repl is the interactive prompt of the kuwari language, with line
// editing, history, completion and progress.
package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/peterh/liner"

	"github.com/kuwari/kuwari/internal/console"
	"github.com/kuwari/kuwari/internal/prompt"
	"github.com/kuwari/kuwari/lang"
)

// Options limit each input of a session. The zero value sets no limits.
type Options struct {
	MaxMemory int64         // for the whole process, in bytes
	Timeout   time.Duration // for one input
	Threads   int           // 0 uses every core
	Quiet     bool          // show no notes and no progress
}

const (
	firstPrompt = "kuwari> "
	nextPrompt  = "   ...> "
)

type repl struct {
	assigned string // the variable that the last input set, if it began so
	console  *console.Console
	terminal *terminal
	history  *history
	session  *lang.Session
	lane     prompt.Lane
	inputs   int
}

// Run holds a session on the process's terminal, until the user leaves it or
// ctx has ended. No error in the user's input ends it.
func Run(ctx context.Context, options Options) (err error) {
	_, release := console.Catch(ctx, syscall.SIGINT) // Between queries, Ctrl-C has nothing to stop.
	defer release()
	terminal, err := openTerminal(ctx)
	if err != nil {
		return err
	}
	defer terminal.close()
	r := &repl{console: console.Open(console.Settings(options)), terminal: terminal}
	r.session = lang.NewSession(r.console.Stdout())
	terminal.editor.SetCtrlCAborts(true)
	terminal.editor.SetMultiLineMode(true)
	terminal.editor.SetTabCompletionStyle(liner.TabPrints)
	r.history = openHistory(historyPath(), terminal.editor, r.console.Stderr())
	if !options.Quiet {
		fmt.Fprintln(r.console.Stderr(), "help() lists the built-ins. Tab completes, Ctrl-C stops a query, Ctrl-D leaves.")
	}
	for ctx.Err() == nil {
		input, err := r.read(ctx)
		var mistake lang.Error
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, liner.ErrPromptAborted):
		case errors.As(err, &mistake):
			fmt.Fprintln(r.console.Stderr(), err)
		case err != nil:
			return err
		default:
			r.run(ctx, input)
		}
	}
	return context.Cause(ctx)
}

// read takes lines until they make a whole input, or a wrong one.
func (r *repl) read(ctx context.Context) (*lang.Script, error) {
	var code string
	var incomplete error
	r.terminal.editor.SetWordCompleter(func(line string, cursor int) (string, []string, string) {
		return atTab(r.names(), code, line, cursor)
	})
	for label := firstPrompt; ; label = nextPrompt {
		line, err := r.terminal.prompt(ctx, label)
		if errors.Is(err, io.EOF) || ctx.Err() != nil {
			fmt.Fprintln(r.console.Stdout())
		}
		if errors.Is(err, io.EOF) && incomplete != nil {
			return nil, incomplete
		}
		if err != nil {
			return nil, err
		}
		line = realTabs(line)
		r.history.add(line)
		if code == "" {
			if r.leaves(line) {
				return nil, io.EOF
			}
			line = r.expand(line)
		}
		code += line + "\n"
		input, err := lang.Parse(ctx, fmt.Sprintf("<input %d>", r.inputs+1), code)
		if !errors.Is(err, lang.ErrIncomplete) {
			if strings.TrimSpace(code) != "" {
				r.inputs++
			}
			return input, err
		}
		incomplete = err
	}
}

var assignment = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*([\pL_][\pL\pN_]*)\s*=[^=]`) })

// expand rewrites the first line of an input. In a script, a line such as .f() would continue an assignment before it.
func (r *repl) expand(line string) string {
	expanded := prompt.Expand(r.names(), line)
	if !strings.HasPrefix(expanded, "_.") || expanded == line {
		r.assigned = ""
		if match := assignment().FindStringSubmatch(line); match != nil {
			r.assigned = match[1]
		}
	} else if r.assigned != "" {
		fmt.Fprintf(r.console.Stderr(), "note: this line goes on from _, the last value echoed, and leaves %[1]s as it is; to change that, write %[1]s = %[1]s.…\n", r.assigned)
	}
	return expanded
}

func (r *repl) names() *lang.Session { return r.lane.Names(r.session) }

// leaves reports whether line is exit or quit, and those are no names of the user's.
func (r *repl) leaves(line string) bool {
	name := strings.TrimSuffix(strings.TrimSpace(line), "()")
	return (name == "exit" || name == "quit") && !slices.Contains(append(r.names().Variables(), r.names().Functions()...), name)
}
