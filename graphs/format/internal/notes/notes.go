// Package notes tells the user what a reader changed or left out.
package notes

import (
	"context"
	"fmt"

	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// MostNamed is how many things a message names.
const MostNamed = 10

// List notes what was done to some things of a file, if there are any. The deed
// is a format that takes their count, with the noun for one or for many.
func List(ctx context.Context, path string, names []string, deed, one, many string) {
	if len(names) > 0 {
		work.Note(ctx, "%s: %s: %s", path, fmt.Sprintf(deed, prose.Count(len(names), one, many)), prose.List(names, MostNamed))
	}
}
