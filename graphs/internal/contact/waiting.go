package contact

import (
	"math"
	"math/bits"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/work"
)

// A bank is a side of a ring, with the unit on its left.
type bank struct {
	from, to graphs.Point
	unit     int32
}

// A waitingRoom holds each bank until the opposite one comes, as for most it
// soon does. It is a chained hash table, several times as fast as a map of points.
type waitingRoom struct {
	job   *work.Job
	heads []int32 // these, next and free are places in seats, where 0 is none
	seats []seat
	free  int32
}

type seat struct {
	bank
	next int32
}

func newWaitingRoom(j *work.Job, units int) *waitingRoom {
	w := &waitingRoom{job: j, seats: make([]seat, 1)}
	w.rehash(1 << bits.Len(uint(units)))
	return w
}

// head returns the chain of a bank and of its opposite.
func (w *waitingRoom) head(b bank) *int32 {
	const odd = 0x9e3779b97f4a7c15
	mix := func(p graphs.Point) uint64 {
		// Adding 0 turns -0 into 0, which it equals.
		high, low := bits.Mul64(math.Float64bits(p.X+0)^odd, bits.RotateLeft64(math.Float64bits(p.Y+0), 32)^odd)
		return high ^ low
	}
	return &w.heads[(mix(b.from)+mix(b.to))*odd>>32&uint64(len(w.heads)-1)]
}

// meet returns the unit of the opposite bank, which then leaves. If that has not come, the bank waits.
func (w *waitingRoom) meet(b bank) (unit int32, met bool) {
	if b.from == b.to {
		return 0, false
	}
	head := w.head(b)
	for link := head; *link != 0; link = &w.seats[*link].next {
		if at, s := *link, &w.seats[*link]; s.from == b.to && s.to == b.from {
			unit, *link = s.unit, s.next
			s.unit, s.next, w.free = -1, w.free, at
			return unit, true
		}
	}
	at := w.free
	if at == 0 {
		at, w.seats = int32(len(w.seats)), append(w.seats, seat{})
	} else {
		w.free = w.seats[at].next
	}
	w.seats[at], *head = seat{b, *head}, at
	if len(w.seats) > len(w.heads) {
		w.rehash(2 * len(w.heads))
	}
	return 0, false
}

// rehash makes room for so many seats. None may be free.
func (w *waitingRoom) rehash(size int) {
	w.job.Reserve(mem.Bytes[seat](size) + mem.Bytes[int32](size))
	w.heads, w.seats = make([]int32, size), append(make([]seat, 0, size+1), w.seats...)
	for at := 1; at < len(w.seats); at++ {
		w.job.Tick()
		head := w.head(w.seats[at].bank)
		w.seats[at].next, *head = *head, int32(at)
	}
}

// rest returns the banks that are still waiting.
func (w *waitingRoom) rest() (banks []bank) {
	for _, s := range w.seats[1:] {
		if s.unit >= 0 {
			banks = append(banks, s.bank)
		}
	}
	return banks
}
