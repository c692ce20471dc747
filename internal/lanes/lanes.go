package lanes

import "math"

// Width returns how many rows are transformed at once.
func Width() int { return paths[len(paths)-1].width }

// Supports reports whether there are operators of degree n. It must be 3, 4 or 5
// times a multiple of 2, 3 or 5, and beyond those primes it may hold 7, 11 and 13,
// each at most once.
func Supports(n int) bool {
	_, found := shapeOf(n)
	return found
}

// Worthwhile reports whether that many runs of degree n go faster if they share a
// [Derivative] and a [Filter] than each with operators of package toeplitz.
func Worthwhile(n, runs int) bool {
	// Moving rows through the lanes costs a share, and taking turns a fixed time.
	const transposes, turns = 0.3, 180
	fours := (runs + 3) / 4
	return float64(runs) > (costOfFour(n)+transposes+turns/float64(n))*float64(fours)
}

// WorthStepping reports whether a [Stepper] of degree n beats single runs, when
// that many of its lanes are busy on average.
func WorthStepping(n int, busy float64) bool { return n%2 == 0 && busy > costOfFour(n) }

// costOfFour returns how many single runs take as long as four lanes, busy or idle.
// Package spectral's BenchmarkSweep measures it.
func costOfFour(n int) float64 {
	// Outside these degrees, fixed costs or the caches take the gain.
	const lowest, highest = 16, 8192
	s, found := shapeOf(n)
	switch {
	case !found || Width() == 1 || n < lowest || n > highest:
		return math.Inf(1)
	case s.planes == mostPlanes && s.powers[0][0] <= smallRadix:
		return 2.6
	}
	return 3.2
}
