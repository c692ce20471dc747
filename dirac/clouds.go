package dirac

import "slices"

// What counts as a gap between clouds. The figures are not round, so that
// evenly spaced data do not sit on a threshold where rounding would decide.
const (
	// gapWindow spacings around a candidate set the scale it is judged by.
	gapWindow = 64
	// gapRatio is how many typical spacings make a gap. Among uniformly random
	// positions fewer than one spacing in a million is that long.
	gapRatio = 24.7
	// Fewer than strayCount particles stay with a larger neighbour unless they
	// are further from it than strayReach of its length. They are its thin tail.
	strayCount = 8
	strayReach = 0.247
)

// findClouds splits the ascending positions x at their gaps.
func findClouds(x []float64, gap float64) []span {
	var clouds []span
	first := 0
	for i := range len(x) - 1 {
		if gap > 0 && x[i+1]-x[i] > gap || gap == 0 && isGap(x, i) {
			clouds = append(clouds, span{first, i})
			first = i + 1
		}
	}
	clouds = append(clouds, span{first, len(x) - 1})
	if gap > 0 {
		return clouds
	}
	clouds = absorbStrays(x, clouds)
	slices.Reverse(clouds)
	clouds = absorbStrays(x, clouds)
	slices.Reverse(clouds)
	return clouds
}

// isGap compares the spacing after x[i] with the mean of those around it. The
// two longest of them are left out, since they may be gaps too.
func isGap(x []float64, i int) bool {
	lo := max(0, min(i-gapWindow/2, len(x)-gapWindow-2))
	hi := min(len(x)-1, lo+gapWindow+1)
	length, others := x[i+1]-x[i], hi-lo-1
	if others == 0 || length == 0 || ordinary(x, i, lo, hi) {
		return false
	}
	var sum, longest, second float64
	for j := lo; j < hi; j++ {
		if h := x[j+1] - x[j]; j != i {
			sum += h
			longest, second = max(longest, h), max(second, min(longest, h))
		}
	}
	for _, h := range []float64{longest, second}[:min(2, others/3)] {
		sum, others = sum-h, others-1
	}
	return length > gapRatio*sum/float64(others)
}

// ordinary is a shortcut for isGap. Two left-out spacings can spoil only two of
// four quarters of the window, so the two shortest quarters bound the mean from below.
func ordinary(x []float64, i, lo, hi int) bool {
	if hi-lo <= gapWindow || i-lo != gapWindow/2 {
		return false
	}
	const quarter = gapWindow / 4
	a, b := x[lo+quarter]-x[lo], x[lo+2*quarter]-x[lo+quarter]
	c, d := x[hi-quarter]-x[hi-2*quarter], x[hi]-x[hi-quarter]
	return x[i+1]-x[i] <= gapRatio*min(a+b, a+c, a+d, b+c, b+d, c+d)/gapWindow
}

// absorbStrays joins each small cloud to the one before it in the list, if that
// one is larger and close.
func absorbStrays(x []float64, clouds []span) []span {
	kept := clouds[:1]
	for _, c := range clouds[1:] {
		host := &kept[len(kept)-1]
		distance := max(x[c.first]-x[host.last], x[host.first]-x[c.last])
		small, large := c.last-c.first+1 < strayCount, host.last-host.first+1 >= strayCount
		if small && large && distance <= strayReach*(x[host.last]-x[host.first]) {
			*host = span{min(host.first, c.first), max(host.last, c.last)}
		} else {
			kept = append(kept, c)
		}
	}
	return kept
}
