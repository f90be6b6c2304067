//go:build !linux

package mem

import "errors"

// Without mremap, every array lives on Go's heap.
const canMap = false

func remap([]byte, int) ([]byte, error) { return nil, errors.ErrUnsupported }

func unmap([]byte) {}
