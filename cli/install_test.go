package cli_test

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/testkit/command"
)

const module = "github.com/kuwari/kuwari"

func TestInstallFromAClone(t *testing.T) {
	bin := t.TempDir()
	command.Go(t, "..", []string{"GOBIN=" + bin}, "install", "-buildvcs=false", ".")
	runsEveryExample(t, filepath.Join(bin, "kuwari"))
}

// The module is packed into a folder that serves as a proxy, and its dependencies come from Go's cache.
func TestInstallFromAModule(t *testing.T) {
	testkit.Slow(t)
	const version = "v0.0.1"
	proxy, bin := command.Folder(t, map[string]string{
		module + "/@v/list":                 version,
		module + "/@v/" + version + ".info": `{"Version": "` + version + `"}`,
		module + "/@v/" + version + ".mod":  string(brute.Must(os.ReadFile("../go.mod"))),
		module + "/@v/" + version + ".zip":  packModule(t, module+"@"+version+"/"),
	}), t.TempDir()
	asURL := func(dir string) string { return "file:///" + strings.TrimPrefix(filepath.ToSlash(dir), "/") }
	cache := filepath.Join(command.Go(t, "..", nil, "env", "GOMODCACHE"), "cache", "download")
	command.Go(t, bin, []string{
		"GOBIN=" + bin, "GOPROXY=" + asURL(proxy) + "," + asURL(cache), "GOSUMDB=off", "GOMODCACHE=" + t.TempDir(), "GOFLAGS=-modcacherw",
	}, "install", "-gcflags=github.com/...=-N -l", "-gcflags=golang.org/...=-N -l", module+"@"+version) // That compiles sooner.
	installed := filepath.Join(bin, "kuwari")
	if said := brute.Must(exec.CommandContext(t.Context(), installed, "--version").Output()); string(said) != "kuwari "+version+"\n" {
		t.Errorf("--version says %q", said)
	}
	runsExample(t, installed, "shelter-sites.kw") // It needs data that the module must have packed.
}

func packModule(t *testing.T, prefix string) string {
	t.Helper()
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	err := fs.WalkDir(os.DirFS(".."), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err == nil && entry.IsDir() && (path == ".git" || entry.Name() == "node_modules"):
			return fs.SkipDir
		case err != nil || !entry.Type().IsRegular():
			return err
		}
		_, err = brute.Must(archive.Create(prefix + path)).Write(brute.Must(os.ReadFile(filepath.Join("..", path))))
		return err
	})
	if err != nil || archive.Close() != nil {
		t.Fatal("cannot pack the module:", err)
	}
	return packed.String()
}

func runsEveryExample(t *testing.T, installed string) {
	t.Helper()
	scripts := brute.Must(filepath.Glob("../examples/*.kw"))
	if len(scripts) == 0 {
		t.Fatal("there are no examples")
	}
	for _, script := range scripts {
		t.Run(filepath.Base(script), func(t *testing.T) { runsExample(t, installed, filepath.Base(script)) })
	}
}

func runsExample(t *testing.T, installed, script string) {
	t.Helper()
	dir := t.TempDir()
	for _, args := range [][]string{{"example", strings.TrimSuffix(script, ".kw")}, {"run", script}} {
		cmd := exec.CommandContext(t.Context(), installed, args...)
		cmd.Dir = dir
		if output, err := cmd.CombinedOutput(); err != nil || len(output) == 0 {
			t.Fatalf("kuwari %v: %v\n%s", args, err, output)
		}
	}
}
