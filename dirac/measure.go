package dirac

import "sort"

// A measure is mass laid along the line as a row of items: weighted points, or
// the intervals between values.
type measure interface {
	// leaves returns the runs of items that make the leaves of a tree.
	leaves() leaves
	// extent returns the stretch that the items i ≤ · < j cover.
	extent(i, j int) Interval
	// masses returns weighted points that have the same moments as those items,
	// for that many orders. It may build them in buf.
	masses(i, j, orders int, buf *masses) masses
	// known returns the extent of a leaf, and its first moments if they are at hand.
	known(leaf int) (extent Interval, moments []float64)
	// window returns the items that lie wholly inside the piece of the kernel
	// where a < (x−ξ)/ε < b, and the share of Σ w·Shape that comes from the
	// items on its ends.
	window(d Delta, x, a, b float64, buf *masses) (i, j int, ends float64)
	// cut returns the items of a cloud that lie wholly between two offsets from
	// buf's origin, and appends to buf the parts of those that the offsets cut.
	cut(cloud span, from, to float64, buf *masses) (i, j int)
}

// leaves are count runs of items, end to end. They have one size, and may leave a
// few items over, unless bounds says where each starts and the last one ends.
type leaves struct {
	count, size int
	bounds      []int
}

// evenLeaves returns the leaves of one size that so many items fill.
func evenLeaves(items, size int) leaves { return leaves{count: items / size, size: size} }

// start returns the first item of a leaf, which is where the one before it ends.
func (l leaves) start(leaf int) int {
	if l.bounds == nil {
		return leaf * l.size
	}
	return l.bounds[leaf]
}

// holder returns the last leaf that starts at or before item i.
func (l leaves) holder(i int) int {
	if l.bounds == nil {
		return i / l.size
	}
	return sort.SearchInts(l.bounds, i+1) - 1
}

// among returns the leaves lo ≤ · < hi that lie wholly among the items i ≤ · < j.
func (l leaves) among(i, j int) (lo, hi int) {
	lo = l.holder(i)
	if l.start(lo) < i {
		lo++
	}
	return lo, l.holder(j)
}

// masses are weights w at the positions origin + x. Offsets keep their digits
// when a cloud is short and far from zero.
type masses struct {
	origin float64
	x, w   []float64
}

// reset empties m and moves its origin, but keeps its memory.
func (m *masses) reset(origin float64) {
	m.origin = origin
	m.x = m.x[:0]
	m.w = m.w[:0]
}

// join appends other's masses.
func (m *masses) join(other masses) {
	for _, offset := range other.x {
		m.x = append(m.x, other.origin-m.origin+offset)
	}
	m.w = append(m.w, other.w...)
}

// sum returns Σ w·Shape((x − ξ)/ε).
func (m masses) sum(d Delta, x float64) float64 {
	total := 0.0
	from := x - m.origin
	for i, offset := range m.x {
		total += m.w[i] * d.Shape.At((from-offset)/d.Epsilon)
	}
	return total
}
