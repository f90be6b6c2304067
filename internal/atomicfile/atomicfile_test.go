package atomicfile

import (
	"errors"
	"io"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
)

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func holds(t *testing.T, path, want string) {
	t.Helper()
	if got := string(brute.Must(os.ReadFile(path))); got != want {
		t.Errorf("%s holds %.20q, want %q", path, got, want)
	}
}

func TestFailureLeavesTheEarlierFile(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("a", text("earlier")))
	stop := errors.New("stop")
	for name, leave := range map[string]func() error{
		"error": func() error { return stop },
		"abort": func() error { work.Abort(stop); return nil },
	} {
		err := work.Do(t.Context(), func(*work.Job) {
			work.Must(Write("a", func(w io.Writer) error {
				must(t, text(strings.Repeat("x", 1<<20))(w))
				holds(t, "a", "earlier") // as a kill would leave it
				return leave()
			}))
		})
		if files := brute.Must(os.ReadDir(".")); !errors.Is(err, stop) || len(files) != 1 {
			t.Errorf("%s: got %v and the files %v", name, err, files)
		}
		holds(t, "a", "earlier")
	}
	must(t, Write("a", text("later")))
	holds(t, "a", "later")
}

func TestModesAndLinks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("skipped: Windows has other modes and links")
	}
	t.Chdir(t.TempDir())
	must(t, os.Mkdir("sub", 0o755))
	must(t, os.Symlink("../real", "sub/link"))
	must(t, Write("sub/link", text("through a dangling link")))
	holds(t, "real", "through a dangling link")
	for _, mode := range []os.FileMode{0o600, 0o666} {
		must(t, os.Chmod("real", mode))
		must(t, Write("sub/link", text(mode.String())))
		holds(t, "real", mode.String())
		if got := brute.Must(os.Stat("real")).Mode(); got != mode {
			t.Errorf("the mode %v became %v", mode, got)
		}
	}
	must(t, os.Chmod("real", 0o444))
	if err := Write("real", text("x")); os.Getuid() != 0 && !errors.Is(err, os.ErrPermission) {
		t.Errorf("a read-only file gave %v", err)
	}
}

func TestBadPaths(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Mkdir("sub", 0o755))
	for path, want := range map[string]string{
		"":       "the path of the file to write is empty",
		"sub":    "cannot write sub: it is a folder",
		"gone/a": "cannot write gone/a: the folder gone does not exist",
	} {
		if err := Write(path, text("x")); err == nil || err.Error() != want {
			t.Errorf("%q: got %v, want %s", path, err, want)
		}
	}
}
