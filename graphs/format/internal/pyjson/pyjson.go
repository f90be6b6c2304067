// Package pyjson reads JSON as Python writes it, with NaN and Infinity. It keeps
// the digits of numbers and the order of keys, and builds no tree.
package pyjson

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
)

// A Value is valid JSON without space around it. The nil Value is absent.
type Value []byte

// Infinity is the number that stands for Python's Infinity, perhaps after a minus sign.
const Infinity = "1e999999999"

// Parse checks a document, which may nest 10,000 deep. NaN becomes null.
func Parse(data []byte) (Value, error) {
	data = standard(data)
	if json.Valid(data) {
		return bytes.TrimSpace(data), nil
	}
	err := json.Unmarshal(data, new(struct{}))
	syntax, ok := errors.AsType[*json.SyntaxError](err)
	if !ok {
		return nil, err
	}
	before := data[:min(int(syntax.Offset), len(data))]
	line := 1 + bytes.Count(before, []byte("\n"))
	if syntax.Error() == "unexpected end of JSON input" {
		return nil, fmt.Errorf("line %d: the file is cut short", line)
	}
	return nil, fmt.Errorf("line %d, column %d: bad JSON: %w", line, len(before)-bytes.LastIndexByte(before, '\n')-1, err)
}

// standard replaces the words that JSON lacks, outside strings.
func standard(data []byte) []byte {
	var out []byte
	done := 0
	for i := 0; i < len(data); i++ {
		switch rest := data[i:]; {
		case rest[0] == '"':
			i += stringSize(rest) - 1
		case rest[0] == 'N' && bytes.HasPrefix(rest, []byte("NaN")):
			out, done = append(append(out, data[done:i]...), "null"...), i+len("NaN")
			i = done - 1
		case rest[0] == 'I' && bytes.HasPrefix(rest, []byte("Infinity")):
			out, done = append(append(out, data[done:i]...), Infinity...), i+len("Infinity")
		}
	}
	if done == 0 {
		return data
	}
	return append(out, data[done:]...)
}

// stringSize returns the size of the string that data starts with.
func stringSize(data []byte) int {
	for i := 1; i < len(data); i++ {
		switch data[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return len(data)
}

// cut splits off the first value of valid JSON that lies inside brackets.
func cut(data []byte) (first Value, rest []byte) {
	end := 0
	for depth := 0; ; {
		switch data[end] {
		case '"':
			end += stringSize(data[end:]) - 1
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		}
		if end++; depth == 0 && isAfterValue(data[end]) {
			return data[:end], data[end:]
		}
	}
}

func isAfterValue(b byte) bool { return b <= ' ' || b == ',' || b == ':' || b == ']' || b == '}' }

// parts yields what lies between the commas and colons of a list or an object.
func (v Value) parts(yield func(Value) bool) {
	for rest := []byte(v[1:]); ; {
		for len(rest) > 1 && isAfterValue(rest[0]) {
			rest = rest[1:]
		}
		if len(rest) == 1 {
			return
		}
		var part Value
		if part, rest = cut(rest); !yield(part) {
			return
		}
	}
}

func (v Value) starts(b byte) bool { return len(v) > 0 && v[0] == b }

// IsList reports whether v is a list.
func (v Value) IsList() bool { return v.starts('[') }

// IsObject reports whether v is an object.
func (v Value) IsObject() bool { return v.starts('{') }

// IsNumber reports whether v is a number.
func (v Value) IsNumber() bool { return v.starts('-') || len(v) > 0 && v[0] >= '0' && v[0] <= '9' }

// Items yields the items of a list with their indices, and nothing for another value.
func (v Value) Items() iter.Seq2[int, Value] {
	return func(yield func(int, Value) bool) {
		if !v.IsList() {
			return
		}
		i := 0
		for item := range v.parts {
			if !yield(i, item) {
				return
			}
			i++
		}
	}
}

// Members yields the keys and values of an object, and nothing for another value.
func (v Value) Members() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		if !v.IsObject() {
			return
		}
		var key Value
		for part := range v.parts {
			if key == nil {
				key = part
				continue
			}
			if !yield(key.Text(), part) {
				return
			}
			key = nil
		}
	}
}

// Get returns the value of a key, or nil.
func (v Value) Get(key string) Value {
	for k, member := range v.Members() {
		if k == key {
			return member
		}
	}
	return nil
}

// Text returns the content of a string, "" for null, and any other value as compact JSON.
func (v Value) Text() (text string) {
	switch {
	case v.starts('n'):
		return ""
	case v.IsList() || v.IsObject():
		var compact bytes.Buffer
		_ = json.Compact(&compact, v) // It is valid.
		return compact.String()
	case !v.starts('"'):
		return string(v)
	case bytes.IndexByte(v, '\\') < 0:
		return string(v[1 : len(v)-1])
	}
	_ = json.Unmarshal(v, &text) // It is a valid string.
	return text
}
