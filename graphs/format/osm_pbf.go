package format

import (
	"context"

	"github.com/kuwari/kuwari/graphs/format/internal/pbf"
	"github.com/kuwari/kuwari/graphs/format/internal/streets"
)

func isPBF(src *source) bool { return pbf.Detect(src.head) }

func readPBF(ctx context.Context, src *source, options Options) (*loaded, error) {
	return readStreets(ctx, src, options, func(builder *streets.Builder) error {
		if err := pbf.Scan(ctx, src, builder.Add); err != nil {
			return readError(src.path, err)
		}
		return nil
	})
}
