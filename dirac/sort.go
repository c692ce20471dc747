package dirac

import (
	"slices"
	"sort"
	"sync"

	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/deal"
	"github.com/mollify/mollify/internal/fresh"
	"github.com/mollify/mollify/internal/parallel"
)

const (
	// A large cloud is dealt into bins of about pairsPerBin. More than maxDealt at a
	// time would not find room in the cache.
	pairsPerBin = 256
	maxDealt    = 4096
	// A bin of more than crowded pairs is dealt again.
	crowded = 1 << 14
	// Up to insertionLimit pairs are sorted by insertion.
	insertionLimit = 24
	// maxRounds is how often a bin is dealt again. Positions spread over many orders
	// of magnitude defeat equal bins, so then a comparison sort takes over.
	maxRounds = 6
)

// pairs are positions x, each with its y.
type pairs struct{ x, y []float64 }

func (p pairs) Len() int           { return len(p.x) }
func (p pairs) Less(i, j int) bool { return p.x[i] < p.x[j] }

func (p pairs) Swap(i, j int) {
	p.x[i], p.x[j] = p.x[j], p.x[i]
	p.y[i], p.y[j] = p.y[j], p.y[i]
}

func (p pairs) slice(lo, hi int) pairs { return pairs{p.x[lo:hi], p.y[lo:hi]} }

func (p pairs) dealt() deal.Pairs { return deal.Pairs{X: p.x, Y: p.y} }

// resize makes room for n pairs, in p's memory if that is enough.
func (p *pairs) resize(n int) {
	if cap(p.x) < n {
		*p = pairs{fresh.Floats(n), fresh.Floats(n)}
	}
	*p = p.slice(0, n)
}

// copy overwrites p with src.
func (p pairs) copy(src pairs) {
	copy(p.x, src.x)
	copy(p.y, src.y)
}

// sortPairs returns copies of x and y in ascending order of x, with ties in the
// order given. It deals the pairs into bins of equal width and sorts each the
// same way, which takes linear time on any reasonable cloud.
func sortPairs(x, y []float64) (sortedX, sortedY []float64) {
	all, bounds := pairs{x, y}.inBins()
	parallel.Runs(len(bounds)-1, 16, func(lo, hi int) {
		for b := lo; b < hi; b++ {
			all.slice(bounds[b], bounds[b+1]).sort()
		}
	})
	return all.x, all.y
}

// inBins returns a copy of p that is in order from bin to bin, but not within one.
// Bin b runs from bounds[b] to bounds[b+1], and is neither empty nor crowded.
func (p pairs) inBins() (all pairs, bounds []int) {
	all.resize(p.Len())
	if p.Len() <= crowded {
		all.copy(p)
		return all, []int{0, p.Len()}
	}
	dealt := p.deal(all)
	const group = 16 // bins that share one spare
	last := len(dealt) - 1
	thinned := make([][]int, last/group+1)
	parallel.Runs(last, group, func(lo, hi int) {
		thinned[lo/group] = all.thinOut(dealt[lo:hi+1], new(pairs), maxRounds)
	})
	return all, slices.Compact(slices.Concat(thinned...))
}

// deal copies p into dst bin by bin, and returns the bins' bounds.
func (p pairs) deal(dst pairs) (bounds []int) {
	stretch := bulk(p.x)
	bins := min(p.Len()/pairsPerBin, maxDealt)
	return deal.NewRuler(stretch.Lo, stretch.Hi, bins).Deal(dst.dealt(), p.dealt())
}

// bulk returns the stretch that holds all of x but its outliers, judged by a sample.
// Any stretch gives the right answer: a poor one only crowds some bins.
func bulk(x []float64) Interval {
	const samples, outliers = 256, 2
	sample := make([]float64, samples)
	for i := range sample {
		sample[i] = x[i*(len(x)/samples)]
	}
	slices.Sort(sample)
	core := Interval{sample[outliers], sample[samples-1-outliers]}
	if core.length() == 0 {
		return extentOf(x) // nearly all lie at one position, and the rest must be parted from it
	}
	reach := core.length() / 2
	return Interval{max(sample[0], core.Lo-reach), min(sample[samples-1], core.Hi+reach)}
}

// extentOf returns the stretch from the least of x to the greatest.
func extentOf(x []float64) Interval {
	lo, hi := deal.Extent(x)
	return Interval{lo, hi}
}

// thinOut splits the crowded ones among some bins of p, in place, and returns the
// new bounds, of which some repeat.
func (p pairs) thinOut(bounds []int, spare *pairs, rounds int) []int {
	thinned := []int{bounds[0]}
	for b := 1; b < len(bounds); b++ {
		start, end := bounds[b-1], bounds[b]
		if end-start > crowded {
			for _, bound := range p.slice(start, end).split(spare, rounds) {
				thinned = append(thinned, start+bound)
			}
		}
		thinned = append(thinned, end)
	}
	return thinned
}

// split makes bins of one crowded bin, in place, and returns where they start.
func (p pairs) split(spare *pairs, rounds int) (starts []int) {
	switch {
	case slices.IsSorted(p.x):
	case check.Finite("x", p.x) != nil:
		return nil // there is no order, and newBins will refuse these
	case rounds == 0:
		sort.Stable(p)
	default:
		// The spare starts on a line of the cache, which is quicker to deal to.
		spare.resize(p.Len())
		bounds := p.deal(*spare)
		p.copy(*spare)
		return p.thinOut(bounds, spare, rounds-1)
	}
	// Pairs in order can be cut anywhere, even within a position that repeats.
	for start := 0; start < p.Len(); start += pointsPerLeaf {
		starts = append(starts, start)
	}
	return starts
}

// A sorter sorts pairs that fit in the cache, with one goroutine's scratch space.
type sorter struct {
	spare pairs
	ends  [maxRounds][]int // of the bins of each round
}

var sorters = sync.Pool{New: func() any { return new(sorter) }}

// sort works in place, and keeps ties in their order.
func (p pairs) sort() {
	s := sorters.Get().(*sorter)
	defer sorters.Put(s)
	s.sort(p, 0)
}

// sort is [pairs.sort] for pairs that have been dealt so many times already.
func (s *sorter) sort(p pairs, round int) {
	switch {
	case p.Len() <= insertionLimit:
		p.insertionSort()
	case slices.IsSorted(p.x):
	case round == maxRounds:
		sort.Stable(p)
	default:
		s.dealAndSort(p, round)
	}
}

// dealAndSort deals p into bins that few pairs share. It sorts each full bin by itself,
// and all the bins between two of those in one pass of insertion.
func (s *sorter) dealAndSort(p pairs, round int) {
	lo, hi := deal.Extent(p.x)
	bins := min(2*p.Len(), maxDealt)
	ends := slices.Grow(s.ends[round][:0], bins)[:bins]
	s.ends[round] = ends
	s.spare.resize(p.Len())
	s.spare.copy(p)
	fullest := deal.NewRuler(lo, hi, bins).DealFew(p.dealt(), s.spare.dealt(), ends)
	if fullest <= insertionLimit {
		p.insertionSort()
		return
	}
	start := 0
	sorted := 0 // the pairs before this are in their places
	for _, end := range ends {
		if end-start > insertionLimit {
			p.slice(sorted, start).insertionSort()
			s.sort(p.slice(start, end), round+1)
			sorted = end
		}
		start = end
	}
	p.slice(sorted, p.Len()).insertionSort()
}

// insertionSort is quick if no pair is far from its place.
func (p pairs) insertionSort() {
	for i := 1; i < len(p.x); i++ {
		if !p.Less(i, i-1) {
			continue
		}
		x, y := p.x[i], p.y[i]
		j := i
		for ; j > 0 && x < p.x[j-1]; j-- {
			p.x[j] = p.x[j-1]
			p.y[j] = p.y[j-1]
		}
		p.x[j] = x
		p.y[j] = y
	}
}
