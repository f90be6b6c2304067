package main

import (
	"io"
	"slices"
	"testing"

	"github.com/kuwari/kuwari/lang"
)

func TestEveryBuiltinHasASizeOrAReason(t *testing.T) {
	names := lang.NewSession(io.Discard).Functions()
	for _, name := range names {
		measured := slices.ContainsFunc(sizedBuiltins, func(s sized) bool { return s.name == name && mentions(s.code, name) })
		if measured == (sizeless[name] != "") {
			t.Errorf("%s needs either a row in sizedBuiltins that calls it, or a reason in sizeless", name)
		}
	}
	for name := range sizeless {
		if !slices.Contains(names, name) {
			t.Errorf("sizeless lists %s, which is no built-in", name)
		}
	}
}
