package median

import "github.com/kuwari/kuwari/internal/work"

// median returns the vertices that have no neighbour of lower cost, where the
// cost is the weighted distance to the rest. In these classes every such vertex
// has the least cost of all. On a squaregraph this is the majority rule: no
// edge at a median leads into a half-plane with more than half the weight.
func (t *Tiling) median(job *work.Job, weights []int64) []int {
	n := int32(len(t.original))
	job.Reserve(18*int64(n) + 8*int64(t.zips))
	beyond, total := t.weighHalfPlanes(job, weights)

	// The vertices nearer to v than to its parent are beyond both zips of their
	// edge, and those nearer to the parent are beyond neither. So
	//	cost(v) - cost(parent) = total - beyond(one zip) - beyond(the other),
	// where a squaregraph's one zip counts twice. Costs may wrap around, since
	// neighbours differ by at most the total and only such differences are read.
	cost, beaten := make([]int64, n), make([]bool, n)
	for v := int32(1); v < n; v++ {
		job.Tick()
		up := t.first[v]
		zips := t.zipsOf(up)
		cost[v] = cost[t.earlier[up]] + total - beyond[zips[0]] - beyond[zips[len(zips)-1]]
		for _, u := range t.earlier[up:t.first[v+1]] {
			if rise := cost[v] - cost[u]; rise > 0 {
				beaten[v] = true
			} else if rise < 0 {
				beaten[u] = true
			}
		}
	}

	isMedian := make([]bool, n)
	for v, original := range t.original {
		if !beaten[v] {
			isMedian[original] = true
		}
	}
	var set []int
	for v, is := range isMedian {
		if is {
			set = append(set, v)
		}
	}
	return set
}

// weighHalfPlanes returns the weight beyond each zip, seen from the root.
//
// Both sides of a zip are convex, so a shortest path from the root crosses it
// once at most. The far side is thus the disjoint union of the subtrees under
// the zip's tree edges. These do the work of the paper's cones, which overlap.
func (t *Tiling) weighHalfPlanes(job *work.Job, weights []int64) (beyond []int64, total int64) {
	beyond = make([]int64, t.zips)
	subtree := make([]int64, len(t.original))
	for v, original := range t.original {
		subtree[v] = weights[original]
	}
	for v := len(subtree) - 1; v > 0; v-- {
		job.Tick()
		up := t.first[v]
		subtree[t.earlier[up]] += subtree[v]
		for _, zip := range t.zipsOf(up) {
			beyond[zip] += subtree[v]
		}
	}
	return beyond, subtree[0]
}

func (t *Tiling) zipsOf(edge int32) []int32 {
	return t.zipOf[edge*t.zipsPerEdge : (edge+1)*t.zipsPerEdge]
}
