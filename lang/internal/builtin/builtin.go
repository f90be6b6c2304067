// Package builtin holds the language's built-in functions, in one file for
// each topic.
//
// A built-in is declared once, and help, completion, checking and
// docs/builtins.md all follow from the declaration:
//
//	func init() {
//		declare(graphTopic, &eval.Builtin{
//			Signature: "grid(rows, cols)",
//			Summary:   "A grid with its vertices numbered row by row.",
//			Example:   `assert len(edges(grid(2, 2))) == 4`,
//			Run: func(c *eval.Call) (eval.Value, error) {
//				g, err := graphs.Grid(arg[int](c, "rows"), arg[int](c, "cols"))
//				return graph{g}, err
//			},
//		})
//	}
//
// Built-ins are thin: they unpack arguments with arg, call a library and wrap
// the result. A test runs every example.
package builtin

import (
	"slices"

	"github.com/kuwari/kuwari/lang/internal/eval"
)

const (
	generalTopic    = "General"
	graphTopic      = "Graphs"
	familyTopic     = "Families"
	vertexTopic     = "Families of vertices"
	evacuationTopic = "Evacuation"
	signedTopic     = "Signed families and weight bounds"
	planTopic       = "Plans and samplers"
	planeTopic      = "Plane graphs"
	fileTopic       = "Files"
)

// topics is the order of help and of the reference page.
var topics = []string{generalTopic, graphTopic, familyTopic, vertexTopic, evacuationTopic, signedTopic, planTopic, planeTopic, fileTopic}

var declared []*eval.Builtin

// declare adds built-ins under a topic. Only init functions call it.
func declare(topic string, builtins ...*eval.Builtin) {
	for _, b := range builtins {
		b.Topic = topic
	}
	declared = append(declared, builtins...)
}

// All returns every built-in.
func All() []*eval.Builtin { return slices.Clone(declared) }
