package simd

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "github.com/mollify/mollify/internal/testutil"
)

func eachPath(t *testing.T, test func(t *testing.T, random func(n int) []float64)) {
	defer func(p *path) { active = p }(active)
	for _, active = range paths {
		rng := rand.New(rand.NewPCG(1, 1))
		t.Run(active.name, func(t *testing.T) {
			test(t, func(n int) []float64 {
				// The offset takes the data off any alignment.
				return Map(make([]float64, n+1), func(float64) float64 { return 2*rng.Float64() - 1 })[1:]
			})
		})
	}
}

func TestVectorLoopsAtEveryLength(t *testing.T) {
	eachPath(t, func(t *testing.T, random func(int) []float64) {
		Near(t, "empty Dot", Dot(nil, nil), 0, 0)
		for n := range 140 {
			x, y, z := random(n), random(n), random(n)
			combined, product, dot := make([]float64, n), make([]float64, n), 0.0
			for i := range n {
				combined[i], product[i], dot = 2*x[i]+3*y[i]-5*z[i], 2*x[i]*y[i]+3*z[i], dot+x[i]*y[i]
			}
			got := append(slices.Clone(z), 7)
			Combine(got[:n], 2, x, 3, y, -5, got[:n])
			AllNear(t, fmt.Sprint("Combine of ", n), got, append(combined, 7), 4e-15)
			Product(got[:n], 2, x, y, 3, z)
			AllNear(t, fmt.Sprint("Product of ", n), got, append(product, 7), 2e-15)
			Near(t, fmt.Sprint("Dot of ", n), Dot(x, y), dot, 1e-14)
		}
	})
}

func TestTidyFindsOneFaultAnywhere(t *testing.T) {
	eachPath(t, func(t *testing.T, random func(int) []float64) {
		for n := 1; n < 40; n++ {
			x, y := slices.Sorted(slices.Values(random(n))), random(n)
			if !Tidy(x, y) {
				t.Fatalf("%d good numbers refused", n)
			}
			for i := range n {
				with := func(v []float64, fault float64) []float64 { return slices.Replace(slices.Clone(v), i, i+1, fault) }
				if i > 0 && Tidy(with(x, -2), y) || Tidy(with(x, math.NaN()), y) || Tidy(with(x, math.Inf(1)), y) || Tidy(x, with(y, math.Inf(-1))) {
					t.Fatalf("a fault at %d of %d went unnoticed", i, n)
				}
			}
		}
	})
}

func TestMomentsAgainstCosines(t *testing.T) {
	eachPath(t, func(t *testing.T, random func(int) []float64) {
		for _, count := range []int{1, 2, 17, 44} {
			m := NewMoments(count)
			for _, n := range []int{0, 1, 15, 32, 33, 101} {
				x, w, got, want := random(n), random(n), make([]float64, count), make([]float64, count)
				for order := range want {
					for i := range x {
						want[order] += w[i] * math.Cos(float64(order)*math.Acos(x[i]/2))
					}
				}
				m.Of(got, x, w, -2, 0.5)
				AllNear(t, fmt.Sprintf("%d moments of %d points", count, n), got, want, 1e-13)
			}
		}
	})
}

func TestPowerSumsSpreadAsThePolynomialsDo(t *testing.T) {
	eachPath(t, func(t *testing.T, random func(int) []float64) {
		for _, size := range [][3]int{{1, 1, 0}, {1, 1, 1}, {3, 2, 7}, {2, 5, 131}} {
			groups, bins, count := size[0], size[1], size[2]
			table, sums := make([]Polynomials, groups*bins), make([]PowerSums, bins)
			for i := range len(table) * Terms {
				table[i/Terms][i%Terms] = [4]float64(random(4))
			}
			a, b := random(4*groups+1), random(4*groups+1) // the last element must stay
			wantA, wantB := slices.Clone(a), slices.Clone(b)
			var points []Point
			for range count {
				r := random(4)
				bin := int(math.Abs(r[3]) * float64(bins))
				points = append(points, Point{&sums[bin], r[0], r[1], r[2]})
				for i := range 4 * groups {
					for n, c := range table[i/4*bins+bin] {
						term := c[i%4] * math.Pow(r[0], float64(n))
						wantA[i], wantB[i] = wantA[i]+r[1]*term, wantB[i]+r[2]*term
					}
				}
			}
			AddPowers(points[:count/2])
			AddPowers(points[count/2:])
			Spread(a, b, table, sums)
			AllNear(t, fmt.Sprint(size), append(a, b...), append(wantA, wantB...), 1e-13)
		}
	})
}

func TestMultiplyAgainstTheSchoolbookProduct(t *testing.T) {
	eachPath(t, func(t *testing.T, random func(int) []float64) {
		for _, size := range []int{1, 3, 17, 64, 127, 255, 499, 1000, 2047} {
			f := NewFFT(size)
			n := f.Len()
			re, im, parts := random(n), random(n), random(4*n)
			a, b, want := make([]complex128, n), make([]complex128, n), make([]complex128, 3*n)
			for i := range n {
				a[i], b[i] = complex(parts[4*i], parts[4*i+1]), complex(parts[4*i+2], parts[4*i+3])
				for j := range n {
					want[n+i+j] += a[i] * complex(re[j], im[j])
					want[n+i-j] += b[i] * complex(re[j], -im[j])
				}
			}
			f.Multiply(re, im, f.Factors(a, b))
			for i := range n {
				miss := complex(re[i], im[i]) - (want[n+i] + 1i*want[2*n+i] - 1i*want[i])
				if !(math.Hypot(real(miss), imag(miss)) < 1e-15*float64(n+8)) {
					t.Fatalf("n = %d: coefficient %d is off by %g", n, i, miss)
				}
			}
		}
	})
}

// avo would hand out Y16 to Y31 without complaint, and they need AVX-512.
func TestAVX2CodeKeepsToSixteenRegisters(t *testing.T) {
	beyond, functions := regexp.MustCompile(`\b(Z\d+|[XY](1[6-9]|[23]\d))\b`), 0
	for text := range strings.SplitSeq(string(Must(os.ReadFile("kernels_amd64.s"))), "\nTEXT ") {
		if name, _, _ := strings.Cut(text, "("); strings.HasSuffix(name, "AVX2") {
			functions++
			if register := beyond.FindString(text); register != "" {
				t.Errorf("%s uses %s", name, register)
			}
		}
	}
	if functions == 0 {
		t.Error("found no AVX2 function")
	}
}
