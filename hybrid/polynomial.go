package hybrid

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"

	"github.com/mollify/mollify/internal/subdomain"
	"github.com/mollify/mollify/spectral"
)

// A basis holds the operators of a polynomial on the Chebyshev–Lobatto nodes of [−1, 1].
type basis struct {
	degree, cellsEach int
	unitNodes         []float64
	// mean·u is the polynomial's mean: the weights are those of Clenshaw and Curtis.
	mean []float64
	// toCells takes nodal values to exact averages over equal cells. toNodes is its
	// least-squares inverse, which keeps the mean because constants are fitted exactly.
	toCells, toNodes *subdomain.Matrix
	// toFirstCells and toLastCells are the first and the last edgeCells rows of toCells.
	toFirstCells, toLastCells *subdomain.Matrix
	// The flux's divergence is derivative·(f₀ − F_left, …, f_N − F_left, F_right − F_left).
	derivative *subdomain.Matrix
}

// edgeCells covers those of a polynomial that a neighbour's stencil reaches.
const edgeCells = max(ghosts, subdomain.Width)

// newBasis builds the operators. The polynomial takes the shared fluxes F at its ends by
// the correction of the discontinuous Galerkin method. With the Legendre polynomial L,
//
//	f_ξ = Df + ℓ(ξ)(F_right − f_N) − ℓ(−ξ)(F_left − f₀),   ℓ(ξ) = (1 + ξ)L′_N(ξ)/2.
//
// Since ∫ℓ = 1, the total changes by F_left − F_right exactly. Overwriting the end
// values instead would let modes grow on a periodic domain.
func newBasis(degree int, invertible bool) (*basis, error) {
	grid, err := spectral.NewGrid(degree, -1, 1)
	if err != nil {
		return nil, err
	}
	d, err := grid.DerivativeMatrix()
	if err != nil {
		return nil, err
	}
	b := &basis{degree: degree, cellsEach: 2 * degree, unitNodes: grid.Nodes()}
	n := degree + 1
	derivative := mat.NewDense(n, n+1, nil)
	for i, xi := range b.unitNodes {
		row := derivative.RawRowView(i)
		copy(row, d.RawRowView(i))
		row[0] += lift(degree, -xi)
		row[degree] -= lift(degree, xi)
		row[n] = lift(degree, xi)
	}
	b.derivative = subdomain.NewMatrix(derivative)
	toCells := b.setAverages()
	if !invertible {
		return b, nil
	}
	return b, b.setFit(grid, toCells)
}

// setFit fills toNodes. Equal cells barely see the Chebyshev modes above 2.3√cells near
// the ends, and a plain fit would magnify a ripple there, 3000 times at degree 32. So
// those modes are damped: it minimizes |toCells·u − averages|² + Σ (0.3·aⱼ)² over them.
func (b *basis) setFit(grid *spectral.Grid, toCells *mat.Dense) error {
	const damping = 0.3
	n := b.degree + 1
	seen := int(2.3 * math.Sqrt(float64(b.cellsEach)))
	system := mat.NewDense(b.cellsEach+n, n, nil)
	system.Copy(toCells)
	for i := range n {
		unit := make([]float64, n)
		unit[i] = 1
		modes, err := grid.Coefficients(unit)
		if err != nil {
			return err
		}
		for j := seen + 1; j < n; j++ {
			system.Set(b.cellsEach+j, i, damping*modes[j])
		}
	}
	averages := mat.NewDense(b.cellsEach+n, b.cellsEach, nil)
	for j := range b.cellsEach {
		averages.Set(j, j, 1)
	}
	var toNodes mat.Dense
	if err := toNodes.Solve(system, averages); err != nil {
		return err
	}
	b.toNodes = subdomain.NewMatrix(&toNodes)
	return nil
}

// lift returns ℓ(ξ), by (j+1)Lⱼ₊₁ = (2j+1)ξLⱼ − jLⱼ₋₁ and L′ⱼ₊₁ = ξL′ⱼ + (j+1)Lⱼ.
func lift(degree int, xi float64) float64 {
	below, value, slope := 0.0, 1.0, 0.0
	for order := range degree {
		j := float64(order)
		slope = xi*slope + (j+1)*value
		below, value = value, ((2*j+1)*xi*value-j*below)/(j+1)
	}
	return (1 + xi) * slope / 2
}

// setAverages fills mean, toCells and its parts, and returns toCells. In a cell the
// polynomial turns through at most N·arccos(1 − 1/N) ≈ √(2N) radians, so a Gauss rule of
// modest size is exact to rounding.
func (b *basis) setAverages() *mat.Dense {
	const points = 48
	x, w := gaussRule(points)
	n := b.degree + 1
	toCells := mat.NewDense(b.cellsEach, n, nil)
	b.mean = make([]float64, n)
	for j := range b.cellsEach {
		row := toCells.RawRowView(j)
		for g := range x {
			floats.AddScaled(row, w[g], b.lagrange(2*(float64(j)+x[g])/float64(b.cellsEach)-1))
		}
		floats.Scale(1/floats.SumCompensated(row), row)
		floats.AddScaled(b.mean, 1/float64(b.cellsEach), row)
	}
	b.toCells = subdomain.NewMatrix(toCells)
	b.toFirstCells = subdomain.NewMatrix(toCells.Slice(0, edgeCells, 0, n))
	b.toLastCells = subdomain.NewMatrix(toCells.Slice(b.cellsEach-edgeCells, b.cellsEach, 0, n))
	return toCells
}

// gaussRule returns the Gauss–Legendre points of [0, 1], and their weights.
func gaussRule(points int) (x, w []float64) {
	x, w = make([]float64, points), make([]float64, points)
	quad.Legendre{}.FixedLocations(x, w, 0, 1)
	return x, w
}

// lagrange returns the weights that give the polynomial at ξ, by the barycentric formula.
func (b *basis) lagrange(xi float64) []float64 {
	weights := make([]float64, b.degree+1)
	for j, node := range b.unitNodes {
		if math.Abs(xi-node) < 1e-17 {
			clear(weights)
			weights[j] = 1
			return weights
		}
		weights[j] = float64(1-2*(j%2)) / (xi - node)
	}
	weights[0] /= 2
	weights[b.degree] /= 2
	floats.Scale(1/floats.Sum(weights), weights)
	return weights
}

// matchMean shifts the nodal values by the constant that gives them this mean.
func (b *basis) matchMean(nodes []float64, mean float64) {
	shift := 0.0
	for i, w := range b.mean {
		shift += w * (mean - nodes[i])
	}
	floats.AddConst(shift, nodes)
}
