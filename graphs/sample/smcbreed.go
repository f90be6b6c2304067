package sample

import (
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/portable"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
)

const (
	// fewestParticles is the least population, since a very small one is biased and may die out.
	fewestParticles = 100
	// A generation may draw treesAtFirst trees, and treesPerChild more for each child that it has found.
	treesAtFirst  = 50000
	treesPerChild = 5000
	// treesPerTask is how many trees one stream of random numbers draws.
	treesPerTask = 32
	// treesPerRound bounds the list of tasks.
	treesPerRound = 1 << 22
)

// A population is one generation of particles, which all have the same number of zones.
type population struct {
	*territory
	job       *work.Job
	size      int // that a generation should reach
	seed      uint64
	streams   uint64         // used so far
	source    *random.Source // for what is not done in parallel
	splitters []*splitter    // by thread

	lightness lightness // of the borders in the trees being drawn
	trial     bool      // whether children are only being counted

	generation int
	particles  []*particle
	upTo       []float64 // the sum of the weights up to each particle, inclusive
	// effective is the least effective size, by their weights, of the generations so far.
	effective   float64
	trees, born int // of all generations
}

func newPopulation(j *work.Job, t *territory, plans int, seed uint64) *population {
	p := &population{territory: t, job: j, size: max(plans, fewestParticles), seed: seed, streams: 1, source: random.New(seed, 0)}
	p.splitters, p.effective = make([]*splitter, j.Threads()), float64(p.size)
	whole := &particle{rest: newVertexSet(len(t.balance.Of))}
	for v := range t.balance.Of {
		whole.rest.add(int32(v))
	}
	p.particles, p.upTo = []*particle{whole}, []float64{1}
	return p
}

func (p *population) reserve(particles int) {
	p.job.Reserve(mem.Bytes[particle](particles) + mem.Bytes[uint64](particles*(4+len(p.particles[0].rest))))
}

// breed replaces the particles by children with one more zone.
//
// Each particle gets trees in proportion to its weight. A tree that gives no
// child is simply lost, and not drawn again for the same parent, so a parent that
// is hard to split leaves as few children as it should.
func (p *population) breed() {
	p.reserve(p.size)
	cost := 1
	if p.lightness != uniform {
		cost = min(1+len(p.countyOf)/200, 20) // Such a tree is drawn whole, by slower walks.
	}
	var children []*particle
	trees, refused := 0, p.refused()
	for len(children) < p.size {
		round := p.size
		if trees > 0 {
			// A little more than the rate so far asks for, unless that rests on few children.
			round = int(min(float64(p.size-len(children)+4)*float64(trees)/float64(len(children)+1)*1.02, 3*float64(trees))) + 1
			round = min(round, (treesAtFirst+treesPerChild*len(children))/cost-trees)
		}
		if round = min(round, treesPerRound); round <= 0 {
			break
		}
		children, trees = p.round(round, children), trees+round
	}
	if len(children) == 0 {
		work.Abort(p.extinct(trees, p.refused()-refused))
	}
	if p.generation == 0 {
		for i, child := range children {
			child.ancestor = int32(i)
		}
	}
	p.particles, p.generation, p.trees, p.born = children, p.generation+1, p.trees+trees, p.born+len(children)
	p.weigh()
}

// round shares out so many trees among the particles, and appends the children that they give.
func (p *population) round(trees int, children []*particle) []*particle {
	broods := make([][]*particle, (trees+treesPerTask-1)/treesPerTask)
	offset := p.source.Float()
	var found atomic.Int64
	found.Store(int64(len(children)))
	p.job.Each(len(broods), func(thread, task int) {
		if p.splitters[thread] == nil {
			p.splitters[thread] = p.newSplitter(p.job)
		}
		p.reserve(treesPerTask)
		s, source := p.splitters[thread], random.New(p.seed, p.streams+uint64(task))
		for i := task * treesPerTask; i < min((task+1)*treesPerTask, trees); i++ {
			child := s.split(p.at(i, trees, offset), p.lightness, source)
			if child == nil {
				continue
			}
			if p.lightness != uniform && !p.trial {
				child.logWeight += s.logCorrection(p.lightness)
			}
			broods[task] = append(broods[task], child)
		}
		if done := int(found.Add(int64(len(broods[task])))); thread == 0 {
			p.job.Report(work.Progress{Task: "sampling", Unit: "split", Done: p.generation*p.size + min(done, p.size), Total: (p.zones - 1) * p.size})
		}
	})
	p.streams += uint64(len(broods))
	for _, brood := range broods {
		children = append(children, brood...)
	}
	return children
}

// at returns the particle under one of n evenly spaced points along the sum of the weights.
func (p *population) at(i, n int, offset float64) *particle {
	last := len(p.upTo) - 1
	found, _ := slices.BinarySearch(p.upTo[:last], (float64(i)+offset)/float64(n)*p.upTo[last])
	return p.particles[found]
}

func (p *population) weigh() {
	most := p.particles[0].logWeight
	for _, child := range p.particles {
		most = max(most, child.logWeight)
	}
	p.upTo = resized(p.job, p.upTo, len(p.particles))
	var sum, squares float64
	for i, child := range p.particles {
		p.job.Tick()
		weight := portable.Exp(child.logWeight - most)
		sum, squares = sum+weight, squares+float64(weight*weight)
		p.upTo[i] = sum
	}
	p.effective = min(p.effective, sum*sum/squares)
}

// draw returns so many particles by their weights, in a random order.
func (p *population) draw(n int) []*particle {
	drawn, offset := resized[*particle](p.job, nil, n), p.source.Float()
	for i := range drawn {
		p.job.Tick()
		other := p.source.Below(i + 1)
		drawn[i] = drawn[other]
		drawn[other] = p.at(i, n, offset)
	}
	return drawn
}

// refused returns how many balanced cuts so far have split too many regions.
func (p *population) refused() (cuts int) {
	for _, s := range p.splitters {
		if s != nil {
			cuts += s.refused
		}
	}
	return cuts
}

func (p *population) extinct(trees, refused int) error {
	place, more := "the map", ""
	if p.generation > 0 {
		place, more = fmt.Sprintf("what %s had left of the map", prose.Count(p.generation, "zone", "zones")), ", or too few for this number of plans"
	}
	if refused > 0 {
		return fmt.Errorf("%d spanning trees of %s had balanced cuts, but those split more than %s: there may be no such plan%s; raise the limit on splits, or tolerance",
			trees, place, prose.Count(p.regions.MaxSplits, "region", "regions"), more)
	}
	return fmt.Errorf("%d spanning trees of %s had no cut into zones of %v: there may be no such plan%s; a larger tolerance allows more", trees, place, p.balance, more)
}
