package lanes

// A path is one implementation of the loops. The work space holds a vector of
// width numbers, one from each row, for each node or point.
type path struct {
	name  string
	width int

	// These move nodes between the rows and the lanes, a multiple of four of them.
	gather        func(work []float64, rows [][]float64)
	scatterScaled func(rows [][]float64, work, scale []float64)
	scatterAdded  func(rows [][]float64, work []float64)

	// These are indexed by the number of planes.
	fold, unfoldEven, unfoldOdd [6]foldFunc

	// These are indexed by the radix.
	mix                      [largeRadix + 1]passFunc
	mixThenTurn, turnThenMix [smallRadix + 1]passFunc
	filter                   [smallRadix + 1]passFunc
	derive                   [smallRadix + 1]deriveFunc
}

type (
	foldFunc   func(work, roots []float64, plane int)
	passFunc   func(re, im []float64, places []uint32, table []float64)
	deriveFunc func(re, im []float64, places []uint32, factors, sums []float64)
)

// paths lists what this processor can run, the fastest last.
var paths = append([]*path{plainPath()}, vectorPaths()...)

var active = paths[len(paths)-1]
