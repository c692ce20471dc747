package weno

import (
	"math"

	"github.com/mollify/mollify/internal/euler"
)

// The scheme as it is usually written, one face at a time: on values and not their
// jumps, with a division for each weight, and with the eigenvectors as matrices.

// textbookZ returns the value on the face between c and d.
func textbookZ(a, b, c, d, e float64) float64 {
	beta0 := 13./12*square(a-2*b+c) + square(a-4*b+3*c)/4
	beta1 := 13./12*square(b-2*c+d) + square(b-d)/4
	beta2 := 13./12*square(c-2*d+e) + square(3*c-4*d+e)/4
	tau := beta0 - beta2
	tiny := 1e-30*math.Abs(tau) + 1e-300
	w0 := 1 + square(tau/(beta0+tiny))
	w1 := 6 * (1 + square(tau/(beta1+tiny)))
	w2 := 3 * (1 + square(tau/(beta2+tiny)))
	return (w0*(2*a-7*b+11*c) + w1*(5*c+2*d-b) + w2*(2*c+5*d-e)) / (6 * (w0 + w1 + w2))
}

// textbookPair returns the values on both sides of the face in the middle of c[:6].
func textbookPair(c []float64) (left, right float64) {
	return textbookZ(c[0], c[1], c[2], c[3], c[4]), textbookZ(c[5], c[4], c[3], c[2], c[1])
}

// eigenvectors returns those of ∂F/∂q at a velocity and an enthalpy.
func eigenvectors(u, enthalpy float64) (left, right [3]euler.Vector) {
	b := 1 / (enthalpy - u*u/2)
	a := math.Sqrt((air.Gamma - 1) / b)
	kinetic := b * u * u / 2
	left = [3]euler.Vector{
		{(kinetic + u/a) / 2, -(b*u + 1/a) / 2, b / 2},
		{1 - kinetic, b * u, -b},
		{(kinetic - u/a) / 2, -(b*u - 1/a) / 2, b / 2},
	}
	right = [3]euler.Vector{{1, u - a, enthalpy - u*a}, {1, u, u * u / 2}, {1, u + a, enthalpy + u*a}}
	return left, right
}

func dot(a, b euler.Vector) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

func enthalpyOf(s euler.State) float64 { return (s.Conserved[2] + s.Pressure) / s.Density }

func textbookSides(cells *euler.States, j int) (left, right euler.Vector) {
	var mean euler.State
	a, b := euler.At(&cells.Conserved, j+2), euler.At(&cells.Conserved, j+3)
	air.Set(&mean, (a[0]+b[0])/2, (a[1]+b[1])/2, (a[2]+b[2])/2)
	rows, columns := eigenvectors(mean.Velocity, enthalpyOf(mean))
	for wave, column := range columns {
		var c [stencil]float64
		for i := range c {
			c[i] = dot(rows[wave], euler.At(&cells.Conserved, j+i))
		}
		fromLeft, fromRight := textbookPair(c[:])
		for k, r := range column {
			left[k] += fromLeft * r
			right[k] += fromRight * r
		}
	}
	return left, right
}

func textbookFlux(cells *euler.States, j int) (flux euler.Vector) {
	a, b := cells.At(j+2), cells.At(j+3)
	ratio := math.Sqrt(b.Density / a.Density)
	rows, columns := eigenvectors((a.Velocity+ratio*b.Velocity)/(1+ratio), (enthalpyOf(a)+ratio*enthalpyOf(b))/(1+ratio))
	for wave, column := range columns {
		alpha := 0.0
		for i := range stencil {
			cell := cells.At(j + i)
			alpha = max(alpha, math.Abs(cell.Speed(wave)))
		}
		var plus, minus [stencil]float64
		for i := range stencil {
			f, q := dot(rows[wave], euler.At(&cells.Flux, j+i)), dot(rows[wave], euler.At(&cells.Conserved, j+i))
			plus[i] = (f + alpha*q) / 2
			minus[i] = (f - alpha*q) / 2
		}
		rightward, _ := textbookPair(plus[:])
		_, leftward := textbookPair(minus[:])
		for k, r := range column {
			flux[k] += (rightward + leftward) * r
		}
	}
	return flux
}
