//go:build unix

package repl

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
)

// With this variable set, the test binary is a REPL.
const asREPL = "KUWARI_TEST_AS_REPL"

func TestMain(m *testing.M) {
	if os.Getenv(asREPL) == "" {
		os.Exit(m.Run())
	}
	if err := Run(context.Background(), Options{MaxMemory: 128 << 20}); err != nil {
		fmt.Println(err)
		os.Exit(2)
	}
}

// A typist types at a REPL in another process and reads its screen.
type typist struct {
	t      *testing.T
	cmd    *exec.Cmd
	pty    *os.File
	unread string
}

func start(t *testing.T, history string) *typist {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	// Killing a REPL that hangs ends the read that waits for it.
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, self)
	cmd.Env = append(os.Environ(), asREPL+"=1", "TERM=xterm", "KUWARI_HISTORY="+history)
	file, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 24, Cols: 200})
	if err != nil {
		t.Skip("no pseudo-terminal:", err)
	}
	t.Cleanup(func() { _ = file.Close() })
	term := &typist{t: t, cmd: cmd, pty: file}
	term.send("", firstPrompt)
	return term
}

// send types keys, and waits for each of the texts in turn.
func (term *typist) send(keys string, texts ...string) {
	term.t.Helper()
	if _, err := term.pty.WriteString(keys); err != nil {
		term.t.Fatal(err)
	}
	buffer := make([]byte, 4096)
	for _, text := range texts {
		for !strings.Contains(term.unread, text) {
			n, err := term.pty.Read(buffer)
			if err != nil {
				term.t.Fatalf("after %q, waited for %q and got %q: %v", keys, text, term.unread, err)
			}
			term.unread += string(buffer[:n])
		}
		_, term.unread, _ = strings.Cut(term.unread, text)
	}
}

// ask enters a line, and waits for an answer and the next prompt.
func (term *typist) ask(line, answer string) {
	term.t.Helper()
	term.send(line+"\r", "\n", answer, firstPrompt)
}

func (term *typist) leave(keys string) {
	term.t.Helper()
	term.send(keys, "\n")
	if err := term.cmd.Wait(); err != nil {
		term.t.Error(err)
	}
}

func TestSession(t *testing.T) {
	term := start(t, "")
	term.ask("answer = 6 * 7", "")
	term.ask("answer", "42\r\n")
	term.ask("_ + 1", "43\r\n")
	term.ask(".str()", `"43"`)
	term.ask("word = \"other\"", "")
	term.ask("    .len()", "note: this line goes on from _, the last value echoed, and leaves word as it is; to change that, write word = word.…\r\n2")
	term.ask("answr", "did you mean answer?")
	term.ask("1 +", "expected a value")
	term.ask("range(100000)", " more]")
	term.ask("help(sorted)", "Ties keep")
	term.ask("sor\t[1, 2], desc\ttrue)", "[2, 1]")

	term.send("fn twice(x) {\r", "\n", nextPrompt)
	term.send("\treturn 2 * x\r", "\n", nextPrompt)
	term.ask("}", "")
	term.ask("twice(answer)", "84\r\n")

	term.send("[1,\r", "\n", nextPrompt)
	term.send("2", "2") // The prompt shows just before the editor takes Ctrl-C as a key; an echo comes after.
	term.send("\x03", firstPrompt)
	term.ask("answer", "42\r\n")
	term.leave("\x04")
}

func TestSessionOutlivesLongWork(t *testing.T) {
	term := start(t, "")
	term.ask("answer = 42", "")
	term.send("for i in range(10 ** 9) { for j in range(10 ** 9) { } }\r", "running: ", "MiB")
	term.send("\x03", "\r\x1b[K<input 2>", "interrupted", firstPrompt)
	term.ask("[range(1000) for i in range(10 ** 9)]", "memory limit")
	term.ask("len(range(10 ** 6)) + answer", "1000042\r\n")
	term.leave("exit\r")
}

func TestShowOpensTheBrowser(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	t.Setenv("DISPLAY", "")
	t.Setenv("WAYLAND_DISPLAY", "")
	t.Setenv("SSH_CONNECTION", "yes")
	t.Setenv("BROWSER", "test -s")
	term := start(t, "")
	term.ask("show(grid(2, 2))", "note: opened "+dir)
	term.leave("exit\r")
	if pages, _ := filepath.Glob(filepath.Join(dir, "*.html")); len(pages) != 1 {
		t.Errorf("the pages left are %v", pages)
	}
}

func TestHistoryLasts(t *testing.T) {
	history := filepath.Join(t.TempDir(), "state", "history")
	term := start(t, history)
	term.ask("111 * 3", "333")
	term.leave("\x04")
	term = start(t, history)
	term.ask("\x1b[A", "333")
	term.leave("\x04")
}

// TestEvacuationAcrossSessions takes a new user's first path: count, close a
// road, save, reopen in another process and draw.
func TestEvacuationAcrossSessions(t *testing.T) {
	dir := t.TempDir()
	saved, picture := filepath.Join(dir, "closed.kwd"), filepath.Join(dir, "best.svg")

	term := start(t, "")
	term.ask("town = load(\"../examples/to\t\")", "")
	term.ask("explain(evacuation(town, max_detour=1.5, max_load=1))", "It takes max_load=147/136")
	term.ask("plans = evacu\ttown, max_det\t1.5, max_load=1.2)", "")
	term.ask("cuont(plans)", "did you mean count?")
	term.ask("count(plans)", "132\r\n")
	term.ask(`road = ["quay-4", "quay-5"]`, "")
	term.ask("plans.excluding(road)", "routes(plans).excluding")
	term.ask("count(routes(plans).excluding(road))", "74\r\n")
	term.ask("town.remove_edges(road)", "[[a, b]]")
	term.ask("evacuation(town.remove_edges([road]), max_detour=1.5, max_load=1.2)", "family of 88 plans")
	term.ask(fmt.Sprintf("save(_, %q)", saved), "")
	term.leave("\x04")

	term = start(t, "")
	term.ask(fmt.Sprintf("load(%q)", saved), "family of 88 plans")
	term.ask(fmt.Sprintf(`.best("person_distance").draw(%q)`, picture), "")
	term.leave("\x04")
	if svg, err := os.ReadFile(picture); err != nil || !strings.Contains(string(svg), "sports-hall") {
		t.Errorf("the picture does not name the shelters: %v", err)
	}
}
