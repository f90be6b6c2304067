package builtin

import (
	"strings"
	"testing"
)

const signedPrelude = `t = signed([[1, -2], [1, -3], [-2, 3]])
c = with_cutsets(family(g, [[[0, 1]]]))
`

func TestSignedFamilies(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, code := range []string{
		`assert str(t) == "signed family of 3 sets in 5 nodes: [1, -2], [1, -3], [-2, 3]"`,
		`assert signed(members(t)) == t and members(t, limit=1) == [[1, -2]] and t != 3`,
		`assert members(signed([[-0.5, 2 ** 70, -0.5]])) == [[-0.5, 2 ** 70]]`,
		`assert upward(t) == family([[1], [1, 2], [1, 3], [3]])`,
		`assert count(signed([])) == 0 and count(upward(signed([[]], items=[1, 2]))) == 4`,
		`assert count(t | signed([[-4]])) == 4 and t & signed([[-3, 1], [2]]) == signed([[1, -3]])`,
		`assert t <= t and not (t < t) and t > signed([[3, -2]], items=[3, 2])`,
		`assert [3, -2] in t and not ([3, 2] in t) and not ([-9] in t) and not ([1, -1] in t)`,
		`assert family([[1, 7], [2, 7]]).restrict(t) == family([[1, 7]])`,
		`assert [["-", [2, 0]], ["+", [1, 0]], ["-", [1, 3]]] in c and signed(g, members(c)) == c`,
		`assert upward(c) == family(g, [[[0, 1]], [[0, 1], [2, 3]]])`,
		`assert matchings(graph([[3, 2], [1, 3], [2, 0], [0, 1]])).restrict(c) == upward(c)`,
		`save(c, "c.kwd"); save(c, "c.dot"); assert load("c.kwd") == c and members(load("c.kwd")) == members(c)`,
	} {
		if err := onSquare(t, signedPrelude+code); err != nil {
			t.Errorf("%s: %v", code, err)
		}
	}
}

func TestSignedErrors(t *testing.T) {
	for code, want := range map[string]string{
		`signed([[1], [2, 0]])`:       "sets[1][1] must be a number other than 0, so that it has a sign, not 0",
		`signed([["a"]])`:             `not the text "a"`,
		`signed([[1], [2, -2]])`:      "set 2 holds 2 with both signs",
		`signed([[-3]], items=[1])`:   "set 1 holds 3, which is not among the items",
		`signed([[1]], items=[-1])`:   "items[0] must be a number above 0, not -1",
		`signed(g)`:                   "needs a list of sets of signed edges",
		`signed(g, [[[0, 1]]])`:       `sets[0]: a signed item on a graph is written ["+", [a, b]]`,
		`[["+", [0, 3]]] in c`:        `the graph has no edge ["0", "3"]`,
		`[0] in t`:                    "0 has no sign",
		`1 in t`:                      "a member of a signed family is a list, not a number",
		`t | family([[1]])`:           "a signed family and a family",
		`family([[1]]) - t`:           "a family and a signed family",
		`family([[1]]) <= t`:          "a family and a signed family",
		`t == family([[1]])`:          "cannot compare a family with a signed family",
		`t & c`:                       "over plain items (signed) with one over the edges of",
		`family([[1]]).nonsupset(c)`:  "over plain items with a signed family over the edges of",
		`t.restrict(t)`:               "a must be a family, not a signed family",
		`upward(family([[1]]))`:       "t must be a signed family, not a family",
		`with_cutsets(family([[1]]))`: "needs sets of a graph's edges",
		`light_components(g, 2, "w")`: "population",
	} {
		if err := onSquare(t, signedPrelude+code); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", code, err, want)
		}
	}
}
