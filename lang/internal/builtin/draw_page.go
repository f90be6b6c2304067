package builtin

import (
	"bytes"
	"cmp"
	"io"

	"github.com/kuwari/kuwari/frontier/evac"
	"github.com/kuwari/kuwari/graphs/draw"
)

// pageParameters are those that only an interactive page takes.
var pageParameters = []string{"tiles", "versus"}

func (p picture) refusePageArguments(cause string) {
	_, boxes := p.Arg("x").(ensemble) // These take versus in any format.
	for _, name := range pageParameters {
		if given(p.Call, name) && (name != "versus" || !boxes) {
			fail("%s= applies to a map on an interactive page, and %s", name, cause)
		}
	}
}

// explore writes the interactive page of a scene.
func (p picture) explore(scene draw.Scene) error {
	scene.Tiles = arg[string](p.Call, "tiles")
	if given(p.Call, "versus") {
		other := p.sceneOf(anyPlanArg(p.Call, "versus"))
		scene.Versus, scene.VersusRoutes = other.Plan, other.Routes
	}
	return draw.Explore(p.Context, p.w, scene, p.options)
}

func (p picture) explorePlan(x anyPlan) error {
	if made, ok := x.(evacuationPlan); ok {
		p.options.Weight = cmp.Or(p.options.Weight, made.rules.Weight)
	}
	return p.explore(p.sceneOf(x))
}

func (p picture) sceneOf(x anyPlan) draw.Scene {
	scene := draw.Scene{Plan: x.bare().Plan}
	if made, ok := x.(evacuationPlan); ok {
		rules := made.rules
		rules.Weight = cmp.Or(p.options.Weight, rules.Weight)
		scene.Routes, scene.Capacity = must(evac.NewReport(p.Context, scene.Plan, rules)).Routes(), rules.Capacity
	}
	return scene
}

// still writes a picture that has nothing to explore, inside a page if one is asked for.
func (p picture) still(paint func(io.Writer) error) error {
	if !p.page {
		return paint(p.w)
	}
	p.refusePageArguments("this is drawn as a still picture")
	var svg bytes.Buffer
	if err := paint(&svg); err != nil {
		return err
	}
	return draw.Enclose(p.w, svg.Bytes(), p.options.Title)
}
