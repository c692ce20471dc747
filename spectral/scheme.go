package spectral

import (
	"fmt"

	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/simd"
	"github.com/mollify/mollify/internal/speeds"
	"github.com/mollify/mollify/internal/toeplitz"
)

// epsilon is the spacing of float64 at 1.
const epsilon = 0x1p-52

// An operator is a linear map of the values at the nodes.
type operator interface {
	// Apply sets y from u. They may be the same slice.
	Apply(y, u []float64)
}

// A scheme is a Problem made discrete in space, with the state of one run.
type scheme struct {
	Problem
	grid       *Grid
	end        float64 // final time
	derivative operator
	isBurgers  bool // whether the Flux is [Burgers]

	u, x, flux []float64
	// The two parts of s, and their sum.
	steady, forcing, source []float64
	// A state near u, and its flux.
	probe, probeFlux []float64

	ends [2]boundary
	// The paper's scheme imposes data even at an end where waves leave.
	alwaysImposes bool
	waves         waves
	guard         guard
	// The first bad value that one of the caller's functions returned.
	err error
}

// newScheme sets up the state at t = 0.
func newScheme(g *Grid, p Problem, o Options) (*scheme, error) {
	u := simd.Aligned(g.n + 1)
	copy(u, g.Sample(p.Initial))
	if err := g.fits("the initial data u", u); err != nil {
		return nil, err
	}
	derivative := g.derivativeOperator()
	s := &scheme{
		Problem:    p,
		grid:       g,
		end:        o.Time,
		derivative: derivative,
		isBurgers:  p.Flux.is(Burgers),
		u:          u,
		x:          g.Nodes(),
		flux:       derivative.Scratch(),
		steady:     simd.Aligned(len(u)),
		forcing:    simd.Aligned(len(u)),
		source:     simd.Aligned(len(u)),
		probe:      simd.Aligned(len(u)),
		probeFlux:  simd.Aligned(len(u)),
		ends: [2]boundary{
			{name: "Left", data: p.Left, node: 0, inward: 1},
			{name: "Right", data: p.Right, node: g.n, inward: -1},
		},
		alwaysImposes: o.CFL > 0,
		waves:         newWaves(g),
	}
	copy(s.steady, p.Source)
	s.guard.data = extentOf(u)
	s.guard.source = largest(s.steady)
	s.followWaves(0)
	s.setInflow(u, 0)
	if s.err != nil {
		return nil, s.err
	}
	p.Flux(s.flux, u)
	s.guard.noise = 1e-6*largest(s.flux)*o.Time/g.half + 1e-6*largest(u)
	return s, check.Finite("the flux of the initial data f", s.flux)
}

// balance returns the two terms of du/dt = s − f(u)ₓ. They last until the next call.
func (s *scheme) balance(u []float64, t float64) (source, sink []float64) {
	if own, ok := s.derivative.(*toeplitz.Operator); ok && s.isBurgers {
		own.ApplyToHalfSquare(s.flux, u)
	} else {
		s.Flux(s.flux, u)
		s.derivative.Apply(s.flux, s.flux)
	}
	if s.Forcing == nil {
		return s.steady, s.flux
	}
	s.force(t)
	simd.Combine(s.source, 1, s.steady, 1, s.forcing, 0, s.steady)
	return s.source, s.flux
}

// force evaluates the Forcing at time t, and notes its size.
func (s *scheme) force(t float64) {
	clear(s.forcing)
	s.Forcing(s.forcing, s.x, t)
	s.guard.forced = max(s.guard.forced, s.accept("Forcing", largest(s.forcing), t))
}

// accept passes v on, and notes an error if it is not finite.
func (s *scheme) accept(name string, v, t float64) float64 {
	if !check.IsFinite(v) && s.err == nil {
		s.err = fmt.Errorf("%s gave %g at t = %g: it must be finite", name, v, t)
	}
	return v
}

// largest returns max |v[i]|, or NaN if there is one.
func largest(v []float64) float64 { return speeds.Largest(v) }

// An extent is the interval that some values cover.
type extent struct{ low, high float64 }

// extentOf returns the extent of v, which is not empty.
func extentOf(v []float64) extent {
	low, high := speeds.Extent(v)
	return extent{low, high}
}

// include widens e to hold x, unless that is NaN.
func (e *extent) include(x float64) {
	if x < e.low {
		e.low = x
	}
	if x > e.high {
		e.high = x
	}
}

func (e extent) width() float64     { return e.high - e.low }
func (e extent) middle() float64    { return e.low/2 + e.high/2 }
func (e extent) magnitude() float64 { return max(-e.low, e.high) }
