package dd

import "github.com/kuwari/kuwari/internal/work"

// A role says which members of a family hold an item.
type role uint8

const (
	never role = iota
	sometimes
	always
)

// rolesOf returns the role of each level's item in a diagram.
func rolesOf(j *work.Job, s *store, root Ref, levels int) []role {
	nodes, roles := s.nodes.S, make([]role, levels+1)
	// The sum up to a level is the number of arcs on which a member goes without its item.
	lacking := make([]int, levels+2)
	lack := func(child Ref, highest uint32) {
		if child != Empty {
			lacking[nodes[child].Level+1]++
			lacking[highest+1]--
		}
	}
	for ref := range reach(j.Tick, nodes, root).inner {
		j.Tick()
		n := nodes[ref]
		roles[n.Level] = always
		lack(n.Lo, n.Level)
		lack(n.Hi, n.Level-1)
	}
	sum := 0
	for level, r := range roles {
		if sum += lacking[level]; r == always && sum > 0 {
			roles[level] = sometimes
		}
	}
	return roles
}

// fixed returns the members of f that hold the items which roles says always and lack
// those which it says never, less all those items. It takes one pass, however many they are.
func (o *Op) fixed(from *store, root Ref, roles []role) Ref {
	// required[level] counts the items up to that level that a member must hold.
	required := make([]int32, len(roles))
	for level := 1; level < len(roles); level++ {
		required[level] = required[level-1]
		if roles[level] == always {
			required[level]++
		}
	}
	live := reach(o.Job.Tick, from.nodes.S, root)
	var images work.Array[Ref]
	defer images.Free()
	images.Resize(o.Job, live.total)
	images.S[Unit] = Unit
	// below returns the image of a child that stands for the levels up to highest.
	below := func(child Ref, highest uint32) Ref {
		if required[from.nodes.S[child].Level] != required[highest] {
			return Empty
		}
		return images.S[live.rank(child)]
	}
	next := 2
	for ref := range live.inner {
		o.Job.Tick()
		n := from.nodes.S[ref]
		lo, hi := below(n.Lo, n.Level-1), below(n.Hi, n.Level-1)
		switch roles[n.Level] {
		case never:
			images.S[next] = lo
		case always:
			images.S[next] = hi
		default:
			images.S[next] = o.Node(n.Level, lo, hi)
		}
		next++
	}
	return below(root, uint32(len(roles)-1))
}
