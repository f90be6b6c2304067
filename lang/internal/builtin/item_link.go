package builtin

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/zdd"
)

// An arc is [a, b], and is found only in that order. One of several parallel edges is found so too.
type arc struct{ graphItem }

// linkKind is the kind of a digraph's arcs, or of a multigraph's edges. One of several
// parallel links is written [a, b, "#2"]. A bare number there would read as a length.
type linkKind struct {
	anyKind
	network graphs.Network
	cost    func(column string) (zdd.Cost, error)
	noun    string
}

func arcsOf(d *graphs.Digraph) *linkKind {
	u := frontier.Arcs{Digraph: d}
	return &linkKind{anyKind{u}, d, u.Cost, "arc"}
}

func linksOf(m *graphs.Multigraph) *linkKind {
	u := frontier.Links{Multigraph: m}
	return &linkKind{anyKind{u}, m, u.Cost, "edge"}
}

// rankOf returns k for the text "#k", and 0 for any other value.
func rankOf(x eval.Value) int {
	text, _ := eval.AsText(x)
	digits, marked := strings.CutPrefix(string(text), "#")
	if k, err := strconv.Atoi(digits); marked && err == nil && k > 0 {
		return k
	}
	return 0
}

func (k *linkKind) find(x eval.Value) (int, error) {
	n, rank := k.network, 0
	if list, ok := eval.AsList(x); ok && len(list.Items()) == 3 && !isList(list.Items()[0]) {
		if rank = rankOf(list.Items()[2]); rank == 0 {
			return 0, fmt.Errorf(`an %s is written [a, b], or [a, b, "#2"] for the second of several, and this has some other third item`, k.noun)
		}
		x = eval.NewList(list.Items()[:2:2])
	}
	ends, err := twoVertices(n.Simple(), x, "an "+k.noun+" is written [a, b]")
	if err != nil {
		return 0, err
	}
	links, a, b := n.Between(ends[0], ends[1]), n.ID(ends[0]), n.ID(ends[1])
	switch {
	case len(links) == 0 && len(n.Between(ends[1], ends[0])) > 0:
		return 0, fmt.Errorf("the graph has no arc [%q, %q], only [%[2]q, %[1]q]", a, b)
	case len(links) == 0:
		return 0, fmt.Errorf("the graph has no %s [%q, %q]", k.noun, a, b)
	case rank > len(links):
		return 0, fmt.Errorf(`the graph has no %s [%q, %q, "#%d"]; the last is "#%d"`, k.noun, a, b, rank, len(links))
	case rank == 0 && len(links) > 1:
		return 0, fmt.Errorf(`the graph has %d parallel %ss [%q, %q]; say which, from [%[3]q, %[4]q, "#1"] to [%[3]q, %[4]q, "#%[1]d"]`, len(links), k.noun, a, b)
	}
	return int(links[max(rank, 1)-1].Edge), nil
}

func (k *linkKind) value(link int) eval.Value {
	n := k.network
	written := []eval.Value{eval.ID(n.ID(n.Ends(link).U)), eval.ID(n.ID(n.Ends(link).V))}
	rank, of := n.Rank(link)
	if of > 1 {
		written = append(written, eval.Text("#"+strconv.Itoa(rank)))
	}
	item := graphItem{eval.NewList(written), k, link}
	if n.Directed() {
		return &arc{item}
	}
	return &edge{item}
}

func (k *linkKind) nouns() (one, many string) { return k.noun + " set", k.noun + " sets" }

func (k *linkKind) listed() int { return k.network.NumLinks() }

func (k *linkKind) namedCost(_ *eval.Call, name string, _ costed) pricing {
	return perItem(must(k.cost(name)))
}

func (k *linkKind) graph() (*graphs.Graph, error) { return k.network.Simple(), nil }

// linkKindArg returns the kind of the edges or arcs of the argument "g".
func linkKindArg(c *eval.Call) itemKind {
	if kind := linkKindOf(c.Arg("g")); kind != nil {
		return kind
	}
	return edgesOf(graphArg(c))
}

// linkKindOf returns the kind of the links of a digraph or a multigraph, and nil for any other value.
func linkKindOf(x eval.Value) *linkKind {
	switch g := x.(type) {
	case digraph:
		return arcsOf(g.Digraph)
	case multigraph:
		return linksOf(g.Multigraph)
	}
	return nil
}

func (k *linkKind) plan([]int) (anyPlan, error) {
	return nil, fmt.Errorf("a plan is made on a simple undirected graph, and this is a set of %v; to save it, save a map from each %s to a value", k.universe, k.noun)
}

// order returns the order that the families of these links share.
func (k *linkKind) order(c *eval.Call) []int {
	if d, ok := k.network.(*graphs.Digraph); ok {
		return must(frontier.NewArcSweep(c.Context, d)).Order()
	}
	return must(frontier.NewLinkSweep(c.Context, k.network.(*graphs.Multigraph))).Order()
}

// leadingNetwork reads the arguments of family(g, sets) or signed(g, sets). The kind is nil unless g is a digraph or a multigraph.
func leadingNetwork(c *eval.Call) (kind *linkKind, sets []*eval.List) {
	if kind = linkKindOf(c.Arg("sets")); kind == nil {
		return nil, nil
	}
	if !given(c, "items") {
		fail("a list of sets of %ss must follow the graph", kind.noun)
	}
	return kind, asList[*eval.List](c, "sets", c.Arg("items"))
}

// family returns the family of some sets of links that were written out.
func (k *linkKind) family(c *eval.Call, lists []*eval.List) (eval.Value, error) {
	sets := make([][]int, len(lists))
	for i, list := range lists {
		sets[i] = must(findAll(k, list.Items()))
	}
	return wrapFamily(zdd.New(c.Context, k.universe, k.order(c), sets))
}

// graphValueOf returns the graph, the digraph or the multigraph that some items are on.
func graphValueOf(kind itemKind) eval.Value {
	if k, ok := kind.(*linkKind); ok {
		return networkValue(k.network)
	}
	return graph{must(kind.graph())}
}

// checkSameLinks refuses links in one member with items of anything but an equal network.
func checkSameLinks(a, b itemKind) error {
	j, first := a.(*linkKind)
	k, second := b.(*linkKind)
	if first != second || first && j.network != k.network && !j.network.Equal(k.network) {
		return errors.New("this list has items of two different graphs; choose one with best(family(g, [list]), 1)")
	}
	return nil
}

// memberByCosts reads a list that was written out as links of the network that a map of costs is about. It is nil if there is none.
func memberByCosts(list *eval.List, costs eval.Value) *member {
	if m, ok := costs.(*eval.Map); ok {
		if kind, ok := kindAmong(m.Keys()).(*linkKind); ok {
			return memberWith(kind, list)
		}
	}
	return nil
}
