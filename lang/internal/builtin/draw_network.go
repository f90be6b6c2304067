package builtin

import (
	"cmp"
	"errors"
	"io"
	"math/big"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/draw"
	"github.com/kuwari/kuwari/zdd"
)

func (p picture) network(n graphs.Network) error {
	return p.still(func(w io.Writer) error { return draw.Network(p.Context, w, n, p.options) })
}

func (k *linkKind) drawMember(p picture, set []int) error {
	return p.still(func(w io.Writer) error { return draw.Links(p.Context, w, k.network, set, p.options) })
}

// drawFamily chooses the diagram, unless that is too large or a page is asked for.
func (k *linkKind) drawFamily(p picture, f family, form string) error {
	if form == "" && !p.page {
		if err := p.diagram(f); !errors.Is(err, zdd.ErrLimit) {
			return err
		}
	}
	requireMembers(f)
	return k.drawShares(p, must(f.Marginals(p.Context)))
}

func (k *linkKind) drawSketch(p picture, s sketch) error {
	return k.drawShares(p, must(s.Marginals(p.Context)))
}

func (k *linkKind) drawShares(p picture, marginals map[int]*big.Rat) error {
	shares := make([]*big.Rat, k.listed())
	for link := range shares {
		shares[link] = cmp.Or(marginals[link], new(big.Rat))
	}
	return p.still(func(w io.Writer) error { return draw.LinkShares(p.Context, w, k.network, shares, p.options) })
}
