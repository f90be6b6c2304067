package frontier

import (
	"context"
	"errors"
	"slices"

	"github.com/kuwari/kuwari/frontier/internal/door"
	"github.com/kuwari/kuwari/frontier/internal/runs"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// Within returns the members that are also in f. No state is ever made that f does not lead to.
// A nil f changes nothing.
func (d *Definition) Within(ctx context.Context, f *zdd.Family) (*Definition, error) {
	if f == nil {
		return d, nil
	}
	if d.universe == nil || f.Universe() == nil {
		return nil, errors.New("a family can lie within another only if both have a universe")
	}
	narrowed := *d
	err := work.Do(ctx, func(j *work.Job) {
		follower := runs.Follow(j, door.Root(f), d.universe, d.layout)
		narrowed.identity += follower.Hash(j)
		narrowed.fences = append(slices.Clip(d.fences), fence{follower, follower.Logs(j)})
		if follower.Start == dd.Empty {
			narrowed.spec = nil
		}
	})
	if err != nil {
		return nil, err
	}
	return &narrowed, nil
}

// A fence is the spec of the members of a family that is already built. Its state is a node.
type fence struct {
	*runs.Follower
	logs []float32
}

func (f fence) Root() State { return State{uint64(f.Start)} }

func (f fence) Child(s State, step int, branch Branch) bool {
	s[0] = uint64(f.Next(dd.Ref(s[0]), step, int(branch)))
	return s[0] != uint64(dd.Empty)
}

// grade sorts the nodes by the size of their families. Whether a large one leaves the spec more members is for a sketch to learn.
func (f fence) grade(s State) uint64 { return uint64(f.logs[s[0]]) }
