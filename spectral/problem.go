package spectral

import (
	"errors"
	"fmt"

	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/simd"
)

// A Flux sets f[j] to the flux of u[j], for every j. It takes whole slices
// because a call for each node would cost as much as the derivative.
// [Solve] calls it only with one value for each node of the grid, in order, so
// f[j] may depend on x[j] too.
type Flux func(f, u []float64)

// Pointwise makes a [Flux] of a formula. It returns nil for nil.
func Pointwise(flux func(u float64) float64) Flux {
	if flux == nil {
		return nil
	}
	return func(f, u []float64) {
		for j := range min(len(f), len(u)) {
			f[j] = flux(u[j])
		}
	}
}

// Advection is the [Flux] f(u) = u. Like copy, it stops at the end of the
// shorter slice.
func Advection(f, u []float64) { copy(f, u) }

// Burgers is the [Flux] f(u) = u²/2. Like copy, it stops at the end of the
// shorter slice.
func Burgers(f, u []float64) {
	n := min(len(f), len(u))
	simd.HalfSquare(f[:n], u)
}

// A Problem is u_t + f(u)_x = s(x, t) with its initial and inflow data.
type Problem struct {
	Flux Flux
	// Initial is u(x, 0). Nil means zero.
	Initial func(x float64) float64
	// Source is the steady part of s, at the nodes. Nil means zero.
	Source []float64
	// Forcing, if not nil, is the part of s that changes with time. It is given
	// zeros in s and sets s[j] to its value at x[j]. It must not change x.
	Forcing func(s, x []float64, t float64)
	// Left and Right give u at that end. Set one where waves enter the
	// interval: the lack of it is an [*InflowError]. While waves leave there it
	// is not used, unless [Options.CFL] is set.
	//
	// Forcing, Left and Right are called with times in any order.
	Left, Right func(t float64) float64
}

// Options say how far and how to integrate.
type Options struct {
	// Time is the final time T ≥ 0.
	Time float64
	// Tolerance bounds the estimated time error of each step that [Solve] chooses,
	// relative to the range of u: from 1e-12 to 0.1. The error of the run is in
	// proportion to it. Zero means 1e-6, with steps kept to a quarter of the
	// stable limit. At most one of Tolerance, Step and CFL may be set.
	Tolerance float64
	// Step, if positive, makes the run take ⌈T/Step⌉ equal steps.
	Step float64
	// CFL, if positive, is the C in Δt = C/N²: the run takes ⌈T N²/C⌉ equal
	// steps. It is the paper's parameter and not a Courant number: it is a time,
	// which knows neither the speed of the waves nor the length of the interval.
	CFL float64
	// Damping, if positive, applies [Grid.Filter] of order 12 after each step, with
	// alpha = Damping · 52 ln 2 · Δt/(0.5/N²) · c/h, where c is the speed of the
	// fastest wave and h half the interval. Its effect depends neither on the step
	// nor on the units. A nonlinear flux usually needs it; start with 1.
	Damping float64
	// FilterStrength is the paper's form of Damping, without the factor c/h. It is
	// a rate, so its effect depends on the unit of time. Set at most one of the two.
	FilterStrength float64
	// Snapshots, if positive, records u at t = 0 and at that many evenly spaced
	// times up to T. A number of equal steps is rounded up to a multiple of it.
	Snapshots int
	// Progress, if not nil, is called now and then with the fraction done.
	Progress func(done float64)
}

// Limits on what [Solve] accepts.
const (
	// MaxSolveN is the largest degree.
	MaxSolveN = 65536
	// maxWork is the largest product of steps and nodes, where a grid counts
	// as 64 nodes at least. It is of the order of an hour on one core.
	maxWork = 4e11
	// maxRecorded is the most numbers that snapshots may hold: 800 MB.
	maxRecorded = 100_000_000
)

// validate checks that p can be solved on g.
func (p Problem) validate(g *Grid) error {
	if g == nil || g.n == 0 {
		return errNoGrid
	}
	if p.Flux == nil {
		return errors.New("the problem has no Flux")
	}
	if p.Source != nil {
		if err := g.fits("Source", p.Source); err != nil {
			return err
		}
	}
	return check.Range("N", g.n, 1, MaxSolveN)
}

// validate checks the options for a run on g.
func (o Options) validate(g *Grid) error {
	return errors.Join(
		check.NonNegative("time", o.Time),
		check.NonNegative("CFL", o.CFL),
		check.NonNegative("step", o.Step),
		check.NonNegative("damping", o.Damping),
		o.checkChoices(),
		check.NonNegative("filter strength", o.FilterStrength),
		check.Range("snapshots", o.Snapshots, 0, maxRecorded/max(g.n+1, 64)),
	)
}

// checkChoices refuses options that contradict each other, and a tolerance out of range.
func (o Options) checkChoices() error {
	switch {
	case o.CFL > 0 && o.Step > 0:
		return errors.New("CFL and Step both fix the step: set only one")
	case o.fixed() && o.Tolerance != 0:
		return errors.New("a Tolerance is for steps that the solver chooses: set it without CFL or Step")
	case o.Damping > 0 && o.FilterStrength > 0:
		return errors.New("the filter has both a Damping and a FilterStrength: set only one")
	case o.Tolerance != 0 && !(o.Tolerance >= 1e-12 && o.Tolerance <= 0.1):
		return fmt.Errorf("tolerance is %g: it must be from 1e-12 to 0.1, or zero for the default", o.Tolerance)
	}
	return nil
}

// fixed reports whether the caller has chosen the step.
func (o Options) fixed() bool { return o.CFL > 0 || o.Step > 0 }

// A Solution is the result of [Solve].
type Solution struct {
	// X holds the nodes, and U the solution there at Time.
	X, U []float64
	// Time is the final time or, if the run failed, that of its last sound state.
	Time float64
	// Snapshots[i] is the solution at Times[i]. Both are nil unless asked for.
	Times     []float64
	Snapshots [][]float64
	// Steps is the number of time steps taken.
	Steps int
	// Warnings say why U may be wrong. A good run has none.
	Warnings []Warning
}
