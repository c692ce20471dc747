// Package deal sorts pairs of numbers roughly, by dealing them into bins of equal width.
//
// Its inner loops exist in plain Go and in AVX2, which also serves AVX-512: memory,
// not arithmetic, sets their pace. Both give the same result, bit for bit.
package deal

//go:generate go run -C ../simd/gen . -family deal -out ../../deal/deal_amd64.s -stubs ../../deal/deal_amd64.go -pkg deal

import (
	"math"
	"runtime"

	"github.com/mollify/mollify/internal/parallel"
)

// Pairs are positions X, each with its Y.
type Pairs struct{ X, Y []float64 }

// A Ruler cuts the line into bins of equal width, but for the first and the last,
// which reach to infinity. A greater position never has an earlier bin.
type Ruler struct {
	origin, scale float64
	bins          int
}

// NewRuler cuts the stretch from lo to hi into that many bins.
func NewRuler(lo, hi float64, bins int) Ruler {
	scale := float64(bins) / (hi - lo)
	return Ruler{origin: lo, scale: min(scale, math.MaxFloat64), bins: bins}
}

const (
	// block is how many pairs have their bins looked up at a time.
	block = 256
	// minHand is the fewest pairs that are worth a core.
	minHand = 1 << 15
)

// Deal copies src into dst bin by bin, on all cores, and returns the bins' bounds:
// bin b runs from bounds[b] to bounds[b+1]. Within a bin the pairs keep their order,
// so the result does not depend on how they are shared among the cores.
func (r Ruler) Deal(dst, src Pairs) (bounds []int) {
	n := len(src.X)
	size := max(minHand, n/runtime.GOMAXPROCS(0)+1)
	hands := make([]hand, (n+size-1)/size)
	parallel.Runs(n, size, func(lo, hi int) {
		h := &hands[lo/size]
		h.free = make([]int, r.bins)
		r.count(h.free, src.X[lo:hi])
	})
	// Turn each count into the place of that hand's first pair in that bin.
	bounds = make([]int, r.bins+1)
	place := 0
	for b := range r.bins {
		for _, h := range hands {
			count := h.free[b]
			h.free[b] = place
			place += count
		}
		bounds[b+1] = place
	}
	staged := canStage(dst)
	parallel.Runs(n, size, func(lo, hi int) {
		h := &hands[lo/size]
		own := Pairs{src.X[lo:hi], src.Y[lo:hi]}
		if staged {
			h.stage(r, dst, own)
		} else {
			r.place(dst, own, h.free)
		}
	})
	for _, h := range hands {
		h.drain(dst)
	}
	return bounds
}

// DealFew is [Ruler.Deal] for pairs that fit in the cache, on one core. It sets
// ends[b], for each bin, to where that bin ends, and returns the size of the fullest.
func (r Ruler) DealFew(dst, src Pairs, ends []int) (fullest int) {
	clear(ends)
	r.count(ends, src.X)
	place := 0
	for b, count := range ends {
		ends[b] = place
		place += count
		fullest = max(fullest, count)
	}
	r.place(dst, src, ends)
	return fullest
}

// count adds to each bin's entry the number of positions in it.
func (r Ruler) count(counts []int, x []float64) {
	var buf [block]int32
	for lo := 0; lo < len(x); lo += block {
		for _, b := range r.lookUp(&buf, x[lo:]) {
			counts[b]++
		}
	}
}

// place copies each pair to the next free place of its bin in dst.
func (r Ruler) place(dst, src Pairs, free []int) {
	var buf [block]int32
	for lo := 0; lo < len(src.X); lo += block {
		x, y := src.X[lo:], src.Y[lo:]
		for i, b := range r.lookUp(&buf, x) {
			place := free[b]
			dst.X[place] = x[i]
			dst.Y[place] = y[i]
			free[b] = place + 1
		}
	}
}

// lookUp returns, in buf, the bins of as many of x as that holds.
func (r Ruler) lookUp(buf *[block]int32, x []float64) []int32 {
	bins := buf[:min(block, len(x))]
	last := float64(r.bins - 1)
	done := lookUpVector(bins, x, r.origin, r.scale, last)
	lookUpGo(bins[done:], x[done:], r.origin, r.scale, last)
	return bins
}

// lookUpGo sets bins[i] = ⌊(x[i] − origin)·scale⌋, held between 0 and last. NaN gets 0.
func lookUpGo(bins []int32, x []float64, origin, scale, last float64) {
	for i := range bins {
		at := (x[i] - origin) * scale
		switch {
		case at > last:
			bins[i] = int32(last)
		case at > 0:
			bins[i] = int32(at)
		default:
			bins[i] = 0
		}
	}
}

// Extent returns the least and the greatest of x, which is not empty. If one is NaN,
// they may be any of x.
func Extent(x []float64) (lo, hi float64) {
	lo, hi, done := extentVector(x)
	return widen(lo, hi, x[done:])
}

// widen returns the least stretch that holds x, and lo to hi.
func widen(lo, hi float64, x []float64) (least, greatest float64) {
	// Plain comparisons are quicker than min and max, which must mind NaN.
	for _, at := range x {
		if at < lo {
			lo = at
		} else if at > hi {
			hi = at
		}
	}
	return lo, hi
}
