package speeds

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	. "github.com/mollify/mollify/internal/testutil"
)

func same(t *testing.T, what string, got, want []float64) {
	t.Helper()
	equal := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
	if !slices.EqualFunc(got, want, equal) {
		t.Fatalf("%s: %v, want %v", what, got, want)
	}
}

func TestLoopsAgreeWithPlainGo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	odd := []float64{0, 1, math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat64, 5e-324}
	for round := range 2000 {
		n := 1 + round%40
		draw := func() []float64 {
			v := Map(make([]float64, n), func(float64) float64 { return random.NormFloat64() })
			if random.IntN(4) == 0 {
				v[random.IntN(n)] = odd[random.IntN(len(odd))]
			}
			return v
		}
		u := draw()
		low, high := Extent(u)
		wantLow, wantHigh := extentGo(u, u[0], u[0])
		same(t, "extent and largest", []float64{low, high, Largest(u)}, []float64{wantLow, wantHigh, largestGo(u)})

		got, want := make([]float64, n), make([]float64, n)
		nudge := random.NormFloat64()
		Nudge(got, u, 0, nudge)
		nudgeGo(want, u, 0, nudge)
		same(t, "probe", got, want)

		flux, probe, probeFlux, stiffness := draw(), draw(), draw(), Map(draw(), math.Abs)
		level := random.IntN(n)
		probeFlux[level] = math.Nextafter(flux[level], 0)
		fastest, stiffest, finite := Slopes(got, u, flux, probe, probeFlux, stiffness)
		wantFastest, wantStiffest, wantFinite := slopesGo(want, u, flux, probe, probeFlux, stiffness, noise)
		same(t, "speeds", got, want)
		same(t, "peaks", []float64{fastest, stiffest}, []float64{wantFastest, wantStiffest})
		if finite != wantFinite {
			t.Fatalf("finite is %v, want %v", finite, wantFinite)
		}
	}
}

func TestSlopesOfAParabola(t *testing.T) {
	u := []float64{-3, -2, -1, 0.5, 1, 2}
	probe, speed := make([]float64, len(u)), make([]float64, len(u))
	Nudge(probe, u, 0, 1e-7)
	burgers := func(u float64) float64 { return u * u / 2 }
	fastest, stiffest, finite := Slopes(speed, u, Map(u, burgers), probe, Map(probe, burgers), []float64{1, 1, 1, 1, 1, 4})
	AllNear(t, "speeds", speed, u, 1e-6)
	AllNear(t, "peaks", []float64{fastest, stiffest}, []float64{3, 8}, 1e-6)
	if !finite {
		t.Error("the speeds are not finite")
	}
}
