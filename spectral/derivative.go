package spectral

import (
	"gonum.org/v1/gonum/mat"

	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/toeplitz"
)

// Derivative returns the derivative, at the nodes, of the polynomial through u.
// It goes by the coefficients, in O(N log N) operations.
func (g *Grid) Derivative(u []float64) ([]float64, error) {
	a, err := g.Coefficients(u)
	if err != nil {
		return nil, err
	}
	// 2Tₖ = T′ₖ₊₁/(k+1) − T′ₖ₋₁/(k−1) gives the coefficients of du/dy from the top
	// down: bₖ₋₁ = bₖ₊₁ + 2k aₖ, with b₀ halved. Dividing by dx/dy gives du/dx.
	b := make([]float64, g.n+2)
	for k := g.n; k > 0; k-- {
		b[k-1] = b[k+1] + 2*float64(k)*a[k]/g.half
	}
	b[0] /= 2
	return g.Values(b[:g.n+1])
}

// DerivativeMatrix returns the matrix D for which D·u is [Grid.Derivative] of u.
// It is meant for study, and refuses N above 4096.
func (g *Grid) DerivativeMatrix() (*mat.Dense, error) {
	if err := check.Range("N of a derivative matrix", g.n, 1, 4096); err != nil {
		return nil, err
	}
	d := mat.NewDense(g.n+1, g.n+1, nil)
	for i := range g.n + 1 {
		g.derivativeRow(d.RawRowView(i), i)
	}
	return d, nil
}

// derivativeRow fills row i of D. With w = ½ at the ends and 1 between them,
//
//	Dᵢⱼ = (−1)ⁱ⁺ʲ (wⱼ/wᵢ) / (xᵢ − xⱼ)  for j ≠ i.
//
// Two devices keep it accurate. The distance has no cancellation in the form
// (b−a) sin((i+j)π/2N) sin((i−j)π/2N), and the diagonal is whatever makes the
// derivative of a constant zero.
func (g *Grid) derivativeRow(row []float64, i int) {
	sum := 0.0
	for j := range row {
		if j != i {
			distance := 2 * g.half * g.sine(i+j) * g.sine(i-j)
			row[j] = alternate(i+j) * g.endWeight(j) / g.endWeight(i) / distance
			sum += row[j]
		}
	}
	row[i] = -sum
}

// derivativeOperator is D as the solver applies it. Inside the interval
// du/dx = (du/dθ) / (dx/dθ), and d/dθ is the convolution with
// ½ (−1)ᵈ cot(dπ/2N). At the ends dx/dθ = 0, so the rows of D serve there.
func (g *Grid) derivativeOperator() *toeplitz.Operator {
	scale := make([]float64, g.n+1)
	for i := 1; i < g.n; i++ {
		scale[i] = 1 / (g.half * g.sine(2*i))
	}
	kernel := func(d int) float64 {
		if d == 0 || d == 2*g.n {
			return 0
		}
		return alternate(d) / 2 * g.sine(g.n-d) / g.sine(d)
	}
	op := toeplitz.New(kernel, scale)
	g.derivativeRow(op.First, 0)
	g.derivativeRow(op.Last, g.n)
	return op
}
