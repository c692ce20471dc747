package dirac

import (
	"context"
	"slices"
	"sort"

	"github.com/mollify/mollify/internal/parallel"
)

// sortPairs returns copies of x and y in ascending order of x, with ties in the
// order given. It deals the pairs into buckets of equal width and sorts each the
// same way, which takes linear time on any reasonable cloud.
func sortPairs(x, y []float64) (sortedX, sortedY []float64) {
	all := pairs{make([]float64, len(x)), make([]float64, len(x))}
	ends := pairs{x, y}.deal(all)
	// The job returns no error and the context is never cancelled.
	_ = parallel.Chunks(context.Background(), len(ends)-1, 16, func(lo, hi int) error {
		var spare pairs
		for b := lo; b < hi; b++ {
			all.slice(ends[b], ends[b+1]).sort(&spare, 6)
		}
		return nil
	})
	return all.x, all.y
}

type pairs struct{ x, y []float64 }

func (p pairs) Len() int           { return len(p.x) }
func (p pairs) Less(i, j int) bool { return p.x[i] < p.x[j] }
func (p pairs) Swap(i, j int)      { p.x[i], p.x[j], p.y[i], p.y[j] = p.x[j], p.x[i], p.y[j], p.y[i] }

func (p pairs) slice(lo, hi int) pairs { return pairs{p.x[lo:hi], p.y[lo:hi]} }

// deal copies p into dst bucket by bucket, and returns the buckets' bounds.
func (p pairs) deal(dst pairs) []int {
	buckets := min(len(p.x), 2048)
	lo, hi := p.x[0], p.x[0]
	for _, x := range p.x {
		if x < lo {
			lo = x
		} else if x > hi {
			hi = x
		}
	}
	scale := float64(buckets) / (hi - lo)
	bucket := func(x float64) int {
		// The test also catches the NaN of a range that is empty or overflows.
		if at := (x - lo) * scale; at < float64(buckets) {
			return int(at)
		} else if x == lo {
			return 0
		}
		return buckets - 1
	}
	next := make([]int, buckets+2)
	for _, x := range p.x {
		next[bucket(x)+2]++
	}
	for b := range buckets {
		next[b+2] += next[b+1]
	}
	for i, x := range p.x {
		at := &next[bucket(x)+1]
		dst.x[*at], dst.y[*at] = x, p.y[i]
		*at++
	}
	return next[:buckets+1]
}

// sort works in place. Positions spread over many orders of magnitude defeat
// equal buckets, so after depth rounds a comparison sort takes over.
func (p pairs) sort(spare *pairs, depth int) {
	switch n := len(p.x); {
	case n <= 24:
		for i := 1; i < n; i++ {
			for j := i; j > 0 && p.Less(j, j-1); j-- {
				p.Swap(j, j-1)
			}
		}
	case slices.IsSorted(p.x):
	case depth == 0:
		sort.Stable(p)
	default:
		spare.x, spare.y = append(spare.x[:0], p.x...), append(spare.y[:0], p.y...)
		ends := spare.deal(p)
		for b := 1; b < len(ends); b++ {
			p.slice(ends[b-1], ends[b]).sort(spare, depth-1)
		}
	}
}
