package paper

import (
	"cmp"
	"context"
	"math"

	"github.com/mollify/mollify/dirac"
	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/samples"
	"github.com/mollify/mollify/spectral"
)

// edge is the half-length of the paper's cloud.
const edge = 0.3

// zonesM is the m whose zones serve a source that is not regularized.
const zonesM = 7

// S is the paper's source: 3 cos 5πx for |x| ≤ 0.3, and zero elsewhere. It is
// continuous, with a kink at each end.
func S(x float64) float64 {
	if math.Abs(x) >= edge {
		return 0
	}
	return 3 * math.Cos(5*math.Pi*x)
}

// Positions returns the paper's particles, which cut [−0.3, 0.3] into the given
// number of intervals and crowd towards its ends. It returns nil unless there
// are from 1 to 10⁸−1 intervals.
func Positions(intervals int) []float64 {
	xi := samples.Span(intervals+1, -0.5, 0.5)
	for i, s := range xi {
		xi[i] = edge * math.Sin(math.Pi*s)
	}
	return xi
}

// AdvectionExact solves u_t + u_x = S(x) with u(x, 0) = sin πx, for the source
// as it is before regularization.
func AdvectionExact(x, t float64) float64 {
	integral := func(x float64) float64 {
		return 3 / (5 * math.Pi) * math.Sin(5*math.Pi*min(edge, max(-edge, x)))
	}
	return math.Sin(math.Pi*(x-t)) + integral(x) - integral(x-t)
}

// PrintedCFL is the C in the paper's Δt = C/N².
const PrintedCFL = 0.5

// A Problem is one of the paper's two equations, with the choices that go into
// solving it. Start from [Advection] or [Burgers] and change what you like.
type Problem struct {
	// M and K choose the kernel P^{m,k}. With M = 0 the source is used as it is,
	// and errors are measured on the zones of m = 7.
	M, K int
	// Shape, if not nil, takes the place of P^{m,k}.
	Shape dirac.Shape
	// Epsilon, if not zero, takes the place of the optimal ε for M.
	Epsilon float64
	// Flipped changes the sign of the source. That rids the Burgers problem of
	// its shock and gives the behaviour that the paper describes, so it may be
	// what the authors ran. This is an inference, not a fact.
	Flipped bool

	spectral.Options

	law *equation // nil means advection
}

// Advection returns u_t + u_x = S(x) on [−1, 1] up to t = 2, with sin πx coming
// in from the left, and a source of 2001 intervals under P^{m,4}. Its step is 16
// times the paper's, which moves no error by as much as 1%.
func Advection(m int) Problem {
	return Problem{M: m, K: printedK, Options: advection.defaults}
}

// Burgers returns u_t + (u²/2)_x = S(x−1) on [0, 2] up to t = 2, with u = x at
// first and u = 0 on the left, and a source of 1999 intervals under P^{m,4}.
func Burgers(m int) Problem {
	return Problem{M: m, K: printedK, Options: burgers.defaults, law: burgers}
}

func (p Problem) equation() *equation { return cmp.Or(p.law, advection) }

func (p Problem) sign() float64 {
	if p.Flipped {
		return -1
	}
	return 1
}

// rawSource is the right-hand side before regularization.
func (p Problem) rawSource(x float64) float64 { return p.sign() * S(x-p.equation().centre()) }

func (p Problem) regularized() bool { return p.M != 0 || p.Shape != nil }

func (p Problem) grid(n int) (*spectral.Grid, error) {
	if err := check.Range("N", n, 1, spectral.MaxSolveN); err != nil {
		return nil, err
	}
	domain := p.equation().domain
	return spectral.NewGrid(n, domain.Lo, domain.Hi)
}

// Source returns the regularized source, by Simpson's rule on the paper's
// particles. For M = 0 it is that of m = 7.
func (p Problem) Source(ctx context.Context) (*dirac.Source, error) {
	xi := p.equation().positions()
	m := cmp.Or(p.M, zonesM)
	kernel, err := dirac.NewKernel(m, p.K)
	if err != nil {
		return nil, err
	}
	delta := dirac.Delta{Shape: p.Shape, Epsilon: p.Epsilon}
	if p.Shape == nil {
		delta.Shape = kernel
	}
	if p.Epsilon == 0 {
		delta.Epsilon, err = dirac.OptimalEpsilon(m, dirac.Simpson, xi)
		if err != nil {
			return nil, err
		}
	}
	particles, err := dirac.Simpson.Particles(xi, p.rawSource)
	if err != nil {
		return nil, err
	}
	return particles.Regularize(ctx, delta)
}

// sourceOn returns the right-hand side that the problem is solved with, given
// its [Problem.Source].
func (p Problem) sourceOn(ctx context.Context, x []float64, source *dirac.Source) ([]float64, error) {
	if !p.regularized() {
		return samples.Map(x, p.rawSource), nil
	}
	return source.On(ctx, x)
}

// exact is the solution at the final time, for an equation that has a formula.
func (p Problem) exact(x float64) float64 { return p.equation().exact(x, p.Time, p.sign()) }

// Solve integrates the problem on the grid of degree n.
func (p Problem) Solve(ctx context.Context, n int) (*spectral.Solution, error) {
	grid, err := p.grid(n)
	if err != nil {
		return nil, err
	}
	source, err := p.Source(ctx)
	if err != nil {
		return nil, err
	}
	c, err := p.caseOn(ctx, grid, source)
	if err != nil {
		return nil, err
	}
	return spectral.Solve(ctx, grid, c.Problem, c.Options)
}

// caseOn returns the problem as the solver takes it, given its [Problem.Source].
func (p Problem) caseOn(ctx context.Context, grid *spectral.Grid, source *dirac.Source) (spectral.Case, error) {
	values, err := p.sourceOn(ctx, grid.Nodes(), source)
	if err != nil {
		return spectral.Case{}, err
	}
	e := p.equation()
	law := spectral.Problem{Flux: e.flux, Initial: e.initial, Left: e.inflow, Source: values}
	return spectral.Case{Problem: law, Options: p.Options}, nil
}
