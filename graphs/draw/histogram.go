package draw

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
)

// A Series is a histogram with a name.
type Series struct {
	Name string
	Bars []Bar
}

// A Bar says how often a value occurs.
type Bar struct{ Value, Count *big.Rat }

const (
	plotWidth, plotHeight = 680.0, 380.0
	// mostBars is how many fit across a plot. Past it, neighbouring values share a bar.
	mostBars = 240
)

// Histogram draws counts against values.
func Histogram(ctx context.Context, w io.Writer, bars []Bar, options Options) error {
	return render(ctx, w, options, func(p *page) {
		series := []Series{{Bars: bars}}
		total := series[0].total(p.job)
		// A count may be past the range of a float, so a large one is drawn in units of a power of ten.
		unit, axis := big.NewRat(1, 1), "count"
		if digits := len(exact.Floor(total).String()); digits > 9 {
			power := (digits - 4) / 3 * 3
			unit.SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(power)), nil))
			axis = fmt.Sprintf("count, in units of 1e%d", power)
		}
		p.plot(series, []*big.Rat{unit}, axis, "", options.Mark)
	})
}

// Histograms draws several side by side, each as shares of its own total.
func Histograms(ctx context.Context, w io.Writer, series []Series, options Options) error {
	return render(ctx, w, options, func(p *page) {
		if len(series) == 0 || len(series) > len(palette) {
			work.Abort(fmt.Errorf("a picture takes from 1 to %d histograms, not %d", len(palette), len(series)))
		}
		percents := make([]*big.Rat, len(series))
		for i, s := range series {
			percents[i] = new(big.Rat).Quo(s.total(p.job), big.NewRat(100, 1))
			p.explain(p.swatch(palette[i]), s.Name, "")
		}
		p.plot(series, percents, "share", "%", options.Mark)
	})
}

// total checks the counts and returns their sum, which is above 0.
func (s Series) total(job *work.Job) *big.Rat {
	name, total := "the histogram", new(big.Rat)
	if s.Name != "" {
		name += " " + strconv.Quote(s.Name)
	}
	for i, bar := range s.Bars {
		job.Check()
		if bar.Value == nil || bar.Count == nil {
			work.Abort(fmt.Errorf("bar number %d of %s lacks its value or its count", i+1, name))
		}
		if bar.Count.Sign() < 0 {
			work.Abort(fmt.Errorf("%s has the count %s at %s, and a count cannot be negative", name, exact.Text(bar.Count), exact.Text(bar.Value)))
		}
		total.Add(total, bar.Count)
	}
	if total.Sign() == 0 {
		work.Abort(fmt.Errorf("%s is empty, so there is nothing to draw", name))
	}
	return total
}

// bins are equal ranges of values. The first has its middle at low.
type bins struct {
	low, step float64
	count     int
	pooled    bool // a bin may hold several values
}

// of puts a value on a border in the upper bin, whichever way it was rounded.
func (b bins) of(value float64) int {
	return min(max(int((value-b.low)/b.step+0.5+1e-9), 0), b.count-1)
}

// binsFor gives each value a bin of its own if no more than most are needed.
func binsFor(job *work.Job, series []Series, most int) bins {
	seen, whole := map[float64]bool{}, true
	least, greatest := math.Inf(1), math.Inf(-1)
	for _, s := range series {
		for _, bar := range s.Bars {
			job.Tick()
			value, _ := bar.Value.Float64()
			if math.Abs(value) > 1e100 {
				work.Abort(errors.New("the histogram has a value past 1e100, which is too large to draw"))
			}
			if least, greatest, whole = min(least, value), max(greatest, value), whole && bar.Value.IsInt(); len(seen) <= most {
				seen[value] = true
			}
		}
	}
	span := greatest - least
	if span < 1e-100 {
		return bins{low: least, step: 1, count: 1}
	}
	// Each value must lie in the middle of a bin of its own, or the axis would give it another.
	values := slices.Sorted(maps.Keys(seen))
	for steps := len(values) - 1; steps < most; steps++ {
		step := span / float64(steps)
		fits := true
		for i, value := range values[1:] {
			fits = fits && value-values[i] > step/2 && math.Abs(math.Remainder(value-least, step)) < step/1e6
		}
		if fits {
			return bins{low: least, step: step, count: steps + 1}
		}
	}
	// Whole steps keep as many integers in each bin as in the next.
	b := bins{step: roundStep(2.5 * span / float64(most)), pooled: true}
	if b.low = (math.Floor(least/b.step) + 0.5) * b.step; whole {
		b.low -= 0.5
	}
	b.count = max(int((greatest-b.low)/b.step+0.5+1e-9), 0) + 1
	return b
}

// binsReaching adds empty bins as far as a mark, or if it is too far off makes wider ones.
func binsReaching(job *work.Job, series []Series, b bins, mark *big.Rat) bins {
	value, _ := mark.Float64()
	at := math.Round((value - b.low) / b.step)
	first, last := min(at, 0), max(at, float64(b.count-1))
	if most := mostBars / len(series); last-first >= float64(2*most) {
		return binsFor(job, append(slices.Clip(series), Series{Bars: []Bar{{Value: mark}}}), most)
	}
	b.low, b.count = b.low+first*b.step, int(last-first)+1
	return b
}

// plot draws each series with its counts divided by its unit.
func (p *page) plot(series []Series, units []*big.Rat, axis, suffix string, mark *big.Rat) {
	b := binsFor(p.job, series, mostBars/len(series))
	if mark != nil {
		b = binsReaching(p.job, series, b, mark)
	}
	heights, tallest := make([][]float64, len(series)), 1e-300
	for i, s := range series {
		heights[i] = make([]float64, b.count)
		for _, bar := range s.Bars {
			p.job.Tick()
			value, _ := bar.Value.Float64()
			height, _ := new(big.Rat).Quo(bar.Count, units[i]).Float64()
			heights[i][b.of(value)] += height
		}
		tallest = max(tallest, slices.Max(heights[i]))
	}
	if b.pooled {
		axis += ", in bins " + number(b.step) + " wide"
	}
	tick := roundStep(tallest / 3)
	ticks := math.Ceil(tallest / tick)
	left, base := textWidth(number(ticks*tick)+suffix, textSize)+20, plotHeight+30
	p.text(xy(0, 6), plain, axis)
	for i := 0.0; i <= ticks; i++ {
		y := base - i/ticks*plotHeight
		p.line(xy(left, y), xy(left+plotWidth, y), pale, 0.7)
		p.text(xy(left-8, y), plain.anchored("end"), number(i*tick)+suffix)
	}
	slot := plotWidth / float64(b.count)
	width := min(0.84*slot, 120) / float64(len(series))
	for i := range series {
		for bin, height := range heights[i] {
			if height > 0 {
				x, h := left+(float64(bin)+0.5)*slot+(float64(i)-float64(len(series))/2)*width, max(height/(ticks*tick)*plotHeight, 1)
				p.rect(xy(x, base-h), width, h, `class="bar" `+fill(palette[i]))
			}
		}
	}
	p.valueAxis(b, xy(left, base))
	if mark != nil {
		value, _ := mark.Float64()
		x := left + ((value-b.low)/b.step+0.5)*slot
		p.line(xy(x, base), xy(x, base-plotHeight), alarm, 2)
		p.explain(p.dash(alarm, 2), number(value), "")
	}
	p.width, p.height = left+plotWidth+10, base+28
}

func (p *page) valueAxis(b bins, origin point) {
	p.line(origin, xy(origin.X+plotWidth, origin.Y), ink, 1)
	span := float64(b.count) * b.step
	start, step := b.low-b.step/2, roundStep(max(span/8, b.step))
	first, free := math.Ceil(start/step)*step, 0.0
	if !b.pooled && b.count <= 24 {
		first, step = b.low, b.step
	}
	for i := 0.0; i <= 24 && first+i*step-start <= span; i++ {
		value := first + i*step
		if math.Abs(value) < step/1e6 {
			value = 0
		}
		x, name := origin.X+(value-start)/span*plotWidth, strconv.FormatFloat(value, 'g', 12, 64)
		if half := textWidth(name, textSize) / 2; x-half >= free {
			p.line(xy(x, origin.Y), xy(x, origin.Y+5), ink, 1)
			p.text(xy(x, origin.Y+17), centred, name)
			free = x + half + 10
		}
	}
}
