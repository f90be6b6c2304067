package eval

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/kuwari/kuwari/internal/spell"
	"github.com/kuwari/kuwari/internal/work"
)

// A Map holds a value for each key, in the order in which the keys were first
// put. A key is a number, a text, a boolean, none or a list of those. The zero
// Map is empty.
//
// A map shares most of its memory with the one that it was merged from, so that
// m = m | {key: value} in a loop takes nearly linear time in all.
type Map struct {
	keys      *List // nil if there are none
	values    vector
	index     *keyIndex
	listed    atomic.Pointer[List] // the values, once they were asked for
	ids       bool                 // whether some key is an [ID]
	spellings bool                 // whether some key is a list that has other spellings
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
	if m.listed.Load() != nil {
		m.listed.Store(nil)
	}
	if i, ok := m.index.place(k); ok {
		m.values.set(i, value, false)
		return nil
	}
	if m.keys == nil {
		const usual = 2
		m.keys, m.index = &List{items: make([]Value, 0, usual), depth: 1}, &keyIndex{places: map[hashKey]int{}}
		m.values.root.items = make([]Value, 0, usual)
	}
	m.indexKey(k, key, m.Len())
	m.values.set(m.Len(), value, false)
	m.keys.items, m.keys.depth = append(m.keys.items, key), max(m.keys.depth, depthOf(key)+1)
	return nil
}

// indexKey enters a new key in the top layer of the index, which must be the map's own.
func (m *Map) indexKey(k hashKey, key Value, place int) {
	m.index.places[k] = place
	if _, ok := key.(identified); ok {
		m.ids = true
	} else if hasSpellings(key) {
		m.spellings = true
		m.index.addSpelling(string(appendSpelling(nil, key)), place)
	}
}

// Len returns the number of keys.
func (m *Map) Len() int { return len(m.Keys()) }

// Keys returns the keys in order. The caller must not change them.
func (m *Map) Keys() []Value {
	if m.keys == nil {
		return nil
	}
	return m.keys.Items()
}

// Values returns the values in the order of their keys. The caller must not change them.
func (m *Map) Values() []Value { return m.ValueList().Items() }

// KeyList returns the keys as a list.
func (m *Map) KeyList() *List {
	if m.keys == nil {
		return NewList(nil)
	}
	return m.keys
}

// ValueList returns the values as a list, which it makes only once.
func (m *Map) ValueList() *List {
	if m.listed.Load() == nil {
		m.listed.Store(NewList(m.values.root.appendTo(make([]Value, 0, m.Len()))))
	}
	return m.listed.Load()
}

// Get returns the value of a key, if the map has it in any spelling.
func (m *Map) Get(key Value) (Value, bool) {
	i, ok := m.find(key)
	if !ok {
		return nil, false
	}
	return m.values.at(i), true
}

// find returns the place of the key that equals key, or else of the first that it spells.
func (m *Map) find(key Value) (int, bool) {
	k, err := hashKeyOf(key)
	if i, ok := m.index.place(k); ok || err != nil || k.kind == 't' {
		return i, ok && err == nil
	}
	if m.ids {
		if id, ok := AsID(key); ok {
			i, ok := m.index.place(hashKey{kind: 't', bytes: string(id)})
			if ok {
				_, ok = m.keys.items[i].(identified)
			}
			return i, ok
		}
	}
	if !m.spellings {
		return 0, false
	}
	for _, i := range m.index.spelled(appendSpelling(nil, key)) {
		// Keys are small and simple, so comparing them cannot fail.
		if found, _ := finds(context.Background(), key, m.keys.items[i]); found {
			return i, true
		}
	}
	return 0, false
}

// Counterparts returns, for each key of m, the place of the same key in other, or -1.
// Either map may spell it the other's way, but two spellings never stand in for two keys.
func (m *Map) Counterparts(ctx context.Context, other *Map) ([]int, error) {
	places, taken := slices.Repeat([]int{-1}, m.Len()), make([]bool, other.Len())
	pair := func(i, j int) {
		if places[i] < 0 && !taken[j] {
			places[i], taken[j] = j, true
		}
	}
	err := work.Do(ctx, func(job *work.Job) {
		for i, key := range m.Keys() {
			job.Tick()
			k, _ := hashKeyOf(key) // It is a key.
			if j, ok := other.index.place(k); ok {
				pair(i, j)
			}
		}
		for i, key := range m.Keys() {
			if job.Tick(); places[i] >= 0 {
				continue
			}
			if j, ok := other.find(key); ok {
				pair(i, j)
			}
		}
		for j, key := range other.Keys() {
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
	for _, k := range m.Keys()[:min(m.Len(), searched)] {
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
	return fmt.Errorf("the map has no key %s; its keys are %s", shown, Brief(ctx, m.KeyList()))
}

// merge returns m | other, in which other's values win.
func (m *Map) merge(ctx context.Context, other *Map) (Value, error) {
	if m.Len() == 0 {
		return other, nil
	}
	if err := ReserveItems(ctx, other.Len()); err != nil {
		return nil, err
	}
	merged := &Map{keys: m.keys, values: m.values, index: m.index, ids: m.ids, spellings: m.spellings, depth: m.depth}
	// Copying all the values at once is cheaper than copying the way to each of many.
	shared := other.Len()*branches < m.Len()
	if !shared {
		merged.values = vector{}
		for i := range m.Len() {
			merged.values.set(i, m.values.at(i), false)
		}
	}
	var added []Value
	for i, key := range other.Keys() {
		if err := work.Err(ctx); err != nil {
			return nil, err
		}
		place, held := m.find(key)
		if !held {
			if added == nil {
				merged.index = &keyIndex{places: map[hashKey]int{}, under: m.index}
			}
			k, _ := hashKeyOf(key) // It is a key.
			place, added = m.Len()+len(added), append(added, key)
			merged.indexKey(k, key, place)
			merged.depth = max(merged.depth, depthOf(key)+1)
		}
		value := other.values.at(i)
		merged.values.set(place, value, shared)
		merged.depth = max(merged.depth, depthOf(value)+1)
	}
	if added == nil {
		return merged, nil
	}
	var err error
	if merged.keys, err = m.keys.join(ctx, NewList(added)); err != nil {
		return nil, err
	}
	if merged.index, err = merged.index.settled(ctx); err != nil {
		return nil, err
	}
	return merged, nil
}

func (m *Map) equal(ctx context.Context, other *Map) (bool, error) {
	if m.Len() != other.Len() {
		return false, nil
	}
	places, err := m.Counterparts(ctx, other)
	if err != nil || slices.Contains(places, -1) {
		return false, err
	}
	for i, j := range places {
		if same, err := Equal(ctx, m.values.at(i), other.values.at(j)); !same || err != nil {
			return false, err
		}
	}
	return true, nil
}
