package dirac

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"pgregory.net/rapid"

	. "github.com/mollify/mollify/internal/testutil"
)

func TestMain(m *testing.M) { RunSeeded(m) }

func TestKernelReference(t *testing.T) {
	for _, c := range Cases[struct {
		M, K     int
		X, Value []float64
	}](t, "testdata/kernel.json") {
		p := Must(NewKernel(c.M, c.K))
		AllNear(t, p.String(), Map(c.X, p.At), c.Value, 1e-13*c.Value[0])
	}
}

// exactKernel solves the defining conditions in rational arithmetic, and returns
// the coefficients of the powers of ξ.
func exactKernel(m, k int) []*big.Rat {
	n := m/2 + 1
	weight := make([]*big.Rat, k+2) // (1−ξ²)^(k+1), by powers of ξ²
	for i := range weight {
		weight[i] = new(big.Rat).SetInt(new(big.Int).Binomial(int64(k+1), int64(i)))
		weight[i].Mul(weight[i], big.NewRat(int64(1-2*(i%2)), 1))
	}
	rows := make([][]*big.Rat, n)
	for i := range rows {
		for j := range n {
			moment := new(big.Rat)
			for l, w := range weight {
				moment.Add(moment, new(big.Rat).Mul(w, big.NewRat(2, int64(2*(i+j+l)+1))))
			}
			rows[i] = append(rows[i], moment)
		}
		rows[i] = append(rows[i], big.NewRat(int64(1-min(i, 1)), 1))
	}
	for pivot := range rows {
		for i := range rows {
			factor := new(big.Rat).Quo(rows[i][pivot], rows[pivot][pivot])
			for j := pivot; j <= n && i != pivot; j++ {
				rows[i][j].Sub(rows[i][j], new(big.Rat).Mul(factor, rows[pivot][j]))
			}
		}
	}
	powers := make([]*big.Rat, 2*(n+k)+1)
	for i := range powers {
		powers[i] = new(big.Rat)
	}
	for j := range rows {
		c := new(big.Rat).Quo(rows[j][n], rows[j][j])
		for l, w := range weight {
			powers[2*(j+l)].Add(powers[2*(j+l)], new(big.Rat).Mul(c, w))
		}
	}
	return powers
}

func exactDerivative(powers []*big.Rat, order int, xi float64) float64 {
	sum, x := new(big.Float).SetPrec(600), big.NewFloat(xi)
	for i := len(powers) - 1; i >= order; i-- {
		c := new(big.Rat).SetInt(new(big.Int).MulRange(int64(i-order+1), int64(i)))
		sum.Add(sum.Mul(sum, x), new(big.Float).SetPrec(600).SetRat(c.Mul(c, powers[i])))
	}
	v, _ := sum.Float64()
	return v
}

func TestKernelAgainstExactArithmeticUpToTheLimits(t *testing.T) {
	for _, c := range [][2]int{{1, 0}, {7, 4}, {40, 0}, {40, 12}, {MaxM, 0}, {1, MaxK}, {MaxM, MaxK}} {
		p, powers := Must(NewKernel(c[0], c[1])), exactKernel(c[0], c[1])
		for _, order := range []int{0, 1, 2, 5} {
			var got, want []float64
			for i := range 101 {
				xi := math.Sin(math.Pi * float64(i-50) / 100)
				got, want = append(got, p.Derivative(order, xi)), append(want, exactDerivative(powers, order, xi))
				if order == 0 {
					Near(t, p.String(), p.At(xi), want[i], 1e-13*p.At(0))
				}
			}
			peak := Distance(want, make([]float64, len(want)))
			AllNear(t, fmt.Sprintf("derivative %d of %v", order, p), got, want, 1e-12*peak)
		}
	}
}

func TestDefiningConditions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m, k := rapid.IntRange(1, MaxM).Draw(t, "m"), rapid.IntRange(0, MaxK).Draw(t, "k")
		p := Must(NewKernel(m, k))
		Near(t, "mass of "+p.String(), Moment(p, 0), 1, 1e-13)
		Near(t, "moment of "+p.String(), Moment(p, rapid.IntRange(1, m).Draw(t, "moment")), 0, 1e-13)
		for order := range k + 1 {
			Near(t, "derivative at the ends", math.Abs(p.Derivative(order, 1))+math.Abs(p.Derivative(order, -1)), 0, 0)
		}
		if p.Derivative(k+1, 1) == 0 || p.At(1.0001) != 0 {
			t.Errorf("%v must be exactly C^k, and zero outside", p)
		}
	})
}

func TestGramSchmidtConstruction(t *testing.T) {
	const m, k = 9, 4
	x, w := make([]float64, 40), make([]float64, 40)
	quad.Legendre{}.FixedLocations(x, w, -1, 1)
	weight := Map(x, func(x float64) float64 { return math.Pow(1-x*x, k+1) })
	dot := func(f, g []float64) (sum float64) {
		for i := range x {
			sum += w[i] * weight[i] * f[i] * g[i]
		}
		return sum
	}
	var basis [][]float64
	orthogonal := func(power int) []float64 {
		f := Map(x, func(x float64) float64 { return math.Pow(x, float64(power)) })
		for _, r := range basis {
			c := dot(f, r) / dot(r, r)
			for i := range f {
				f[i] -= c * r[i]
			}
		}
		return f
	}
	for power := 1; power <= m; power++ {
		basis = append(basis, orthogonal(power))
	}
	q := orthogonal(0)
	mass, p := dot(q, q), Must(NewKernel(m, k))
	for i := range x {
		Near(t, "kernel", p.At(x[i]), weight[i]*q[i]/mass, 1e-12)
	}
}

func TestKernelOddArguments(t *testing.T) {
	Refused(t, Err(NewKernel(0, 4)), "m = 0", "1 to 60")
	Refused(t, Err(NewKernel(7, -1)), "k = -1", "0 to 20")
	Refused(t, Err(NewKernel(math.MaxInt, 4)), "1 to 60")
	p := Must(NewKernel(1, 0))
	Near(t, "scaled form", Delta{p, 0.5}.At(0.25), 1.125, 1e-15)
	Near(t, "far values", p.At(math.Inf(1))+p.Derivative(math.MaxInt, 0)+p.Derivative(1, 2), 0, 0)
	for i, v := range []float64{
		p.At(math.NaN()), p.Derivative(-1, 0), Moment(nil, 0), Moment(p, -1), Moment(p, math.MaxInt),
		Delta{}.At(0), Delta{p, -1}.At(0), new(Source).At(0),
	} {
		if !math.IsNaN(v) {
			t.Errorf("case %d gives %g, want NaN", i, v)
		}
	}
}

func TestEveryGaussRuleIsExact(t *testing.T) {
	for degree := range 300 {
		sum, _ := newGauss(degree).integrate(func(x float64) float64 { return math.Pow(x, float64(degree)) }, 0, 1)
		Near(t, fmt.Sprint("integral of degree ", degree), sum, 1/float64(degree+1), 1e-15)
	}
}
