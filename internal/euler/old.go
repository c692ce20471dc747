package euler

// HLLC returns the flux between two states by the solver of Toro, Spruce and Speares,
// which keeps a contact sharp. The outer waves move at min(u − a) and max(u + a). With
// mₖ = ρₖ(Sₖ − uₖ), the contact moves at
//
//	S* = (pᵣ − pₗ + mₗuₗ − mᵣuᵣ)/(mₗ − mᵣ),
//
// and on the upwind side F = Fₖ + Sₖ(q* − qₖ), where
//
//	q* = mₖ/(Sₖ − S*) · (1, S*, Eₖ/ρₖ + (S* − uₖ)(S* + pₖ/mₖ)).
func HLLC(left, right *State) (mass, momentum, energy float64) {
	slowest, fastest := left.Velocity-left.Sound, right.Velocity+right.Sound
	if other := right.Velocity - right.Sound; other < slowest {
		slowest = other
	}
	if other := left.Velocity + left.Sound; other > fastest {
		fastest = other
	}
	switch {
	case slowest >= 0:
		return left.Flux[0], left.Flux[1], left.Flux[2]
	case fastest <= 0:
		return right.Flux[0], right.Flux[1], right.Flux[2]
	}
	leftMass := left.Density * (slowest - left.Velocity)
	rightMass := right.Density * (fastest - right.Velocity)
	contact := (right.Pressure - left.Pressure + leftMass*left.Velocity - rightMass*right.Velocity) / (leftMass - rightMass)

	side, speed, swept := left, slowest, leftMass
	if contact < 0 {
		side, speed, swept = right, fastest, rightMass
	}
	squeeze := 1 / (speed - contact)
	starDensity := swept * squeeze
	starEnergy := squeeze * ((speed-side.Velocity)*side.Conserved[2] + (contact-side.Velocity)*(swept*contact+side.Pressure))
	mass = side.Flux[0] + speed*(starDensity-side.Conserved[0])
	momentum = side.Flux[1] + speed*(starDensity*contact-side.Conserved[1])
	energy = side.Flux[2] + speed*(starEnergy-side.Conserved[2])
	return mass, momentum, energy
}
