package sample

import (
	"math"
	"slices"

	"github.com/kuwari/kuwari/internal/random"
)

// regionTree is what is still open in a partly drawn tree.
//
// As walks on the dual cross edges out, what is left of the region falls into
// bridges, which are in the tree, and blocks, which are still undecided. A block
// is kept as its rim alone, with the weight that hangs from each corner. The
// areas give the weight within any rim, so no inside is ever visited. Only
// blocks that may hold a balanced edge are refined; with exact balance and no
// zero weights, that is the centre alone.
type regionTree struct {
	outline []corner // the rim of the whole region
	rims    []corner // of the open blocks, one after another
	starts  []int
	rim     []corner // of the block in hand
	opening opening

	// opposites has [dual.opposite] of each dart, once the dual has served enough attempts to repay that.
	opposites []int32
	attempts  int

	// tour is the legs that have closed nothing yet. Its weights include the insides of the blocks passed.
	tour []leg
	// place is where each vertex is left in the tour, plus base. That grows, so that old places need no clearing.
	place []uint32
	base  uint32
}

// An opening is the blocks and cuts of a region before any walk, which all attempts with one window share.
type opening struct {
	valid  bool
	window window
	rims   []corner
	starts []int
	cuts   []cut
}

// A leg is a dart on the way around a block, and the weight passed up to its tail.
type leg struct {
	dart, head int32
	passed     int64
}

// A corner is a dart of a rim, seen from outside, and the weight that hangs from its tail.
type corner struct {
	dart, tail int32
	hanging    int64
}

// findCuts offers the region every edge of a uniform tree that could be balanced.
func (d *dual) findCuts(r *region, w window, source *random.Source) {
	d.plantOutside()
	if d.attempts++; d.attempts == manyAttempts {
		d.listOpposites()
	}
	o := &d.opening
	if !o.valid || o.window != w {
		d.rim, d.rims, d.starts = append(d.rim[:0], d.outline...), d.rims[:0], d.starts[:0]
		d.retrace(r, w)
		*o = opening{true, w, append(o.rims[:0], d.rims...), append(o.starts[:0], d.starts...), append(o.cuts[:0], r.cuts...)}
	}
	d.rims, d.starts, r.cuts = append(d.rims[:0], o.rims...), append(d.starts[:0], o.starts...), append(r.cuts[:0], o.cuts...)
	for ; len(d.starts) > 0; d.retrace(r, w) {
		start := d.starts[len(d.starts)-1]
		d.rim = append(d.rim[:0], d.rims[start:]...)
		d.rims, d.starts = d.rims[:start], d.starts[:len(d.starts)-1]
		if len(d.rim) > shortRim {
			d.job.Check()
		}
		d.refine(source)
	}
}

// manyAttempts is the number after which a dual is likely to serve many more.
const manyAttempts = 16

// shortRim is the length up to which a block is refined from all around its rim.
const shortRim = 32

// refine walks from every face on a line across the block in hand, which leaves
// only bridges across that line. Most of those walks are short, so together they
// take about as many steps as the block has faces. Wilson's algorithm is exact
// for any starts, so the line need only be cheap: the longest of a few chords.
func (d *dual) refine(source *random.Source) {
	if len(d.rim) <= shortRim {
		for _, c := range d.rim {
			d.join(d.to[c.dart], source)
		}
		return
	}
	longest, most := d.rim[0].dart, 0
	for spent := 0; spent < len(d.rim); {
		side, faces := d.rim[source.Below(len(d.rim))].dart, 0
		for at := side; !d.inTree(d.to[at]); at = d.opposite(at) {
			faces++
		}
		if spent += 16 + faces; faces > most {
			longest, most = side, faces
		}
	}
	d.queue = d.queue[:0]
	for at := longest; !d.inTree(d.to[at]); at = d.opposite(at) {
		d.queue = append(d.queue, d.to[at])
	}
	for _, face := range d.queue {
		d.join(face, source)
	}
}

// opposite returns the dart by which a chord leaves the face that it enters
// across another. No two darts have the same, so a chord cannot circle for ever.
func (d *dual) opposite(at int32) int32 {
	if int(at) < len(d.opposites) {
		return d.opposites[at]
	}
	f := &d.nodes[d.to[at]]
	if at = d.darts[at].twin + f.degree/2; at >= f.first+f.degree {
		at -= f.degree
	}
	return at
}

func (d *dual) listOpposites() {
	d.opposites = resized(d.job, d.opposites, len(d.darts))
	for i, f := range d.nodes {
		d.pace(i)
		out := f.first + f.degree/2
		for _, in := range d.darts[f.first : f.first+f.degree] {
			d.opposites[in.twin] = out
			if out++; out == f.first+f.degree {
				out = f.first
			}
		}
	}
}

// retrace goes around what the walks have left of the block in hand. That is its old rim, with a detour through each
// face that has joined the tree. Coming back to a vertex closes a bridge or a block, which then hangs from it.
func (d *dual) retrace(r *region, w window) {
	if d.base > math.MaxUint32/2 {
		clear(d.place[:cap(d.place)])
		d.base = 0
	}
	// The tour begins with a leg that only leads to its first vertex.
	d.tour[0], d.place[d.rim[0].tail] = leg{head: d.rim[0].tail}, d.base+1
	darts, n, near := d.darts, uint32(1), w.sieve(r.total)
	var passed int64
	for k := range d.rim {
		first := d.rim[k].dart
		passed += d.rim[k].hanging
		for i := first; ; {
			if at := &darts[i]; at.crossed == d.stamp {
				i = darts[at.twin].next
			} else {
				// A vertex that this tour has not met has a place below the base, which wraps around.
				switch from := d.place[at.head] - d.base; {
				case from-1 >= n:
					d.tour[n] = leg{i, at.head, passed}
					n++
					d.place[at.head] = d.base + n
				case from == n-1:
					if n--; near.passes(passed - d.tour[n].passed) {
						r.offer(d.tour[n].dart, passed-d.tour[n].passed, w)
					}
				default:
					d.tour[n] = leg{i, at.head, passed}
					passed += d.closeBlock(d.tour[from:n+1], r.total, w)
					n = from
				}
				if i == first {
					break
				}
				i = at.next
			}
			if passed += darts[i].home; darts[i].twin == first {
				break
			}
		}
	}
	d.base += uint32(len(d.tour))
}

// closeBlock keeps the block within a loop if it may hold a balanced edge, and returns the weight inside.
func (d *dual) closeBlock(loop []leg, total int64, w window) (inside int64) {
	for _, l := range loop {
		inside += d.darts[l.dart].area
	}
	before := loop[len(loop)-1]
	rest := total - (before.passed - loop[0].passed) - inside
	if rest > max(w.high, total-w.low) {
		return inside // Most blocks are small, and hang far out.
	}
	start := len(d.rims)
	rims := slices.Grow(d.rims, len(loop))[:start+len(loop)]
	rim := rims[start:]
	for i, l := range loop {
		rim[i], before = corner{l.dart, before.head, l.passed - before.passed}, l
	}
	rim[0].hanging = rest
	if d.rims = rims[:start]; canBalance(rim, total-inside, w.high, total-w.low) {
		d.starts, d.rims = append(d.starts, start), rims
	}
	return inside
}

// canBalance reports whether a cut through a block could leave its sides at
// most two weights. The cut parts the rim into two arcs, each of which takes
// all that hangs from it. This is the paper's proposition 3.8.
func canBalance(rim []corner, hanging, most, otherMost int64) bool {
	return hasArc(rim, window{hanging - otherMost, most}) || most != otherMost && hasArc(rim, window{hanging - most, otherMost})
}

// hasArc reports whether some run of corners, perhaps none, has its hanging weight in a window.
func hasArc(rim []corner, w window) bool {
	var sum int64
	for from, to := 0, 0; !w.holds(sum); {
		switch {
		case sum > w.high && from < to:
			sum, from = sum-rim[from].hanging, from+1
		case sum < w.low && to < len(rim):
			sum, to = sum+rim[to].hanging, to+1
		default:
			return false
		}
	}
	return true
}
