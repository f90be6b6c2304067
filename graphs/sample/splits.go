package sample

import (
	"slices"

	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/work"
)

// A census finds the counties of a set of vertices that has two sides.
type census struct {
	*zoning.Regions
	onSide  [][2]int32 // by county: its vertices on each side
	present []int32
}

func newCensus(j *work.Job, counties *zoning.Regions) *census {
	return &census{Regions: counties, onSide: resized[[2]int32](j, nil, len(counties.Names))}
}

func (c *census) take(vertices []int32, side []bool) {
	for _, county := range c.present {
		c.onSide[county] = [2]int32{}
	}
	c.present = c.present[:0]
	for i, v := range vertices {
		county := c.Of[v]
		if c.onSide[county] == [2]int32{} {
			c.present = append(c.present, county)
		}
		if side[i] {
			c.onSide[county][1]++
		} else {
			c.onSide[county][0]++
		}
	}
}

// parted reports whether a county lies on both sides.
func (c *census) parted(county int32) bool { return c.onSide[county][0] > 0 && c.onSide[county][1] > 0 }

// keepsLimit reports whether the plan would keep the limit, if the sides of some vertices were their
// zones. Those must be all that two zones have of their counties.
func (c *census) keepsLimit(now *zoning.Splits, vertices []int32, side []bool) bool {
	c.take(vertices, side)
	splits := now.Count
	for _, county := range c.present {
		// A county that also lies in a third zone is split whatever these two do.
		if inside := c.onSide[county]; inside[0]+inside[1] == c.Size[county] {
			if now.IsSplit(county) {
				splits--
			}
			if c.parted(county) {
				splits++
			}
		}
	}
	return splits <= c.MaxSplits
}

// keepFreeCuts drops the cuts of a nested tree that run through a county which is still whole.
func (r *region) keepFreeCuts(countyOf []int32, isSplit func(county int32) bool) {
	r.cuts = slices.DeleteFunc(r.cuts, func(c cut) bool {
		return !r.borders.crosses[r.nodes[c.at].exit] && !isSplit(countyOf[r.vertices[c.at]])
	})
}
