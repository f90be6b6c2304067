package median

// chains are paths of items that grow by joining their ends, each join in
// constant time. The entry of a path's end is its other end.
type chains []int32

func newChains(n int) chains {
	c := make(chains, n)
	for i := range c {
		c[i] = int32(i)
	}
	return c
}

// join links two ends, and reports whether that closed a path into a ring.
func (c chains) join(x, y int32) (closed bool) {
	a, b := c[x], c[y]
	c[a], c[b] = b, a
	return a == y
}

// namedChains are chains that can tell at last which of them each item is in.
type namedChains struct {
	ends chains
	// lesser is the least item of the chain at both its ends. Elsewhere it is an
	// item of the chain, below the item itself unless that is the least.
	lesser []int32
}

func newNamedChains(n int) namedChains { return namedChains{newChains(n), newChains(n)} }

func (c *namedChains) join(x, y int32) {
	least, other := min(c.lesser[x], c.lesser[y]), max(c.lesser[x], c.lesser[y])
	c.lesser[other], c.lesser[c.ends[x]], c.lesser[c.ends[y]] = least, least, least
	c.ends.join(x, y)
}

// number returns the chain of each item, and the number of chains. It uses c up.
func (c *namedChains) number() (chainOf []int32, n int32) {
	chainOf = c.lesser
	for item, lesser := range chainOf {
		if int(lesser) == item {
			chainOf[item] = n
			n++
		} else {
			chainOf[item] = chainOf[lesser]
		}
	}
	return chainOf, n
}
