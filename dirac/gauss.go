package dirac

import "math"

// gauss is a Gauss–Legendre rule on [0, 1].
type gauss struct{ x, w []float64 }

// newGauss returns the shortest rule that is exact for the given degree. It
// finds the roots of the Legendre polynomial by Newton's method, because the
// 26-point rule of gonum v0.17.0 is wrong in the third digit.
func newGauss(degree int) gauss {
	n := degree/2 + 1
	g := gauss{x: make([]float64, n), w: make([]float64, n)}
	for i := range n {
		x, slope := -math.Cos(math.Pi*(float64(i)+0.75)/(float64(n)+0.5)), 0.0
		for range 6 { // the guess has a digit or two, and each round doubles them
			below, p := 1.0, x
			for j := 2.0; j <= float64(n); j++ {
				below, p = p, ((2*j-1)*x*p-(j-1)*below)/j
			}
			slope = float64(n) * (below - x*p) / ((1 - x) * (1 + x))
			x -= p / slope
		}
		g.x[i], g.w[i] = (1+x)/2, 1/((1-x)*(1+x)*slope*slope)
	}
	return g
}

// integrate returns the rule's sums for f and for |f| on [a, b].
func (g gauss) integrate(f func(float64) float64, a, b float64) (sum, magnitude float64) {
	for i, x := range g.x {
		term := (b - a) * g.w[i] * f(a+(b-a)*x)
		sum += term
		magnitude += math.Abs(term)
	}
	return sum, magnitude
}

// refine halves [a, b] until the halves agree with the whole or the budget of
// halvings is spent.
func (g gauss) refine(f func(float64) float64, a, b, whole, tolerance float64, budget *int) float64 {
	mid := (a + b) / 2
	left, _ := g.integrate(f, a, mid)
	right, _ := g.integrate(f, mid, b)
	if *budget--; *budget < 0 || math.Abs(left+right-whole) <= tolerance {
		return left + right
	}
	return g.refine(f, a, mid, left, tolerance, budget) + g.refine(f, mid, b, right, tolerance, budget)
}
