package weno

import "math"

// Z takes the means over five cells in a row, and returns the value on the face
// between c and d. It blends the parabolas of (a, b, c), (b, c, d) and (c, d, e)
// with the weights
//
//	wₖ = dₖ (1 + (τ/βₖ)²),   d = (1, 6, 3),   τ = β₀ − β₂,
//
// where βₖ is the roughness of parabola k. On smooth data τ ≪ βₖ, and the weights d
// give fifth order. A parabola that crosses a jump gets next to no weight.
func Z(a, b, c, d, e float64) float64 {
	beta0 := 13./12*square(a-2*b+c) + square(a-4*b+3*c)/4
	beta1 := 13./12*square(b-2*c+d) + square(b-d)/4
	beta2 := 13./12*square(c-2*d+e) + square(3*c-4*d+e)/4
	tau := beta0 - beta2

	// The guard against 0/0 scales with the data, so the units do not matter.
	tiny := 1e-30*math.Abs(tau) + 1e-300
	w0 := 1 + square(tau/(beta0+tiny))
	w1 := 6 * (1 + square(tau/(beta1+tiny)))
	w2 := 3 * (1 + square(tau/(beta2+tiny)))

	// Six times each parabola's value on the face.
	p0 := 2*a - 7*b + 11*c
	p1 := 5*c + 2*d - b
	p2 := 2*c + 5*d - e
	return (w0*p0 + w1*p1 + w2*p2) / (6 * (w0 + w1 + w2))
}
