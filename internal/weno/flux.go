package weno

import (
	"math"

	"github.com/mollify/mollify/internal/euler"
)

// A Stencil is the cells around a face, which lies between elements 2 and 3.
type Stencil = [2 * Reach]euler.State

// EulerFlux returns the gas's flux through the face in the middle of the cells.
//
// Each wave of the Roe-averaged state is treated alone. Local Lax–Friedrichs splits
// its flux f into (f + αq)/2, which goes right, and (f − αq)/2, which goes left,
// where α is the wave's largest speed in the stencil. [Z] reconstructs each part
// from upwind.
func EulerFlux(gas euler.Gas, cells *Stencil) (flux euler.Vector) {
	var waves euler.Waves
	gas.Eigenvectors(&waves, gas.Roe(&cells[Reach-1], &cells[Reach]))
	for wave := range waves.Right {
		alpha := largestSpeed(cells, wave)
		var plus, minus [2 * Reach]float64
		for i := range cells {
			f := waves.Amplitude(wave, &cells[i].Flux)
			q := waves.Amplitude(wave, &cells[i].Conserved)
			plus[i] = f + alpha*q
			minus[i] = f - alpha*q
		}
		rightward := Z(plus[0], plus[1], plus[2], plus[3], plus[4])
		leftward := Z(minus[5], minus[4], minus[3], minus[2], minus[1])
		amplitude := (rightward + leftward) / 2
		for k := range flux {
			flux[k] += amplitude * waves.Right[wave][k]
		}
	}
	return flux
}

// largestSpeed returns the largest magnitude of one wave's speed in the cells.
func largestSpeed(cells *Stencil, wave int) float64 {
	largest := 0.0
	for i := range cells {
		speed := math.Abs(cells[i].Speed(wave))
		if speed > largest {
			largest = speed
		}
	}
	return largest
}
