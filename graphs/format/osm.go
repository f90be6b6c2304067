package format

import (
	"bytes"
	"context"
	"encoding/xml"
	"fmt"
	"regexp"

	"github.com/paulmach/osm"
	"github.com/paulmach/osm/osmxml"

	"github.com/kuwari/kuwari/graphs/format/internal/streets"
	"github.com/kuwari/kuwari/internal/work"
)

func isOSM(src *source) bool { return src.xmlRoot() == "osm" }

func (o Options) forStreets() streets.Options {
	return streets.Options{
		Network: o.Network, Shelters: o.Shelters, Population: o.Population, Keep: o.Keep, Lengths: o.Lengths,
		Directed: o.linking.directed, Parallel: o.linking.parallel,
	}
}

// readStreets returns the graph of the objects that scan gives to a builder.
func readStreets(ctx context.Context, src *source, options Options, scan func(*streets.Builder) error) (g *loaded, err error) {
	err = work.Do(ctx, func(job *work.Job) {
		builder, err := streets.NewBuilder(job, src.path, options.forStreets())
		work.Must(err)
		work.Must(scan(builder))
		g = &loaded{}
		g.graph, g.links = builder.Graph()
	})
	return g, err
}

func readOSM(ctx context.Context, src *source, options Options) (*loaded, error) {
	return readStreets(ctx, src, options, func(builder *streets.Builder) error { return scanOSM(ctx, src, builder) })
}

func scanOSM(ctx context.Context, src *source, builder *streets.Builder) error {
	input, err := newTap(src)
	if err != nil {
		return fmt.Errorf("%s: %w", src.path, err)
	}
	scanner := osmxml.New(ctx, input)
	defer func() { _ = scanner.Close() }() // It only cancels its own context.
	for scanner.Scan() {
		if err := addObject(builder, scanner.Object(), input.take()); err != nil {
			return fmt.Errorf("%s, line %d: %w", src.path, input.line, err)
		}
	}
	if err := work.Err(ctx); err != nil {
		return err
	}
	rest := input.take()
	if err := scanner.Err(); err != nil {
		return fmt.Errorf("%s, line %d: %w", src.path, input.line, xmlError(err))
	}
	if remark := overpassError.FindSubmatch(rest); remark != nil {
		return incomplete(src.path, string(bytes.TrimSpace(remark[1])))
	}
	return nil
}

func incomplete(path, remark string) error {
	return fmt.Errorf("%s is incomplete, because the server stopped with %.300q; download it again", path, remark)
}

// overpassError ends a download that is well formed and yet incomplete.
var overpassError = regexp.MustCompile(`<remark>\s*(runtime error[^<]*)`)

// addObject passes an object on. Its markup tells what the scanner does not:
// JOSM's action="delete", and whether visible, lat and lon were given at all.
func addObject(builder *streets.Builder, object osm.Object, markup []byte) error {
	node, isNode := object.(*osm.Node)
	maybeUnplaced := isNode && (node.Lat == 0 || node.Lon == 0)
	if maybeUnplaced || bytes.Contains(markup, []byte("delete")) || bytes.Contains(markup, []byte("false")) {
		attributes := objectAttributes(markup)
		if attributes["action"] == "delete" || attributes["visible"] == "false" {
			builder.Delete(object)
			return nil
		}
		if maybeUnplaced && (attributes["lat"] == "" || attributes["lon"] == "") {
			return fmt.Errorf("node %d lacks its lat or lon", node.ID)
		}
	}
	return builder.Add(object)
}

// objectAttributes returns the attributes of the first node, way or relation in the markup.
func objectAttributes(markup []byte) map[string]string {
	attributes := map[string]string{}
	for decoder := xml.NewDecoder(bytes.NewReader(markup)); ; {
		token, err := decoder.RawToken()
		if err != nil {
			return attributes
		}
		start, _ := token.(xml.StartElement)
		if name := start.Name.Local; name == "node" || name == "way" || name == "relation" {
			for _, attribute := range start.Attr {
				attributes[attribute.Name.Local] = attribute.Value
			}
			return attributes
		}
	}
}
