package geojson

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"unicode/utf8"

	"github.com/kuwari/kuwari/graphs/format/internal/layer"
	"github.com/kuwari/kuwari/internal/work"
)

// maxDepth bounds the nesting of JSON, and so the stack.
const maxDepth = 200

// A scanner streams JSON without building a tree. It aborts its job on any failure.
type scanner struct {
	job     *work.Job
	from    io.Reader
	buffer  []byte
	at      int
	offset  int64 // of the buffer in the file
	lines   int   // that end before the buffer
	depth   int
	token   []byte
	feature int // that is being read, from 1, or 0
}

func (s *scanner) failf(format string, args ...any) {
	place := fmt.Sprintf("line %d, byte %d", s.lines+bytes.Count(s.buffer[:s.at], []byte("\n"))+1, s.offset+int64(s.at)+1)
	if s.feature > 0 {
		place = fmt.Sprintf("feature %d, %s", s.feature, place)
	}
	layer.Failf("%s: %s", place, fmt.Sprintf(format, args...))
}

// more reports whether a byte is left, and if so makes it current.
func (s *scanner) more() bool { return s.at < len(s.buffer) || s.refill() }

func (s *scanner) refill() bool {
	s.job.Check()
	s.lines += bytes.Count(s.buffer, []byte("\n"))
	s.offset += int64(len(s.buffer))
	n, err := io.ReadAtLeast(s.from, s.buffer[:cap(s.buffer)], 1)
	if !errors.Is(err, io.EOF) {
		work.Must(err)
	}
	s.buffer, s.at = s.buffer[:n], 0
	return n > 0
}

// done skips space and reports whether the file has ended. Space includes the
// separator of a GeoJSON sequence, and the end mark of DOS.
func (s *scanner) done() bool {
	for ; s.more(); s.at++ {
		if c := s.buffer[s.at]; c > ' ' || c != ' ' && c != '\n' && c != '\r' && c != '\t' && c != 0x1e && c != 0x1a {
			return false
		}
	}
	return true
}

// peek returns the first byte of the next token.
func (s *scanner) peek() byte {
	if s.done() {
		s.failf("the file is cut short")
	}
	return s.buffer[s.at]
}

func (s *scanner) accept(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.at++
	return true
}

func (s *scanner) expect(c byte) {
	if !s.accept(c) {
		s.failf("found %q where %q should be", s.peek(), c)
	}
}

// sequence reads the entries between two brackets. It takes null for none.
func (s *scanner) sequence(opening, closing byte, entry func()) {
	if s.null() {
		return
	}
	s.expect(opening)
	if s.depth++; s.depth > maxDepth {
		s.failf("the JSON is nested more than %d deep", maxDepth)
	}
	for first := true; !s.accept(closing); first = false {
		if !first && !s.accept(',') {
			s.failf("found %q where ',' or %q should be", s.peek(), closing)
		}
		entry()
	}
	s.depth--
}

func (s *scanner) array(element func()) { s.sequence('[', ']', element) }

// object has member read the value of each key.
func (s *scanner) object(member func(key string)) {
	s.sequence('{', '}', func() {
		key := s.text()
		s.expect(':')
		member(key)
	})
}

func (s *scanner) null() bool {
	if s.peek() != 'n' {
		return false
	}
	if word := s.word(); string(word) != "null" {
		s.failf("%.40q is not a JSON value", word)
	}
	return true
}

// word reads a number or a literal. The result lasts until the next token.
func (s *scanner) word() []byte {
	first := s.peek()
	for s.token = s.token[:0]; s.more(); {
		rest, n := s.buffer[s.at:], 0
		for n < len(rest) && inWord(rest[n]) {
			n++
		}
		s.token, s.at = append(s.token, rest[:n]...), s.at+n
		if n < len(rest) {
			break
		}
	}
	if len(s.token) == 0 {
		s.failf("found %q where a value should be", first)
	}
	return s.token
}

func inWord(c byte) bool {
	return c-'0' < 10 || c == '.' || c == '-' || c == '+' || (c|0x20)-'a' < 26
}

func (s *scanner) number() float64 {
	if s.peek() == '"' {
		s.failf("found the text %.40q where a number should be", s.text())
	}
	x, err := strconv.ParseFloat(string(s.word()), 64)
	if err != nil {
		s.failf("%.40q is not a number", s.token)
	}
	return x
}

// quoted reads a string as it is written, and reports whether it has escapes.
func (s *scanner) quoted() (token []byte, escapes bool) {
	s.expect('"')
	s.token = append(s.token[:0], '"')
	for escaped := false; s.more(); {
		c := s.buffer[s.at]
		s.token, s.at = append(s.token, c), s.at+1
		if c == '"' && !escaped {
			if !utf8.Valid(s.token) {
				s.failf(`the text %.40q is not UTF-8; name the file's code page, as in encoding="windows-1252" or encoding="shift_jis"`, s.token[1:len(s.token)-1])
			}
			return s.token, escapes
		}
		escaped = c == '\\' && !escaped
		escapes = escapes || escaped
	}
	s.failf("the file is cut short")
	return nil, false
}

func (s *scanner) text() string {
	token, escapes := s.quoted()
	if !escapes {
		return string(token[1 : len(token)-1])
	}
	var text string
	if err := json.Unmarshal(token, &text); err != nil {
		s.failf("%v", err)
	}
	return text
}

// raw reads any value, and appends it without its spaces.
func (s *scanner) raw(to []byte) []byte {
	start := len(to)
	comma := func() {
		if len(to) > start+1 {
			to = append(to, ',')
		}
	}
	switch s.peek() {
	case '"':
		token, _ := s.quoted()
		return append(to, token...)
	case '[':
		to = append(to, '[')
		s.array(func() { comma(); to = s.raw(to) })
		return append(to, ']')
	case '{':
		to = append(to, '{')
		s.sequence('{', '}', func() {
			comma()
			key, _ := s.quoted()
			to = append(append(to, key...), ':')
			s.expect(':')
			to = s.raw(to)
		})
		return append(to, '}')
	}
	return append(to, s.word()...)
}

func (s *scanner) skip() { s.raw(nil) }
