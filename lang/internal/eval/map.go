package eval

import (
	"context"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"

	"github.com/kuwari/kuwari/internal/spell"
	"github.com/kuwari/kuwari/internal/work"
)

// A Map holds a value for each key, in the order in which the keys were first
// put. A key is a number, a text, a boolean, none or a list of those. The zero
// Map is empty.
type Map struct {
	keys, values []Value
	index        map[hashKey]int
	// spellings indexes the lists among the keys that have other spellings, by [appendSpelling].
	spellings map[string][]int
	ids       bool // whether some key is an [ID]
	depth     int
}

// Two values are equal exactly when their hash keys are.
type hashKey struct {
	kind   byte
	number int64
	bytes  string
}

func hashKeyOf(x Value) (hashKey, error) {
	switch x := x.(type) {
	case Int:
		return hashKey{kind: 'i', number: int64(x)}, nil
	case Text:
		return hashKey{kind: 't', bytes: string(x)}, nil
	case identified:
		return hashKey{kind: 't', bytes: string(x.id())}, nil
	}
	bytes, err := appendKey(make([]byte, 0, 64), x)
	return hashKey{bytes: string(bytes)}, err
}

// appendKey writes x in a code in which no value's bytes start another's.
func appendKey(bytes []byte, x Value) (_ []byte, err error) {
	switch x := Plain(x).(type) {
	case none:
		return append(bytes, 'n'), nil
	case Bool:
		return fmt.Appendf(bytes, "b%t", bool(x)), nil
	case Int:
		return binary.AppendVarint(append(bytes, 'i'), int64(x)), nil
	case ratio:
		return fmt.Appendf(bytes, "r%x/%x;", x.Num(), x.Denom()), nil
	case Text:
		return append(binary.AppendUvarint(append(bytes, 't'), uint64(len(x))), x...), nil
	case *List:
		bytes = append(bytes, '[')
		for _, item := range x.items {
			if bytes, err = appendKey(bytes, item); err != nil {
				return nil, err
			}
			if len(bytes) > maxKeyBytes {
				return nil, work.Limitf("a list used as a key holds at most %s", work.FormatBytes(maxKeyBytes))
			}
		}
		return append(bytes, ']'), nil
	}
	return nil, fmt.Errorf("%s cannot be a key; keys are numbers, texts, booleans, none and lists of those", Kind(x))
}

// Type returns "map".
func (*Map) Type() string { return "map" }

// Put sets the value of a key. Only the map's maker may call it, before any
// script sees the map.
func (m *Map) Put(key, value Value) error {
	k, err := hashKeyOf(key)
	if err != nil {
		return err
	}
	m.depth = max(m.depth, depthOf(key)+1, depthOf(value)+1)
	if i, ok := m.index[k]; ok {
		m.values[i] = value
		return nil
	}
	if m.index == nil {
		m.index = map[hashKey]int{}
	}
	m.index[k] = len(m.keys)
	if _, ok := key.(identified); ok {
		m.ids = true
	} else if hasSpellings(key) {
		if m.spellings == nil {
			m.spellings = map[string][]int{}
		}
		code := string(appendSpelling(nil, key))
		m.spellings[code] = append(slices.Clip(m.spellings[code]), len(m.keys)) // A merged map shares these.
	}
	m.keys, m.values = append(m.keys, key), append(m.values, value)
	return nil
}

// Keys returns the keys in order. The caller must not change them.
func (m *Map) Keys() []Value { return slices.Clip(m.keys) }

// Values returns the values in the order of their keys. The caller must not change them.
func (m *Map) Values() []Value { return slices.Clip(m.values) }

// Get returns the value of a key, if the map has it in any spelling.
func (m *Map) Get(key Value) (Value, bool) {
	i, ok := m.find(key)
	if !ok {
		return nil, false
	}
	return m.values[i], true
}

// find returns the place of the key that equals key, or else of the first that it spells.
func (m *Map) find(key Value) (int, bool) {
	k, err := hashKeyOf(key)
	if i, ok := m.index[k]; ok || err != nil || k.kind == 't' {
		return i, ok && err == nil
	}
	if m.ids {
		if id, ok := AsID(key); ok {
			i, ok := m.index[hashKey{kind: 't', bytes: string(id)}]
			if ok {
				_, ok = m.keys[i].(identified)
			}
			return i, ok
		}
	}
	if len(m.spellings) == 0 {
		return 0, false
	}
	for _, i := range m.spellings[string(appendSpelling(nil, key))] {
		// Keys are small and simple, so comparing them cannot fail.
		if found, _ := finds(context.Background(), key, m.keys[i]); found {
			return i, true
		}
	}
	return 0, false
}

// Counterparts returns, for each key of m, the place of the same key in other, or -1.
// Either map may spell it the other's way, but two spellings never stand in for two keys.
func (m *Map) Counterparts(ctx context.Context, other *Map) ([]int, error) {
	places, taken := slices.Repeat([]int{-1}, len(m.keys)), make([]bool, len(other.keys))
	pair := func(i, j int) {
		if places[i] < 0 && !taken[j] {
			places[i], taken[j] = j, true
		}
	}
	err := work.Do(ctx, func(job *work.Job) {
		for i, key := range m.keys {
			job.Tick()
			k, _ := hashKeyOf(key) // It is a key.
			if j, ok := other.index[k]; ok {
				pair(i, j)
			}
		}
		for i, key := range m.keys {
			if job.Tick(); places[i] >= 0 {
				continue
			}
			if j, ok := other.find(key); ok {
				pair(i, j)
			}
		}
		for j, key := range other.keys {
			if job.Tick(); taken[j] {
				continue
			}
			if i, ok := m.find(key); ok {
				pair(i, j)
			}
		}
	})
	return places, err
}

// missing explains why the map has no value for key.
func (m *Map) missing(ctx context.Context, key Value) error {
	if _, err := hashKeyOf(key); err != nil {
		return err
	}
	// Near numbers are no slip for each other, but 7 may be one for "7".
	const searched = 10_000
	typed, isText := AsText(key)
	shown := Brief(ctx, key)
	var texts []string
	for _, k := range m.keys[:min(len(m.keys), searched)] {
		text, ok := AsText(k)
		if ok && string(text) == shown || !ok && isText && Brief(ctx, k) == string(typed) {
			return fmt.Errorf("the map has no key %s; did you mean %s?", shown, Brief(ctx, k))
		}
		if ok {
			texts = append(texts, string(text))
		}
	}
	if nearest := spell.Nearest(string(typed), texts); isText && nearest != "" {
		return fmt.Errorf("the map has no key %s; did you mean %q?", shown, nearest)
	}
	return fmt.Errorf("the map has no key %s; its keys are %s", shown, Brief(ctx, NewList(m.keys)))
}

// merge returns m | other, in which other's values win.
func (m *Map) merge(ctx context.Context, other *Map) (Value, error) {
	if err := ReserveItems(ctx, len(m.keys)+len(other.keys)); err != nil {
		return nil, err
	}
	merged := &Map{slices.Clone(m.keys), slices.Clone(m.values), maps.Clone(m.index), maps.Clone(m.spellings), m.ids, m.depth}
	for i, key := range other.keys {
		if err := work.Err(ctx); err != nil {
			return nil, err
		}
		if held, ok := m.find(key); ok {
			key = m.keys[held]
		}
		if err := merged.Put(key, other.values[i]); err != nil {
			return nil, err
		}
	}
	return merged, nil
}

func (m *Map) equal(ctx context.Context, other *Map) (bool, error) {
	if len(m.keys) != len(other.keys) {
		return false, nil
	}
	places, err := m.Counterparts(ctx, other)
	if err != nil || slices.Contains(places, -1) {
		return false, err
	}
	for i, j := range places {
		if same, err := Equal(ctx, m.values[i], other.values[j]); !same || err != nil {
			return false, err
		}
	}
	return true, nil
}
