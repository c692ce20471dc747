package psic

import "math"

// differenceFluxes sets change to −∂F/∂x for each cell.
func (m *mesh) differenceFluxes(change []float64) {
	in := m.faceFlux((*[6]cell)(m.at[ghosts-3:]))
	for j := range m.cells {
		out := m.faceFlux((*[6]cell)(m.at[ghosts+j-2:]))
		for k := range out {
			change[3*j+k] = (in[k] - out[k]) / m.dx
		}
		in = out
	}
}

// faceFlux returns the flux between c[2] and c[3]. Each of the three waves of the
// Roe-averaged state is split by local Lax–Friedrichs into a part that goes right
// and one that goes left, and each part is reconstructed from upwind.
func (m *mesh) faceFlux(c *[6]cell) (flux triple) {
	left, right := &c[2], &c[3]
	share := 1 / (1 + math.Sqrt(right.Density/left.Density))
	u := share*left.Velocity + (1-share)*right.Velocity
	jump := right.Velocity - left.Velocity
	// Written so, the square of the averaged speed of sound cannot be negative.
	square := share*left.sound*left.sound + (1-share)*right.sound*right.sound + (m.Gamma-1)/2*share*(1-share)*jump*jump
	a, b := math.Sqrt(square), (m.Gamma-1)/square
	enthalpy, kinetic := 1/b+u*u/2, b*u*u/2

	toWave := [3]triple{
		{(kinetic + u/a) / 2, -(b*u + 1/a) / 2, b / 2},
		{1 - kinetic, b * u, -b},
		{(kinetic - u/a) / 2, -(b*u - 1/a) / 2, b / 2},
	}
	fromWave := [3]triple{{1, u - a, enthalpy - u*a}, {1, u, u * u / 2}, {1, u + a, enthalpy + u*a}}
	for wave := range toWave {
		fastest := 0.0
		for i := range c {
			if speed := math.Abs(c[i].Velocity + float64(wave-1)*c[i].sound); speed > fastest {
				fastest = speed
			}
		}
		var plus, minus [6]float64
		for i := range c {
			f, q := dot(&toWave[wave], &c[i].flux), fastest*dot(&toWave[wave], &c[i].conserved)
			plus[i], minus[i] = f+q, f-q
		}
		amplitude := (wenoZ(plus[0], plus[1], plus[2], plus[3], plus[4]) + wenoZ(minus[5], minus[4], minus[3], minus[2], minus[1])) / 2
		for k := range flux {
			flux[k] += amplitude * fromWave[wave][k]
		}
	}
	return flux
}

func dot(a, b *triple) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

// wenoZ reconstructs the value on the far face of c, coming from a. It blends three
// parabolas, with weights that give fifth order where all are smooth and drop any
// that crosses a jump (Borges, Carmona, Costa and Don).
func wenoZ(a, b, c, d, e float64) float64 {
	square := func(x float64) float64 { return x * x }
	beta0 := 13./12*square(a-2*b+c) + square(a-4*b+3*c)/4
	beta1 := 13./12*square(b-2*c+d) + square(b-d)/4
	beta2 := 13./12*square(c-2*d+e) + square(3*c-4*d+e)/4
	tau := beta0 - beta2
	// The guard against 0/0 scales with the data, so the units do not matter.
	tiny := 1e-30*math.Abs(tau) + 1e-300
	w0, w1, w2 := 1+square(tau/(beta0+tiny)), 6*(1+square(tau/(beta1+tiny))), 3*(1+square(tau/(beta2+tiny)))
	return (w0*(2*a-7*b+11*c) + w1*(5*c+2*d-b) + w2*(2*c+5*d-e)) / (6 * (w0 + w1 + w2))
}
