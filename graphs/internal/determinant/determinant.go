// Package determinant counts spanning trees exactly, by Kirchhoff's theorem.
//
// The Laplacian is eliminated in an order that keeps it sparse, modulo enough
// primes for the Chinese remainder theorem to give the whole number.
package determinant

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/kuwari/kuwari/internal/work"
)

// SpanningTrees counts those of a connected graph, given by its sorted lists of neighbours.
func SpanningTrees(j *work.Job, links [][]int32) *big.Int {
	// Each tree gives every vertex but one a way out, which bounds their number.
	bound := 2.0
	for _, neighbours := range links {
		bound += math.Log2(float64(max(len(neighbours), 1)))
	}
	e := plan(j, links)
	count, modulus := new(big.Int), big.NewInt(1)
	for candidate := uint64(1<<62 - 1); float64(modulus.BitLen()) < bound; {
		primes := make([]uint64, min(j.Threads(), 1+len(links)/64))
		for i := range primes {
			for primes[i] = candidate; !new(big.Int).SetUint64(primes[i]).ProbablyPrime(0); {
				primes[i] -= 2
			}
			candidate = primes[i] - 2
		}
		residues := make([]uint64, len(primes))
		j.Each(len(primes), func(_, i int) { residues[i] = e.determinant(j, primes[i]) })
		for i, residue := range residues {
			if residue != 0 { // Else the prime divides a pivot, and tells nothing.
				p, step := new(big.Int).SetUint64(primes[i]), new(big.Int).SetUint64(residue)
				step.Sub(step, count).Mul(step, new(big.Int).ModInverse(modulus, p)).Mod(step, p)
				count.Add(count, step.Mul(step, modulus))
				modulus.Mul(modulus, p)
			}
		}
	}
	return count
}

// An elimination is an order of the vertices, with the later neighbours that each has when its turn comes.
type elimination struct {
	links [][]int32
	order []int32
	later [][]int32
	start []int // of each vertex's entries among all
	size  int
}

// plan always takes a vertex of least degree next.
func plan(j *work.Job, links [][]int32) *elimination {
	e := &elimination{links: links, later: slices.Clone(links), start: make([]int, len(links))}
	done, byDegree := make([]bool, len(links)), make([][]int32, len(links))
	for v, neighbours := range links {
		byDegree[len(neighbours)] = append(byDegree[len(neighbours)], int32(v))
	}
	for degree := 0; len(e.order) < len(links); {
		last := len(byDegree[degree]) - 1
		if last < 0 {
			degree++
			continue
		}
		v := byDegree[degree][last]
		if byDegree[degree] = byDegree[degree][:last]; done[v] || len(e.later[v]) != degree {
			continue
		}
		done[v], e.order, e.start[v], e.size = true, append(e.order, v), e.size, e.size+degree
		for _, w := range e.later[v] {
			j.Tick()
			merged := slices.Concat(e.later[w], e.later[v])
			slices.Sort(merged)
			e.later[w] = slices.DeleteFunc(slices.Compact(merged), func(u int32) bool { return u == v || u == w })
			byDegree[len(e.later[w])] = append(byDegree[len(e.later[w])], w)
		}
		j.Check()
		degree = max(degree-1, 0)
	}
	return e
}

// determinant returns the count modulo a prime, or 0 if a pivot vanishes.
//
// The entries are conductances. Removing a vertex joins each two of its
// neighbours by the product of theirs over the sum of all, and that sum is the pivot.
func (e *elimination) determinant(j *work.Job, p uint64) uint64 {
	mul := func(a, b uint64) uint64 {
		high, low := bits.Mul64(a, b)
		_, rest := bits.Div64(high, low, p)
		return rest
	}
	add := func(a, b uint64) uint64 { return min(a+b, a+b-p) }
	j.Reserve(8 * int64(e.size+len(e.links)))
	entries, row := make([]uint64, e.size), make([]uint64, len(e.links))
	for v, later := range e.later {
		j.Check()
		for i, w := range later {
			if _, linked := slices.BinarySearch(e.links[v], w); linked {
				entries[e.start[v]+i] = 1
			}
		}
	}
	product := uint64(1)
	for _, v := range e.order[:max(len(e.order)-1, 0)] {
		j.Check()
		var pivot uint64
		for i, w := range e.later[v] {
			row[w] = entries[e.start[v]+i]
			pivot = add(pivot, row[w])
		}
		if product = mul(product, pivot); product == 0 {
			return 0
		}
		inverse := uint64(1)
		for power, base := p-2, pivot; power > 0; power, base = power/2, mul(base, base) {
			if power%2 == 1 {
				inverse = mul(inverse, base)
			}
		}
		for _, w := range e.later[v] {
			factor, theirs := mul(row[w], inverse), entries[e.start[w]:]
			for i, u := range e.later[w] {
				if row[u] != 0 {
					theirs[i] = add(theirs[i], mul(factor, row[u]))
				}
			}
		}
		for _, w := range e.later[v] {
			row[w] = 0
		}
	}
	return product
}
