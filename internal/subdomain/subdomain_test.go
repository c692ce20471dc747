package subdomain

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	. "github.com/mollify/mollify/internal/testutil"
)

// eachPath runs a test on the plain loops, and on those that this processor uses.
func eachPath(t *testing.T, test func(t *testing.T, random func(n int) []float64)) {
	defer func(p *path) { active = p }(active)
	for name, p := range map[string]*path{"plain": plain, "chosen": active} {
		active = p
		rng := rand.New(rand.NewPCG(1, 1))
		t.Run(name, func(t *testing.T) {
			test(t, func(n int) []float64 {
				return Map(make([]float64, n), func(float64) float64 { return 2*rng.Float64() - 1 })
			})
		})
	}
}

// guard stands on both sides of a result, to show a write beyond it.
const guard = 7

// expect requires that fill sets its row to want, and nothing around it.
func expect(t *testing.T, what string, want []float64, tolerance float64, fill func(row []float64)) {
	t.Helper()
	got := slices.Repeat([]float64{guard}, len(want)+2)
	fill(got[1 : len(want)+1])
	AllNear(t, fmt.Sprint(what, " of ", len(want)), got, slices.Concat([]float64{guard}, want, []float64{guard}), tolerance)
}

func times(a *mat.Dense, x []float64) []float64 {
	var y mat.VecDense
	y.MulVec(a, mat.NewVecDense(len(x), x))
	return y.RawVector().Data
}

func TestMultiplyAtEverySize(t *testing.T) {
	eachPath(t, func(t *testing.T, random func(int) []float64) {
		for rows := Width; rows < 30; rows++ {
			for columns := 1; columns < 14; columns++ {
				a := mat.NewDense(rows, columns, random(rows*columns))
				var x, want []float64
				for range 5 {
					block := random(columns)
					x = append(x, block...)
					want = append(want, times(a, block)...)
					expect(t, "Multiply", want, 1e-14, func(y []float64) { NewMatrix(a).Multiply(y, x) })
				}
			}
		}
	})
}

func TestDifferentiateAtEverySize(t *testing.T) {
	eachPath(t, func(t *testing.T, random func(int) []float64) {
		for n := Width; n < 30; n++ {
			a := mat.NewDense(n, n+1, random(n*(n+1)))
			m := NewMatrix(a)
			var x, want []float64
			ends := random(1)
			for b := range 5 {
				block := random(n + 1)
				x = append(x, block[:n]...)
				ends = append(ends, block[n])
				floats.AddConst(-ends[b], block)
				floats.Scale(-3, block)
				want = append(want, times(a, block)...)
				expect(t, "Differentiate", want, 1e-13, func(y []float64) { m.Differentiate(y, x, ends, -3) })
			}
			uniform := slices.Repeat(random(1), 3*n)
			expect(t, "a constant", make([]float64, 3*n), 0, func(y []float64) { m.Differentiate(y, uniform, uniform[:4], -3) })
		}
	})
}

func TestPassesAtEveryLength(t *testing.T) {
	eachPath(t, func(t *testing.T, random func(int) []float64) {
		for n := range 30 {
			x, y := random(n+1), random(n)
			differences, means, clamped := make([]float64, n), make([]float64, n), make([]float64, n)
			for i := range n {
				differences[i] = 3 * (x[i] - x[i+1])
				means[i] = math.Sqrt(math.Abs(x[i] * y[i]))
				clamped[i] = min(max(0.3, 0.5*x[i]), 2*x[i])
			}
			expect(t, "Differences", differences, 0, func(dst []float64) { Differences(dst, x, 3) })
			expect(t, "GeometricMeans", means, 0, func(dst []float64) { GeometricMeans(dst, x, y) })
			expect(t, "Clamp", clamped, 0, func(dst []float64) { Clamp(dst, x, 0.3, 0.5, 2) })
		}
	})
}

func TestCombineInPlace(t *testing.T) {
	eachPath(t, func(t *testing.T, random func(int) []float64) {
		const n, lo = 20, 2
		rows := func() [][]float64 { return [][]float64{random(n), random(n), random(n)} }
		for hi := lo; hi <= n; hi++ {
			x, y, z := rows(), rows(), rows()
			want := slices.Concat(y...)
			for k := range y {
				for i := lo; i < hi; i++ {
					want[k*n+i] = 2*x[k][i] + 3*y[k][i] - 5*z[k][i]
				}
			}
			Combine(y, 2, x, 3, y, -5, z, lo, hi)
			AllNear(t, fmt.Sprint("Combine up to ", hi), slices.Concat(y...), want, 4e-15)
		}
	})
}

func TestClampWithoutACeiling(t *testing.T) {
	eachPath(t, func(t *testing.T, _ func(int) []float64) {
		x := []float64{0, 1, 8, math.NaN(), 1e-300}
		expect(t, "Clamp", []float64{2, 2, 4, 2, 2}, 0, func(dst []float64) { Clamp(dst, x, 2, 0.5, math.Inf(1)) })
	})
}

func TestExtremesAnywhere(t *testing.T) {
	eachPath(t, func(t *testing.T, random func(int) []float64) {
		for n := 3; n < 40; n++ {
			for i := range n {
				x := random(n)
				x[i] = -2
				x[(i+1)%n] = math.Inf(1)
				x[(i+2)%n] = math.NaN()
				if least, most := Extremes(x); least != -2 || !math.IsInf(most, 1) {
					t.Fatalf("the extremes of %v came out as %g and %g", x, least, most)
				}
			}
		}
	})
}

// The sixth difference of j⁶ is 720 everywhere, and that of a lower power is zero.
func TestFirstRoughFindsOneCellAnywhere(t *testing.T) {
	eachPath(t, func(t *testing.T, _ func(int) []float64) {
		for n := range 20 {
			cells := make([]float64, n+stencil-1)
			for j := range cells {
				cells[j] = 3*math.Pow(float64(j), 5) - math.Pow(float64(j), 6)
			}
			tolerances := slices.Repeat([]float64{720.0 / 64}, n)
			if got := FirstRough(tolerances, cells); got != -1 {
				t.Fatalf("cell %d of %d is within its tolerance, but counts as rough", got, n)
			}
			for i := n - 1; i >= 0; i-- {
				spoiled := slices.Clone(cells)
				spoiled[i+stencil-1] = math.NaN()
				if got := FirstRough(tolerances, spoiled); got != i {
					t.Fatalf("a NaN beside cell %d of %d was found at %d", i, n, got)
				}
				tolerances[i] = 719.0 / 64
				if got := FirstRough(tolerances, cells); got != i {
					t.Fatalf("the rough cell %d of %d was found at %d", i, n, got)
				}
			}
		}
	})
}
