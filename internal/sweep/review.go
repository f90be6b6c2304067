package sweep

import (
	"context"
	"fmt"
	"iter"
	"path/filepath"

	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/sweep/ledger"
	"github.com/kuwari/kuwari/internal/work"
)

// changes yields each run with a folder whose script or input is no longer what it read, and the first such file.
func (s *sweep) changes(ctx context.Context) iter.Seq2[*row, string] {
	script, contents := ledger.Hash(s.Code), map[string]string{}
	change := func(r *row) string {
		if r.Script != script {
			return s.Script
		}
		for _, input := range r.Inputs {
			path := input.Path
			if input.Beside {
				path = filepath.Join(filepath.Dir(s.Script), filepath.FromSlash(path))
			}
			if _, known := contents[path]; !known {
				contents[path], _ = ledger.Content(ctx, path) // What cannot be read is not what it was.
			}
			if contents[path] != input.Content {
				return path
			}
		}
		return ""
	}
	return func(yield func(*row, string) bool) {
		for _, r := range s.rows {
			if r.Status == ledger.Waiting || r.Status == ledger.Lost {
				continue
			}
			if file := change(r); file != "" && !yield(r, file) {
				return
			}
		}
	}
}

// review reads the results that are there, and discards those that are to be run again, of which it tells forget.
// A good result may have cost much, so it goes only at the user's word.
func (s *sweep) review(ctx context.Context, forget func(name string)) error {
	if err := s.collect(); err != nil {
		return err
	}
	again, good, file := map[*row]bool{}, 0, ""
	for r, changed := range s.changes(ctx) {
		again[r] = true
		if file == "" || r.Status == ledger.OK && good == 0 {
			file = changed
		}
		if r.Status == ledger.OK {
			good++
		}
	}
	switch {
	case work.Err(ctx) != nil:
		return work.Err(ctx)
	case good > 0 && !s.Redo:
		return fmt.Errorf("%s has changed since %s in %s; add --redo to replace what is out of date, or keep it and choose another --out",
			file, prose.Count(good, "run that ended well", "runs that ended well"), s.Out)
	case len(again) > 0:
		work.Note(ctx, "%s has changed, so %s again", file, prose.Count(len(again), "run is done", "runs are done"))
	}
	for _, r := range s.rows {
		if r.Status == ledger.Waiting {
			continue
		}
		if !again[r] && (r.Status == ledger.OK || !s.Retry) {
			s.kept++
			continue
		}
		if err := s.ledger.Discard(s.ledger.Path(ledger.Folder(r.name))); err != nil {
			return err
		}
		r.take(ledger.Record{Status: ledger.Waiting})
		forget(r.name)
	}
	finished, err := s.ledger.Finished()
	for _, r := range s.rows {
		delete(finished, r.name)
	}
	if len(finished) > 0 {
		work.Note(ctx, "%s also holds %s with other params, which the table leaves out", s.Out, prose.Count(len(finished), "run", "runs"))
	}
	return err
}
