package jsonscan

import "github.com/kuwari/kuwari/internal/exact"

// A Kind says what a [Value] is.
type Kind uint8

// The kinds.
const (
	Missing  Kind = iota // null, NaN or the empty string
	Number               // one that [exact.Parse] takes
	Infinite             // Infinity or -Infinity
	Text                 // any other string, a truth value, an array or an object
)

// A Value is a JSON value as the cell of a column.
type Value struct {
	Cell string
	Kind Kind
}

// Value reads the value of a key. An array or an object is kept as its JSON.
func (s *Scanner) Value(key string) Value {
	switch s.Peek() {
	case '"':
		if text := s.Text(); text != "" {
			return Value{text, Text}
		}
		return Value{}
	case '[', '{':
		return Value{s.keep(s.Raw()), Text}
	}
	word := s.keep(s.word())
	switch word {
	case "null", "NaN":
		return Value{}
	case "true", "false":
		return Value{word, Text}
	case "Infinity", "-Infinity":
		return Value{word, Infinite}
	}
	if !exact.Valid(word) {
		s.Failf("the value of %.40q is %.40q, which is neither a quoted text nor a number within range", key, word)
	}
	return Value{word, Number}
}
