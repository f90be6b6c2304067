package draw

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/chart"
	"github.com/kuwari/kuwari/internal/work"
)

// The layout of a handout, in pixels at 96 to the inch.
const (
	paperSize     = `width="210mm" height="297mm" viewBox="0 0 793.7 1122.5"`
	paperMargin   = 45.0
	headHeight    = 104.0
	handoutWidth  = 704.0 // of the map
	handoutHeight = 740.0
	footTop       = handoutHeight + 14
)

// The colours of a handout, which differ in darkness too, for printers without colour.
const (
	wayColour    colour = 0x00558c
	zoneColour   colour = 0xbfe0f5
	streetColour colour = 0xb4b8bd
	starColour   colour = 0xffc933
)

// A handout is the page of one shelter. Its focus is that shelter's zone.
type handout struct {
	*sheet
	atlas   *atlas
	shelter graphs.Shelter
}

func (a *atlas) handout(job *work.Job, zone int) handout {
	h := handout{&sheet{page: newPage(job), terrain: a.terrain, cropped: true, focus: zone}, a, a.shelters[zone]}
	legs := a.ways(job, zone)
	passed := []int{h.shelter.Vertex}
	for _, leg := range legs {
		passed = append(passed, leg.from)
	}
	box := a.surroundings(job, passed, fmt.Sprintf("the zone %q", a.plan.Zones()[zone].Name))
	h.width, h.height = handoutWidth, handoutHeight
	scale := a.scaleFor(box, h.width, h.height)
	h.aim(box, scale)
	h.framed(func() { h.paint(legs) })
	h.head()
	h.foot()
	a.locator.draw(h, boxAround(box.Centre(), h.width/scale/a.shrink(box), h.height/scale))
	if h.scaleBar(); h.metres == 0 && a.stride > 0 {
		length := roundStep(a.stride / scale * h.width / 4)
		h.bar(length*scale/a.stride, "a length of about "+number(length))
	}
	return h
}

func (h handout) write(w io.Writer) error {
	h.job.Check()
	return h.writeFile(w, shelterName(h.graph, h.shelter.Vertex), paperSize, xy(paperMargin, paperMargin+headHeight))
}

func (h handout) paint(legs []leg) {
	thickness := min(max(h.spacing/18, 0.8), 2.4)
	h.ground(thickness)
	var widths [4]path
	for _, leg := range legs {
		share := float64(leg.served) / float64(len(h.atlas.vertices[h.focus]))
		h.add(&widths[min(int(math.Sqrt(share)*float64(len(widths))), len(widths)-1)], h.course(leg.edge)...)
	}
	for i := range widths {
		h.path(&widths[i], "way", pen(wayColour, thickness*(0.9+0.35*float64(i))))
	}
	h.closures()
	at := h.at[h.shelter.Vertex]
	h.taken = append(h.taken, boxAround(at, 26, 26))
	h.northArrow()
	h.otherShelters()
	h.streetNames()
	h.arrows(legs, 2.5+1.3*thickness)
	if chart.Known(at) {
		h.star(at, 14)
	}
}

// ground draws the zone, and all streets over it.
func (h handout) ground(thickness float64) {
	var zone, streets path
	h.units()
	for _, v := range h.atlas.vertices[h.focus] {
		if h.addShape(&zone, v); h.shaped {
			continue
		}
		h.add(&zone, h.at[v])
		for _, arc := range h.graph.Arcs(v) {
			h.add(&zone, firstHalf(h.leaving(v, int(arc.Edge)))...)
		}
	}
	look := pen(zoneColour, 8*thickness)
	if h.shaped {
		look = area(zoneColour, white, h.hairline())
	}
	h.path(&zone, "zone", look)
	for e := range h.graph.NumEdges() {
		h.job.Tick()
		if !h.misses(e) {
			h.add(&streets, h.course(e)...)
		}
	}
	h.path(&streets, "edges", pen(streetColour, 0.8*thickness))
}

func (h handout) otherShelters() {
	for zone, shelter := range h.atlas.shelters {
		if at := h.at[shelter.Vertex]; zone != h.focus && h.shows(at) {
			h.dot(at, 3.5, white)
			h.taken = append(h.taken, boxAround(at, 8, 8))
		}
	}
}

// arrows points the way on the legs that have room, those that serve the most first.
func (h handout) arrows(legs []leg, size float64) {
	var heads path
	for _, leg := range slices.SortedStableFunc(slices.Values(legs), func(a, b leg) int { return b.served - a.served }) {
		line := h.leaving(leg.from, leg.edge)
		if h.job.Tick(); !(lengthOf(line) >= 2.5*size) { // It is NaN where an end has no place.
			continue
		}
		half := firstHalf(line)
		from, at := half[len(half)-2], half[len(half)-1]
		if from != at && h.isFree(boxAround(at, size/2, size/2)) {
			heads.addArrow(from, at, size)
			h.taken = append(h.taken, boxAround(at, 7*size, 7*size))
		}
	}
	h.path(&heads, "arrows", area(wayColour, white, 0.6))
}

// addArrow appends the head of an arrow at a point, facing away from another.
func (p *path) addArrow(from, at point, size float64) {
	dx, dy := (at.X-from.X)*size/distance(from, at), (at.Y-from.Y)*size/distance(from, at)
	p.trace([]point{xy(at.X+1.3*dx, at.Y+1.3*dy), xy(at.X-dx+dy, at.Y-dy-dx), xy(at.X-dx-dy, at.Y-dy+dx)}, true)
}

func (h handout) star(at point, radius float64) {
	corners := make([]point, 10)
	for i := range corners {
		sin, cos := math.Sincos(float64(i) * math.Pi / 5)
		reach := radius * (1 - 0.55*float64(i%2))
		corners[i] = xy(at.X+reach*sin, at.Y-reach*cos)
	}
	var star path
	star.trace(corners, true)
	h.path(&star, "star", area(starColour, ink, radius/10))
}

// northArrow draws one, unless the places are made up.
func (h handout) northArrow() {
	if h.laidOut {
		return
	}
	at := xy(h.width-24, 32)
	h.taken = append(h.taken, boxAround(at, 30, 48))
	h.rect(xy(at.X-13, at.Y-23), 26, 46, `rx="4" fill="#ffffff" fill-opacity="0.88"`)
	h.text(xy(at.X, at.Y-13), style{textSize, "middle", ink, true}, "N")
	h.printf(`<path class="north" d="M%.1f %.1fl7 22l-7-6l-7 6z" %s/>`, at.X, at.Y-4, fill(ink))
}

// head writes the title, the shelter's name and its figures above the map.
func (h handout) head() {
	h.text(xy(0, 7-headHeight), style{14, "start", grey, false}, wrap(h.atlas.options.Title, 14, h.width, 1)[0])
	name, look := shelterName(h.graph, h.shelter.Vertex), style{26, "start", ink, true}
	const boldness = 1.1 // how much wider bold letters are
	if boldness*textWidth(name, look.size) > h.width {
		look.size = 17
	}
	lines := wrap(name, boldness*look.size, h.width, 2)
	for i, line := range lines {
		h.text(xy(0, -60+22*(float64(i)-float64(len(lines)-1)/2)), look, line)
	}
	load, capacity := h.atlas.loads[h.focus], h.shelter.Capacity
	figures := fmt.Sprintf("Load %s · Capacity %s", amount(load), amount(capacity))
	look = style{15, "start", ink, false}
	if load.Cmp(capacity) > 0 {
		figures, look.colour = figures+" · Over capacity", alarm
	}
	h.text(xy(0, -19), look, figures)
	h.text(xy(h.width, -19), small.anchored("end"), "id "+shorten(h.graph.ID(h.shelter.Vertex), 24))
}

// foot writes the legend and the credit below the map.
func (h handout) foot() {
	h.explain(func(at point) { h.star(at, 9) }, "your shelter", "")
	h.explain(h.swatch(zoneColour), "its zone", "")
	h.explain(func(at point) {
		var head path
		head.addArrow(xy(at.X-1, at.Y), at, 4.5)
		h.dash(wayColour, 2.5)(at)
		h.path(&head, "symbol", fill(wayColour))
	}, "the way to it", "")
	if len(h.atlas.shelters) > 1 {
		h.explain(func(at point) { h.dot(at, 3.5, white) }, "other shelters", "")
	}
	h.explainClosures()
	h.printf(`<g class="legend">`)
	for i, e := range h.legend {
		at := xy(paperMargin/2+10+190*float64(i/3), footTop+48+24*float64(i%3))
		e.symbol(at)
		h.text(xy(at.X+20, at.Y), plain, e.name)
	}
	h.printf(`</g>`)
	for i, line := range wrap(h.atlas.options.Credit, 10, h.width, 2) {
		h.text(xy(0, footTop+locatorHeight+16+13*float64(i)), style{10, "start", grey, false}, line)
	}
}

// wrap breaks a text into at least one line and at most so many, at spaces if it can. What does not fit becomes "…".
func wrap(text string, size, width float64, most int) (lines []string) {
	for {
		end, used := len(text), 0.0
		for i, r := range text {
			if used += textWidth(string(r), size); used > width-size {
				end = i
				break
			}
		}
		if end == len(text) {
			return append(lines, text)
		}
		if len(lines) == most-1 {
			return append(lines, text[:end]+"…")
		}
		if space := strings.LastIndexByte(text[:end], ' '); space > end/2 {
			end = space
		}
		lines, text = append(lines, text[:end]), strings.TrimSpace(text[end:])
	}
}
