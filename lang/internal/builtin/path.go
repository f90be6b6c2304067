package builtin

import (
	"path/filepath"

	"github.com/kuwari/kuwari/internal/access"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

// pathArg returns an argument that names a file, once the script is known to be
// allowed that use of it, or "" if it was not given. It is the only way to a
// parameter called path, which [arg] refuses. The libraries check the files
// that they find beside that one.
func pathArg(c *eval.Call, name string, mode access.Mode) string {
	if !given(c, name) {
		return ""
	}
	path := must(access.Locate(c.Context, mode, as[string](c, name, c.Arg(name))))
	if mode == access.Read {
		return readable(c, path)
	}
	if access.IsShared(c.Context, path) {
		work.Note(c.Context, "%s: %s is outside the run's own folder, so other runs may write it too", c.Pos, path)
	}
	return allowed(c, mode, path)
}

// readable returns a path that is about to be read, if it may be.
func readable(c *eval.Call, path string) string {
	work.Must(access.Depend(c.Context, allowed(c, access.Read, path)))
	return path
}

// pathBesideScript is [pathArg] for a path that starts in the script's folder.
func pathBesideScript(c *eval.Call, name string) string {
	path := as[string](c, name, c.Arg(name))
	if !filepath.IsAbs(path) {
		path = filepath.Join(c.Pos.Source.Dir, path)
		access.Beside(c.Context, path)
	}
	return allowed(c, access.Read, filepath.Clean(path))
}

func allowed(c *eval.Call, mode access.Mode, path string) string {
	work.Must(access.Check(c.Context, mode, path))
	return path
}
