package draw

import (
	"context"
	"fmt"
	"io"
	"math/big"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// Network is [Graph] for a digraph or a multigraph. An arc has an arrowhead, and links that would
// hide each other are bowed apart. On a crowded map, two opposite arcs are one line without a head.
func Network(ctx context.Context, w io.Writer, n graphs.Network, options Options) error {
	return renderNetwork(ctx, w, n, options, func(s *linkSheet) {
		s.background(grey.paler(0.3))
		s.vertices()
	})
}

// Links is [Edges] for a digraph or a multigraph.
func Links(ctx context.Context, w io.Writer, n graphs.Network, links []int, options Options) error {
	return renderNetwork(ctx, w, n, options, func(s *linkSheet) {
		for _, link := range links {
			if link < 0 || link >= n.NumLinks() {
				work.Abort(fmt.Errorf("the %v has no link with the number %d", n, link))
			}
		}
		s.background(pale)
		shown := s.strokes(links, "chosen", palette[0], s.thickness(), n.Directed())
		s.explain(s.dash(palette[0], 4), "chosen "+s.nouns(), number(float64(shown)))
		s.vertices()
	})
}

// LinkShares draws how often each link is used: shares[i] is the share of some members that hold link i.
func LinkShares(ctx context.Context, w io.Writer, n graphs.Network, shares []*big.Rat, options Options) error {
	return renderNetwork(ctx, w, n, options, func(s *linkSheet) {
		s.checkShares(shares, n.NumLinks(), s.nouns())
		s.units()
		var graded [len(cutGrades)][]int
		for link, share := range shares {
			s.job.Tick()
			grade := cutGradeOf(share)
			graded[grade] = append(graded[grade], link)
		}
		s.heading("Members that hold it", "")
		for i, grade := range cutGrades {
			boldness := 0.3 + 0.15*float64(i)
			s.strokes(graded[i], "share", grade.colour, boldness*s.thickness(), n.Directed() && (i > 0 || s.isRoomy()))
			if i == len(cutGrades)-1 {
				grade.name = "all"
			}
			s.explain(s.dash(grade.colour, 4*boldness), grade.name, "")
		}
		s.heading(s.inSight("Graph"), "")
		s.vertices()
	})
}

// A linkSheet is a map of the simple graph beneath a network, on which the links are drawn in place of its edges.
type linkSheet struct {
	*sheet
	links  graphs.Network
	lines  [][]point // of each link, from U to V
	twoWay []bool    // whether an arc has an opposite one along the same course
}

func renderNetwork(ctx context.Context, w io.Writer, n graphs.Network, options Options, paint func(*linkSheet)) error {
	return renderPage(ctx, w, options, func(p *page) {
		t := survey(p.job, n.Simple(), options)
		for link := 0; t.bent && link < n.NumLinks(); link++ {
			for _, bend := range n.Bends(link) {
				p.job.Tick()
				t.whole.Add(t.unwrap(bend))
			}
		}
		s := &linkSheet{sheet: newSheet(p, t, nil, options), links: n}
		s.layLinks()
		s.framed(func() { paint(s) })
		s.scaleBar()
	})
}

func (s *linkSheet) nouns() string {
	if s.links.Directed() {
		return "arcs"
	}
	return "edges"
}

// isRoomy reports whether every arc has room for a line and a head of its own.
func (s *linkSheet) isRoomy() bool { return s.inView <= mostNamed }

// background draws the shapes and every link.
func (s *linkSheet) background(c colour) {
	s.units()
	s.heading(s.inSight("Graph"), "")
	var single, paired []int
	for link := range s.lines {
		if s.twoWay[link] && !s.isRoomy() {
			paired = append(paired, link)
		} else {
			single = append(single, link)
		}
	}
	thickness, name := max(s.thickness()/2.5, 0.3), s.nouns()
	if len(paired) > 0 {
		shown := s.strokes(paired, "two-way", c.paler(0.4), thickness, false)
		s.explain(s.dash(c.paler(0.4), 1.5), "arcs that have one back", number(float64(shown)))
		name = "one-way arcs"
	}
	shown := s.strokes(single, "edges", c, thickness, s.links.Directed())
	s.explain(s.dash(c, 1.5), name, number(float64(shown)))
}

// strokes draws some links alike, and returns how many are in view.
func (s *linkSheet) strokes(links []int, class string, c colour, thickness float64, headed bool) (shown int) {
	var lines, heads path
	for _, link := range links {
		s.job.Tick()
		if s.add(&lines, s.lines[link]...) || !s.cropped {
			shown++
		}
		if !headed {
			continue
		}
		if head := arrowhead(s.lines[link], 3+s.thickness()+2*thickness); head != nil && s.shows(head[0]) {
			heads.spill()
			heads.trace(head, true)
		}
	}
	s.path(&lines, class, pen(c, thickness))
	s.path(&heads, "arrowheads", fill(c))
	return shown
}
