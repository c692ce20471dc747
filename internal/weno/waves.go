package weno

import (
	"math"

	"github.com/mollify/mollify/internal/euler"
)

// waves stands for the eigenvectors of the gas's ∂F/∂q, whose speeds are u − a, u and
// u + a. With the enthalpy H = a²/(γ−1) + u²/2, they are
//
//	(1, u − a, H − ua),   (1, u, u²/2),   (1, u + a, H + ua).
type waves struct {
	velocity, sound float64
	kinetic         float64 // u²/2
	heat            float64 // a²/(γ−1)
	perEnergy       float64 // (γ−1)/2a²
	perMomentum     float64 // 1/2a
}

// set fills w from u and a², which are all that ∂F/∂q depends on.
func (w *waves) set(gas euler.Gas, velocity, soundSquared float64) {
	halfInverse := 0.5 / soundSquared
	w.velocity = velocity
	w.sound = math.Sqrt(soundSquared)
	w.kinetic = velocity * velocity / 2
	w.heat = soundSquared / (gas.Gamma - 1)
	w.perEnergy = halfInverse * (gas.Gamma - 1)
	w.perMomentum = halfInverse * w.sound
}

// split returns how much of each wave there is in a vector.
func (w *waves) split(density, momentum, energy float64) (slow, entropy, fast float64) {
	pressed := (energy - momentum*w.velocity + density*w.kinetic) * w.perEnergy
	pushed := (momentum - density*w.velocity) * w.perMomentum
	return pressed - pushed, density - 2*pressed, pressed + pushed
}

// join undoes split.
func (w *waves) join(slow, entropy, fast float64) (density, momentum, energy float64) {
	acoustic := fast + slow
	pushed := (fast - slow) * w.sound
	density = acoustic + entropy
	return density, pushed + density*w.velocity, acoustic*w.heat + pushed*w.velocity + density*w.kinetic
}

// splitJumps sets each wave's jumps in the stencil of q that starts at cell j.
func (w *waves) splitJumps(d *[3]jumps, q *euler.Rows, j int) {
	density, momentum, energy := (*[stencil]float64)(q[0][j:]), (*[stencil]float64)(q[1][j:]), (*[stencil]float64)(q[2][j:])
	for k := range stencil - 1 {
		d[0][k], d[1][k], d[2][k] = w.split(density[k+1]-density[k], momentum[k+1]-momentum[k], energy[k+1]-energy[k])
	}
}

// roe returns Roe's average of cells j and j+1, at which ∂F/∂q takes the jump in q to
// the jump in F exactly. With the share θ = √ρₗ/(√ρₗ + √ρᵣ),
//
//	u  = θuₗ + (1−θ)uᵣ,
//	a² = θaₗ² + (1−θ)aᵣ² + (γ−1)/2 · θ(1−θ)(uᵣ − uₗ)².
//
// This a² equals the usual (γ−1)(H − u²/2), but rounding cannot make it negative.
func roe(gas euler.Gas, cells *euler.States, j int) (velocity, soundSquared float64) {
	leftRoot, rightRoot := math.Sqrt(cells.Conserved[0][j]), math.Sqrt(cells.Conserved[0][j+1])
	perTotal := 1 / (leftRoot + rightRoot)
	leftShare, rightShare := leftRoot*perTotal, rightRoot*perTotal
	stirred := square(cells.Velocity[j+1]-cells.Velocity[j]) / 2 * (gas.Gamma - 1)
	meanSquare := leftShare*square(cells.Sound[j]) + rightShare*square(cells.Sound[j+1])
	velocity = leftShare*cells.Velocity[j] + rightShare*cells.Velocity[j+1]
	return velocity, meanSquare + stirred*(leftShare*rightShare)
}
