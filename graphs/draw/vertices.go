package draw

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/big"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// Vertices draws some vertices of g, given by their numbers, over the rest. Where there are shapes, it fills theirs.
func Vertices(ctx context.Context, w io.Writer, g *graphs.Graph, vertices []int, options Options) error {
	return renderMap(ctx, w, g, nil, options, func(s *sheet) {
		checkVertices(g, vertices)
		s.vertexGroups("Set", []vertexGroup{{"chosen vertices", palette[0], 1, vertices}})
	})
}

// VertexShares draws how often each vertex is chosen: shares[v] is the share of some sets that hold it.
func VertexShares(ctx context.Context, w io.Writer, g *graphs.Graph, shares []*big.Rat, options Options) error {
	return renderMap(ctx, w, g, nil, options, func(s *sheet) {
		s.checkShares(shares, g.NumVertices(), "vertices")
		groups := make([]vertexGroup, len(cutGrades))
		for i, grade := range cutGrades {
			groups[i] = vertexGroup{name: grade.name, colour: grade.colour, size: 0.52 + 0.08*float64(i)}
		}
		groups[len(groups)-1].name = inEveryMember
		for v, share := range shares {
			s.job.Tick()
			group := &groups[cutGradeOf(share)]
			group.vertices = append(group.vertices, v)
		}
		s.vertexGroups(sharesOfMembers, groups[1:])
	})
}

const (
	sharesOfMembers = "Share of members that hold it"
	inEveryMember   = "in every member"
)

func checkVertices(g *graphs.Graph, vertices []int) {
	for _, v := range vertices {
		if v < 0 || v >= g.NumVertices() {
			work.Abort(fmt.Errorf("the %v has no vertex with the number %d", g, v))
		}
	}
}

// A vertexGroup is some vertices that look alike.
type vertexGroup struct {
	name     string
	colour   colour
	size     float64 // as a share of the largest dot
	vertices []int
}

// vertexGroups draws the map pale, and the groups over it. It names their vertices if they are few.
func (s *sheet) vertexGroups(heading string, groups []vertexGroup) {
	var shown []int
	counts := make([]int, len(groups))
	for i, group := range groups {
		for _, v := range group.vertices {
			if s.job.Tick(); s.shows(s.at[v]) {
				shown, counts[i] = append(shown, v), counts[i]+1
			}
		}
	}
	// A few sites must stand out in a city, and many must not run together.
	size := min(max(0.22*math.Sqrt(s.width*s.height/float64(len(shown)+1)), 2), 16)
	s.backdrop()
	s.heading(s.inSight(heading), "")
	for i, group := range groups {
		var marks path
		for _, v := range group.vertices {
			if s.shaped {
				s.addShape(&marks, v)
			} else {
				s.add(&marks, s.at[v])
			}
		}
		if s.shaped {
			s.path(&marks, "chosen", area(group.colour, white, s.hairline()))
			s.explain(s.swatch(group.colour), group.name, number(float64(counts[i])))
		} else {
			s.path(&marks, "chosen", pen(group.colour, size*group.size))
			s.explain(func(at point) { s.line(at, at, group.colour, 14*group.size) }, group.name, number(float64(counts[i])))
		}
	}
	rest, most := pale, mostNamed
	if s.shaped {
		rest, most = faint, mostListed // Labels would hide the colours.
	}
	s.explain(s.swatch(rest), "the others", number(float64(s.inView-len(shown))))
	s.closures()
	if len(shown) <= most {
		s.nameVertices(shown, size)
	}
	s.streetNames()
}

// backdrop draws the units, or else the streets with their junctions.
func (s *sheet) backdrop() {
	if s.shaped {
		s.units()
		return
	}
	var edges, dots path
	for e := range s.graph.NumEdges() {
		s.add(&edges, s.course(e)...)
	}
	for _, p := range s.at {
		s.add(&dots, p)
	}
	s.path(&edges, "edges", pen(pale, max(s.thickness()/2.5, 0.6)))
	s.path(&dots, "vertices", pen(pale, 1.8*s.thickness()))
}

// nameVertices labels some vertices, whose dots have a size, by their shelters' names or else their ids.
func (s *sheet) nameVertices(vertices []int, size float64) {
	ways, gap := beside, 0.0
	if !s.shaped {
		ways, gap = aslant, size/2+2
		for _, v := range vertices {
			s.taken = append(s.taken, boxAround(s.at[v], size, size))
		}
	}
	for _, v := range vertices {
		s.label(s.at[v], ways, gap, small.anchored("middle"), shorten(shelterName(s.graph, v), 20))
	}
}

// addVertexSets gives a page the chosen vertices, or the shares of all.
func (x *explorer) addVertexSets() {
	checkVertices(x.graph, x.scene.ChosenVertices)
	x.ChosenVertices = x.scene.ChosenVertices
	if x.scene.VertexShares == nil {
		return
	}
	if x.scene.EdgeShares != nil || x.scene.Shares != nil {
		work.Abort(fmt.Errorf("a page shows one kind of shares, and this scene of a %v has several", x.graph))
	}
	(&page{job: x.job}).checkShares(x.scene.VertexShares, x.graph.NumVertices(), "vertices")
	x.SharesOf, x.VertexShares, x.GradeOf = sharesOfMembers, []optional{}, []int{}
	for _, grade := range cutGrades {
		x.Grades = append(x.Grades, pageGrade{Name: grade.name, Colour: grade.colour.String()})
	}
	x.Grades[len(x.Grades)-1].Name = inEveryMember
	for _, share := range x.scene.VertexShares {
		x.job.Spend(16)
		x.VertexShares, x.GradeOf = append(x.VertexShares, shareOf(share)), append(x.GradeOf, cutGradeOf(share))
	}
}
