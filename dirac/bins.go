package dirac

import (
	"sort"
	"sync"

	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/parallel"
	"github.com/mollify/mollify/internal/simd"
)

// bins is the measure of many weighted particles that came in no order.
//
// They are in order from bin to bin, and each bin is a leaf of the tree. A bin that
// lies wholly inside a piece of the kernel counts by its moments alone, and those
// need no order. So a bin is sorted only when its particles are first read, as when
// a break of the kernel cuts it. The moments are taken before any bin is sorted,
// and nothing else reads one that is not, so no sum depends on what was asked earlier.
type bins struct {
	pairs
	layout  leaves
	extents []Interval
	moments []float64   // binOrders for each bin
	sorted  []sync.Once // for each bin
}

const (
	// Fewer than minBinned particles are sorted at once: a grid would cut most bins.
	minBinned = 1 << 16
	// binOrders moments are kept for each bin. P^{7,4} needs more only if ε spans
	// fewer than about 30 bins, and then a grid would cut half of them anyway.
	binOrders = 12
)

// newBins copies the particles into bins. It reports false if a number is not
// finite, and near the limits of float64 it may do so on good data.
func newBins(x, w []float64) (b *bins, ok bool) {
	all, bounds := pairs{x, w}.inBins()
	count := len(bounds) - 1
	b = &bins{
		pairs:   all,
		layout:  leaves{count: count, bounds: bounds},
		extents: make([]Interval, count),
		moments: make([]float64, count*binOrders),
		sorted:  make([]sync.Once, count),
	}
	parallel.Runs(count, 64, func(lo, hi int) {
		engine := simd.NewMoments(binOrders)
		for n := lo; n < hi; n++ {
			bin := b.bin(n)
			b.extents[n] = extentOf(bin.x)
			extent, moments := b.known(n)
			if extent.length() == 0 {
				moments = moments[:2] // one position needs only the first, and the second shows a NaN
			}
			engine.Of(moments, bin.x, bin.y, extent.Lo, toUnit(extent))
		}
	})
	// A position or a weight that is not finite spoils its bin's moments.
	length := b.extents[count-1].Hi - b.extents[0].Lo
	return b, check.Finite("moments", b.moments) == nil && check.IsFinite(length)
}

// bin returns the particles of bin n, in whatever order they are.
func (b *bins) bin(n int) pairs { return b.slice(b.layout.start(n), b.layout.start(n+1)) }

// inOrder returns the particles of bin n, which it sorts the first time.
func (b *bins) inOrder(n int) pairs {
	bin := b.bin(n)
	b.sorted[n].Do(bin.sort)
	return bin
}

// sortAll puts all the particles in order.
func (b *bins) sortAll() {
	parallel.Runs(b.layout.count, 16, func(lo, hi int) {
		for n := lo; n < hi; n++ {
			b.inOrder(n)
		}
	})
}

// run returns the particles i ≤ · < j of the sorted row.
func (b *bins) run(i, j int) pairs {
	if i == j {
		return pairs{}
	}
	for n := b.layout.holder(i); b.layout.start(n) < j; n++ {
		b.inOrder(n)
	}
	return b.slice(i, j)
}

// search returns the first particle of the sorted row whose position is beyond some
// point. It sorts no bin but one that has particles on both sides.
func (b *bins) search(beyond func(position float64) bool) int {
	n := sort.Search(len(b.extents), func(n int) bool { return beyond(b.extents[n].Hi) })
	if n == len(b.extents) || beyond(b.extents[n].Lo) {
		return b.layout.start(n)
	}
	x := b.inOrder(n).x
	return b.layout.start(n) + sort.Search(len(x), func(i int) bool { return beyond(x[i]) })
}

func (b *bins) leaves() leaves { return b.layout }

func (b *bins) known(leaf int) (Interval, []float64) {
	return b.extents[leaf], b.moments[leaf*binOrders : (leaf+1)*binOrders]
}

func (b *bins) extent(i, j int) Interval {
	x := b.run(i, j).x
	return Interval{x[0], x[len(x)-1]}
}

func (b *bins) masses(i, j, _ int, _ *masses) masses {
	run := b.run(i, j)
	return masses{x: run.x, w: run.y}
}

// window treats a particle on a break as [points.window] does.
func (b *bins) window(d Delta, x, from, to float64, _ *masses) (i, j int, ends float64) {
	// on returns the particles at which the kernel's argument is exactly xi. That
	// argument falls as the index rises.
	on := func(xi float64) (first, next int) {
		first = b.search(func(position float64) bool { return (x-position)/d.Epsilon <= xi })
		next = b.search(func(position float64) bool { return (x-position)/d.Epsilon < xi })
		return first, next
	}
	share := func(first, next int, xi float64) float64 {
		if first == next {
			return 0
		}
		return total(b.run(first, next).y) * d.Shape.At(xi)
	}
	before, i := on(to)
	j, after := on(from)
	ends = share(j, after, from)
	if to == 1 {
		ends += share(before, i, to)
	}
	return i, j, ends
}

// cut treats a particle at an offset as [points.cut] does.
func (b *bins) cut(cloud span, from, to float64, buf *masses) (i, j int) {
	first := func(offset float64) int {
		found := b.search(func(position float64) bool { return position-buf.origin >= offset })
		return min(max(found, cloud.first), cloud.last+1)
	}
	return first(from), first(to)
}
