package sample

import "github.com/kuwari/kuwari/internal/random"

// regionTree is what is still open in a partly drawn tree.
//
// As walks on the dual cross edges out, what is left of the region falls into
// bridges, which are in the tree, and blocks, which are still undecided. A block
// is kept as its rim alone, with the weight that hangs from each corner. The
// areas give the weight within any rim, so no inside is ever visited. Only
// blocks that may hold a balanced edge are refined; with exact balance and no
// zero weights, that is the centre alone.
type regionTree struct {
	rims   []corner // of the open blocks, one after another
	starts []int
	rim    []corner // of the block in hand
	tour   []corner
	here   int32   // the vertex that the tour has reached
	place  []int32 // of each vertex's corner in the tour, if it has one
}

// A corner is a dart of a rim, seen from outside, and the weight that hangs from its tail.
type corner struct {
	dart, tail int32
	hanging    int64
}

// findCuts offers the region every edge of a uniform tree that could be balanced.
func (d *dual) findCuts(r *region, w window, source *random.Source) {
	d.plantOutside()
	outer := d.nodes[d.outer]
	d.rim, d.rims, d.starts = d.rim[:0], d.rims[:0], d.starts[:0]
	for at := outer.first; at < outer.first+outer.degree; at++ {
		d.rim = append(d.rim, corner{at, d.darts[d.darts[at].twin].head, d.darts[at].home})
	}
	for d.retrace(r, w); len(d.starts) > 0; d.retrace(r, w) {
		start := d.starts[len(d.starts)-1]
		d.rim = append(d.rim[:0], d.rims[start:]...)
		d.rims, d.starts = d.rims[:start], d.starts[:len(d.starts)-1]
		if len(d.rim) > shortRim {
			d.job.Check()
		}
		d.refine(source)
	}
}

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
	f := &d.nodes[d.to[at]]
	if at = d.darts[at].twin + f.degree/2; at >= f.first+f.degree {
		at -= f.degree
	}
	return at
}

// retrace goes around what the walks have left of the block in hand. That is its
// old rim, with a detour through each face that has joined the tree.
func (d *dual) retrace(r *region, w window) {
	d.tour, d.here = d.tour[:0], d.rim[0].tail
	var hanging int64
	for _, old := range d.rim {
		hanging += old.hanging
		if !d.crossed(old.dart) {
			hanging = d.advance(r, w, old.dart, hanging)
			continue
		}
		end := d.darts[old.dart].twin
		for at := d.darts[end].next; ; at = d.darts[at].next {
			if hanging += d.darts[at].home; at == end {
				break
			}
			if d.crossed(at) {
				at = d.darts[at].twin
			} else {
				hanging = d.advance(r, w, at, hanging)
			}
		}
	}
}

// advance takes a dart, and returns the weight that hangs from its head so far.
// Coming back to a vertex closes a bridge or a block, which then hangs from it.
func (d *dual) advance(r *region, w window, at int32, hanging int64) int64 {
	head, tail := d.darts[at].head, d.here
	d.here, d.place[tail] = head, int32(len(d.tour))
	d.tour = append(d.tour, corner{at, tail, hanging})
	from := int(d.place[head])
	if from >= len(d.tour) || d.tour[from].tail != head {
		return 0
	}
	loop := d.tour[from:]
	d.tour = d.tour[:from]
	before := loop[0].hanging
	beyond, inside := -before, int64(0)
	for _, c := range loop {
		beyond, inside = beyond+c.hanging, inside+d.darts[c.dart].area
	}
	if len(loop) == 2 {
		r.offer(loop[0].dart, beyond, w)
	} else if loop[0].hanging = r.total - beyond - inside; canBalance(loop, r.total-inside, w.high, r.total-w.low) {
		d.starts, d.rims = append(d.starts, len(d.rims)), append(d.rims, loop...)
	}
	return before + beyond + inside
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
