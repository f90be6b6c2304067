package main

import (
	"os"
	"path/filepath"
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
