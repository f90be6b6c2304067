package eval

import (
	"context"
	"encoding/binary"
	"hash/maphash"
	"slices"
	"unicode/utf8"
	"unsafe"
	"weak"
)

const (
	longText = 512 // the bytes from which a text is worth remembering
	markStep = 64  // the characters from one mark to the next
)

// texts is what a run remembers about long texts, by the address of their first
// byte. Texts that start at one address differ only in where they end.
type texts struct {
	buffers map[uint64]*buffer // by the hash of the address
	// marks holds the offset of every markStep-th character, as far as was needed.
	marks memo[*byte, []int]
}

// A buffer is the longest text that was made at an address, and the room behind it.
// Only that room is ever written, so no text changes. It keeps no text from being freed.
type buffer struct {
	start      weak.Pointer[byte]
	size, room int
}

func firstByte(text Text) *byte { return unsafe.StringData(string(text)) }

// join returns a + b. Adding to its result again and again takes linear time in all.
func (t *texts) join(ctx context.Context, a, b Text) (Value, error) {
	size := len(a) + len(b)
	room := size
	if held := t.buffers[maphash.Comparable(hashSeed, firstByte(a))]; held != nil && held.size == len(a) && held.start.Value() == firstByte(a) {
		if size <= held.room {
			copy(unsafe.Slice(firstByte(a), size)[len(a):], b)
			held.size = size
			return Text(unsafe.String(firstByte(a), size)), nil
		}
		room = max(size, min(size+size/4, maxTextBytes))
	}
	if room > size && reserveText(ctx, room) != nil {
		room = size
	}
	if err := reserveText(ctx, room); err != nil {
		return nil, err
	}
	start := &append(append(make([]byte, 0, room), a...), b...)[0]
	if t.buffers == nil || len(t.buffers) >= mostEntries {
		t.buffers = map[uint64]*buffer{}
	}
	t.buffers[maphash.Comparable(hashSeed, start)] = &buffer{weak.Make(start), size, room}
	return Text(unsafe.String(start, size)), nil
}

// skip returns the offset that lies n characters after another, or else the end.
func skip(text Text, offset, n int) int {
	for ; n >= 8 && offset+8 <= len(text); n, offset = n-8, offset+8 {
		if binary.LittleEndian.Uint64([]byte(text[offset:offset+8]))&0x8080808080808080 != 0 { // Not all eight are ASCII.
			break
		}
	}
	for i := range text[offset:] {
		if n == 0 {
			return offset + i
		}
		n--
	}
	return len(text)
}

// markBefore returns the number and the offset of a character that is shortly before the nth, or before the end.
func (t *texts) markBefore(text Text, n int) (number, offset int) {
	if len(text) < longText || n < markStep {
		return 0, 0
	}
	held := t.marks.get(firstByte(text))
	if held == nil {
		held = t.marks.put(firstByte(text), make([]int, 1, 32), false)
	}
	marks := *held
	for len(marks) <= n/markStep && marks[len(marks)-1] < len(text) {
		next := skip(text, marks[len(marks)-1], markStep)
		if next > len(text)-utf8.UTFMax { // A longer text could read these bytes otherwise.
			break
		}
		marks = append(marks, next)
	}
	*held = marks
	i := min(n/markStep, len(marks)-1)
	if marks[i] > len(text) {
		i, _ = slices.BinarySearch(marks, len(text)+1)
		i--
	}
	return i * markStep, marks[i]
}

// offset returns where the nth character starts, or else the end.
func (t *texts) offset(text Text, n int) int {
	if n >= len(text) {
		return len(text)
	}
	number, offset := t.markBefore(text, n)
	return skip(text, offset, n-number)
}

// count returns the number of characters.
func (t *texts) count(text Text) int {
	number, offset := t.markBefore(text, len(text))
	return number + utf8.RuneCountInString(string(text[offset:]))
}

// bound returns the offset for a bound of a slice, which counts from the end if negative.
func (t *texts) bound(text Text, i Int) int {
	if i < 0 {
		i += Int(t.count(text))
	}
	return t.offset(text, int(min(max(i, 0), Int(len(text)))))
}

// character returns text[key]. It counts all the characters only if it must.
func (t *texts) character(ctx context.Context, text Text, key Value) (Value, error) {
	start := len(text)
	if i, ok := key.(Int); ok && i >= 0 {
		start = t.bound(text, i)
	}
	if start == len(text) {
		i, err := place(ctx, key, t.count(text), "text", "character")
		if err != nil {
			return nil, err
		}
		start = t.offset(text, i)
	}
	return text[start:skip(text, start, 1)], nil
}
