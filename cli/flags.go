package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/kuwari/kuwari/internal/console"
	"github.com/kuwari/kuwari/internal/spell"
	"github.com/kuwari/kuwari/internal/sweep"
)

// An invocation is a parsed command line.
type invocation struct {
	words         []string // the command and its arguments
	settings      console.Settings
	limits        []string // the flags that made the settings
	flags         []string // the names of all that were given
	askedMemory   int64    // the limit before any default
	sweep         sweep.Options
	junit, prefix string
	help, version bool
}

var (
	valueFlags  = []string{"--max-memory", "--timeout", "--threads", "--junit", "--prefix", "--out", "--table", "--jobs", "--per-task"}
	switchFlags = []string{"--quiet", "--help", "--version", "--slurm", "--detach", "--retry", "--redo", "-q", "-h"}
)

// parseArgs takes flags from anywhere before "--". It is written by hand so
// that code such as "-2 ** 2" is an argument, where flag packages see a flag.
func parseArgs(args []string) (*invocation, error) {
	in := new(invocation)
	for i := 0; i < len(args); i++ {
		name, value, hasValue := strings.Cut(args[i], "=")
		isCode := slices.Equal(in.words, []string{"eval"}) && !strings.HasPrefix(name, "--")
		switch {
		case args[i] == "--" && in.isSweep():
			in.sweep.Sbatch = args[i+1:]
			return in, nil
		case args[i] == "--":
			in.words = append(in.words, args[i+1:]...)
			return in, nil
		case slices.Contains(switchFlags, name):
			if hasValue {
				return nil, fmt.Errorf("%s takes no value", name)
			}
		case slices.Contains(valueFlags, name):
			if !hasValue {
				if i++; i == len(args) {
					return nil, fmt.Errorf("%s needs a value", name)
				}
				value = args[i]
			}
		case len(name) > 1 && name[0] == '-' && !isCode:
			hint := spell.Hint(name, slices.Concat(valueFlags, switchFlags[:len(switchFlags)-2]))
			if in.isSweep() {
				hint += "; the options of sbatch go last, after --"
			}
			return nil, fmt.Errorf("unknown flag %s%s", name, strings.Replace(hint, "?;", "? Or else", 1))
		default:
			in.words = append(in.words, args[i])
			continue
		}
		if err := in.set(name, value); err != nil {
			return nil, fmt.Errorf("%s %w, not %q", name, err, value)
		}
		in.flags = append(in.flags, name)
		switch name {
		case "--max-memory", "--timeout", "--threads":
			in.limits = append(in.limits, name+"="+value)
		case "--quiet", "-q":
			in.limits = append(in.limits, name)
		}
	}
	return in, nil
}

func (in *invocation) set(flag, value string) (err error) {
	const maxThreads = 1024
	switch s := &in.settings; flag {
	case "--max-memory":
		s.MaxMemory, err = parseSize(value)
		in.askedMemory = s.MaxMemory
	case "--timeout":
		if s.Timeout, err = time.ParseDuration(value); err != nil || s.Timeout <= 0 {
			return errors.New("takes a time such as 30s, 10m or 2h")
		}
	case "--threads":
		if s.Threads, err = strconv.Atoi(value); err != nil || s.Threads < 1 || s.Threads > maxThreads {
			return fmt.Errorf("takes a number from 1 to %d", maxThreads)
		}
	case "--junit":
		if in.junit = value; value == "" {
			return errors.New("takes a file's name")
		}
	case "--prefix":
		if in.prefix = value; value == "" {
			return errors.New("takes a folder")
		}
	case "--out":
		if in.sweep.Out = value; value == "" {
			return errors.New("takes a folder")
		}
	case "--table":
		if in.sweep.Table != "" || value == "" {
			return errors.New("takes one file's name")
		}
		in.sweep.Table = value
	case "--jobs":
		in.sweep.Jobs, err = parseCount(value)
	case "--per-task":
		in.sweep.PerTask, err = parseCount(value)
	case "--slurm":
		in.sweep.Slurm = true
	case "--detach":
		in.sweep.Detach = true
	case "--retry":
		in.sweep.Retry = true
	case "--redo":
		in.sweep.Redo = true
	case "--quiet", "-q":
		s.Quiet = true
	case "--help", "-h":
		in.help = true
	case "--version":
		in.version = true
	}
	return err
}

func parseCount(text string) (int, error) {
	if n, err := strconv.Atoi(text); err == nil && n >= 1 {
		return n, nil
	}
	return 0, errors.New("takes a whole number from 1")
}

var units = map[string]float64{
	"": 1, "b": 1,
	"k": 1 << 10, "kib": 1 << 10, "kb": 1e3,
	"m": 1 << 20, "mib": 1 << 20, "mb": 1e6,
	"g": 1 << 30, "gib": 1 << 30, "gb": 1e9,
	"t": 1 << 40, "tib": 1 << 40, "tb": 1e12,
}

// parseSize refuses less than a megabyte, which is most likely a forgotten unit.
func parseSize(text string) (int64, error) {
	digits := strings.TrimRightFunc(text, unicode.IsLetter)
	n, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if n *= units[strings.ToLower(text[len(digits):])]; err == nil && n >= 1e6 && n < math.MaxInt64 {
		return int64(n), nil
	}
	return 0, errors.New("takes a size such as 512MiB or 4GiB")
}

func parseParams(pairs []string) (map[string]string, error) {
	params := map[string]string{}
	for _, pair := range pairs {
		name, value, ok := strings.Cut(pair, "=")
		if !ok || name == "" {
			return nil, fmt.Errorf("expected name=value to set a param, found %q", pair)
		}
		if _, twice := params[name]; twice {
			return nil, fmt.Errorf("the param %s is set twice", name)
		}
		params[name] = value
	}
	return params, nil
}
