package simd

// A path is one implementation of the inner loops. Its functions take slices
// whose length is a multiple of width.
type path struct {
	name  string
	width int // float64s in a vector

	combine    func(dst, x, y, z []float64, a, b, c float64)
	halfSquare func(dst, x []float64)
	dot        func(x, y []float64) float64
	copyDots   func(dst, x, y, z []float64) (xy, xz float64)
	squareDots func(dst, x, y, z []float64) (withY, withZ float64)
	update     func(dst, x, y, source, sink []float64, a, b, c float64)
	// disorder is zero if no x is below its before and all numbers are finite.
	disorder func(before, x, y []float64) float64
	// moments adds to sums, which holds one vector for each of an even number
	// of orders. The length of x and w is a multiple of batch.
	moments func(sums, x, w []float64, origin, scale float64)

	addPowers func(points []Point)
	spread    func(a, b []float64, table []Polynomials, sums []PowerSums)

	horner      func(dst []float64, stride int, coefficients, t []float64)
	hornerPairs func(dst []float64, stride, far int, coefficients, t []float64)
	stamp       [2]stampFunc

	// The levels of an FFT, by radix, or nil. enter is the first split, which reads only
	// re, and leave is its inverse, which writes only re. An inverse lacks the factor 1/radix.
	enter, leave []passFunc
	split, merge [maxRadix + 1]passFunc
	// splitSquares is the split down to single vectors, of radix width. It then swaps
	// rows and lanes, which gives each lane a block. The plain path needs none.
	splitSquares, mergeSquares passFunc
	// core does the last split, the multiplication, and that split's inverse.
	core      passFunc
	coreRadix int
	price     price
}

// A passFunc takes every block of re + i·im through one level of an FFT.
type passFunc func(*pass)

// A pass is the arguments of a passFunc, kept together since a short transform would
// spend a tenth of its time handing them over. The generator spells out the same type.
type pass = struct {
	re, im, roots, cosines, factors []float64
	stride                          int
}

var plain = &path{
	name:        "plain Go",
	width:       1,
	combine:     combineGo,
	halfSquare:  halfSquareGo,
	dot:         dotGo,
	copyDots:    copyDotsGo,
	squareDots:  halfSquareDotsGo,
	update:      updateGo,
	disorder:    disorderGo,
	moments:     momentsGo,
	addPowers:   addPowersGo,
	spread:      spreadGo,
	horner:      hornerGo,
	hornerPairs: hornerPairsGo,
	stamp:       [2]stampFunc{stamp1Go, stamp2Go},
	enter:       []passFunc{2: enter2Go, 4: enterGo, 5: enterGo},
	leave:       []passFunc{2: leave2Go, 4: leaveGo, 5: leaveGo},
	split:       [...]passFunc{2: split2Go, split3Go, split4Go, split5Go},
	merge:       [...]passFunc{2: merge2Go, merge3Go, merge4Go, merge5Go},
	core:        coreGo,
	coreRadix:   4,
	price:       price{core: 4.6, pass: [...]float64{2: 1.4, 2, 1.8, 3.1}},
}

// paths lists what this processor can run, the fastest last.
var paths = append([]*path{plain}, vectorPaths()...)

var active = paths[len(paths)-1]

// pathBesideFFT returns the path for a loop over n numbers that an FFT writes or reads.
// A short FFT mostly runs in AVX2, and a load waits if it spans two recent stores.
func pathBesideFFT(n int) *path {
	const short = 256
	if n < short && active.width == 8 {
		return paths[1]
	}
	return active
}

// Name says which path is in use.
func Name() string { return active.name }

// Width returns how many numbers a vector holds on the path in use: 1, 4 or 8.
func Width() int { return active.width }

// whole rounds n down to whole vectors. The width is a power of two, so clearing
// the low bits does it without a division.
func (p *path) whole(n int) int { return n &^ (p.width - 1) }
