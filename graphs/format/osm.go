package format

import (
	"bufio"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/paulmach/osm"
	"github.com/paulmach/osm/osmxml"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/charset"
	"github.com/kuwari/kuwari/graphs/format/internal/streets"
	"github.com/kuwari/kuwari/internal/work"
)

func isOSM(src *source) bool { return src.xmlRoot() == "osm" }

func newStreetBuilder(src *source, options Options) (*streets.Builder, error) {
	return streets.NewBuilder(src.path, streets.Options{
		Network: options.Network, Shelters: options.Shelters, Population: options.Population, Keep: options.Keep,
	})
}

func readOSM(ctx context.Context, src *source, options Options) (*graphs.Graph, error) {
	builder, err := newStreetBuilder(src, options)
	if err != nil {
		return nil, err
	}
	input, err := newTap(src)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", src.path, err)
	}
	scanner := osmxml.New(ctx, input)
	defer func() { _ = scanner.Close() }() // It only cancels its own context.
	for scanner.Scan() {
		if err := addObject(builder, scanner.Object(), input.take()); err != nil {
			return nil, fmt.Errorf("%s, line %d: %w", src.path, input.line, err)
		}
	}
	if err := work.Err(ctx); err != nil {
		return nil, err
	}
	rest := input.take()
	if err := scanner.Err(); err != nil {
		return nil, fmt.Errorf("%s, line %d: %w", src.path, input.line, xmlError(err))
	}
	if remark := overpassError.FindSubmatch(rest); remark != nil {
		return nil, fmt.Errorf("%s is incomplete, because the server stopped with %q; download it again", src.path, bytes.TrimSpace(remark[1]))
	}
	return builder.Graph(ctx)
}

// overpassError ends a download that is well formed and yet incomplete.
var overpassError = regexp.MustCompile(`<remark>\s*(runtime error[^<]*)`)

// xmlError words the error of an XML decoder.
func xmlError(err error) error {
	syntax, isSyntax := errors.AsType[*xml.SyntaxError](err)
	switch number, isNumber := errors.AsType[*strconv.NumError](err); {
	case errors.Is(err, io.ErrUnexpectedEOF), isSyntax && strings.Contains(syntax.Msg, "unexpected EOF"):
		return errors.New("the file is cut short")
	case isSyntax:
		return fmt.Errorf("bad XML: %s", syntax.Msg)
	case isNumber:
		return fmt.Errorf("%q is not a valid value for its attribute", number.Num)
	}
	return err
}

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

// A tap keeps the bytes that an XML decoder reads. It is an [io.ByteReader], so
// the decoder adds no buffer and reads no further than the element it returns.
type tap struct {
	*bufio.Reader
	read []byte
	line int // the line that the last take reached
}

var (
	xmlDeclaration = regexp.MustCompile(`^\s*<\?xml\s[^>]*\?>`)
	xmlEncoding    = regexp.MustCompile(`encoding\s*=\s*["']([^"']+)`)
)

// newTap returns the file as UTF-8, past its declaration, which the scanner
// would refuse if it named another encoding.
func newTap(src *source) (*tap, error) {
	encoding := ""
	match := xmlEncoding.FindStringSubmatch(xmlDeclaration.FindString(src.text))
	// Real UTF-16 is evident from the bytes. Programs also declare it over UTF-8.
	if match != nil && !strings.HasPrefix(strings.ToLower(match[1]), "utf") {
		encoding = match[1]
	}
	decoded, err := charset.Reader(src.Reader, src.head, encoding)
	if err != nil {
		return nil, err
	}
	t := &tap{Reader: bufio.NewReader(decoded), line: 1}
	head, _ := t.Peek(512) // A failure comes again in the scanner.
	declaration := xmlDeclaration.Find(head)
	t.line += bytes.Count(declaration, []byte("\n"))
	_, err = t.Discard(len(declaration))
	return t, err
}

func (t *tap) ReadByte() (byte, error) {
	b, err := t.Reader.ReadByte()
	if err == nil {
		t.read = append(t.read, b)
	}
	return b, err
}

// take returns the bytes read since the last take. They last until the next read.
func (t *tap) take() []byte {
	read := t.read
	t.read, t.line = read[:0], t.line+bytes.Count(read, []byte("\n"))
	return read
}
