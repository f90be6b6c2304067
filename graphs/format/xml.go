package format

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/kuwari/kuwari/graphs/format/internal/charset"
)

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

// newTap returns the file as UTF-8, past its declaration, which the decoder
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
	head, _ := t.Peek(512) // A failure comes again in the decoder.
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
