package lanes

// Width returns how many rows are transformed at once.
func Width() int { return paths[len(paths)-1].width }

// Supports reports whether there are operators of degree n. It must be 3, 4 or 5
// times a multiple of 2, 3 or 5, and beyond those primes it may hold 7, 11 and 13,
// each at most once.
func Supports(n int) bool {
	_, found := shapeOf(n)
	return found
}

// Worthwhile reports whether that many rows of degree n go faster here than one
// by one through package toeplitz.
func Worthwhile(n, rows int) bool {
	s, found := gainingShape(n)
	if !found {
		return false
	}
	// Four lanes, busy or idle, cost as much as this many rows one by one.
	// BenchmarkApply measures it.
	cost := 3.5
	if s.planes == mostPlanes && s.powers[0][0] <= smallRadix {
		cost = 2.5
	}
	fours := (rows + 3) / 4
	return float64(rows) > cost*float64(fours)
}

// WorthStepping reports whether a [Stepper] of degree n beats single runs, when
// that many of its lanes are busy on average.
func WorthStepping(n int, busy float64) bool {
	_, found := gainingShape(n)
	return found && n%2 == 0 && busy > 1.9
}

// gainingShape returns the shape of degree n, if lanes can gain there at all.
func gainingShape(n int) (s shape, found bool) {
	// Outside these degrees, fixed costs or the caches take the gain.
	const lowest, highest = 16, 8192
	if Width() == 1 || n < lowest || n > highest {
		return shape{}, false
	}
	return shapeOf(n)
}
