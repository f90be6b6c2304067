package shapefile

import (
	"archive/zip"
	"bytes"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/expansion"
	"github.com/kuwari/kuwari/graphs/format/internal/layer"
	"github.com/kuwari/kuwari/internal/prose"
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
			return nil
		}
		file, err := os.Open(filepath.Join(folder, names[i]))
		work.Must(err)
		return own(j, file)
	}
}

// Zipped returns the parts of the one shapefile in an archive, in whatever folder it is.
func Zipped(j *work.Job, data []byte) Parts {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if archive == nil { // Unsafe names do no harm, since nothing is unpacked to a disk.
		layer.Failf("the zip archive is damaged or cut short: %w", err)
	}
	budget := expansion.NewBudget(int64(len(data)))
	var files []*zip.File
	var names, shapefiles []string
	for _, file := range archive.File {
		name := strings.ReplaceAll(file.Name, `\`, "/")
		if strings.HasSuffix(name, "/") || strings.HasPrefix(path.Base(name), ".") || strings.Contains("/"+name, "/__MACOSX/") {
			continue
		}
		files, names = append(files, file), append(names, name)
		if strings.EqualFold(path.Ext(name), ".shp") {
			shapefiles = append(shapefiles, name)
		}
	}
	switch {
	case len(names) == 0:
		layer.Failf("the zip archive is empty")
	case len(shapefiles) == 0:
		layer.Failf("the zip archive has no .shp; it holds %s; unpack it and load one of those", prose.Quoted(names, 10))
	case len(shapefiles) > 1:
		layer.Failf("the zip archive holds the shapefiles %s; unpack it and load one .shp", prose.Quoted(shapefiles, 10))
	}
	stem := strings.TrimSuffix(shapefiles[0], path.Ext(shapefiles[0]))
	return func(extension string) io.Reader {
		i := layer.FindName(names, stem+extension)
		if i < 0 {
			return nil
		}
		const encrypted = 1
		if files[i].Flags&encrypted != 0 {
			layer.Failf("%s has a password; unpack the archive and load the .shp", names[i])
		}
		file, err := files[i].Open()
		if err != nil {
			layer.Failf("%s: %w; unpack the archive and load the .shp", names[i], err)
		}
		return budget.Unpacked(own(j, file))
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
