package priced

import (
	"bufio"
	"fmt"
	"io"
	"math/big"
	"strconv"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// WriteLP writes the problem in the LP format of CPLEX. The problem must hold all its options.
//
// Vertices are named by their numbers, since the format allows few characters
// in a name. Comments give the ids, escaped to printable ASCII.
func (p *Problem) WriteLP(j *work.Job, to io.Writer) {
	w := &lpWriter{Writer: bufio.NewWriterSize(to, 1<<16), job: j}
	w.line(`\ An evacuation plan. xV_S is 1 if vertex number V goes to the shelter on vertex number S.`)
	w.line(`\ overS is the people past the room of that shelter.`)
	for v := range p.Options {
		w.line(`\ vertex %d is %s`, v, strconv.QuoteToASCII(fmt.Sprintf("%.40s", p.Graph.ID(v))))
	}
	w.line("Minimize")
	w.word(" cost:")
	catchments := p.catchments()
	p.writeCosts(j, w, catchments)
	w.line("")
	w.line("Subject To")
	for v, options := range p.Options {
		w.word(" one%d:", v)
		for _, o := range options {
			w.word(" + %s", p.variable(v, o.Shelter))
		}
		w.line(" = 1")
		for _, o := range options {
			if len(o.Parents) > 0 {
				w.word(" way%d_%d: %s", v, p.Shelters[o.Shelter].Vertex, p.variable(v, o.Shelter))
				for _, arc := range o.Parents {
					w.word(" - %s", p.variable(int(arc.To), o.Shelter))
				}
				w.line(" <= 0")
			}
		}
	}
	for s, shelter := range p.Shelters {
		w.word(" room%d:", shelter.Vertex)
		for _, v := range catchments[s] {
			if weight := p.Weights.Of[v]; weight > 0 {
				w.word(" + %s %s", decimal(p.Weights.Exact(weight)), p.variable(v, s))
			}
		}
		w.line(" - over%d <= %s", shelter.Vertex, decimal(p.Weights.Exact(p.Rooms[s])))
	}
	w.line("Binary")
	for v, options := range p.Options {
		for _, o := range options {
			w.word(" %s", p.variable(v, o.Shelter))
		}
	}
	w.line("")
	w.line("End")
	work.Must(w.Flush())
}

// catchments returns, for each shelter, the vertices that may go there.
func (p *Problem) catchments() [][]int {
	catchments := make([][]int, len(p.Shelters))
	for v, options := range p.Options {
		for _, o := range options {
			catchments[o.Shelter] = append(catchments[o.Shelter], v)
		}
	}
	return catchments
}

func (p *Problem) writeCosts(j *work.Job, w *lpWriter, catchments [][]int) {
	walk, risky := p.NewWalk(), p.Risks != nil && p.Terms.RiskCost.Sign() > 0
	for s, shelter := range p.Shelters {
		walk.Reach(j, shelter.Vertex, catchments[s], func(v int, distance graphs.Distance) {
			cost := p.Metric.Exact(distance)
			if risky {
				cost.Add(cost, product(p.Terms.RiskCost, walk.Risk(v)))
			}
			cost.Mul(cost, p.Weights.Exact(p.Weights.Of[v]))
			if cost.Sign() > 0 {
				w.word(" + %s %s", decimal(cost), p.variable(v, s))
			}
		})
		w.word(" + %s over%d", decimal(p.Terms.OverflowCost), shelter.Vertex)
	}
}

func (p *Problem) variable(v, shelter int) string {
	return "x" + strconv.Itoa(v) + "_" + strconv.Itoa(p.Shelters[shelter].Vertex)
}

// decimal writes the float that is nearest to a number, which is all that a solver would keep.
func decimal(x *big.Rat) string {
	f := rough(x)
	switch {
	case f > 1e300:
		work.Abort(fmt.Errorf("the model has a number of %d digits, which no solver can hold", len(x.FloatString(0))))
	case x.IsInt() && f < 1e15:
		return x.RatString()
	}
	return strconv.FormatFloat(f, 'g', -1, 64)
}

// An lpWriter breaks long lines between words, since some solvers read no more than 255 characters of one.
type lpWriter struct {
	*bufio.Writer
	job    *work.Job
	column int
}

func (w *lpWriter) word(format string, args ...any) {
	w.job.Spend(4)
	if w.column > 100 {
		fmt.Fprint(w, "\n ")
		w.column = 0
	}
	n, err := fmt.Fprintf(w, format, args...)
	work.Must(err)
	w.column += n
}

func (w *lpWriter) line(format string, args ...any) {
	w.word(format+"\n", args...)
	w.column = 0
}
