package mem

import "golang.org/x/sys/unix"

const canMap = true

// remap resizes a mapping, or makes one if old is nil.
func remap(old []byte, size int) ([]byte, error) {
	if old != nil {
		return unix.Mremap(old, size, unix.MREMAP_MAYMOVE)
	}
	pages, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err == nil {
		_ = unix.Madvise(pages, unix.MADV_HUGEPAGE) // Only a hint: small pages work too.
	}
	return pages, err
}

func unmap(pages []byte) {
	if err := unix.Munmap(pages); err != nil {
		panic("mem: freeing an array that Realloc did not return: " + err.Error())
	}
}
