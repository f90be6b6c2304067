package partition

import (
	"context"
	"math/big"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/zdd"
)

// CutShares returns, for each edge, the share of the partitions that cut it. It
// trusts that the members are partitions, which [AllPartitions] can check.
func CutShares(ctx context.Context, f *zdd.Family) ([]*big.Rat, error) {
	edges, err := frontier.EdgesOf(f)
	if err != nil {
		return nil, err
	}
	kept, err := f.Marginals(ctx)
	if err != nil {
		return nil, err
	}
	return CutSharesOf(edges, kept), nil
}

// CutSharesOf is [CutShares] from the marginals of some partitions, such as those of a sketch.
func CutSharesOf(edges frontier.Edges, kept map[int]*big.Rat) []*big.Rat {
	shares := make([]*big.Rat, edges.Len())
	for e := range shares {
		if shares[e] = big.NewRat(1, 1); kept[e] != nil {
			shares[e].Sub(shares[e], kept[e])
		}
	}
	return shares
}
