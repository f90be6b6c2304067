package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/internal/testkit/brute"
)

func TestExampleCommand(t *testing.T) {
	dir := t.TempDir()
	kuwari(t, dir, "", "example").expect(t, 0, "\ndistricts\n  Counts .*\nevacuation\n", "")
	kuwari(t, dir, "", "example", "evacuaton").expect(t, 2, "", "did you mean evacuation")
	kuwari(t, dir, "", "example", "town").expect(t, 2, "", "the examples are audit, ")
	kuwari(t, dir, "", "example", "audit", "districts").expect(t, 2, "", "takes one name")
	kuwari(t, dir, "", "example", "districts").expect(t, 0, "^wrote districts.kw\nRun it with: kuwari run districts.kw\n$", "")
	kuwari(t, dir, "", "example", "evacuation.kw").expect(t, 0, "wrote town/edges.csv", "")
	kuwari(t, dir, "", "example", "shelter-sites").expect(t, 0, "^wrote shelter-sites.kw\nkept town/edges.csv", "")
}

func TestExampleKeepsTheUsersFiles(t *testing.T) {
	dir := folder(t, map[string]string{"town/vertices.csv": "mine"})
	kuwari(t, dir, "", "example", "evacuation").expect(t, 2, "", "town/vertices.csv is already here and differs")
	if text := brute.Must(os.ReadFile(filepath.Join(dir, "town", "vertices.csv"))); string(text) != "mine" {
		t.Errorf("the file now holds %q", text)
	}
	if files := brute.Must(os.ReadDir(dir)); len(files) != 1 {
		t.Errorf("the refusal left %v", files)
	}
}

func TestInstalledCommandRunsEveryExample(t *testing.T) {
	bin := t.TempDir()
	install := exec.CommandContext(t.Context(), "go", "install", "-buildvcs=false", ".")
	install.Env = append(os.Environ(), "GOBIN="+bin)
	if output, err := install.CombinedOutput(); err != nil {
		t.Fatalf("go install: %v\n%s", err, output)
	}
	scripts := brute.Must(filepath.Glob("examples/*.kw"))
	if len(scripts) == 0 {
		t.Fatal("there are no examples")
	}
	for _, script := range scripts {
		script = filepath.Base(script)
		t.Run(script, func(t *testing.T) {
			dir := t.TempDir()
			for _, args := range [][]string{{"example", strings.TrimSuffix(script, ".kw")}, {"run", script}} {
				cmd := exec.CommandContext(t.Context(), filepath.Join(bin, "kuwari"), args...)
				cmd.Dir = dir
				if output, err := cmd.CombinedOutput(); err != nil || len(output) == 0 {
					t.Fatalf("kuwari %v: %v\n%s", args, err, output)
				}
			}
		})
	}
}
