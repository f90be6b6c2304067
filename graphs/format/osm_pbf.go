package format

import (
	"context"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/pbf"
)

func isPBF(src *source) bool { return pbf.Detect(src.head) }

func readPBF(ctx context.Context, src *source, options Options) (*graphs.Graph, error) {
	builder, err := newStreetBuilder(src, options)
	if err != nil {
		return nil, err
	}
	if err := pbf.Scan(ctx, src, builder.Add); err != nil {
		return nil, readError(src.path, err)
	}
	return builder.Graph(ctx)
}
