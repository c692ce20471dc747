package psic

import (
	"math"
	"slices"
	"testing"

	. "github.com/mollify/mollify/internal/testutil"
)

// calm is gas at rest, with particles that it does not drag.
func calm(left, right End, particles ...Particle) Problem {
	return Problem{
		Domain:    unit,
		Left:      left,
		Right:     right,
		Initial:   func(float64) Gas { return still },
		Particles: particles,
		Drag:      Stokes(math.Inf(1)),
	}
}

func TestTheStepFollowsTheShortestTimeScale(t *testing.T) {
	// Each run takes ⌈T·rate/0.4⌉ steps, with T = 0.1001 and cells of 0.1.
	for name, c := range map[string]struct {
		change func(*Problem)
		rate   float64
	}{
		"sound":             {func(*Problem) {}, 10},
		"sound at γ = 5.6":  {func(p *Problem) { p.Gamma = 5.6 }, 20},
		"wind to the left":  {func(p *Problem) { p.Initial = func(float64) Gas { return Gas{1, -3, still.Pressure} } }, 40},
		"particle to right": {func(p *Problem) { p.Particles[0].Velocity = 7 }, 70},
		"particle to left":  {func(p *Problem) { p.Particles[0].Velocity = -7 }, 70},
		"drag on a tracer":  {func(p *Problem) { p.Drag = Stokes(0.01) }, 100},
		"drag on the gas":   {func(p *Problem) { p.Drag, p.Particles[0].Mass = Stokes(0.01), 0.1 }, 200},
	} {
		p := calm(Periodic, Periodic, Particle{Position: 0.5})
		c.change(&p)
		var done []float64
		o := Options{Cells: 10, Time: 0.1001, Progress: func(d float64) { done = append(done, d) }}
		sol := Must(Solve(t.Context(), p, o))
		Near(t, name+": steps", float64(sol.Steps), math.Ceil(o.Time*c.rate/0.4), 0)
		if !slices.IsSorted(done) || done[len(done)-1] != 1 {
			t.Errorf("%s: progress went %v", name, done)
		}
	}
}

func TestEachEndTreatsItsOwnParticles(t *testing.T) {
	particles := []Particle{{0.1, -1, 2}, {0.9, 1, 3}, {0.5, 0, 5}}
	for _, c := range []struct {
		left, right End
		want        []float64 // position, velocity and mass of the particle that bounces
	}{
		{Wall, Outflow, []float64{0.2, 1, 2}},
		{Outflow, Wall, []float64{0.8, -1, 3}},
	} {
		sol := Must(Solve(t.Context(), calm(c.left, c.right, particles...), Options{Cells: 10, Time: 0.3}))
		var got []float64
		for _, p := range sol.Particles {
			got = append(got, p.Position, p.Velocity, p.Mass)
		}
		AllNear(t, "particles", got, append(c.want, 0.5, 0, 5), 1e-14)
		Near(t, "total mass", sol.Mass, 1+c.want[2]+5, 1e-14)
	}
}

func TestAnOpenEndLosesNoDrag(t *testing.T) {
	for _, start := range []Particle{{0, 1, 1}, {1, -1, 1}} {
		p := calm(Outflow, Outflow, start)
		p.Drag = Stokes(1)
		sol := Must(Solve(t.Context(), p, Options{Cells: 16, Time: 1e-6}))
		end := sol.Particles[0].Velocity
		Near(t, "the gas's share", (sol.Momentum-end)/(start.Velocity-end), 1, 1e-4)
	}
}

func TestDefaultInflowReadsTheGasInsideTheDomain(t *testing.T) {
	p := calm(Inflow, Inflow)
	p.Initial = func(x float64) Gas {
		if x < 0 || x > 1 {
			t.Errorf("Initial was called at x = %g", x)
		}
		return still
	}
	Must(Solve(t.Context(), p, Options{Cells: 8, Time: 0.01}))
}
