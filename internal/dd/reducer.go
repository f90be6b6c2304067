package dd

import "github.com/kuwari/kuwari/internal/work"

// A reducer adds whole levels of nodes to a new store, from the bottom up.
type reducer struct {
	job   *work.Job
	store *store
	sieve *Sieve
	ids   *work.Array[Ref]
}

func newReducer(j *work.Job, s *store) *reducer {
	return &reducer{j, s, newPairSieve(j), work.NewArray[Ref](j, 0)}
}

// isNode returns 0 for Empty and else 1, without a branch.
func isNode(ref Ref) uint32 { return uint32(-uint64(ref) >> 63) }

// addLevel sets each element of here to the node of two children. The source sets it to the Lo
// child and, unless the Hi child is Empty, writes both as a key, with Lo in the upper half.
func (r *reducer) addLevel(level uint32, here []Ref, source Source) {
	if len(here) == 0 {
		return
	}
	r.job.Spend(uint32(len(here)))
	r.ids.Resize(r.job, len(here))
	ids, start := r.ids.S, len(r.store.nodes.S)
	distinct := r.sieve.Run(len(here), ids, source)
	checkNodes(start + distinct)
	r.store.nodes.Resize(r.job, start+distinct)
	nodes, keys := r.store.nodes.S[start:], r.sieve.Keys.S
	r.job.Ranges(len(here), 16384, func(_, from, to int) {
		for i := from; i < to; i++ {
			ref := here[i]
			if ids[i] != 0 {
				ref = Ref(start-1) + ids[i]
			}
			here[i] = ref
		}
		for i := from; i < min(to, distinct); i++ {
			nodes[i] = Node{level, Ref(keys[i] >> 32), Ref(keys[i])}
		}
	})
}
