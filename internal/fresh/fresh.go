// Package fresh allocates long slices quickly.
//
// The system hands out new memory a page at a time, at its first use, and that
// costs several times as much as filling it. So a long slice asks for huge pages,
// where the system has them, and all cores share in its first use.
package fresh

import (
	"slices"

	"github.com/mollify/mollify/internal/parallel"
)

// Sizes, in float64s.
const (
	page     = 4 << 10 / 8
	hugePage = 2 << 20 / 8
	long     = 2 * hugePage // the least that is sure to hold a whole huge page
)

// Floats returns n zeros that are ready to be written in any order.
func Floats(n int) []float64 {
	s := make([]float64, n)
	if n < long {
		return s
	}
	askForHugePages(s)
	parallel.Runs(n, long, func(lo, hi int) {
		askForMemory(s[lo:hi])
		for i := lo; i < hi; i += page {
			s[i] = 0
		}
	})
	return s
}

// Clone returns a copy of s.
func Clone(s []float64) []float64 {
	if len(s) < long {
		return slices.Clone(s)
	}
	clone := make([]float64, len(s))
	askForHugePages(clone)
	parallel.Runs(len(s), long, func(lo, hi int) {
		askForMemory(clone[lo:hi])
		copy(clone[lo:hi], s[lo:hi])
	})
	return clone
}
