// Package ledger is the folder of a sweep: which runs it has, and what came of each.
//
// A run works in a hidden folder, which takes its place under runs by one rename once all of it is on disk.
// So a result is whole or absent, and of two attempts at a run the first to finish is the one that counts.
package ledger

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/kuwari/kuwari/internal/atomicfile"
)

// version is that of the folder's format.
const version = 1

// The files of a sweep's folder, and of a run's.
const (
	TableFile    = "results.csv"
	ManifestFile = "sweep.json"
	StdoutFile   = "stdout.txt"
	StderrFile   = "stderr.txt"
	recordFile   = "run.info"
	runsFolder   = "runs"
	hiddenFolder = ".sweep"
)

// A Ledger is the path of a sweep's folder.
type Ledger string

// A Manifest lists the runs of the latest command.
type Manifest struct {
	Version int   `json:"kuwari_sweep"`
	Runs    []Run `json:"runs"`
}

// Path returns the path of a file of the sweep.
func (l Ledger) Path(names ...string) string {
	return filepath.Join(append([]string{string(l)}, names...)...)
}

// Hidden returns a path for work in progress, which holds no result.
func (l Ledger) Hidden(names ...string) string {
	return l.Path(append([]string{hiddenFolder}, names...)...)
}

// Folder returns the folder of a run of some name, within the sweep's.
func Folder(name string) string { return filepath.Join(runsFolder, name) }

// RecordPath returns the file that says how a run ended.
func (l Ledger) RecordPath(name string) string { return l.Path(Folder(name), recordFile) }

// Claim makes the folder if need be, and keeps other commands out of it until release is called.
func (l Ledger) Claim() (release func(), err error) {
	if _, err := l.Manifest(); errors.Is(err, fs.ErrNotExist) {
		for _, name := range []string{TableFile, runsFolder} {
			if _, err := os.Lstat(l.Path(name)); err == nil {
				return nil, fmt.Errorf("%s is not from a sweep, and would be overwritten; choose another folder", l.Path(name))
			}
		}
	} else if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(l.Hidden(), 0o777); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(l.Hidden("lock"), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	release = func() { _ = file.Close() } // It holds nothing but the lock.
	if locked := tryLock(file); !locked {
		release()
		return nil, fmt.Errorf("another kuwari sweep is at work in %s", l)
	}
	return release, nil
}

// Manifest reads the list of runs.
func (l Ledger) Manifest() (m Manifest, err error) {
	path := l.Path(ManifestFile)
	switch err := ReadJSON(path, &m); {
	case m.Version > version:
		return m, fmt.Errorf("%s is of version %d, and needs a newer kuwari", path, m.Version)
	case err != nil:
		return m, err
	case m.Version < 1:
		return m, fmt.Errorf("%s is not from a sweep", path)
	}
	return m, nil
}

// List replaces the list of runs. The results of others stay.
func (l Ledger) List(runs []Run) error {
	if err := WriteJSON(l.Path(ManifestFile), Manifest{version, runs}); err != nil {
		return err
	}
	return os.MkdirAll(l.Path(runsFolder), 0o777)
}

// Finished returns the names of the runs that have a folder.
func (l Ledger) Finished() (map[string]bool, error) {
	entries, err := os.ReadDir(l.Path(runsFolder))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	names := make(map[string]bool, len(entries))
	for _, entry := range entries {
		names[entry.Name()] = true
	}
	return names, err
}

// Record reads how a run that has a folder ended.
func (l Ledger) Record(run Run) (r Record, err error) {
	name := run.Name()
	err = ReadJSON(l.RecordPath(name), &r)
	if err == nil && (!r.Params.equal(run) || !r.Status.isFinal()) {
		err = fmt.Errorf("%s is not the record of this run", l.RecordPath(name))
	}
	if err != nil {
		return r, fmt.Errorf("%w; remove the folder %s to run it again", err, l.Path(Folder(name)))
	}
	return r, nil
}

// Begin returns a new folder for an attempt at a run. Commit takes a folder within it.
func (l Ledger) Begin() (string, error) {
	folder := l.Hidden("attempts", rand.Text())
	return folder, os.MkdirAll(folder, 0o777)
}

// Commit makes a folder, whose files are on disk, that of a run. If the run has one already, that stays, and its record is returned.
func (l Ledger) Commit(folder string, r Record) (Record, error) {
	if err := WriteJSON(filepath.Join(folder, recordFile), r); err != nil {
		return r, err
	}
	if err := os.Rename(folder, l.Path(Folder(r.Params.Name()))); err != nil {
		if first, missing := l.Record(r.Params); missing == nil {
			return first, nil
		}
		return r, err
	}
	if runs, err := os.Open(l.Path(runsFolder)); err == nil {
		_ = runs.Sync() // Where this fails, a power cut can at worst make the run missing.
		_ = runs.Close()
	}
	return r, nil
}

// Discard removes a folder of the sweep, if it is there. It takes its name away first, so that no part of it is ever seen alone.
func (l Ledger) Discard(folder string) error {
	const prefix = "discarded-"
	if err := os.Rename(folder, l.Hidden(prefix+rand.Text())); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	l.RemoveHidden(prefix)
	return nil
}

// RemoveHidden removes the work in progress whose name starts with a prefix, as far as it can.
func (l Ledger) RemoveHidden(prefix string) {
	entries, _ := os.ReadDir(l.Hidden()) // What stays is only litter.
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, prefix) {
			_ = os.RemoveAll(l.Hidden(name))
		}
	}
}

// ReadJSON reads a file into a value.
func ReadJSON[T any](path string, into *T) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(data, into); err != nil {
		return fmt.Errorf("%s is damaged: %w", path, err)
	}
	return nil
}

// WriteJSON writes a whole file or none.
func WriteJSON[T any](path string, value T) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		return encoder.Encode(value)
	})
}
