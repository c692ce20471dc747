package euler

// InternalEnergy returns E − (ρu)²/2ρ, which is p/(γ−1).
func InternalEnergy(q Vector) float64 { return internalEnergy(q[0], q[1], q[2]) }

func internalEnergy(density, momentum, energy float64) float64 {
	return energy - momentum*(momentum/density)/2
}

// Positive reports whether q has a positive density and pressure.
func Positive(q Vector) bool { return q[0] > 0 && InternalEnergy(q) > 0 }

// least is the share of its density and pressure that a cell must keep in a step.
const least = 0.01

// Collapses reports whether a step from before to after takes the density or the
// pressure below a hundredth of what it was. No resolved flow does that.
func Collapses(before, after Vector) bool {
	return !(after[0] > least*before[0] && InternalEnergy(after) > least*InternalEnergy(before))
}

// LimitFlux returns the flux between two cells that is nearest to high, on the way
// to that of Lax and Friedrichs, and keeps both cells positive. The method is that
// of Hu, Adams and Shu (2013).
//
// With ratio = Δt/Δx, a cell's Euler step is the mean of two halves, one for each face:
//
//	q − 2·ratio·(F_right − f(q))  and  q + 2·ratio·(F_left − f(q)).
//
// Under the Lax–Friedrichs flux both are positive if no wave crosses more than half
// a cell. In smooth flow they are positive under high too, which is then returned.
func LimitFlux(left, right *State, high Vector, ratio float64) Vector {
	fastest := max(left.Fastest(), right.Fastest())
	var low Vector
	for k := range low {
		low[k] = (left.Flux[k] + right.Flux[k] - fastest*(right.Conserved[k]-left.Conserved[k])) / 2
	}
	share := min(
		safeShare(left.halfStep(low, -ratio), left.halfStep(high, -ratio)),
		safeShare(right.halfStep(low, ratio), right.halfStep(high, ratio)),
	)
	switch share {
	case 0:
		return low // high may not even be finite
	case 1:
		return high
	}
	return between(low, high, share)
}

// halfStep returns q + 2·ratio·(flux − f(q)).
func (s *State) halfStep(flux Vector, ratio float64) (q Vector) {
	for k := range q {
		q[k] = s.Conserved[k] + 2*ratio*(flux[k]-s.Flux[k])
	}
	return q
}

// safeShare returns how much of the way from low to high keeps a tenth of low's
// density and pressure. The density is linear along the way and the pressure is
// concave, so the point at which a chord reaches the floor is safe.
func safeShare(low, high Vector) float64 {
	const floor = 0.1
	if !Positive(low) {
		return 0
	}
	share := 1.0
	if !(high[0] >= floor*low[0]) {
		share = (1 - floor) * low[0] / (low[0] - high[0])
		high = between(low, high, share)
	}
	lowEnergy, highEnergy := InternalEnergy(low), InternalEnergy(high)
	if !(highEnergy >= floor*lowEnergy) {
		share *= (1 - floor) * lowEnergy / (lowEnergy - highEnergy)
	}
	if !(share > 0) {
		return 0
	}
	return share
}

// between returns a + share·(b − a).
func between(a, b Vector, share float64) (q Vector) {
	for k := range q {
		q[k] = a[k] + share*(b[k]-a[k])
	}
	return q
}
