package format

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strings"

	"github.com/kuwari/kuwari/graphs/format/internal/charset"
	"github.com/kuwari/kuwari/graphs/format/internal/expansion"
	"github.com/kuwari/kuwari/internal/work"
)

// headSize is how much of a file its format is told from.
const headSize = 16 << 10

// A source is an open file with its compression removed. Reading it obeys the
// context and the memory limit.
type source struct {
	*bufio.Reader
	path string
	file *os.File
	size int64  // of the file as it is stored
	head []byte // the first bytes, which are still to be read
	text string // head as text, without a byte-order mark or leading space
}

func open(ctx context.Context, path string) (*source, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, readError(path, err)
	}
	src := &source{path: path, file: file}
	if err := src.start(ctx); err != nil {
		src.close()
		return nil, readError(path, err)
	}
	return src, nil
}

func (s *source) close() { _ = s.file.Close() } // It was only read.

func (s *source) start(ctx context.Context) error {
	info, err := s.file.Stat()
	if err != nil {
		return err
	}
	s.size = info.Size()
	raw, budget := bufio.NewReader(s.file), expansion.NewBudget(0)
	var content io.Reader = raw
	magic, _ := raw.Peek(10) // A failure comes again below.
	switch {
	case bytes.HasPrefix(magic, []byte("\x1f\x8b")):
		if content, err = gzip.NewReader(budget.Packed(raw)); err != nil {
			return err
		}
		content = budget.Unpacked(content)
	case bytes.HasPrefix(magic, []byte("BZh")) && bytes.HasSuffix(magic, []byte("1AY&SY")):
		content = budget.Unpacked(bzip2.NewReader(budget.Packed(raw)))
	}
	s.Reader = bufio.NewReaderSize(limited{ctx, content}, 4*headSize)
	head, err := s.Peek(headSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	s.head = bytes.Clone(head)
	if e := charset.Evident(head); e != nil {
		head, _ = e.NewDecoder().Bytes(head) // The last character may be cut short.
	}
	s.text = strings.TrimSpace(string(head))
	return nil
}

// readAll returns the rest of the file, if there is room to decode it too.
func (s *source) readAll(ctx context.Context) ([]byte, error) {
	data, err := io.ReadAll(s)
	if err == nil {
		err = work.Reserve(ctx, 2*int64(len(data)))
	}
	if err != nil {
		return nil, readError(s.path, err)
	}
	return data, nil
}

// limited stops a read when the work is cancelled or out of memory.
type limited struct {
	ctx context.Context
	r   io.Reader
}

func (l limited) Read(p []byte) (int, error) {
	if err := work.Err(l.ctx); err != nil {
		return 0, err
	}
	if err := work.Reserve(l.ctx, int64(len(p))); err != nil {
		return 0, err
	}
	return l.r.Read(p[:min(len(p), 1<<20)])
}

func readError(path string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("cannot read %s: the file is cut short", path)
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}

var (
	xmlStart  = regexp.MustCompile(`^(?s:<\?.*?\?>|<!--.*?-->|<![^>]*>|\s)*<([A-Za-z_][\w:.-]*)`)
	jsonStart = regexp.MustCompile(`^(\{\s*["}]|\[\s*[\[{"\]])`)
)

// xmlRoot returns the name of the root element, or "" if the file is not XML.
func (s *source) xmlRoot() string {
	if match := xmlStart.FindStringSubmatch(s.text); match != nil {
		return match[1]
	}
	return ""
}

// plainText is the kind of a file without any signature.
const plainText = "plain text"

// kind says what the file is, for a message.
func (s *source) kind() string {
	switch root := s.xmlRoot(); {
	case root != "":
		return fmt.Sprintf("XML whose root is <%s>", root)
	case jsonStart.MatchString(s.text):
		return "JSON"
	case bytes.HasPrefix(s.head, []byte("PK\x03\x04")):
		return "a zip archive"
	case bytes.HasPrefix(s.head, []byte("\xd0\xcf\x11\xe0")):
		return "an old .xls workbook or one with a password"
	case isPBF(s):
		return "OpenStreetMap PBF"
	case strings.Contains(s.text, "\x00"):
		return "a binary file (it holds NUL bytes)"
	}
	return plainText
}
