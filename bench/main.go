// Command bench measures kuwari as whole processes, with loading and ordering
// included, and prints Markdown tables. Run it from the repository's root:
//
//	go run ./bench builtins     each built-in at n and at 10n
//	go run ./bench cases        the main table, beside any peers that the flags name
//	go run ./bench cities       the best plan on real cities, beside HiGHS if -highs names it
//	go run ./bench growth       the best plan on made-up towns of growing size
//	go run ./bench sketches     estimates of counts beyond exact reach
//	go run ./bench exact        the hardest exact counts of evacuation plans
//	go run ./bench scores       ReCom with all scores against ReCom with none
//	go run ./bench sweeps       what a sweep adds to each run, also on the cluster if -slurm is given
//	go run ./bench threads      one thread against two
//	go run ./bench towns        evacuation on made-up towns of growing size
//	go run ./bench prefectures  table 5.2 of Nakahata's thesis
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"time"
)

// A bench is the settings of one run.
type bench struct {
	kuwari  string // the binary under test
	scratch string
	data    string
	only    *regexp.Regexp
	runs    int
	timeout time.Duration
	slurm   bool

	python, ddpaths, cudd, frcw, highs string // the peers, where they are installed
}

var suites = map[string]func(*bench) error{
	"builtins":    (*bench).builtins,
	"cases":       (*bench).cases,
	"cities":      (*bench).cities,
	"growth":      (*bench).growth,
	"sketches":    counts(sketches, "2G"),
	"exact":       counts(hardCounts, "8G"),
	"filtered":    (*bench).filtered,
	"scores":      (*bench).scores,
	"large":       counts(largeCounts, "16G"),
	"sweeps":      (*bench).sweeps,
	"threads":     (*bench).threads,
	"towns":       (*bench).towns,
	"prefectures": (*bench).prefectures,
}

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run() error {
	b := &bench{}
	flag.StringVar(&b.data, "data", filepath.Join("..", "shared", "data"), "the folder of real maps")
	flag.IntVar(&b.runs, "runs", 3, "how often to run each row; the median time counts")
	flag.DurationVar(&b.timeout, "timeout", 2*time.Minute, "when to give up on a run")
	flag.StringVar(&b.python, "graphillion", "", "a Python that can import Graphillion 2")
	flag.StringVar(&b.ddpaths, "ddpaths", "", "TdZdd's ddpaths program")
	flag.StringVar(&b.cudd, "cudd", "", "bench/drivers/queens.c, compiled against CUDD 3")
	flag.StringVar(&b.frcw, "frcw", "", "the frcw program")
	flag.StringVar(&b.highs, "highs", "", "the program highs, or the folder of the npm package highs, which node runs")
	flag.BoolVar(&b.slurm, "slurm", false, "let the suite sweeps submit jobs with sbatch")
	only := flag.String("only", "", "run only the rows that match this regular expression")
	flag.Parse()
	suite := suites[flag.Arg(0)]
	if suite == nil || flag.NArg() > 1 || b.runs < 1 {
		return errors.New("usage: go run ./bench [flags] builtins|cases|cities|growth|sketches|exact|large|filtered|scores|sweeps|threads|towns|prefectures; -help lists the flags")
	}
	var err error
	if b.only, err = regexp.Compile(*only); err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "kuwari-bench"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(b.scratch) }()
	b.kuwari = filepath.Join(b.scratch, "kuwari.exe")
	if out, err := exec.Command("go", "build", "-o", b.kuwari, "github.com/kuwari/kuwari").CombinedOutput(); err != nil {
		return fmt.Errorf("building kuwari: %w\n%s", err, out)
	}
	return suite(b)
}
