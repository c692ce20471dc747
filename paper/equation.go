package paper

import (
	"context"
	"math"

	"github.com/mollify/mollify/dirac"
	"github.com/mollify/mollify/internal/godunov"
	"github.com/mollify/mollify/internal/samples"
	"github.com/mollify/mollify/spectral"
)

// An equation is all that sets one of the paper's problems apart from the other.
type equation struct {
	name string
	// domain has the cloud at its middle, cut into the given number of intervals.
	domain    dirac.Interval
	intervals int

	flux    spectral.Flux
	initial func(x float64) float64
	inflow  func(t float64) float64
	// defaults are the solver's options until a caller changes them.
	defaults spectral.Options
	// effort is the rough cost of a step, with that of advection as the unit.
	effort float64

	// exact is the solution for the source sign·S. Where it is nil, the solution
	// on the grid of degree referenceN stands in for it.
	exact      func(x, t, sign float64) float64
	referenceN int
	// finiteVolume, if not nil, is a second solver for the same law.
	finiteVolume func(context.Context, godunov.Problem, float64) ([]float64, error)

	printed []printedRow
}

var advection = &equation{
	name:      "advection",
	domain:    dirac.Interval{Lo: -1, Hi: 1},
	intervals: 2001,
	flux:      spectral.Advection,
	initial:   func(x float64) float64 { return math.Sin(math.Pi * x) },
	inflow:    func(t float64) float64 { return math.Sin(math.Pi * (-1 - t)) },
	defaults:  spectral.Options{Time: 2, CFL: 8},
	effort:    1,
	exact: func(x, t, sign float64) float64 {
		wave := math.Sin(math.Pi * (x - t))
		added := AdvectionExact(x, t) - wave
		return wave + sign*added
	},
	printed: printedAdvection,
}

var burgers = &equation{
	name:         "burgers",
	domain:       dirac.Interval{Lo: 0, Hi: 2},
	intervals:    1999,
	flux:         spectral.Burgers,
	initial:      func(x float64) float64 { return x },
	inflow:       func(float64) float64 { return 0 },
	defaults:     spectral.Options{Time: 2, CFL: 16, FilterStrength: 1},
	effort:       5,
	referenceN:   500,
	finiteVolume: godunov.Solve,
	printed:      printedBurgers,
}

var equations = []*equation{advection, burgers}

// centre is the middle of the domain and of the cloud.
func (e *equation) centre() float64 { return (e.domain.Lo + e.domain.Hi) / 2 }

func (e *equation) cloud() dirac.Interval {
	return dirac.Interval{Lo: e.centre() - edge, Hi: e.centre() + edge}
}

func (e *equation) positions() []float64 {
	return samples.Map(Positions(e.intervals), func(x float64) float64 { return x + e.centre() })
}

// filtered reports whether the paper solves the equation with a filter.
func (e *equation) filtered() bool { return e.defaults.FilterStrength > 0 }

// largestN is the finest grid whose error can be measured.
func (e *equation) largestN() int {
	if e.exact == nil {
		return e.referenceN - 1
	}
	return spectral.MaxSolveN
}
