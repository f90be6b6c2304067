// Package jsonscan streams JSON without building a tree. It keeps the digits of
// numbers and the order of keys, and takes the NaN and Infinity that Python writes.
package jsonscan

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"unicode/utf8"

	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/charset"
	"github.com/kuwari/kuwari/internal/work"
)

// maxDepth bounds the nesting of JSON, and so the stack.
const maxDepth = 200

// A Scanner reads values one token at a time. It aborts its job on any failure.
type Scanner struct {
	// Within, if set, names what is being read, for a message. It may return "".
	Within func() string

	job    *work.Job
	from   io.Reader
	buffer []byte
	at     int
	offset int64 // of the buffer in the file
	lines  int   // that end before the buffer
	depth  int
	token  []byte
}

// New returns a scanner of text in UTF-8.
func New(j *work.Job, from io.Reader) *Scanner {
	return &Scanner{job: j, from: from, buffer: make([]byte, 0, 1<<16)}
}

// Failf aborts with a message that starts with the place that was reached.
func (s *Scanner) Failf(format string, args ...any) {
	place := fmt.Sprintf("line %d, byte %d", s.lines+bytes.Count(s.buffer[:s.at], []byte("\n"))+1, s.offset+int64(s.at)+1)
	if s.Within != nil && s.Within() != "" {
		place = s.Within() + ", " + place
	}
	work.Abort(fmt.Errorf("%s: %w", place, fmt.Errorf(format, args...)))
}

// more reports whether a byte is left, and if so makes it current.
func (s *Scanner) more() bool { return s.at < len(s.buffer) || s.refill() }

func (s *Scanner) refill() bool {
	s.job.Check()
	s.lines += bytes.Count(s.buffer, []byte("\n"))
	s.offset += int64(len(s.buffer))
	n, err := io.ReadAtLeast(s.from, s.buffer[:cap(s.buffer)], 1)
	switch s.buffer, s.at = s.buffer[:n], 0; {
	case errors.Is(err, charset.ErrMisfit):
		s.Failf("%w", err)
	case !errors.Is(err, io.EOF):
		work.Must(err)
	}
	s.token = bounded.Grow(s.job, s.token, n) // A token may go on through the whole buffer.
	return n > 0
}

// Done skips space and reports whether the file has ended. Space includes the
// separator of a GeoJSON sequence, and the end mark of DOS.
func (s *Scanner) Done() bool {
	for ; s.more(); s.at++ {
		if c := s.buffer[s.at]; c > ' ' || c != ' ' && c != '\n' && c != '\r' && c != '\t' && c != 0x1e && c != 0x1a {
			return false
		}
	}
	return true
}

// Peek returns the first byte of the next token.
func (s *Scanner) Peek() byte {
	if s.Done() {
		s.Failf("the file is cut short")
	}
	return s.buffer[s.at]
}

func (s *Scanner) accept(c byte) bool {
	if s.Peek() != c {
		return false
	}
	s.at++
	return true
}

func (s *Scanner) expect(c byte) {
	if !s.accept(c) {
		s.unexpected(fmt.Sprintf("%q", c))
	}
}

func (s *Scanner) unexpected(wanted string) {
	if c := s.Peek(); c == '/' || c == '#' {
		s.Failf("found %q where %s should be; JSON has no comments", c, wanted)
	}
	s.Failf("found %q where %s should be", s.Peek(), wanted)
}

// sequence reads the entries between two brackets. It takes null for none.
func (s *Scanner) sequence(opening, closing byte, entry func()) {
	if s.Null() {
		return
	}
	s.expect(opening)
	if s.depth++; s.depth > maxDepth {
		s.Failf("the JSON is nested more than %d deep", maxDepth)
	}
	for first := true; !s.accept(closing); first = false {
		if !first && !s.accept(',') {
			s.unexpected(fmt.Sprintf("',' or %q", closing))
		}
		entry()
	}
	s.depth--
}

// Array has element read each element. It takes null for none.
func (s *Scanner) Array(element func()) { s.sequence('[', ']', element) }

// Object has member read the value of each key. It takes null for none.
func (s *Scanner) Object(member func(key string)) {
	s.sequence('{', '}', func() {
		key := s.Text()
		s.expect(':')
		member(key)
	})
}

// Null reads null, if that comes next.
func (s *Scanner) Null() bool {
	if s.Peek() != 'n' {
		return false
	}
	if word := s.word(); string(word) != "null" {
		s.Failf("%.40q is not a JSON value", word)
	}
	return true
}

// word reads a number or a literal. The result lasts until the next token.
func (s *Scanner) word() []byte {
	if !inWord(s.Peek()) {
		s.unexpected("a value")
	}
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
	return s.token
}

func inWord(c byte) bool {
	return c-'0' < 10 || c == '.' || c == '-' || c == '+' || (c|0x20)-'a' < 26
}

// Number reads a number.
func (s *Scanner) Number() float64 {
	if s.Peek() == '"' {
		s.Failf("found the text %.40q where a number should be", s.Text())
	}
	x, err := strconv.ParseFloat(string(s.word()), 64)
	if err != nil {
		s.Failf("%.40q is not a number", s.token)
	}
	return x
}

// quoted reads a string as it is written, and reports whether it has escapes.
func (s *Scanner) quoted() (token []byte, escapes bool) {
	s.expect('"')
	s.token = append(s.token[:0], '"')
	for escaped := false; s.more(); {
		c := s.buffer[s.at]
		s.token, s.at = append(s.token, c), s.at+1
		if c == '"' && !escaped {
			if !utf8.Valid(s.token) {
				s.Failf(`the text %.40q is not UTF-8; %s`, s.token[1:len(s.token)-1], charset.Advice)
			}
			return s.token, escapes
		}
		escaped = c == '\\' && !escaped
		escapes = escapes || escaped
	}
	s.Failf("the file is cut short")
	return nil, false
}

// Text reads a string.
func (s *Scanner) Text() string {
	token, escapes := s.quoted()
	if !escapes {
		return s.keep(token[1 : len(token)-1])
	}
	s.job.Reserve(2 * int64(len(token)))
	var text string
	if err := json.Unmarshal(token, &text); err != nil {
		s.Failf("%v", err)
	}
	return text
}

// keep returns a copy of a token.
func (s *Scanner) keep(token []byte) string {
	if len(token) <= cap(s.buffer) {
		return string(token)
	}
	return bounded.Step(s.job, len(token)/256, int64(len(token)), func() string { return string(token) })
}

// Skip passes over any value.
func (s *Scanner) Skip() { s.copy(func(...byte) {}) }

// Raw reads any value, and returns it without its spaces.
func (s *Scanner) Raw() (value []byte) {
	s.copy(func(token ...byte) { value = bounded.Append(s.job, value, token...) })
	return value
}

// copy reads any value, and passes on its tokens.
func (s *Scanner) copy(put func(token ...byte)) {
	opening, closing := s.Peek(), byte(']')
	switch opening {
	case '"':
		token, _ := s.quoted()
		put(token...)
		return
	case '{':
		closing = '}'
	case '[':
	default:
		put(s.word()...)
		return
	}
	put(opening)
	first := true
	s.sequence(opening, closing, func() {
		if !first {
			put(',')
		}
		if first = false; opening == '{' {
			key, _ := s.quoted()
			put(key...)
			s.expect(':')
			put(':')
		}
		s.copy(put)
	})
	put(closing)
}
