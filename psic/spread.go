package psic

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/mollify/mollify/dirac"
	"github.com/mollify/mollify/internal/simd"
)

// A spreader holds the kernel's weights as polynomials in a particle's place.
//
// A particle a fraction f of the way from one cell centre to the next gives its
// neighbours weights that depend smoothly on f, between the kernel's breaks. So
// [0, 1] is cut into bins, and on each the weights are fitted to 1e-11. A particle
// then only adds to the few moments of its bin, however wide the kernel is, and the
// weights are applied once for each cell.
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

// newSpreader takes a kernel whose ε is in cells.
func newSpreader(d dirac.Delta) (*spreader, error) {
	for steps := 1; steps <= 64; steps *= 2 {
		s := &spreader{reach: int(math.Ceil(d.Epsilon))}
		s.cut(d, steps)
		miss, err := s.fit(d)
		if err != nil || miss <= 1e-11 {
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
		f := math.Ceil(b*d.Epsilon) - b*d.Epsilon
		if !slices.ContainsFunc(s.edges, func(e float64) bool { return math.Abs(e-f) < 1e-9 }) {
			s.edges = append(s.edges, f)
		}
	}
	slices.Sort(s.edges)
	for i := 1; i < len(s.edges); i++ {
		s.bins = append(s.bins, bin{(s.edges[i-1] + s.edges[i]) / 2, 2 / (s.edges[i] - s.edges[i-1])})
	}
	for i := range steps {
		s.first = append(s.first, slices.Index(s.edges, float64(i)/float64(steps)))
	}
}

// width is the number of cells that get a weight, padded with zeros to whole fours.
func (s *spreader) width() int { return (2*s.reach + 3) / 4 * 4 }

// locate returns the bin of 0 ≤ f < 1, and the place in it.
func (s *spreader) locate(f float64) (index int, t float64) {
	index = s.first[int(f*float64(len(s.first)))]
	for f >= s.edges[index+1] {
		index++
	}
	return index, (f - s.bins[index].middle) * s.bins[index].scale
}

// weights returns the kernel at the cells around f, scaled to sum to one.
func (s *spreader) weights(d dirac.Delta, f float64) ([]float64, error) {
	w, sum := make([]float64, 2*s.reach), 0.0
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

// fit interpolates the weights at each bin's Chebyshev points, and returns the
// largest error close to the bins' ends, where it peaks.
func (s *spreader) fit(d dirac.Delta) (miss float64, err error) {
	const probes = 2
	powers, values := mat.NewDense(terms+probes, terms, nil), mat.NewDense(terms+probes, 2*s.reach, nil)
	s.table = make([]simd.Polynomials, s.width()/4*len(s.bins))
	for index, b := range s.bins {
		for i := range terms + probes {
			t := math.Cos(math.Pi * (float64(i) + 0.5) / terms)
			if i >= terms {
				t = 0.999 * float64(2*(i-terms)-1)
			}
			w, err := s.weights(d, b.middle+t/b.scale)
			if err != nil {
				return 0, err
			}
			values.SetRow(i, w)
			for n := range terms {
				powers.Set(i, n, math.Pow(t, float64(n)))
			}
		}
		var coefficients, fitted mat.Dense
		if err := coefficients.Solve(powers.Slice(0, terms, 0, terms), values.Slice(0, terms, 0, 2*s.reach)); err != nil {
			return 0, err
		}
		// The nearest cell takes what rounding left over, so nothing is lost.
		for n := range terms {
			excess := mat.Sum(coefficients.RowView(n)) - float64(1-min(n, 1))
			coefficients.Set(n, s.reach, coefficients.At(n, s.reach)-excess)
		}
		fitted.Mul(powers, &coefficients)
		fitted.Sub(&fitted, values)
		miss = max(miss, mat.Max(&fitted), -mat.Min(&fitted))
		for i := range 2 * s.reach {
			for n := range terms {
				s.table[i/4*len(s.bins)+index][n][i%4] = coefficients.At(n, i)
			}
		}
	}
	return miss, nil
}
