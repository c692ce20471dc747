package weno

import (
	"math"

	"github.com/mollify/mollify/internal/euler"
)

// GasSides is [Sides] for the gas, in finite volumes. It reconstructs each wave of the
// mean of a face's two cells, and reports whether all that it set is [euler.Positive].
func GasSides(gas euler.Gas, left, right, cells *euler.Rows, lo, hi int) (positive bool) {
	if width == 1 || lo >= hi {
		return gasSidesGo(gas, left, right, cells, lo, hi)
	}
	euler.MustHold(left, lo, hi)
	euler.MustHold(right, lo, hi)
	euler.MustHold(cells, lo, hi+stencil-1)
	return gasSidesVector(width, gas.Gamma, left, right, cells, lo, hi)
}

func gasSidesGo(gas euler.Gas, left, right, cells *euler.Rows, lo, hi int) (positive bool) {
	positive = true
	var w waves
	var d [3]jumps
	for j := lo; j < hi; j++ {
		density, momentum, energy := cells[0][j+2:j+4], cells[1][j+2:j+4], cells[2][j+2:j+4]
		volume := 1 / (density[0] + density[1])
		velocity := (momentum[0] + momentum[1]) * volume
		pressure := gas.Pressure(momentum[0]+momentum[1], energy[0]+energy[1], velocity)
		w.set(gas, velocity, pressure*gas.Gamma*volume)
		w.splitJumps(&d, cells, j)

		var up, down [3]float64
		for wave := range d {
			d := &d[wave]
			up[wave] = rise(d[0], d[1], d[2], d[3])
			down[wave] = rise(d[4], d[3], d[2], d[1])
		}
		densityUp, momentumUp, energyUp := w.join(up[0], up[1], up[2])
		left[0][j] = density[0] + densityUp
		left[1][j] = momentum[0] + momentumUp
		left[2][j] = energy[0] + energyUp
		densityDown, momentumDown, energyDown := w.join(down[0], down[1], down[2])
		right[0][j] = density[1] - densityDown
		right[1][j] = momentum[1] - momentumDown
		right[2][j] = energy[1] - energyDown
		positive = positive && euler.PositiveAt(left, j) && euler.PositiveAt(right, j)
	}
	return positive
}

// GasFluxes sets the gas's flux through every face of flux, in finite differences.
// Face j lies in the middle of the six cells that start at first+j.
//
// Each wave of the Roe-averaged state is treated alone. Local Lax–Friedrichs splits
// its flux f into (f + αq)/2, which goes right, and (f − αq)/2, which goes left,
// where α is the wave's largest speed in the stencil. Each part is reconstructed
// from upwind, so that between cells 2 and 3
//
//	2F = f₂ + f₃ − α(q₃ − q₂) + the rise of f + αq − the fall of f − αq.
func GasFluxes(gas euler.Gas, flux *euler.Rows, cells *euler.States, first int) {
	faces := len(flux[0])
	if width == 1 || faces == 0 {
		gasFluxesGo(gas, flux, cells, first)
		return
	}
	euler.MustHold(flux, 0, faces)
	cells.MustHold(first, first+faces+stencil-1)
	gasFluxesVector(width, gas.Gamma, flux, &cells.Conserved, &cells.Flux, cells.Velocity, cells.Sound, first, 0, faces)
}

func gasFluxesGo(gas euler.Gas, flux *euler.Rows, cells *euler.States, first int) {
	var w waves
	var dq, df [3]jumps
	var alpha, amplitudes [3]float64
	for face := range flux[0] {
		j := first + face
		velocity, soundSquared := roe(gas, cells, j+2)
		w.set(gas, velocity, soundSquared)
		alpha[0], alpha[1], alpha[2] = largestSpeeds(cells, j)
		w.splitJumps(&dq, &cells.Conserved, j)
		w.splitJumps(&df, &cells.Flux, j)
		for wave := range amplitudes {
			a, q, f := alpha[wave], &dq[wave], &df[wave]
			up := rise(f[0]+a*q[0], f[1]+a*q[1], f[2]+a*q[2], f[3]+a*q[3])
			down := rise(f[4]-a*q[4], f[3]-a*q[3], f[2]-a*q[2], f[1]-a*q[1])
			amplitudes[wave] = up - down - a*q[2]
		}
		mass, momentum, energy := w.join(amplitudes[0], amplitudes[1], amplitudes[2])
		f := &cells.Flux
		flux[0][face] = (f[0][j+2] + f[0][j+3] + mass) / 2
		flux[1][face] = (f[1][j+2] + f[1][j+3] + momentum) / 2
		flux[2][face] = (f[2][j+2] + f[2][j+3] + energy) / 2
	}
}

// largestSpeeds returns the largest |u − a|, |u| and |u + a| in the stencil that starts
// at cell j. The bits of magnitudes are in the same order as their values, and the
// larger of two integers takes no branch.
func largestSpeeds(cells *euler.States, j int) (slow, entropy, fast float64) {
	magnitude := func(x float64) uint64 { return math.Float64bits(x) & math.MaxInt64 }
	velocity, sound := (*[stencil]float64)(cells.Velocity[j:]), (*[stencil]float64)(cells.Sound[j:])
	var slowBits, entropyBits, fastBits uint64
	for i, u := range velocity {
		slowBits = max(slowBits, magnitude(u-sound[i]))
		entropyBits = max(entropyBits, magnitude(u))
		fastBits = max(fastBits, magnitude(u+sound[i]))
	}
	return math.Float64frombits(slowBits), math.Float64frombits(entropyBits), math.Float64frombits(fastBits)
}
