package eval

import (
	"context"

	"github.com/kuwari/kuwari/internal/work"
)

// These limits stand well above real use. They turn a runaway script into a
// quick refusal, and keep each single step short enough to be interrupted.
const (
	maxNumberBits = 1 << 20
	maxItems      = 50_000_000
	maxTextBytes  = 1 << 28
	maxKeyBytes   = 1 << 20
	maxValueDepth = 1000
	maxCallDepth  = 10_000
	// maxStackHeight bounds the sum of the heights of the running functions'
	// trees, and so Go's stack, however deep each of them nests.
	maxStackHeight = 50 * maxCallDepth
)

// Reducing a fraction takes quadratic time, which is felt from about this size.
const longFractionBits = 1 << 17

// Small allocations are left to the watch on memory as a whole.
const largeAllocation = 1 << 20

// ReserveItems returns an error unless a list of n items is within the limits
// on size and memory.
func ReserveItems(ctx context.Context, n int) error {
	const itemBytes = 24
	if n > maxItems {
		return work.Limitf("a list or map holds at most %d items", maxItems)
	}
	return Reserve(ctx, int64(n)*itemBytes)
}

func reserveText(ctx context.Context, bytes int) error {
	if bytes > maxTextBytes {
		return work.Limitf("a text holds at most %s", work.FormatBytes(maxTextBytes))
	}
	return Reserve(ctx, int64(bytes))
}

// Reserve is [work.Reserve], but does not ask for a small amount.
func Reserve(ctx context.Context, bytes int64) error {
	if bytes < largeAllocation {
		return nil
	}
	return work.Reserve(ctx, bytes)
}

func depthOf(x Value) int {
	if _, ok := x.(identified); ok {
		return 0
	}
	switch x := Plain(x).(type) {
	case *List:
		return x.depth
	case *Map:
		return x.depth
	}
	return 0
}

// limitDepth keeps every value shallow enough to walk by recursion.
func limitDepth(x Value) (Value, error) {
	if depthOf(x) > maxValueDepth {
		return nil, work.Limitf("lists and maps nest more than %d deep", maxValueDepth)
	}
	return x, nil
}

func errNumberSize() error {
	return work.Limitf("the number is too large: the limit is %d bits, about 315000 digits", maxNumberBits)
}
