package dirac

import (
	"context"
	"errors"
	"sort"

	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/parallel"
	"github.com/mollify/mollify/internal/simd"
)

// points is the measure of weighted particles in ascending order.
type points struct{ x, w, summary []float64 }

const (
	pointsPerLeaf = 2048
	summaryOrders = 10 // moments kept for each leaf
)

func (p points) leaves() leaves { return evenLeaves(len(p.x), pointsPerLeaf) }

func (p points) extent(i, j int) Interval { return Interval{p.x[i], p.x[j-1]} }

func (p points) masses(i, j, _ int, _ *masses) masses { return masses{x: p.x[i:j], w: p.w[i:j]} }

func (p points) window(d Delta, x, a, b float64, _ *masses) (i, j int, ends float64) {
	// The kernel's argument falls as the index rises.
	xi := func(i int) float64 { return (x - p.x[i]) / d.Epsilon }
	i = sort.Search(len(p.x), func(i int) bool { return xi(i) < b })
	j = i + sort.Search(len(p.x)-i, func(n int) bool { return xi(i+n) <= a })
	// A particle exactly on a break belongs to the piece above it, and the last
	// piece takes both of its ends.
	for n := j; n < len(p.x) && xi(n) == a; n++ {
		ends += p.w[n] * d.Shape.At(a)
	}
	if b == 1 {
		for n := i - 1; n >= 0 && xi(n) == b; n-- {
			ends += p.w[n] * d.Shape.At(b)
		}
	}
	return i, j, ends
}

// cut takes a particle that is exactly at the lower offset, and none at the upper.
func (p points) cut(cloud span, from, to float64, buf *masses) (i, j int) {
	x := p.x[cloud.first : cloud.last+1]
	i = sort.Search(len(x), func(n int) bool { return x[n]-buf.origin >= from })
	j = sort.Search(len(x), func(n int) bool { return x[n]-buf.origin >= to })
	return cloud.first + i, cloud.first + j
}

func (p points) known(leaf int) (Interval, []float64) {
	extent := p.extent(leaf*pointsPerLeaf, (leaf+1)*pointsPerLeaf)
	if p.summary == nil {
		return extent, nil
	}
	return extent, summaryOf(p.summary, leaf)
}

// summaryOf returns one leaf's part of a summary.
func summaryOf(summary []float64, leaf int) []float64 {
	return summary[leaf*summaryOrders : (leaf+1)*summaryOrders]
}

// errUntidy stops summarize at the first sign of disorder.
var errUntidy = errors.New("the particles are out of order, or not finite")

// summarize makes one trip through memory, which is what large clouds cost. It
// checks that x ascends and all is finite, and takes the first moments of each
// leaf while that is in the cache. In a dense cloud no kernel needs more.
// Near the limits of float64 it may fail on good data.
func summarize(x, w []float64) (summary []float64, ok bool) {
	leaves := len(x) / pointsPerLeaf
	summary = make([]float64, leaves*summaryOrders)
	err := parallel.Chunks(context.Background(), len(x), 32*pointsPerLeaf, func(from, to int) error {
		engine := simd.NewMoments(summaryOrders)
		for lo := from; lo < to; lo += pointsPerLeaf {
			hi := min(lo+pointsPerLeaf, to)
			if hi-lo == pointsPerLeaf {
				moments := summaryOf(summary, lo/pointsPerLeaf)
				extent := Interval{x[lo], x[hi-1]}
				engine.Of(moments, x[lo:hi], w[lo:hi], extent.Lo, toUnit(extent))
			}
			before := max(lo-1, 0) // the order across two leaves counts too
			if !simd.Tidy(x[before:hi], w[before:hi]) {
				return errUntidy
			}
		}
		return nil
	})
	if err != nil || !check.IsFinite(x[len(x)-1]-x[0]) {
		return nil, false
	}
	return summary, true
}
