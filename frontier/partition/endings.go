package partition

import (
	"math/bits"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/internal/work"
)

// An ending is what one member of a stop adds to the parts. Its first words are named below. Each
// further one is an open part: the weight still to come, and under that a bit for each of its components.
type ending []int64

const (
	endingHead     = iota // the member's number, and under that the ending's length
	endingLightest        // of the parts that are yet to begin
	endingHeaviest
	endingParts

	endingShift = 16
	endingMask  = 1<<endingShift - 1
)

// firstEnding splits a list of endings.
func firstEnding(list []int64) (first ending, rest []int64) {
	n := list[endingHead] & endingMask
	return list[:n], list[n:]
}

// endings lists the members of the stops that have few, where a search first meets such a stop.
// Members are numbered with those that skip an edge first. Those that fail whatever came before are left out.
type endings struct {
	lists *work.Array[int64]
	of    *work.Array[span] // by stop

	task        *task
	top, bottom int64 // of the ratio
}

type span struct{ from, to int }

func newEndings(j *work.Job, c *course, t *task, few uint32) *endings {
	stops := c.stops.S
	e := &endings{work.NewArray[int64](j, 0), work.NewArray[span](j, len(stops)), t, t.ratio.Num().Int64(), t.ratio.Denom().Int64()}
	// These hold the lists of two levels, which spans points into.
	level, below, spans := work.NewArray[int64](j, 0), work.NewArray[int64](j, 0), work.NewArray[span](j, len(stops))
	defer spans.Free()
	below.Resize(j, endingParts)
	copy(below.S, ending{endingParts, t.high, 0})
	for id := int(c.firsts[len(c.sweep.Steps)]); id < len(stops); id++ {
		spans.S[id] = span{0, endingParts}
	}
	for step := len(c.sweep.Steps) - 1; step >= 0; step-- {
		level.Resize(j, 0)
		for id := c.firsts[step]; id < c.firsts[step+1]; id++ {
			j.Spend(few)
			from, before := len(level.S), uint32(0)
			for _, a := range stops[id].arcs {
				list := below.S[spans.S[a.to].from:spans.S[a.to].to]
				if id > 1 && stops[id].members <= few {
					n := len(level.S)
					level.Resize(j, n+2*len(list)) // An ending gains at most two words.
					level.Resize(j, len(e.extend(level.S[:n], list, &c.sweep.Steps[step].Ends, a, before)))
					before = stops[a.to].members
				} else if n := len(e.lists.S); len(list) > 0 && e.of.S[a.to].to == 0 {
					e.lists.Resize(j, n+len(list))
					e.of.S[a.to] = span{n, n + copy(e.lists.S[n:], list)}
				}
			}
			spans.S[id] = span{from, len(level.S)}
		}
		level, below = below, level
	}
	level.Free()
	below.Free()
	return e
}

// extend appends some endings as they are before an arc, with their numbers raised.
func (es *endings) extend(to, list []int64, ends *[2]frontier.End, a arc, raise uint32) []int64 {
	for len(list) > 0 {
		var e ending
		e, list = firstEnding(list)
		start := len(to)
		to = append(to, e...)
		for closes := a.closes; closes != 0; closes &= closes - 1 {
			to = append(to, int64(closes&-closes))
		}
		e = to[start:]
		if a.from != a.into {
			e[e.partOf(int(a.into))] |= 1 << a.from
		}
		for i := range ends {
			if ends[i].First && e != nil {
				e = es.bringIn(e, &ends[i])
			}
		}
		if e != nil {
			e[endingHead] = e[endingHead]&^endingMask + int64(raise)<<endingShift + int64(len(e))
		}
		to = to[:start+len(e)]
	}
	return to
}

func (e ending) partOf(component int) int {
	i := endingParts
	for e[i]>>component&1 == 0 {
		i++
	}
	return i
}

// bringIn counts a vertex among what is still to come. It returns nil if the ending then breaks a bound.
func (es *endings) bringIn(e ending, end *frontier.End) ending {
	t, i := es.task, e.partOf(end.Slot)
	e[i] += t.weights[end.Vertex]<<endingShift - 1<<end.Slot
	weight := e[i] >> endingShift
	if weight > t.high {
		return nil
	}
	if e[i]&endingMask != 0 {
		return e
	}
	e[i], e[endingLightest], e[endingHeaviest] = e[len(e)-1], min(e[endingLightest], weight), max(e[endingHeaviest], weight)
	if weight < t.low || e[endingLightest]*es.top < e[endingHeaviest]*es.bottom {
		return nil
	}
	return e[:len(e)-1]
}

// subsetSums holds the weight of each set of components, five slots at a time.
type subsetSums [3][32]int64

// add is called for the slots in turn.
func (s *subsetSums) add(slot int, weight int64) {
	sums, half := &s[slot/5], 1<<(slot%5)
	for set := range half {
		sums[(half+set)%32] = sums[set%32] + weight
	}
}

// good returns a bit for each member of a stop that gives all parts a weight within a window and the ratio.
func (es *endings) good(id uint32, open *subsetSums, w window) (members uint64) {
	for list := es.lists.S[es.of.S[id].from:es.of.S[id].to]; len(list) > 0; {
		var end ending
		end, list = firstEnding(list)
		lightest, heaviest := end[endingLightest], end[endingHeaviest]
		for _, part := range end[endingParts:] {
			weight := part>>endingShift + open[0][part&31] + open[1][part>>5&31] + open[2][part>>10&31]
			lightest, heaviest = min(lightest, weight), max(heaviest, weight)
		}
		// The sign is set if any of these is negative.
		if (lightest-w.low)|(w.high-heaviest)|(lightest*es.top-heaviest*es.bottom) >= 0 {
			members |= 1 << (end[endingHead] >> endingShift & 63)
		}
	}
	return members
}

// fitsEndings reports whether a task's weights fit beside a set of components, and times the ratio's terms fit a word.
func (t *task) fitsEndings() bool {
	return bits.Len64(uint64(t.total))+max(t.ratio.Num().BitLen(), endingShift) <= 62
}
