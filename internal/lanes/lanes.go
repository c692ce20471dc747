package lanes

// Width returns how many rows are transformed at once.
func Width() int { return paths[len(paths)-1].width }

// Supports reports whether there are operators of degree n. It must be 3, 4 or 5
// times a multiple of 2, 3 or 5, and its other prime factors must be distinct and
// at most 47.
func Supports(n int) bool {
	_, found := shapeOf(n)
	return found
}

// Worthwhile reports whether that many rows of degree n go faster here than one
// by one through package toeplitz.
func Worthwhile(n, rows int) bool { return Supports(n) && Width() > 1 && rows > 1 }
