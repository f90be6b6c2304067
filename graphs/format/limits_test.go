package format_test

import (
	"context"
	"errors"
	"io"
	"sync/atomic"
	"testing"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/work"
)

// A countdown is a context that is cancelled at a certain check.
type countdown struct {
	context.Context
	cancel context.CancelFunc
	left   atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

// checkCancellation cancels some work at each of its checks in turn.
func checkCancellation(t *testing.T, do func(context.Context) error) {
	t.Helper()
	for checks := int64(0); ; checks += 1 + checks/64 {
		ctx := new(countdown)
		ctx.Context, ctx.cancel = context.WithCancel(t.Context())
		ctx.left.Store(checks)
		err := do(ctx)
		if ctx.cancel(); err == nil && ctx.left.Load() >= 0 && checks > 0 {
			return
		}
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("after %d checks: got %v; want a cancellation", checks, err)
		}
	}
}

func TestReadersObeyTheLimits(t *testing.T) {
	for name, c := range map[string]struct {
		content string
		read    readFunc
	}{
		"table":     {"from,to,length\r\ncaf\xe9,b,1", loadPlainly},
		"workbook":  {xlsx("a", vertexSheet, "b", edgeSheet), loadPlainly},
		"XML":       {zipped(extract(street(1, 1, 2))), loadPlainly},
		"PBF":       {pbfFile("DenseNodes", deflated(pbfBlock)), loadPlainly},
		"Overpass":  {overpassSample, loadPlainly},
		"GraphML":   {osmnxFile, loadPlainly},
		"NetworkX":  {adjacencyJSON, loadPlainly},
		"GeoJSON":   {twoUnits, loadPlainly},
		"TopoJSON":  {twoArcUnits, loadPlainly},
		"shapefile": {archiveOf(twoShapes()), loadPlainly},
		"attach":    {"id,n\n01,1", attachPlainly},
		"place":     {pointFeatures, placePlainly},
		"share": {mixedFeatures, func(ctx context.Context, path string) (*graphs.Graph, error) {
			return format.Place(ctx, threeJunctions(), path, format.Options{Outside: "skip", Spread: true})
		}},
		"cover": {mixedFeatures, func(ctx context.Context, path string) (*graphs.Graph, error) {
			_, err := format.EdgesIn(ctx, threeJunctions(), path, format.Options{})
			return nil, err
		}},
	} {
		t.Run(name, func(t *testing.T) {
			writeFiles(t, files{"map": c.content})
			read := func(ctx context.Context) error {
				_, err := c.read(ctx, "map")
				return err
			}
			checkCancellation(t, read)
			if err := read(work.With(t.Context(), work.Limits{Memory: 1})); !errors.Is(err, work.ErrLimit) {
				t.Errorf("got %v; want a limit", err)
			}
		})
	}
}

type fullDisk struct{}

var errFull = errors.New("the disk is full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestWritersStop(t *testing.T) {
	plan := graphs.PlanOfEdges(threeJunctions(), []int{0})
	for name, write := range map[string]func(context.Context, io.Writer, *graphs.Plan) error{
		"CSV": format.WritePlanCSV, "JSON": format.WritePlanJSON, "GeoJSON": format.WritePlanGeoJSON,
		"NetworkX": func(ctx context.Context, w io.Writer, p *graphs.Plan) error {
			return format.WriteNetworkX(ctx, w, p.Graph())
		},
	} {
		t.Run(name, func(t *testing.T) {
			checkCancellation(t, func(ctx context.Context) error { return write(ctx, io.Discard, plan) })
			if err := write(t.Context(), fullDisk{}, plan); !errors.Is(err, errFull) {
				t.Errorf("got %v; want %v", err, errFull)
			}
		})
	}
}
