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
		for n := range 300 {
			if n >= 140 && n < 256 {
				continue // from 256 on, every loop takes the widest vectors
			}
			x, y, z := random(n), random(n), random(n)
			combined, halfSquare, dot := make([]float64, n), make([]float64, n), 0.0
			for i := range n {
				combined[i], halfSquare[i], dot = 2*x[i]+3*y[i]-5*z[i], x[i]*x[i]/2, dot+x[i]*y[i]
			}
			got := append(slices.Clone(z), 7)
			Combine(got[:n], 2, x, 3, y, -5, got[:n])
			AllNear(t, fmt.Sprint("Combine of ", n), got, append(combined, 7), 4e-15)
			HalfSquare(got[:n], x)
			AllNear(t, fmt.Sprint("HalfSquare of ", n), got, append(halfSquare, 7), 0)
			Near(t, fmt.Sprint("Dot of ", n), Dot(x, y), dot, 1e-14)
			clear(got[:n])
			withY, withZ := HalfSquareDots(got, x, y, z)
			AllNear(t, fmt.Sprint("half squares of ", n), got, append(halfSquare, 7), 0)
			AllNear(t, fmt.Sprint("HalfSquareDots of ", n), []float64{withY, withZ}, []float64{Dot(halfSquare, y), Dot(halfSquare, z)}, 1e-14)
			xy, xz := CopyDots(got, x, y, z)
			AllNear(t, fmt.Sprint("copy of ", n), got, append(slices.Clone(x), 7), 0)
			AllNear(t, fmt.Sprint("CopyDots of ", n), []float64{xy, xz}, []float64{dot, Dot(x, z)}, 1e-14)
			Update(got[:n], 2, got[:n], 3, y, 5, make([]float64, n), z)
			AllNear(t, fmt.Sprint("Update of ", n), got, append(combined, 7), 4e-15)
			Update(got[:n], 0, x, 0, y, 1, z, make([]float64, n))
			AllNear(t, fmt.Sprint("source of ", n), got[:n], z, 0)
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
