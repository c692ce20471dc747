package psic

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/mollify/mollify/dirac"
	"github.com/mollify/mollify/internal/pic"
	"github.com/mollify/mollify/internal/simd"
)

// A spreader holds the kernel's weights as polynomials in a particle's place.
//
// A particle a fraction f of the way from one cell centre to the next gives its
// neighbours weights that depend smoothly on f, between the kernel's breaks. So
// [0, 1] is cut into bins, and on each the weights are fitted to 1e-11.
type spreader struct {
	reach int       // the weights go to the cells 1−reach to reach
	edges []float64 // of the bins, from 0 to 1
	bins  []bin
	first []int // the bin at each of some even steps of f
	// table[k*len(bins)+bin] has the weights of the k-th four cells.
	table []simd.Polynomials
}

// In a bin, t = (f − middle)·scale runs from −1 to 1.
type bin struct{ middle, scale float64 }

// terms is the number of coefficients in each polynomial.
const terms = simd.Terms

// fitTolerance is the largest error allowed in a fitted weight.
const fitTolerance = 1e-11

// newSpreader takes a kernel whose ε is in cells. It halves the bins until the fit
// is close enough.
func newSpreader(d dirac.Delta) (*spreader, error) {
	for steps := 1; steps <= 64; steps *= 2 {
		s := &spreader{reach: int(math.Ceil(d.Epsilon))}
		s.cut(d, steps)
		miss, err := s.fit(d)
		if err != nil || miss <= fitTolerance {
			return s, err
		}
	}
	return nil, tooNarrow(d)
}

func tooNarrow(d dirac.Delta) error {
	return fmt.Errorf("a half-width of %g cells is too narrow for the kernel %v, which normally takes %g", d.Epsilon, d.Shape, dirac.GridEpsilon(d.Shape))
}

// cut makes the bins: even steps, cut again wherever a break meets a cell centre.
func (s *spreader) cut(d dirac.Delta, steps int) {
	for i := range steps + 1 {
		s.edges = append(s.edges, float64(i)/float64(steps))
	}
	breaks, _ := d.Shape.Pieces()
	for _, b := range breaks {
		// The break lies at f + bε, which is a cell centre if it is a whole number.
		f := math.Ceil(b*d.Epsilon) - b*d.Epsilon
		sameEdge := func(e float64) bool { return math.Abs(e-f) < 1e-9 }
		if !slices.ContainsFunc(s.edges, sameEdge) {
			s.edges = append(s.edges, f)
		}
	}
	slices.Sort(s.edges)
	for i := 1; i < len(s.edges); i++ {
		lo, hi := s.edges[i-1], s.edges[i]
		s.bins = append(s.bins, bin{middle: (lo + hi) / 2, scale: 2 / (hi - lo)})
	}
	for i := range steps {
		s.first = append(s.first, slices.Index(s.edges, float64(i)/float64(steps)))
	}
}

// width is the number of cells that get a weight, padded with zeros to whole fours.
func (s *spreader) width() int { return (2*s.reach + 3) / 4 * 4 }

// locate returns the bin of 0 ≤ f < 1, and the place in it.
func (s *spreader) locate(f float64) (index int, t float64) {
	step := int(f * float64(len(s.first)))
	index = s.first[step]
	for f >= s.edges[index+1] {
		index++
	}
	return index, (f - s.bins[index].middle) * s.bins[index].scale
}

// locateAll is locate for the first n particles of a batch.
func (s *spreader) locateAll(b *pic.Batch, n int) {
	if steps := len(s.first); steps == len(s.bins) { // no break has cut a step
		even := pic.Ruler{PerUnit: float64(steps), Count: steps, Start: -1, Span: 2}
		even.Locate(b.Bin[:], b.T[:], b.Fraction[:n])
		return
	}
	for i, f := range b.Fraction[:n] {
		index, t := s.locate(f)
		b.Bin[i] = int32(index)
		b.T[i] = t
	}
}

// fitted sets w, which has width() elements, to the weights of a particle at f.
func (s *spreader) fitted(w []float64, f float64) {
	index, t := s.locate(f)
	for i := range w {
		polynomials := &s.table[i/4*len(s.bins)+index]
		sum := 0.0
		for n := terms - 1; n >= 0; n-- {
			sum = sum*t + polynomials[n][i%4]
		}
		w[i] = sum
	}
}

// weights returns the kernel at the cells around f, scaled to sum to one.
func (s *spreader) weights(d dirac.Delta, f float64) ([]float64, error) {
	w := make([]float64, 2*s.reach)
	sum := 0.0
	for i := range w {
		w[i] = d.At(float64(i+1-s.reach) - f)
		sum += w[i]
	}
	if !(sum > 0.2) {
		return nil, tooNarrow(d)
	}
	for i := range w {
		w[i] /= sum
	}
	return w, nil
}

// fitPoints returns the places t at which a bin is sampled. The polynomials pass
// through the first ones, the Chebyshev points cos(π(i + ½)/terms). The last two,
// close to the bin's ends, are where their error peaks.
func fitPoints() []float64 {
	var points []float64
	for i := range terms {
		points = append(points, math.Cos(math.Pi*(float64(i)+0.5)/terms))
	}
	return append(points, -0.999, 0.999)
}

// fit fills the table, and returns the largest error in a weight.
func (s *spreader) fit(d dirac.Delta) (miss float64, err error) {
	points := fitPoints()
	powers := mat.NewDense(len(points), terms, nil)
	for i, t := range points {
		for n := range terms {
			powers.Set(i, n, math.Pow(t, float64(n)))
		}
	}

	cells := 2 * s.reach
	values := mat.NewDense(len(points), cells, nil)
	s.table = make([]simd.Polynomials, s.width()/4*len(s.bins))
	for index, b := range s.bins {
		for i, t := range points {
			w, err := s.weights(d, b.middle+t/b.scale)
			if err != nil {
				return 0, err
			}
			values.SetRow(i, w)
		}

		// Row n of the coefficients multiplies tⁿ, and each column is a cell.
		var coefficients mat.Dense
		err := coefficients.Solve(powers.Slice(0, terms, 0, terms), values.Slice(0, terms, 0, cells))
		if err != nil {
			return 0, err
		}
		s.sumToOne(&coefficients)
		s.store(index, &coefficients)

		var residual mat.Dense
		residual.Mul(powers, &coefficients)
		residual.Sub(&residual, values)
		miss = max(miss, mat.Max(&residual), -mat.Min(&residual))
	}
	return miss, nil
}

// sumToOne makes the cells' polynomials add up to the constant 1. A cell next to the
// particle takes what rounding left over, so nothing is lost.
func (s *spreader) sumToOne(coefficients *mat.Dense) {
	total := [terms]float64{1}
	for n, want := range total {
		excess := mat.Sum(coefficients.RowView(n)) - want
		coefficients.Set(n, s.reach, coefficients.At(n, s.reach)-excess)
	}
}

// store copies one bin's coefficients into the table, four cells to an entry.
func (s *spreader) store(index int, coefficients *mat.Dense) {
	for cell := range 2 * s.reach {
		entry := &s.table[cell/4*len(s.bins)+index]
		for n := range terms {
			entry[n][cell%4] = coefficients.At(n, cell)
		}
	}
}
