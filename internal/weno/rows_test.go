package weno

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mollify/mollify/internal/euler"
	"github.com/mollify/mollify/internal/simd"
	. "github.com/mollify/mollify/internal/testutil"
)

// widths returns those that this processor can run.
func widths() []int {
	return slices.DeleteFunc([]int{1, 4, 8}, func(w int) bool { return w > simd.Width() })
}

// atEveryWidth runs a test on each path.
func atEveryWidth(t *testing.T, test func(t *testing.T)) {
	defer func() { width = simd.Width() }()
	for _, w := range widths() {
		width = w
		t.Run(fmt.Sprint("width ", w), test)
	}
}

// cellsOf returns the cells around that many faces.
func cellsOf(faces int, gas func(cell int) euler.Primitive) *euler.States {
	n := faces + stencil - 1
	cells := euler.NewStates(n)
	for i := range n {
		euler.Put(&cells.Conserved, i, air.Conserved(gas(i)))
	}
	air.Complete(&cells, 0, n)
	return &cells
}

// roughCells has a gas that is in turn flat, smooth and broken, at up to Mach 3.
func roughCells(faces int) *euler.States {
	random := rand.New(rand.NewPCG(1, uint64(faces)))
	var w euler.Primitive
	return cellsOf(faces, func(i int) euler.Primitive {
		switch {
		case i%20 < 6:
			w = euler.Primitive{Density: 0.5 + random.Float64(), Velocity: 4*random.Float64() - 2, Pressure: 0.5 + random.Float64()}
		case i%20 < 13:
			w.Density *= 1.01
			w.Pressure *= 0.99
		}
		return w
	})
}

// results holds what each loop makes of some cells.
type results struct {
	left, right, flux euler.Rows
	scalar            [2][]float64
}

// run sets the faces lo ≤ j < hi, and leaves the others at zero.
func run(cells *euler.States, lo, hi int) *results {
	faces := len(cells.Sound) - stencil + 1
	r := &results{left: euler.NewRows(faces), right: euler.NewRows(faces), flux: euler.NewRows(faces)}
	r.scalar = [2][]float64{make([]float64, faces), make([]float64, faces)}
	Sides(r.scalar[0], r.scalar[1], cells.Conserved[1], lo, hi)
	GasSides(air, &r.left, &r.right, &cells.Conserved, lo, hi)
	GasFluxes(air, &euler.Rows{r.flux[0][lo:hi], r.flux[1][lo:hi], r.flux[2][lo:hi]}, cells, lo)
	return r
}

func (r *results) rows() [][]float64 {
	return slices.Concat(r.left[:], r.right[:], r.flux[:], r.scalar[:])
}

func TestTheLoopsAgreeWithTheTextbookForms(t *testing.T) {
	const faces = 200
	cells := roughCells(faces)
	want := run(cells, 0, 0)
	for j := range faces {
		left, right := textbookSides(cells, j)
		euler.Put(&want.left, j, left)
		euler.Put(&want.right, j, right)
		euler.Put(&want.flux, j, textbookFlux(cells, j))
		want.scalar[0][j], want.scalar[1][j] = textbookPair(cells.Conserved[1][j:])
	}
	atEveryWidth(t, func(t *testing.T) {
		for k, row := range run(cells, 0, faces).rows() {
			AllNear(t, fmt.Sprint("row ", k), row, want.rows()[k], 1e-12)
		}
	})
}

func TestAFaceDoesNotDependOnItsRun(t *testing.T) {
	const faces = 30
	cells := roughCells(faces)
	atEveryWidth(t, func(t *testing.T) {
		whole := run(cells, 0, faces).rows()
		for lo := range 4 {
			for hi := lo; hi < faces; hi++ {
				for k, row := range run(cells, lo, hi).rows() {
					want := make([]float64, faces)
					copy(want[lo:hi], whole[k][lo:hi])
					AllNear(t, fmt.Sprintf("row %d on %d:%d", k, lo, hi), row, want, 0)
				}
			}
		}
	})
}

func TestUnitsDoNotMatter(t *testing.T) {
	const faces = 40
	cells := roughCells(faces)
	atEveryWidth(t, func(t *testing.T) {
		want := run(cells, 0, faces).rows()
		for _, unit := range []struct{ mass, speed float64 }{{1e-140, 1}, {1e140, 1}, {1, 1e-50}, {1, 1e50}, {1e-100, 1e50}} {
			momentum, energy := unit.mass*unit.speed, unit.mass*unit.speed*unit.speed
			scaled := cellsOf(faces, func(i int) euler.Primitive {
				w := cells.Primitive(i)
				return euler.Primitive{Density: w.Density * unit.mass, Velocity: w.Velocity * unit.speed, Pressure: w.Pressure * energy}
			})
			sizes := []float64{unit.mass, momentum, energy, unit.mass, momentum, energy, momentum, energy, energy * unit.speed, momentum, momentum}
			for k, row := range run(scaled, 0, faces).rows() {
				AllNear(t, fmt.Sprint("row ", k, " in ", unit), Map(row, func(x float64) float64 { return x / sizes[k] }), want[k], 1e-11)
			}
		}
	})
}

func TestGasSidesReportsAnyFaceThatIsNotPositive(t *testing.T) {
	const faces = 19
	atEveryWidth(t, func(t *testing.T) {
		left, right := euler.NewRows(faces), euler.NewRows(faces)
		for _, bad := range []euler.Vector{{-0.5, 0, 1}, {1, 1, 0.1}, {1, math.NaN(), 3}} {
			reports := map[bool]int{}
			for at := range faces {
				cells := cellsOf(faces, func(int) euler.Primitive { return euler.Primitive{Density: 1, Velocity: 1, Pressure: 1} })
				for i := range Reach {
					euler.Put(&cells.Conserved, at+i, bad)
				}
				for lo := range faces {
					for hi := lo; hi <= faces; hi++ {
						got, want := GasSides(air, &left, &right, &cells.Conserved, lo, hi), true
						for j := lo; j < hi; j++ {
							want = want && euler.Positive(euler.At(&left, j)) && euler.Positive(euler.At(&right, j))
						}
						if got != want {
							t.Fatalf("with %v from cell %d, faces %d:%d are reported as positive: %t", bad, at, lo, hi, got)
						}
						reports[got]++
					}
				}
			}
			if len(reports) != 2 {
				t.Errorf("with %v, the reports are all alike: %v", bad, reports)
			}
		}
	})
}

func BenchmarkLoops(b *testing.B) {
	defer func() { width = simd.Width() }()
	for _, faces := range []int{21, 400} {
		cells := roughCells(faces)
		r := run(cells, 0, faces)
		for _, loop := range []struct {
			name string
			run  func()
		}{
			{"Sides", func() { Sides(r.scalar[0], r.scalar[1], cells.Conserved[0], 0, faces) }},
			{"GasSides", func() { GasSides(air, &r.left, &r.right, &cells.Conserved, 0, faces) }},
			{"GasFluxes", func() { GasFluxes(air, &r.flux, cells, 0) }},
		} {
			for _, w := range widths() {
				width = w
				b.Run(fmt.Sprintf("%s/faces=%d/width=%d", loop.name, faces, w), func(b *testing.B) {
					for b.Loop() {
						loop.run()
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N*faces), "ns/face")
				})
			}
		}
	}
}
