package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/internal/testkit/brute"
)

const module = "github.com/kuwari/kuwari"

// goTool runs the go command, with some more variables in its environment.
func goTool(t *testing.T, dir string, env []string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), env...)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("go %v: %v\n%s", args, err, &stderr)
	}
	return strings.TrimSpace(string(output))
}

func TestInstallFromAClone(t *testing.T) {
	bin := t.TempDir()
	goTool(t, ".", []string{"GOBIN=" + bin}, "install", "-buildvcs=false", ".")
	runsEveryExample(t, filepath.Join(bin, "kuwari"))
}

// The module is packed into a folder that serves as a proxy, and its dependencies come from Go's cache.
func TestInstallFromAModule(t *testing.T) {
	const version = "v0.0.1"
	proxy, bin := folder(t, map[string]string{
		module + "/@v/list":                 version,
		module + "/@v/" + version + ".info": `{"Version": "` + version + `"}`,
		module + "/@v/" + version + ".mod":  string(brute.Must(os.ReadFile("go.mod"))),
		module + "/@v/" + version + ".zip":  packModule(t, module+"@"+version+"/"),
	}), t.TempDir()
	asURL := func(dir string) string { return "file:///" + strings.TrimPrefix(filepath.ToSlash(dir), "/") }
	cache := filepath.Join(goTool(t, ".", nil, "env", "GOMODCACHE"), "cache", "download")
	goTool(t, bin, []string{
		"GOBIN=" + bin, "GOPROXY=" + asURL(proxy) + "," + asURL(cache), "GOSUMDB=off", "GOMODCACHE=" + t.TempDir(), "GOFLAGS=-modcacherw",
	}, "install", module+"@"+version)
	installed := filepath.Join(bin, "kuwari")
	if said := brute.Must(exec.CommandContext(t.Context(), installed, "--version").Output()); string(said) != "kuwari "+version+"\n" {
		t.Errorf("--version says %q", said)
	}
	runsEveryExample(t, installed)
}

func packModule(t *testing.T, prefix string) string {
	t.Helper()
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err == nil && entry.IsDir() && path == ".git":
			return fs.SkipDir
		case err != nil || !entry.Type().IsRegular():
			return err
		}
		_, err = brute.Must(archive.Create(prefix + filepath.ToSlash(path))).Write(brute.Must(os.ReadFile(path)))
		return err
	})
	if err != nil || archive.Close() != nil {
		t.Fatal("cannot pack the module:", err)
	}
	return packed.String()
}

func runsEveryExample(t *testing.T, installed string) {
	t.Helper()
	scripts := brute.Must(filepath.Glob("examples/*.kw"))
	if len(scripts) == 0 {
		t.Fatal("there are no examples")
	}
	for _, script := range scripts {
		script = filepath.Base(script)
		t.Run(script, func(t *testing.T) {
			dir := t.TempDir()
			for _, args := range [][]string{{"example", strings.TrimSuffix(script, ".kw")}, {"run", script}} {
				cmd := exec.CommandContext(t.Context(), installed, args...)
				cmd.Dir = dir
				if output, err := cmd.CombinedOutput(); err != nil || len(output) == 0 {
					t.Fatalf("kuwari %v: %v\n%s", args, err, output)
				}
			}
		})
	}
}
