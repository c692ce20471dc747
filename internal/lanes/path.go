package lanes

// A path is one implementation of the loops. The work space holds a vector of
// width numbers, one from each row, for each node or point.
type path struct {
	name  string
	width int

	// These move nodes between the rows and the lanes, a multiple of width of them.
	gather        func(work []float64, rows [][]float64)
	scatterScaled func(rows [][]float64, work, scale []float64)
	scatterAdded  func(rows [][]float64, work []float64)

	// These are indexed by the number of planes.
	fold, unfoldEven, unfoldOdd [mostPlanes + 1]foldFunc

	// These are indexed by the radix.
	mix, mixThenTurn, turnThenMix, filter [smallRadix + 1]passFunc
	derive                                [smallRadix + 1]deriveFunc

	// mixPrime is mix for a larger radix, with a primeTable and two vectors of
	// scratch for each point.
	mixPrime func(re, im []float64, places []uint32, table, scratch []float64, radix int)

	// These serve a Stepper, and are nil on a path wider than StepperWidth.
	square [mostPlanes + 1]foldFunc
	stage  func(work []float64, places []uint32, shifts, sums, dst, u, v, source, gains, dt []float64, a, b, c float64)
	damp   func(work []float64, places []uint32, shifts, sums, u, sigma []float64)
	erase  func(work []float64, places []uint32)
}

type (
	foldFunc   func(work, roots []float64, plane int)
	passFunc   func(re, im []float64, places []uint32, table []float64)
	deriveFunc func(re, im []float64, places []uint32, factors, sums []float64)
)

// paths lists what this processor can run, the fastest last.
var paths = append([]*path{plainPath()}, vectorPaths()...)

// pathFor returns the path that is fastest for that many rows. The vector paths
// do the same arithmetic, so the choice changes no result.
func pathFor(rows int) *path {
	for _, p := range paths[1:] {
		if rows <= p.width {
			return p
		}
	}
	return paths[len(paths)-1]
}
