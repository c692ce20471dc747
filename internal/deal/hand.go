package deal

import "slices"

// lineSize is the number of float64s in a line of the cache.
const lineSize = 8

// A line holds pairs on their way to one line of dst.X and one of dst.Y. The pair
// for place p waits in entry p mod lineSize.
type line [lineSize]struct{ x, y float64 }

// A hand is one core's share of the pairs.
//
// Storing pairs one by one, all over a long dst, makes the processor fetch each line
// of memory before it fills it. So the vector path stages them in a line for each
// bin, and writes that whole, past the cache, when its last entry is set. The first
// line of a bin thereby spills on the places before it. Those are the ones that other
// bins and hands still hold back, and drain writes them when all are done.
type hand struct {
	free   []int // the next free place in each bin
	starts []int // the first places
	lines  []line
}

// stage is [Ruler.place], but for the pairs that it leaves to drain.
func (h *hand) stage(r Ruler, dst, src Pairs) {
	h.starts = slices.Clone(h.free)
	h.lines = make([]line, r.bins)
	var buf [block]int32
	for lo := 0; lo < len(src.X); lo += block {
		bins := r.lookUp(&buf, src.X[lo:])
		stageVector(dst, src.X[lo:], src.Y[lo:], bins, h.free, h.lines)
	}
	fence()
}

// drain writes the pairs that wait in lines which this hand did not fill.
func (h *hand) drain(dst Pairs) {
	for b := range h.lines {
		end := h.free[b]
		for place := max(h.starts[b], end-end%lineSize); place < end; place++ {
			pair := h.lines[b][place%lineSize]
			dst.X[place] = pair.x
			dst.Y[place] = pair.y
		}
	}
}
