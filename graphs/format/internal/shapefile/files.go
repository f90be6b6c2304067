package shapefile

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/layer"
	"github.com/kuwari/kuwari/internal/access"
	"github.com/kuwari/kuwari/internal/work"
)

// Loose returns the parts that lie beside a .shp, which is already open. They stay open until the job ends.
func Loose(j *work.Job, shpPath string, shp io.Reader) Parts {
	folder, base := filepath.Split(shpPath)
	base = strings.TrimSuffix(strings.TrimSuffix(base, ".gz"), ".bz2")
	stem := strings.TrimSuffix(base, filepath.Ext(base))
	if strings.EqualFold(filepath.Ext(base), ".shx") {
		layer.Failf("it is the index of a shapefile; load %s.shp", stem)
	}
	entries, err := os.ReadDir(filepath.Clean(folder))
	work.Must(err)
	var names []string
	for _, entry := range entries {
		if entry.Type()&^fs.ModeSymlink == 0 {
			names = append(names, entry.Name())
		}
	}
	return func(extension string) io.Reader {
		if extension == ".shp" {
			return shp
		}
		i := layer.FindName(names, stem+extension)
		if i < 0 {
			work.Must(access.Depend(j.Context(), filepath.Join(folder, stem+extension)))
			return nil
		}
		file, err := access.Open(j.Context(), filepath.Join(folder, names[i]))
		work.Must(err)
		return own(j, file)
	}
}

// An owned file is closed when its job ends.
type owned struct{ file io.Closer }

// own returns a reader that obeys the job's limits.
func own(j *work.Job, file io.ReadCloser) io.Reader {
	j.Own(owned{file})
	return bounded.Reader(j.Context(), file)
}

func (o owned) Free() { _ = o.file.Close() } // It was only read.
