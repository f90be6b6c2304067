package plane

import (
	"context"
	"errors"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/plane/internal/median"
	"github.com/kuwari/kuwari/internal/work"
)

// A Class tells how a graph can be drawn in the plane.
type Class string

const (
	// Squaregraph is a connected graph that can be drawn with four sides to each
	// inner face and at least four edges at each inner vertex. A tree is one.
	Squaregraph Class = "squaregraph"
	// Trigraph is a connected graph that can be drawn with three sides to each
	// inner face and at least six edges at each inner vertex, and is not a tree.
	Trigraph Class = "trigraph"
	// Planar is any other graph that can be drawn without crossings.
	Planar Class = "planar"
	// NonPlanar is a graph that cannot.
	NonPlanar Class = "nonplanar"
)

// Classify returns the class of g, in about linear time. It depends on the
// edges alone, and not on coordinates or shapes.
func Classify(ctx context.Context, g *graphs.Graph) (Class, error) {
	var tiling *median.Tiling
	if err := work.Do(ctx, func(job *work.Job) { tiling = median.Tile(job, g) }); err != nil {
		return "", err
	}
	if tiling != nil {
		if tiling.HasTriangles() {
			return Trigraph, nil
		}
		return Squaregraph, nil
	}
	switch _, err := Embed(ctx, g); {
	case errors.Is(err, ErrNonPlanar):
		return NonPlanar, nil
	case err != nil:
		return "", err
	}
	return Planar, nil
}
