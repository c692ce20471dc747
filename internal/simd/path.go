package simd

// A path is one implementation of the inner loops. Its functions take slices
// whose length is a multiple of width.
type path struct {
	name  string
	width int // float64s in a vector

	combine func(dst, x, y, z []float64, a, b, c float64)
	product func(dst, x, y, z []float64, a, b float64)
	dot     func(x, y []float64) float64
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

	// split[d-1] takes every block of re + i·im through d levels of the FFT,
	// and merge[d-1] undoes that but for a factor 2^d. A block is 2^d runs of
	// stride numbers, and has 2^d − 1 complex roots.
	split, merge []passFunc
	// core does the levels that lie inside a vector, the multiplication, and
	// those levels' inverse.
	core func(re, im, roots, factors []float64)
}

type passFunc func(re, im, roots []float64, stride int)

var plain = &path{
	name:        "plain Go",
	width:       1,
	combine:     combineGo,
	product:     productGo,
	dot:         dotGo,
	disorder:    disorderGo,
	moments:     momentsGo,
	addPowers:   addPowersGo,
	spread:      spreadGo,
	horner:      hornerGo,
	hornerPairs: hornerPairsGo,
	stamp:       [2]stampFunc{stamp1Go, stamp2Go},
	split:       []passFunc{split1Go, split2Go},
	merge:       []passFunc{merge1Go, merge2Go},
	core:        coreGo,
}

// paths lists what this processor can run, the fastest last.
var paths = append([]*path{plain}, vectorPaths()...)

var active = paths[len(paths)-1]

// Name says which path is in use.
func Name() string { return active.name }

// Width returns how many numbers a vector holds on the path in use: 1, 4 or 8.
func Width() int { return active.width }

// whole rounds n down to whole vectors. The width is a power of two, so clearing
// the low bits does it without a division.
func (p *path) whole(n int) int { return n &^ (p.width - 1) }
