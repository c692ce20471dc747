// Package godunov solves Burgers' equation with a source by Godunov's first-order
// finite-volume method. It has no code in common with the spectral solver, and it
// converges to the entropy solution, so it can referee a run that has a shock.
package godunov

//go:generate go run -C ../simd/gen . -family godunov -out ../../godunov/step_amd64.s -stubs ../../godunov/step_amd64.go -pkg godunov

import (
	"context"
	"math"

	"github.com/mollify/mollify/internal/simd"
)

// courant is the share of a cell that the fastest wave crosses in one step.
const courant = 0.9

// A Problem is u_t + (u²/2)_x = S on equal cells, with free outflow on the right.
type Problem struct {
	// Initial and Source hold one value for each cell, and there is at least one.
	Initial, Source []float64
	// Width is that of one cell.
	Width float64
	// Left is the state beyond the left end at time t.
	Left func(t float64) float64
	// Speed bounds |u| at t = 0, and sets the first step.
	Speed float64
}

// Solve returns the cell averages at the given time.
func Solve(ctx context.Context, p Problem, time float64) ([]float64, error) {
	// The states have a ghost cell at each end.
	cells := len(p.Initial)
	u := make([]float64, cells+2)
	next := make([]float64, cells+2)
	copy(u[1:], p.Initial)
	speed := p.Speed
	t := 0.0
	for t < time {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		left := p.Left(t)
		// Δt = courant·Δx/max|u|. The floor of 1 keeps the step short in a fluid
		// at rest, which the source is about to move.
		stable := courant * p.Width / max(speed, math.Abs(left), 1)
		dt := min(stable, time-t)
		u[0] = left
		u[cells+1] = u[cells]
		speed = step(next[1:cells+1], u, p.Source, dt/p.Width, dt)
		u, next = next, u
		t += dt
	}
	return u[1 : cells+1], nil
}

// step sets next to uᵢ + ratio·(F_{i−½} − F_{i+½}) + Δt Sᵢ, where the ratio is Δt/Δx
// and u has one more cell at each end. It returns the largest |next|.
func step(next, u, source []float64, ratio, dt float64) (speed float64) {
	const width = 4
	done := 0
	if simd.Width() >= width {
		done = len(next) / width * width
		speed = stepAVX2(next[:done], u, source, ratio, dt)
	}
	return max(speed, stepGo(next[done:], u[done:], source[done:], ratio, dt))
}

// stepGo is step in plain Go.
func stepGo(next, u, source []float64, ratio, dt float64) (speed float64) {
	here := u[1]
	in := flux(u[0], here)
	source = source[:len(next)]
	for i, after := range u[2:][:len(next)] {
		out := flux(here, after)
		result := here + ratio*(in-out) + dt*source[i]
		next[i] = result
		if math.Abs(result) > speed {
			speed = math.Abs(result)
		}
		here = after
		in = out
	}
	return speed
}

// flux is u²/2 at a face, from the exact solution between two states:
// F = max(left, −right, 0)²/2. The comparisons are spelled out because the
// built-in max also orders NaN and −0, which the inner loop need not pay for.
func flux(left, right float64) float64 {
	carried := 0.0
	if left > carried {
		carried = left
	}
	if -right > carried {
		carried = -right
	}
	return carried * carried / 2
}
