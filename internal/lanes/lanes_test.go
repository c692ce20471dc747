package lanes

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mollify/mollify/internal/simd"
	. "github.com/mollify/mollify/internal/testutil"
	"github.com/mollify/mollify/internal/toeplitz"
)

const epsilon = 0x1p-52

func eachPath(t *testing.T, test func(t *testing.T, p *path)) {
	for _, p := range paths {
		t.Run(p.name, func(t *testing.T) { test(t, p) })
	}
}

// newDerivative returns a derivative that keeps to one path.
func newDerivative(p *path, n int, half float64) *Derivative {
	g := newGroupDerivative(p, n, half)
	return &Derivative{g, g}
}

// randomRows returns rows of degree n with values in (−1, 1), off any alignment.
func randomRows(count, n int) [][]float64 {
	rng := rand.New(rand.NewPCG(uint64(n), 1))
	rows := make([][]float64, count)
	for i := range rows {
		rows[i] = Map(make([]float64, n+2), func(float64) float64 { return 2*rng.Float64() - 1 })[1:]
	}
	return rows
}

func cloned(rows [][]float64) [][]float64 {
	copies := make([][]float64, len(rows))
	for i, row := range rows {
		copies[i] = slices.Clone(row)
	}
	return copies
}

// degrees returns every small degree that is supported, and some larger ones.
func degrees() []int {
	small := 130
	if Exhaustive() {
		small = 1100
	}
	all := []int{200, 243, 300, 390, 400, 500, 512, 625, 770}
	for n := range small {
		if Supports(n) {
			all = append(all, n)
		}
	}
	return all
}

func sign(j int) float64 { return float64(1 - 2*(j&1)) }

func endWeight(j, n int) float64 {
	if j%n == 0 {
		return 0.5
	}
	return 1
}

// derivativeRow returns row i of the derivative's matrix on [−1, 1], with a zero
// on the diagonal.
func derivativeRow(i, n int) []float64 {
	row := make([]float64, n+1)
	for j := range row {
		if j != i {
			distance := 2 * sine(i+j, 4*n) * sine(4*n+i-j, 4*n)
			row[j] = sign(i+j) * endWeight(j, n) / endWeight(i, n) / distance
		}
	}
	return row
}

// denseDerivative sums Dᵢⱼ(uⱼ − uᵢ), which for a smooth u is far more accurate
// than a transform.
func denseDerivative(u []float64) []float64 {
	y := make([]float64, len(u))
	for i := range y {
		for j, entry := range derivativeRow(i, len(u)-1) {
			y[i] += entry * (u[j] - u[i])
		}
	}
	return y
}

// cosineSums returns Σ″ u[j]·cos(πjk/n) for each k.
func cosineSums(u []float64) []float64 {
	n := len(u) - 1
	cosines := newDFT(2 * n)
	sums := make([]float64, n+1)
	for k := range sums {
		for j, v := range u {
			sums[k] += endWeight(j, n) * v * real(cosines[j*k%(2*n)])
		}
	}
	return sums
}

func denseFilter(u, sigma []float64) []float64 {
	modes := cosineSums(u)
	for k := range modes {
		modes[k] *= sigma[k] * 2 / float64(len(u)-1)
	}
	return cosineSums(modes)
}

// toeplitzDerivative is the derivative as a single solve applies it.
func toeplitzDerivative(n int) *toeplitz.Operator {
	scale := make([]float64, n+1)
	for i := 1; i < n; i++ {
		scale[i] = 1 / sine(i, 2*n)
	}
	op := toeplitz.New(func(d int) float64 {
		if d%(2*n) == 0 {
			return 0
		}
		return sign(d) / 2 * sine(5*n-d, 4*n) / sine(4*n+d, 4*n)
	}, scale)
	for i, row := range map[int][]float64{0: op.First, n: op.Last} {
		copy(row, derivativeRow(i, n))
		diagonal := 0.0
		for _, entry := range row {
			diagonal -= entry
		}
		row[i] = diagonal
	}
	return op
}

func TestOperatorsEqualTheDenseSums(t *testing.T) {
	const rows, half = 9, -0.25
	for _, n := range degrees() {
		u := randomRows(2*rows, n)
		u, sigma := u[:rows], u[rows:]
		// The plain loops are held to the sums, and the assembly to the plain loops.
		var slopes, filtered [][]float64
		for _, p := range paths {
			y, v := cloned(sigma), cloned(u)
			newDerivative(p, n, half).Apply(y, u)
			f := newFilter(p, n, rows)
			for i := range rows {
				f.Set(i, sigma[i])
			}
			f.Apply(v)
			if slopes == nil {
				slopes, filtered = cloned(y), cloned(v)
				slopes[0] = Map(denseDerivative(u[0]), func(v float64) float64 { return v / half })
				filtered[0] = denseFilter(u[0], sigma[0])
			}
			for i := range rows {
				what := fmt.Sprintf("%s, N = %d, row %d", p.name, n, i)
				AllNear(t, what+": derivative", y[i], slopes[i], 40*epsilon*float64(n*n))
				AllNear(t, what+": filter", v[i], filtered[i], 40*epsilon)
			}
		}
	}
}

func TestDerivativeIsAsAccurateAsToeplitz(t *testing.T) {
	const rows = 16
	for _, n := range []int{100, 256, 300, 500} {
		u, want := randomRows(rows, n), make([][]float64, rows)
		for i, row := range u {
			for j := range row {
				x := -math.Cos(math.Pi * float64(j) / float64(n))
				row[j] = float64(i%3) + math.Sin(float64(1+i)*x+1)
			}
			want[i] = denseDerivative(row)
		}
		meanError := func(y [][]float64) (mean float64) {
			for i := range y {
				mean += Distance(y[i], want[i]) / rows
			}
			return mean
		}
		single, op := cloned(u), toeplitzDerivative(n)
		for _, row := range single {
			op.Apply(row, row)
		}
		for _, p := range paths {
			y := cloned(u)
			newDerivative(p, n, 1).Apply(y, y)
			if ours, theirs := meanError(y), meanError(single); !(ours <= theirs) {
				t.Errorf("N = %d, %s: error %.2g, and toeplitz has %.2g", n, p.name, ours, theirs)
			}
		}
	}
}

func TestARowDependsOnNeitherItsLaneNorItsNeighbours(t *testing.T) {
	eachPath(t, func(t *testing.T, p *path) {
		const rows = 11
		for _, n := range []int{16, 42, 75, 100} {
			data := randomRows(2, n)
			d, f := newDerivative(p, n, 1), newFilter(p, n, rows)
			result := func(lane int, neighbour []float64) []float64 {
				u := cloned(slices.Repeat([][]float64{neighbour}, rows))
				u[lane] = slices.Clone(data[0])
				f.Set(lane, data[1])
				f.Apply(u)
				d.Apply(u, u)
				return u[lane]
			}
			alone := result(0, nil)
			for lane := range rows {
				for _, fault := range []float64{math.NaN(), math.Inf(1), 1e300} {
					got := result(lane, slices.Repeat([]float64{fault}, n+1))
					AllNear(t, fmt.Sprintf("N = %d, lane %d among %g", n, lane, fault), got, alone, 0)
				}
			}
		}
	})
}

func TestARowDoesNotDependOnHowManyThereAre(t *testing.T) {
	for _, n := range []int{64, 75, 100, 132} {
		const most = 13
		data := randomRows(most+1, n)
		result := func(rows int) []float64 {
			u := cloned(data[:rows])
			last := u[rows-1]
			copy(last, data[0])
			f := NewFilter(n, rows)
			f.Set(rows-1, data[most])
			f.Apply(u)
			NewDerivative(n, 1).Apply(u, u)
			return last
		}
		for rows := 2; rows <= most; rows++ {
			AllNear(t, fmt.Sprintf("N = %d, the last of %d rows", n, rows), result(rows), result(1), 0)
		}
	}
}

func TestFilterDoesNotDrift(t *testing.T) {
	const n = 100
	steps := 100_000
	if testing.Short() || Width() == 1 {
		steps = 5000
	}
	sigma, u := make([]float64, n+1), make([]float64, n+1)
	for j := range u {
		sigma[j] = math.Exp(-36 * math.Pow(max(0, float64(j-20)/(n-20)), 4))
		u[j] = 1000 + math.Exp(math.Cos(math.Pi*float64(j)/n))
	}
	rows := cloned([][]float64{u, u})
	f := NewFilter(n, 2)
	f.Set(0, sigma)
	for range steps {
		f.Apply(rows)
	}
	// Each step rounds the row. Such errors add up as √steps, and a drift as steps.
	const lastPlace = 512 * epsilon
	AllNear(t, "a row of kept modes", rows[0], u, lastPlace/2*math.Sqrt(float64(steps)))
	AllNear(t, "a row with factors of 1", rows[1], u, 0)
}

func TestWhichDegreesAreSupported(t *testing.T) {
	for n, want := range map[int]bool{-5: false, 0: false, 1: false, 6: true, 7: false, 35: false, 101: false, 170: false, 390: true, 490: false, 1 << 21: false} {
		if Supports(n) != want {
			t.Errorf("Supports(%d) = %v", n, !want)
		}
	}
}

func TestOnlySupportedDegreesWithBusyLanesAreWorthwhile(t *testing.T) {
	for n := range 600 {
		if Worthwhile(n, 8) && !Supports(n) || Worthwhile(n, 1) || Worthwhile(n, 0) {
			t.Errorf("N = %d is called worthwhile", n)
		}
	}
	if got, want := Worthwhile(500, 8), Width() > 1; got != want {
		t.Errorf("Worthwhile(500, 8) = %v with %d lanes", got, Width())
	}
}

func TestAShortRowPanics(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("a row of 100 values was taken for N = 100")
		}
	}()
	NewDerivative(100, 1).Apply(randomRows(1, 99), randomRows(1, 100))
}

// avo would hand out Y16 to Y31 without complaint, and they need AVX-512.
func TestAVX2CodeKeepsToSixteenRegisters(t *testing.T) {
	beyond := regexp.MustCompile(`\b(Z\d+|[XY](1[6-9]|[23]\d))\b`)
	for text := range strings.SplitSeq(string(Must(os.ReadFile("lanes_amd64.s"))), "\nTEXT ") {
		name, _, _ := strings.Cut(text, "(")
		if register := beyond.FindString(text); strings.HasSuffix(name, "AVX2") && register != "" {
			t.Errorf("%s uses %s", name, register)
		}
	}
}

// BenchmarkApply gives the time for one of eight rows.
func BenchmarkApply(b *testing.B) {
	const rows = 8
	for _, n := range []int{100, 140, 200, 300, 384, 400, 500, 512} {
		u, y := make([][]float64, rows), make([][]float64, rows)
		for i, row := range randomRows(rows, n) {
			u[i], y[i] = simd.Aligned(n+1), simd.Aligned(n+1)
			copy(u[i], row)
		}
		d, f, single := NewDerivative(n, 1), NewFilter(n, rows), toeplitzDerivative(n)
		run := func(name string, apply func()) {
			b.Run(fmt.Sprintf("N=%d/%s", n, name), func(b *testing.B) {
				for b.Loop() {
					apply()
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rows), "ns/row")
			})
		}
		run("derivative", func() { d.Apply(y, u) })
		run("filter", func() { f.Apply(u) })
		run("toeplitz", func() {
			for range rows {
				single.Apply(single.Scratch(), single.Scratch())
			}
		})
	}
}
