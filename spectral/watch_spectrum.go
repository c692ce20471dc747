package spectral

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"github.com/mollify/mollify/internal/simd"
)

// A spectrum makes the transforms of a watch, with one plan for all of them. Its
// modes are those of [Grid.Coefficients] but for the sign of the odd ones.
type spectrum struct {
	grid *Grid
	// sums is cosineSums. The next call may overwrite its result.
	sums func(u []float64) []float64
	// roughSums is sums to within about N² roundings, which no estimate feels.
	roughSums func(u []float64) []float64
	// found holds the result of modes, and detail is room for roughest.
	found, detail []float64
}

func newSpectrum(g *Grid) *spectrum {
	s := &spectrum{grid: g, sums: g.preciseSums}
	s.found = make([]float64, g.n+1)
	s.detail = make([]float64, g.n+1)
	if !hasLargeFactor(g.n) {
		out := make([]float64, g.n+1)
		plan := fourier.NewDCT(g.n + 1)
		s.sums = func(u []float64) []float64 { return plan.Transform(out, u) }
	}
	s.roughSums = s.sums
	// Up to this degree, N² operations in vectors beat a transform.
	const mostByMoments = 128
	if g.n <= mostByMoments && simd.Width() > 1 {
		s.roughSums = sumsByMoments(g)
	}
	return s
}

// sumsByMoments finds cosine sums as the Chebyshev moments 2 Σ″ uⱼ Tₖ(cos θⱼ).
func sumsByMoments(g *Grid) func(u []float64) []float64 {
	cosines := make([]float64, g.n+1)
	for j := range g.n + 1 {
		cosines[j] = g.sine(g.n - 2*j)
	}
	moments := simd.NewMoments(g.n + 1)
	weights := make([]float64, g.n+1)
	sums := make([]float64, g.n+1)
	return func(u []float64) []float64 {
		floats.ScaleTo(weights, 2, u)
		weights[0] = u[0]
		weights[g.n] = u[g.n]
		moments.Of(sums, cosines, weights, -1, 1)
		return sums
	}
}

// modes returns the aₖ for which uⱼ = Σ aₖ cos(jkπ/N). The next call overwrites them.
func (s *spectrum) modes(u []float64) []float64 {
	floats.ScaleTo(s.found, 1/float64(s.grid.n), s.roughSums(u))
	s.found[0] /= 2
	s.found[s.grid.n] /= 2
	return s.found
}

// peak returns the place and size of the largest value of the function with
// the modes a. It changes a.
func (s *spectrum) peak(a []float64) Warning {
	a[0] *= 2
	a[s.grid.n] *= 2
	var place, size float64
	for j, twice := range s.roughSums(a) {
		if here := math.Abs(twice) / 2; here > size {
			place = s.grid.x[j]
			size = here
		}
	}
	return Warning{X: place, Size: size}
}

// roughest returns the place where the function with the modes a has the most
// fine detail. A narrow band of modes could not tell: it spreads over many nodes.
func (s *spectrum) roughest(a []float64) float64 {
	for k := range a {
		share := float64(k) / float64(s.grid.n)
		s.detail[k] = a[k] * share * share * share * share
	}
	return s.peak(s.detail).X
}

// suggestN returns the degree at which an error, now the given share of the range
// of u, should be well within what is tolerated. It fits a power of k to the
// upper half of the modes a, which errs on the safe side for a smooth function.
// It returns 0 if they decay too slowly to tell.
func suggestN(a []float64, share float64) int {
	n := len(a) - 1
	if n < 8 || share <= tolerated {
		return 0
	}
	middle := largest(a[n/2:])
	last := largest(a[n-max(1, n/12):])
	power := math.Log2(middle / last)
	if !(power >= 1.5) {
		return 0
	}
	// The modes of a smooth function fall ever faster, so the last quarter tells more.
	power = max(power, math.Log(largest(a[3*n/4:])/last)/math.Log(4.0/3))
	const margin = 4
	growth := math.Pow(margin*share/tolerated, 1/power)
	return roundN(float64(n) * max(growth, 1.25))
}

// roundN rounds a degree up to a multiple of 8, or returns 0 if it is too large to solve.
func roundN(n float64) int {
	if n > MaxSolveN {
		return 0
	}
	return 8 * int(math.Ceil(n/8))
}
