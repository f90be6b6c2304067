package format

import (
	"context"
	"regexp"
	"strings"
	"sync"

	"github.com/kuwari/kuwari/graphs/format/internal/overpass"
	"github.com/kuwari/kuwari/graphs/format/internal/streets"
	"github.com/kuwari/kuwari/internal/work"
)

// overpassStart matches an object whose "elements" follow nothing but plain values and flat objects.
// So a property of that name in GeoJSON or NetworkX JSON does not pass.
var overpassStart = sync.OnceValue(func() *regexp.Regexp {
	const text = `"(?:[^"\\]|\\.)*"`
	const plain = `(?:` + text + `|[^"{}\[\]])*`
	return regexp.MustCompile(`^\{` + plain + `(?:\{` + plain + `\}` + plain + `)*"elements"\s*:\s*\[`)
})

func isOverpass(src *source) bool {
	return strings.HasPrefix(src.text, "{") && overpassStart().MatchString(src.text)
}

func readOverpass(ctx context.Context, src *source, options Options) (*loaded, error) {
	return readStreets(ctx, src, options, func(builder *streets.Builder) error {
		var remark string
		err := src.do(ctx, func(job *work.Job) { remark = overpass.Scan(job, src.path, src.inUTF8(options.Encoding), builder) })
		switch {
		case overpassFailure().MatchString(remark):
			return incomplete(src.path, remark)
		case remark != "":
			work.Note(ctx, "%s: the server remarked %.300q", src.path, remark)
		}
		return err
	})
}

var overpassFailure = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)error|timed out|out of memory`)
})
