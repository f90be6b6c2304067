package pbf

import (
	"encoding/binary"
	"errors"
	"iter"

	"github.com/kuwari/kuwari/internal/work"
)

var errDamaged = errors.New("the data is damaged")

// A value is the content of one protobuf field.
type value struct {
	number  uint64
	bytes   []byte
	isBytes bool
}

// fields yields the fields of a message by number. It aborts on bad bytes.
func fields(message []byte) iter.Seq2[uint64, value] {
	return func(yield func(uint64, value) bool) {
		for len(message) > 0 {
			var v value
			key, size := varint(&message), uint64(0)
			switch key & 7 {
			case 0:
				v.number = varint(&message)
			case 1:
				size = 8
			case 2:
				size, v.isBytes = varint(&message), true
			case 5:
				size = 4
			default:
				work.Abort(errDamaged)
			}
			if size > uint64(len(message)) {
				work.Abort(errDamaged)
			}
			if v.bytes, message = message[:size], message[size:]; !yield(key>>3, v) {
				return
			}
		}
	}
}

// varint consumes one number.
func varint(data *[]byte) uint64 {
	x, n := binary.Uvarint(*data)
	if n <= 0 {
		work.Abort(errDamaged)
	}
	*data = (*data)[n:]
	return x
}

// signed undoes the zigzag coding, which interleaves negative and positive numbers.
func signed(x uint64) int64 { return int64(x>>1) ^ -int64(x&1) }

// A list is a repeated field of numbers, kept packed and consumed from its front.
type list struct {
	packed []byte
	sum    int64
}

// add takes one occurrence of the field, packed or not.
func (l *list) add(v value) {
	if v.isBytes {
		l.packed = append(l.packed, v.bytes...)
	} else {
		l.packed = binary.AppendUvarint(l.packed, v.number)
	}
}

func (l *list) more() bool { return len(l.packed) > 0 }

// next aborts at the end, since lists that run side by side must be equally long.
func (l *list) next() uint64 { return varint(&l.packed) }

// nextDelta reads a list that holds signed differences.
func (l *list) nextDelta() int64 {
	l.sum += signed(l.next())
	return l.sum
}

// A record is a message whose fields below 11 are all read as lists.
type record [11]list

func newRecord(message []byte) *record {
	r := new(record)
	for number, v := range fields(message) {
		if number < uint64(len(r)) {
			r[number].add(v)
		}
	}
	return r
}
