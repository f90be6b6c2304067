package docs_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/kuwari/kuwari/internal/testkit/command"
)

// A page is the README, CONTRIBUTING.md or a file in docs.
type page struct {
	path   string
	prose  string // without the blocks
	blocks []block
}

// A block is fenced code, of the kind that follows its opening fence.
type block struct{ kind, code string }

var (
	fenced      = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```$")
	link        = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN_ -]`)
)

func readPage(t *testing.T, path string) page {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	text := strings.ReplaceAll(string(data), "\r\n", "\n")
	p := page{path: filepath.ToSlash(path), prose: fenced.ReplaceAllString(text, "")}
	for _, match := range fenced.FindAllStringSubmatch(text, -1) {
		p.blocks = append(p.blocks, block{match[1], match[2]})
	}
	return p
}

// pages returns the README first.
func pages(t *testing.T) []page {
	t.Helper()
	paths, err := filepath.Glob("docs/*.md")
	if err != nil || len(paths) == 0 {
		t.Fatal("no pages", err)
	}
	all := []page{readPage(t, "README.md"), readPage(t, "CONTRIBUTING.md")}
	for _, path := range paths {
		all = append(all, readPage(t, path))
	}
	return all
}

func (p page) code(kind string) (codes []string) {
	for _, b := range p.blocks {
		if b.kind == kind {
			codes = append(codes, b.code)
		}
	}
	return codes
}

func (p page) hasAnchor(anchor string) bool {
	return slices.ContainsFunc(heading.FindAllStringSubmatch(p.prose, -1), func(match []string) bool {
		return strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-") == anchor
	})
}

// TestDocsRun runs a page's "kuwari" blocks as one script, and looks for each
// "output" block in what that prints. The examples of builtins.md are run where
// they are declared.
func TestDocsRun(t *testing.T) {
	for _, p := range pages(t) {
		t.Run(p.path, func(t *testing.T) {
			code := strings.Join(p.code("kuwari"), "")
			if code == "" {
				return
			}
			r := command.Run(t, readersFolder(t), code, "run", "-")
			if r.Status != 0 {
				t.Fatalf("status %d:\n%s", r.Status, r.Stderr)
			}
			for _, want := range p.code("output") {
				if !strings.Contains(r.Stdout, strings.TrimSpace(want)) {
					t.Errorf("the page shows\n%sand its code prints\n%s", want, r.Stdout)
				}
			}
		})
	}
}

var (
	commandLine = regexp.MustCompile(`(?m)^(?:\$ )?(?:kuwari|go run \.) ([^#\n]*)`)
	shellWord   = regexp.MustCompile(`'[^']*'|\S+`)
	seconds     = regexp.MustCompile(`\(\d+\.\d+s\)`)
)

// TestDocsCommands runs each call of kuwari in an "sh" block, which must
// succeed, and in a "console" block, which must print the rest of that block. The calls of a block share a folder.
func TestDocsCommands(t *testing.T) {
	ran := 0
	for _, p := range pages(t) {
		for _, b := range p.blocks {
			if b.kind != "sh" && b.kind != "console" {
				continue
			}
			dir := sync.OnceValue(func() string { return readersFolder(t) })
			for _, line := range commandLine.FindAllStringSubmatch(b.code, -1) {
				if strings.Contains(line[1], "--slurm") {
					continue // It would go to the cluster of whoever runs the tests.
				}
				args := shellWord.FindAllString(line[1], -1)
				for i := range args {
					args[i] = strings.Trim(args[i], "'")
				}
				r := command.Run(t, dir(), "", args...)
				_, want, _ := strings.Cut(seconds.ReplaceAllString(b.code, ""), "\n")
				got := filepath.ToSlash(seconds.ReplaceAllString(r.Stdout+r.Stderr, ""))
				if ran++; b.kind == "sh" && r.Status != 0 || b.kind == "console" && got != want {
					t.Errorf("%s: %s ends with status %d:\n%s", p.path, line[0], r.Status, got)
				}
			}
		}
	}
	if ran == 0 {
		t.Error("the docs have no commands")
	}
}

// TestDocsQuoteTheSource looks for each Go block in the source, blanks aside.
func TestDocsQuoteTheSource(t *testing.T) {
	squeeze := func(code string) string { return strings.Join(strings.Fields(code), "") }
	var source strings.Builder
	for _, root := range []string{"frontier", "lang"} {
		err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || filepath.Ext(path) != ".go" {
				return err
			}
			code, err := os.ReadFile(path)
			source.WriteString(squeeze(string(code)))
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	for _, path := range []string{"docs/specs.md", "CONTRIBUTING.md"} {
		codes := readPage(t, path).code("go")
		if len(codes) == 0 {
			t.Errorf("%s has no Go", path)
		}
		for _, code := range codes {
			if !strings.Contains(source.String(), squeeze(code)) {
				t.Errorf("%s quotes code that the source lacks:\n%s", path, code)
			}
		}
	}
}

func TestDocsLinks(t *testing.T) {
	all := pages(t)
	for i, p := range all {
		if i > 0 && !strings.Contains(all[0].prose, "("+p.path+")") {
			t.Errorf("the README does not list %s", p.path)
		}
		for _, match := range link.FindAllStringSubmatch(p.prose, -1) {
			if strings.Contains(match[1], "://") {
				continue
			}
			file, anchor, _ := strings.Cut(match[1], "#")
			target := p.path
			if file != "" {
				target = filepath.Join(filepath.Dir(p.path), file)
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", p.path, err)
			} else if anchor != "" && !readPage(t, target).hasAnchor(anchor) {
				t.Errorf("%s links to %s, which is no heading", p.path, match[1])
			}
		}
	}
}
