package sample

import (
	"bufio"
	"context"
	"io"
	"math"
	"strconv"

	"github.com/kuwari/kuwari/graphs/internal/score"
	"github.com/kuwari/kuwari/internal/work"
)

// WriteScores writes CSV with a row for each plan: its number from 1 as in
// [Ensemble.WriteJSONL], its chain from 1, and each [Score] that has its data, to twelve decimals.
func (e *Ensemble) WriteScores(ctx context.Context, to io.Writer, s Scoring) error {
	scorer, err := e.scorer(ctx, s)
	if err != nil {
		return err
	}
	w, o, columns := bufio.NewWriterSize(to, 1<<16), e.options, len(scorer.Kinds)
	line := []byte("sample,chain")
	for _, k := range scorer.Kinds {
		line = append(append(line, ','), k.String()...)
	}
	return work.Do(ctx, func(j *work.Job) {
		orAbort(w.Write(append(line, '\n')))
		chains, cards := make([]chain, o.Chains), make([]*score.Card, o.Chains)
		j.Each(o.Chains, func(_, i int) {
			chains[i] = e.begin(j, i)
			cards[i] = scorer.Watch(chains[i].State)
		})
		// The chains advance together, by as many steps as a small buffer holds.
		batch := max(min(o.Steps/100, (1<<13)/o.Chains), 1)
		values, period := make([]float64, o.Chains*batch*columns), chains[0].MovesPerCheck()
		row := func(i, step int) []float64 { return values[(i*batch+step)*columns:][:columns] }
		for done := 0; done < o.Steps; done += batch {
			steps := min(batch, o.Steps-done)
			j.Each(o.Chains, func(_, i int) {
				for step := range steps {
					if step%period == 0 {
						j.Check()
					}
					chains[i].step()
					chains[i].observe(chains[i].Digest)
					for column, k := range scorer.Kinds {
						row(i, step)[column] = cards[i].Float(k)
					}
				}
			})
			for n := range steps * o.Chains {
				line = append(strconv.AppendInt(line[:0], int64(done*o.Chains+n+1), 10), ',')
				line = strconv.AppendInt(line, int64(n%o.Chains+1), 10)
				for _, x := range row(n%o.Chains, n/o.Chains) {
					line = appendScore(append(line, ','), x)
				}
				line = append(line, '\n')
				orAbort(w.Write(line))
			}
			e.report(j, (done+steps)*o.Chains)
		}
		work.Must(w.Flush())
		var met score.Conventions
		for i, card := range cards {
			e.review(chains[i])
			met |= card.Met
		}
		met.Note(ctx)
		e.noteStall(ctx)
	})
}

func appendScore(line []byte, x float64) []byte {
	if math.Abs(x) < 1000 {
		x = math.Round(x*1e12) / 1e12
	}
	if math.Abs(x) < 1e15 && x == math.Trunc(x) {
		return strconv.AppendInt(line, int64(x), 10)
	}
	return strconv.AppendFloat(line, x, 'f', -1, 64)
}
