package draw

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/kuwari/kuwari/internal/work"
)

// VoteShares draws a box plot of a party's share in the zones of each rank. Spread
// has the 1st, 25th, 50th, 75th and 99th percentile of each, from 0 to 1.
// Versus, unless it is nil, has the shares of one plan to draw on top.
func VoteShares(ctx context.Context, w io.Writer, party, rival string, spread [][5]float64, versus []float64, options Options) error {
	return render(ctx, w, options, func(p *page) {
		low, high := shareRange(spread, versus)
		tick := roundStep(max(high-low, 0.004) / 5)
		first, last := max(math.Ceil(low/tick)-1, 0), min(math.Floor(high/tick)+1, math.Round(1/tick))
		const left, top = 56.0, 30.0
		width := min(max(plotWidth, 16*float64(len(spread))), 2400)
		height := func(share float64) float64 { return top + plotHeight*(last-share/tick)/(last-first) }

		p.text(xy(0, 6), plain, fmt.Sprintf("share of %s, against %s", shorten(party, 40), shorten(rival, 40)))
		for i := first; i <= last; i++ {
			y := height(i * tick)
			p.line(xy(left, y), xy(left+width, y), pale, 0.7)
			p.text(xy(left-8, y), plain.anchored("end"), number(100*i*tick)+"%")
		}
		if first*tick <= 0.5 && 0.5 <= last*tick {
			p.line(xy(left, height(0.5)), xy(left+width, height(0.5)), grey, 1.2)
		}
		slot := width / float64(len(spread))
		every := 1
		for _, n := range []int{2, 5, 10, 20, 50, 100, len(spread)} {
			if float64(every)*slot < textWidth(strconv.Itoa(len(spread)), textSize)+6 {
				every = n
			}
		}
		for rank, shares := range spread {
			x := left + (float64(rank)+0.5)*slot
			var heights [5]float64
			for i, share := range shares {
				heights[i] = height(share)
			}
			p.boxPlot(x, min(0.66*slot, 64), heights)
			if versus != nil {
				p.planDot(xy(x, height(versus[rank])), min(max(0.22*slot, 1.5), 5.5))
			}
			if (rank+1)%every == 0 {
				p.text(xy(x, top+plotHeight+17), centred, strconv.Itoa(rank+1))
			}
		}
		p.text(xy(left+width/2, top+plotHeight+40), centred, "zones of each plan, sorted by that share")
		p.width, p.height = left+width+10, top+plotHeight+52
		p.explainBoxes(versus != nil)
	})
}

// shareRange checks the shares, and returns the least and the greatest.
func shareRange(spread [][5]float64, versus []float64) (low, high float64) {
	if len(spread) == 0 {
		work.Abort(errors.New("there are no zones, so there is nothing to draw"))
	}
	if versus != nil && len(versus) != len(spread) {
		work.Abort(fmt.Errorf("there are %d shares to compare with %d zones", len(versus), len(spread)))
	}
	all := slices.Clone(versus)
	for rank, shares := range spread {
		if !slices.IsSorted(shares[:]) {
			work.Abort(fmt.Errorf("the percentiles of rank %d do not ascend", rank+1))
		}
		all = append(all, shares[:]...)
	}
	if low, high = slices.Min(all), slices.Max(all); !(low >= 0 && high <= 1) {
		work.Abort(fmt.Errorf("the shares run from %g to %g, and must be from 0 to 1", low, high))
	}
	return low, high
}

const boxPaleness = 0.65

// boxPlot draws whiskers, a box and a median at five heights.
func (p *page) boxPlot(x, width float64, y [5]float64) {
	across := func(y, width, thickness float64) { p.line(xy(x-width/2, y), xy(x+width/2, y), palette[0], thickness) }
	p.line(xy(x, y[0]), xy(x, y[4]), palette[0], 1)
	across(y[0], width/2, 1)
	across(y[4], width/2, 1)
	p.rect(xy(x-width/2, y[3]), width, max(y[1]-y[3], 1), `class="box" `+fill(palette[0].paler(boxPaleness)))
	across(y[2], width, 2)
}

func (p *page) planDot(at point, radius float64) {
	p.printf(`<circle class="versus" cx="%.1f" cy="%.1f" r="%.1f" %s %s/>`, at.X, at.Y, radius, fill(alarm), stroke(white, radius/5))
}

func (p *page) explainBoxes(versus bool) {
	if versus {
		p.explain(func(at point) { p.planDot(at, 5.5) }, "this plan", "")
	}
	p.explain(p.dash(palette[0], 2), "median", "")
	p.explain(p.swatch(palette[0].paler(boxPaleness)), "middle 50% of plans", "")
	p.explain(func(at point) { p.line(xy(at.X, at.Y-8), xy(at.X, at.Y+8), palette[0], 1) }, "middle 98% of plans", "")
}
