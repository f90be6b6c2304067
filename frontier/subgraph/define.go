package subgraph

import (
	"context"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
)

// DefinePaths returns the family of [Paths] unbuilt.
func DefinePaths(ctx context.Context, g *graphs.Graph, s, t int) (*frontier.Definition, error) {
	return paths(ctx, g, []int{s, t}, false).define(ctx)
}

// DefineHamiltonianPaths returns the family of [HamiltonianPaths] unbuilt.
func DefineHamiltonianPaths(ctx context.Context, g *graphs.Graph, s, t int) (*frontier.Definition, error) {
	return paths(ctx, g, []int{s, t}, true).define(ctx)
}

// DefineCycles returns the family of [Cycles] unbuilt.
func DefineCycles(ctx context.Context, g *graphs.Graph) (*frontier.Definition, error) {
	return paths(ctx, g, nil, false).define(ctx)
}

// DefineHamiltonianCycles returns the family of [HamiltonianCycles] unbuilt.
func DefineHamiltonianCycles(ctx context.Context, g *graphs.Graph) (*frontier.Definition, error) {
	return paths(ctx, g, nil, true).define(ctx)
}

// DefineSpanningTrees returns the family of [SpanningTrees] unbuilt.
func DefineSpanningTrees(ctx context.Context, g *graphs.Graph) (*frontier.Definition, error) {
	return forests(ctx, g, 1).define(ctx)
}

// DefineForests returns the family of [Forests] unbuilt.
func DefineForests(ctx context.Context, g *graphs.Graph, trees int) (*frontier.Definition, error) {
	return forests(ctx, g, trees).define(ctx)
}

// DefineRootedForests returns the family of [RootedForests] unbuilt.
func DefineRootedForests(ctx context.Context, g *graphs.Graph, roots []int) (*frontier.Definition, error) {
	return rootedForests(ctx, g, roots).define(ctx)
}

// DefineConnected returns the family of [Connected] unbuilt.
func DefineConnected(ctx context.Context, g *graphs.Graph, terminals []int) (*frontier.Definition, error) {
	return connected(ctx, g, terminals).define(ctx)
}

// DefineMatchings returns the family of [Matchings] unbuilt.
func DefineMatchings(ctx context.Context, g *graphs.Graph) (*frontier.Definition, error) {
	return withDegrees(g, atMostOne).define(ctx)
}

// DefinePerfectMatchings returns the family of [PerfectMatchings] unbuilt.
func DefinePerfectMatchings(ctx context.Context, g *graphs.Graph) (*frontier.Definition, error) {
	return withDegrees(g, exactlyOne).define(ctx)
}

// DefineWithDegrees returns the family of [WithDegrees] unbuilt.
func DefineWithDegrees(ctx context.Context, g *graphs.Graph, allowed func(vertex int) []int) (*frontier.Definition, error) {
	return withDegrees(g, allowed).define(ctx)
}
