// Package golden compares what a test produced with a file in the repository.
// The test flag -update rewrites the file.
package golden

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the files that tests compare with")

// File fails the test unless the file holds got.
func File(t *testing.T, path, got string) {
	t.Helper()
	if *update {
		if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	gotLines, wantLines := strings.Split(got, "\n"), strings.Split(read(t, path), "\n")
	if slices.Equal(gotLines, wantLines) {
		return
	}
	i := 0
	for i+1 < min(len(gotLines), len(wantLines)) && gotLines[i] == wantLines[i] {
		i++
	}
	t.Errorf("%s differs from line %d on; if that is meant, run the test with -update\n got: %s\nwant: %s", path, i+1, gotLines[i], wantLines[i])
}

// Errors checks a file of cases with blank lines between them. A case is some
// code, and then the error that try gives for it, with "#| " before each line.
func Errors(t *testing.T, path string, try func(code string) error) {
	t.Helper()
	const mark = "\n#| "
	var cases []string
	for text := range strings.SplitSeq(strings.TrimSpace(read(t, path)), "\n\n") {
		code, _, _ := strings.Cut(text, mark)
		err := try(code)
		if err == nil {
			t.Fatalf("no error from\n%s", code)
		}
		cases = append(cases, code+mark+strings.ReplaceAll(err.Error(), "\n", mark)+"\n")
	}
	File(t, path, strings.Join(cases, "\n"))
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}
