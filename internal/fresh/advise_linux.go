package fresh

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// askForHugePages advises the system to back s with huge pages.
func askForHugePages(s []float64) { advise(s, unix.MADV_HUGEPAGE) }

// askForMemory has the system hand out all the pages of s in one call.
func askForMemory(s []float64) { advise(s, unix.MADV_POPULATE_WRITE) }

// advise gives advice on the pages that lie wholly in s. The system may decline
// it, which costs only time.
func advise(s []float64, advice int) {
	size := os.Getpagesize()
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), 8*len(s))
	past := int(uintptr(unsafe.Pointer(&s[0])) % uintptr(size)) // the start of a page
	first := (size - past) % size
	pages := (len(bytes) - first) / size
	if pages > 0 {
		_ = unix.Madvise(bytes[first:first+pages*size], advice)
	}
}
