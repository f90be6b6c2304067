package dd

import (
	"math/bits"
	"unsafe"

	"github.com/cespare/xxhash/v2"
)

// A key is a size that code is compiled for. Short keys are then moved,
// compared and hashed in a few instructions, without a loop or a call.
type key interface {
	[1]uint64 | [2]uint64 | [3]uint64 | [4]uint64 | anySize
}

// anySize stands for keys whose size is known only at run time.
type anySize = [0]uint64

func isSized[K key]() bool { return unsafe.Sizeof(*new(K)) != 0 }

func wordsOf[K key](words int) int {
	if size := unsafe.Sizeof(*new(K)); size != 0 {
		return int(size / 8)
	}
	return words
}

func moveKey[K key](to, from *uint64, words int) {
	if unsafe.Sizeof(*new(K)) != 0 {
		key := *(*K)(unsafe.Pointer(from)) // Without this step, the compiler fears an overlap and calls memmove.
		*(*K)(unsafe.Pointer(to)) = key
	} else {
		copy(unsafe.Slice(to, words), unsafe.Slice(from, words))
	}
}

func sameKey[K key](a, b *uint64, words int) bool {
	var differs uint64
	for i := range uintptr(words) {
		differs |= *(*uint64)(unsafe.Add(unsafe.Pointer(a), 8*i)) ^ *(*uint64)(unsafe.Add(unsafe.Pointer(b), 8*i))
	}
	return differs == 0
}

func hashSized[K key](key *uint64) uint64 {
	hash := *key
	for i := uintptr(8); i < unsafe.Sizeof(*new(K)); i += 8 {
		hash = bits.RotateLeft64(hash*0x9e3779b97f4a7c15, 29) + *(*uint64)(unsafe.Add(unsafe.Pointer(key), i))
	}
	return mix(hash)
}

// HashKey returns the hash of a key of at least one word.
func HashKey(key []uint64) uint64 {
	return xxhash.Sum64(unsafe.Slice((*byte)(unsafe.Pointer(&key[0])), 8*len(key)))
}

// CopyKey is copy for a key that fills to. For a few words, it saves a call.
func CopyKey(to, from []uint64) {
	switch len(to) {
	case 1:
		to[0] = from[0]
	case 2:
		to[1], to[0] = from[1], from[0]
	case 3:
		to[2], to[1], to[0] = from[2], from[1], from[0]
	case 4:
		to[3], to[2], to[1], to[0] = from[3], from[2], from[1], from[0]
	default:
		copy(to, from)
	}
}
