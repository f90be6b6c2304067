// Package cli is the kuwari command: it reads the arguments, runs the command
// that they name and chooses the exit status.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"golang.org/x/term"

	"github.com/kuwari/kuwari/internal/atomicfile"
	"github.com/kuwari/kuwari/internal/console"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/spell"
	"github.com/kuwari/kuwari/internal/sweep"
	"github.com/kuwari/kuwari/lang"
	"github.com/kuwari/kuwari/repl"
)

const usage = `kuwari counts, ranks and samples the ways to divide a map.

Usage:
  kuwari                           start the REPL, or run piped input as a script
  kuwari run FILE [name=value...]  run a script; the pairs set its params
  kuwari eval CODE                 run CODE and print its last expression
  kuwari sweep FILE name=a,b,c name=1..100 --out DIR
                                   run it for each combination, into a table
  kuwari test PATH...              run every .kw file there, each in an empty folder
  kuwari check FILE...             find mistakes in scripts without running them
  kuwari example [NAME]            list the examples, or write one with its data
  kuwari kernel install            register kuwari as a kernel of Jupyter
  kuwari help [NAME]               list the built-ins, or describe one

Flags:
  --max-memory SIZE  such as 4GiB (default: 80% of what the machine allows)
  --timeout TIME     such as 10m
  --threads N        (default: every core)
  --quiet            show no notes and no progress
  --junit FILE       with test: also write a JUnit report
  --prefix FOLDER    with kernel install: the Python environment to put it in
  --version

Flags of sweep:
  --table FILE       also take params from each row of a table
  --jobs N           the most runs at once (default: one for each core)
  --retry            run again what failed or reached a limit
  --redo             replace results whose script or input has changed
  --slurm            submit job arrays; what follows -- goes to sbatch
  --detach           with --slurm: do not wait; the same command joins again
  --per-task N       with --slurm: the runs of each task (default: 1)

Exit status: 0 done, 1 an assertion failed, 2 a bad call, script or input,
3 a memory, time or size limit, 130 interrupted.
`

var commands = []string{"run", "eval", "sweep", "test", "check", "example", "kernel", "help"}

// Main runs the command line and ends the process. The folder "examples" of
// embedded is what kuwari example offers.
func Main(args []string, embedded fs.FS) {
	ctx := context.Background()
	in, err := parseArgs(args)
	if err == nil {
		ctx = in.catchSignals(ctx)
		in.limitMemory()
		err = in.dispatch(ctx, embedded)
	}
	exit(ctx, err)
}

// catchSignals returns a context that ends when the process is told to.
func (in *invocation) catchSignals(ctx context.Context) context.Context {
	grace := 2 * time.Second
	if in.isSweep() {
		grace = time.Minute // It may have jobs to cancel.
	}
	signals := []syscall.Signal{syscall.SIGTERM, syscall.SIGHUP}
	if !in.interactive() && !in.isKernel("run") {
		signals = append(signals, syscall.SIGINT)
	}
	ctx, _ = console.Catch(ctx, signals...)
	context.AfterFunc(ctx, func() {
		signal.Ignore(syscall.SIGPIPE) // The signal may have ended the reader of the output too.
		time.Sleep(grace)              // The last words may be stuck in a pipe that nobody reads.
		console.Exit(ctx, 0)
	})
	return ctx
}

// exit reports an error, if there is one, and ends the process.
func exit(ctx context.Context, err error) {
	atomicfile.Abandon() // A stopped query may still be writing, and the report may meet a closed pipe.
	console.Exit(ctx, report(os.Stderr, err))
}

// interactive reports whether the command is the REPL.
func (in *invocation) interactive() bool {
	return len(in.words) == 0 && term.IsTerminal(int(os.Stdin.Fd()))
}

// limitMemory sets the default limit, and lowers any limit to what the address space allows.
func (in *invocation) limitMemory() {
	limit := &in.settings.MaxMemory
	if *limit == 0 {
		*limit = machineMemory() / 5 * 4
	}
	if room, limited := addressRoom(); limited {
		most := mem.Confine(room)
		*limit = min(cmp.Or(*limit, most), most)
	}
}

// report writes an error, if there is one, and returns the exit status.
func report(stderr io.Writer, err error) int {
	var located lang.Error
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errTestsFailed), errors.Is(err, sweep.ErrIncomplete):
		return 1
	case errors.As(err, &located):
		fmt.Fprintln(stderr, err)
	default:
		fmt.Fprintln(stderr, "kuwari:", err)
	}
	switch {
	case errors.Is(err, lang.ErrLimit):
		return 3
	case errors.Is(err, lang.ErrAssertion):
		return 1
	}
	return 2
}

func (in *invocation) dispatch(ctx context.Context, embedded fs.FS) error {
	switch {
	case in.help:
		return show(usage)
	case in.version:
		return show("kuwari " + version() + "\n")
	case in.junit != "" && (len(in.words) == 0 || in.words[0] != "test"):
		return errors.New("--junit goes with kuwari test")
	case in.prefix != "" && !in.isKernel("install"):
		return errors.New("--prefix goes with kuwari kernel install")
	case in.strayFlag() != "":
		return fmt.Errorf("%s goes with kuwari sweep", in.strayFlag())
	case in.interactive():
		return repl.Run(ctx, repl.Options(in.settings))
	case len(in.words) == 0:
		return in.run(ctx, []string{"-"})
	}
	switch command, args := in.words[0], in.words[1:]; command {
	case "run":
		return in.run(ctx, args)
	case "eval":
		return in.eval(ctx, args)
	case "sweep":
		return in.runSweep(ctx, args)
	case sweep.RunCommand:
		return in.runSweepChild(ctx)
	case sweep.TaskCommand:
		return in.runSweepTask(ctx, args)
	case "test":
		return in.test(ctx, args)
	case "check":
		return in.check(ctx, args)
	case "example":
		return example(embedded, args)
	case "kernel":
		return in.kernel(ctx, args)
	case "help":
		return help(args)
	default:
		hint := spell.Hint(command, commands)
		if strings.HasSuffix(command, ".kw") {
			hint = "; did you mean kuwari run " + command + "?"
		} else if hint == "" {
			hint = "; see kuwari --help"
		}
		return fmt.Errorf("unknown command %q%s", command, hint)
	}
}

func show(text string) error {
	_, err := io.WriteString(os.Stdout, text)
	return err
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// cannot rewords an error about a file, which would name a system call.
func cannot(verb string, err error) error {
	var file *fs.PathError
	if errors.As(err, &file) {
		return fmt.Errorf("cannot %s %s: %w", verb, file.Path, file.Err)
	}
	return err
}

func (in *invocation) run(ctx context.Context, args []string) error {
	if len(args) == 0 {
		return errors.New("run needs a script: kuwari run FILE [name=value...]")
	}
	return in.execute(ctx, load, args, false)
}

func (in *invocation) eval(ctx context.Context, args []string) error {
	if len(args) == 0 {
		return errors.New("eval needs code: kuwari eval '1 + 1'")
	}
	parse := func(ctx context.Context, code string) (*lang.Script, error) { return lang.Parse(ctx, "<eval>", code) }
	return in.execute(ctx, parse, args, true)
}

// do runs the whole of a command's work under its limits.
func (in *invocation) do(ctx context.Context, body func(ctx context.Context, stdout io.Writer) error) error {
	c := console.Open(in.settings)
	c.Stuck = func(cause error) { exit(ctx, cause) }
	return c.Do(ctx, c.Stderr(), func(ctx context.Context) error { return body(ctx, c.Stdout()) })
}

// execute runs the script that open makes of the first argument. The others set its params.
func (in *invocation) execute(ctx context.Context, open func(context.Context, string) (*lang.Script, error), args []string, printLast bool) error {
	params, err := parseParams(args[1:])
	if err != nil {
		return err
	}
	return in.do(ctx, func(ctx context.Context, stdout io.Writer) error {
		script, err := open(ctx, args[0])
		if err != nil {
			return err
		}
		return script.Run(ctx, lang.Options{Stdout: stdout, Params: params, PrintLast: printLast})
	})
}

func (in *invocation) check(ctx context.Context, paths []string) error {
	if len(paths) == 0 {
		return errors.New("check needs a script: kuwari check FILE")
	}
	return in.do(ctx, func(ctx context.Context, _ io.Writer) error {
		var problems []error
		for _, path := range paths {
			files, err := findScripts([]string{path})
			problems = append(problems, err)
			for _, file := range files {
				script, err := load(ctx, file)
				if err == nil {
					err = script.Check(ctx)
				}
				if problems = append(problems, err); err != nil && ctx.Err() != nil {
					return errors.Join(problems...)
				}
			}
		}
		return errors.Join(problems...)
	})
}

func help(names []string) error {
	if len(names) > 1 {
		return errors.New("help takes one name")
	}
	name := strings.Join(names, "")
	text, err := lang.Help(name)
	switch {
	case name == "":
		return show(usage + "\nBuilt-ins, which kuwari help NAME describes:\n\n" + text)
	case err == nil:
		return show(text)
	case strings.Contains(usage, "  kuwari "+name+" "):
		return show(usage)
	}
	return err
}
