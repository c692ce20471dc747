package psic

import (
	"math"
	"testing"

	"github.com/mollify/mollify/dirac"
	. "github.com/mollify/mollify/internal/testutil"
)

func TestMain(m *testing.M) { RunSeeded(m) }

func meanDistance(a, b []float64) float64 {
	sum := 0.0
	for i := range a {
		sum += math.Abs(a[i] - b[i])
	}
	return sum / float64(len(a))
}

// sod is the exact solution of Sod's problem at x/t = xi: a fan, a contact, a shock.
func sod(xi float64) Gas {
	const g = 1.4
	sound := math.Sqrt(g)
	behindFan := func(p float64) float64 { return 2 * sound / (g - 1) * (1 - math.Pow(p, (g-1)/(2*g))) }
	behindShock := func(p float64) float64 { return (p - 0.1) * math.Sqrt(2/((g+1)*0.125)/(p+0.1*(g-1)/(g+1))) }
	p := 0.55
	for step := 0.225; step > 1e-16; step /= 2 {
		p += math.Copysign(step, behindFan(p)-behindShock(p))
	}
	u, shocked := behindFan(p), 0.125*((g+1)*p+(g-1)*0.1)/((g-1)*p+(g+1)*0.1)
	switch {
	case xi > shocked*u/(shocked-0.125):
		return Gas{0.125, 0, 0.1}
	case xi > u:
		return Gas{shocked, u, p}
	}
	u = min(u, max(0, 2/(g+1)*(sound+xi)))
	density := math.Pow(1-(g-1)/2*u/sound, 2/(g-1))
	return Gas{density, u, math.Pow(density, g)}
}

func TestSodAgainstTheExactSolution(t *testing.T) {
	for _, scale := range []float64{1, 1e-24} {
		tube := Problem{Domain: dirac.Interval{Lo: -0.5, Hi: 0.5}, Left: Outflow, Right: Wall, Initial: func(x float64) Gas {
			gas := sod(x * 1e9)
			return Gas{gas.Density * scale, 0, gas.Pressure * scale}
		}}
		var misses []float64
		for _, cells := range []int{100, 400} {
			sol := Must(Solve(t.Context(), tube, Options{Cells: cells, Time: 0.2}))
			density := Map(sol.Density, func(v float64) float64 { return v / scale })
			misses = append(misses, meanDistance(density, Map(sol.X, func(x float64) float64 { return sod(x / 0.2).Density })))
			Near(t, "velocity between fan and shock", sol.Velocity[cells*3/4], sod(1.25).Velocity, 1e-3)
			Near(t, "density's range", Distance(density, Map(sol.X, func(float64) float64 { return 0.5625 })), 0.4375, 1e-3)
		}
		Near(t, "error on 400 cells", misses[1], 0, 1.5e-3)
		Near(t, "order", math.Log2(misses[0]/misses[1])/2, 1, 0.15)
	}
}

func TestFifthOrderOnASmoothWave(t *testing.T) {
	exact := func(x, t float64) Gas { return Gas{1 + 0.3*math.Sin(2*math.Pi*(x-2*t)), 2, 1} }
	for _, end := range []End{Periodic, Inflow} {
		miss := func(cells int) float64 {
			p := Problem{Domain: unit, Left: end, Right: end, Initial: func(x float64) Gas { return exact(x, 0) }, Inflow: exact}
			sol := Must(Solve(t.Context(), p, Options{Cells: cells, Time: 0.2, CFL: 0.05}))
			return Distance(sol.Density, Map(sol.X, func(x float64) float64 { return exact(x, 0.2).Density }))
		}
		Near(t, "order", math.Log2(miss(32)/miss(64)), 5, 0.2)
	}
}
