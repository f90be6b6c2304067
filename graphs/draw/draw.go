// Package draw writes pictures of graphs, plans, histograms and layered
// diagrams as SVG.
//
// A map places a vertex at its shape or at its x and y, and shrinks longitudes
// to suit the latitude. A graph without coordinates is laid out from its edges,
// up to 2,000 vertices. Each picture is one file that needs no other, and on
// one machine the same input gives the same bytes. A picture is made whole
// before any of it is written.
package draw

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/plane"
	"github.com/kuwari/kuwari/internal/work"
)

// Options adjust a picture. The zero value is a picture without a title.
type Options struct {
	// Title stands above the picture, and Credit, which names the source of the data, below it.
	Title, Credit string
	// Weight is what the legend of [Plan] sums, named as for [graphs.Graph.Weights].
	// By default it is the population, or the vertices if the graph has none.
	Weight string
	// Cuts of the map's graph are drawn as curves across their edges. They need no coordinates.
	Cuts []plane.Cut
	// Area, unless it is nil, crops a map.
	Area *Area
	// Shelter crops the map of a plan to one zone, and pales the others. It is the
	// name of the zone, or that of its shelter in the vertex column "shelter".
	Shelter string
	// HideClosed leaves the [graphs.Graph.ClosedEdges] unmarked.
	HideClosed bool
	// Mark, unless it is nil, is a value to point out on a histogram.
	Mark *big.Rat
}

// render runs paint on a new page that is no map, and writes the page unless paint aborts the job.
func render(ctx context.Context, w io.Writer, options Options, paint func(*page)) error {
	if options.Area != nil || options.Shelter != "" {
		return errors.New("only a map can be cropped by Options.Area or Options.Shelter, and this picture is none")
	}
	return renderPage(ctx, w, options, paint)
}

func renderPage(ctx context.Context, w io.Writer, options Options, paint func(*page)) error {
	return work.Do(ctx, func(job *work.Job) {
		p := newPage(job)
		paint(p)
		job.Check()
		work.Must(p.write(w, options))
	})
}

// renderMap is render for a map of g. The plan is nil unless the map shows one.
func renderMap(ctx context.Context, w io.Writer, g *graphs.Graph, plan *graphs.Plan, options Options, paint func(*sheet)) error {
	return renderPage(ctx, w, options, func(p *page) {
		s := newSheet(p, survey(p.job, g, options), plan, options)
		s.bent = s.bent && len(options.Cuts) == 0 // Curves are laid across straight edges.
		s.framed(func() {
			paint(s)
			s.cutCurves(options.Cuts)
		})
		s.explainClosures()
		s.scaleBar()
	})
}

// checkShares aborts the job unless there are n shares, each from 0 to 1.
func (p *page) checkShares(shares []*big.Rat, n int, of string) {
	if len(shares) != n {
		work.Abort(fmt.Errorf("there are %d shares for %d %s", len(shares), n, of))
	}
	for i, share := range shares {
		if p.job.Tick(); share == nil || share.Sign() < 0 || share.Num().Cmp(share.Denom()) > 0 {
			work.Abort(fmt.Errorf("share number %d is %v, and must be from 0 to 1", i+1, share))
		}
	}
}

// reaches compares shares exactly, since among 1e30 plans a float cannot tell nearly all from all.
func reaches(share, least *big.Rat) bool { return share.Cmp(least) >= 0 }

func percent(n int64) *big.Rat { return big.NewRat(n, 100) }
