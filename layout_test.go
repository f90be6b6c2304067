package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// mayImport lists, for each top folder, the others that it may use beside internal.
var mayImport = map[string][]string{
	"repl":     {"lang"},
	"lang":     {"frontier", "tdd", "zdd", "graphs"},
	"frontier": {"tdd", "zdd", "graphs"},
	"tdd":      {"zdd"},
	"zdd":      {},
	"graphs":   {},
}

func TestImportsPointDownAndEachPackageHasAComment(t *testing.T) {
	documented := map[string]bool{}
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly|parser.ParseComments)
		if err != nil {
			return err
		}
		documented[filepath.Dir(path)] = documented[filepath.Dir(path)] || file.Doc != nil
		top, _, _ := strings.Cut(filepath.ToSlash(path), "/")
		for _, spec := range file.Imports {
			inner, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "github.com/kuwari/kuwari/")
			used, _, _ := strings.Cut(inner, "/")
			if allowed, ruled := mayImport[top]; ours && ruled && used != top && used != "internal" && !slices.Contains(allowed, used) {
				t.Errorf("%s imports %s", path, inner)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	for dir, has := range documented {
		if !has {
			t.Errorf("%s has no package comment", dir)
		}
	}
}
