package euler

import "math"

// HLLC sets the flux between the states on the left and the right of each face, by the
// solver of Toro, Spruce and Speares, which keeps a contact sharp. The outer waves move
// at min(u − a) and max(u + a). With mₖ = ρₖ(Sₖ − uₖ), the contact moves at
//
//	S* = (pᵣ − pₗ + mₗuₗ − mᵣuᵣ)/(mₗ − mᵣ),
//
// and on the upwind side F = Fₖ + Sₖ(q* − qₖ), where
//
//	q* − qₖ = (S* − uₖ)/(Sₖ − S*) · (ρₖ, ρₖSₖ, Eₖ + pₖ + mₖS*).
func (g Gas) HLLC(flux, left, right *Rows, lo, hi int) {
	switch {
	case lo >= hi:
	case width == 1:
		g.hllcGo(flux, left, right, lo, hi)
	default:
		MustHold(flux, lo, hi)
		MustHold(left, lo, hi)
		MustHold(right, lo, hi)
		hllcVector(width, g.Gamma, flux, left, right, lo, hi)
	}
}

func (g Gas) hllcGo(flux, left, right *Rows, lo, hi int) {
	for i := lo; i < hi; i++ {
		l, r := g.primitive(left, i), g.primitive(right, i)
		leftSound, rightSound := math.Sqrt(g.Gamma*l.Pressure/l.Density), math.Sqrt(g.Gamma*r.Pressure/r.Density)
		slowest, fastest := l.Velocity-leftSound, r.Velocity+rightSound
		if other := r.Velocity - rightSound; other < slowest {
			slowest = other
		}
		if other := l.Velocity + leftSound; other > fastest {
			fastest = other
		}
		leftMass := l.Density * (slowest - l.Velocity)
		rightMass := r.Density * (fastest - r.Velocity)
		push := leftMass*l.Velocity - rightMass*r.Velocity
		contact := (r.Pressure - l.Pressure + push) / (leftMass - rightMass)

		allRightward, allLeftward := slowest >= 0, fastest <= 0
		q, w, speed, swept := left, l, slowest, leftMass
		if !allRightward && (allLeftward || contact < 0) {
			q, w, speed, swept = right, r, fastest, rightMass
		}
		enthalpy := q[2][i] + w.Pressure
		mass := q[1][i]
		momentum := mass*w.Velocity + w.Pressure
		energy := enthalpy * w.Velocity
		if !allRightward && !allLeftward {
			squeeze := speed * (contact - w.Velocity) / (speed - contact)
			mass += squeeze * w.Density
			momentum += squeeze * (w.Density * speed)
			energy += squeeze * (enthalpy + swept*contact)
		}
		flux[0][i], flux[1][i], flux[2][i] = mass, momentum, energy
	}
}

// primitive returns ρ, u and p at i.
func (g Gas) primitive(q *Rows, i int) Primitive {
	velocity := q[1][i] / q[0][i]
	return Primitive{Density: q[0][i], Velocity: velocity, Pressure: g.Pressure(q[1][i], q[2][i], velocity)}
}
