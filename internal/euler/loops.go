package euler

import (
	"math"

	"github.com/mollify/mollify/internal/simd"
)

//go:generate go run -C ../simd/gen . -family gas -out ../../euler/gas_amd64.s -stubs ../../euler/gas_amd64.go -pkg euler

// width is the most places that a loop on [Rows] takes at once. At 1, the plain Go
// twins run. On either path, a result does not depend on its place in the run.
var width = simd.Width()

// Complete fills the other rows of s from s.Conserved. It returns the largest |u| + a,
// and the first cell that is not [Primitive.Physical], or −1. If there is such a
// cell, the speed has no meaning.
func (g Gas) Complete(s *States, lo, hi int) (fastest float64, unphysical int) {
	if lo >= hi {
		return 0, -1
	}
	if width > 1 {
		s.MustHold(lo, hi)
		speed, physical := completeVector(width, g.Gamma, &s.Conserved, &s.Flux, s.Velocity, s.Pressure, s.Sound, lo, hi)
		if physical {
			return speed, -1
		}
	}
	return g.completeGo(s, lo, hi)
}

func (g Gas) completeGo(s *States, lo, hi int) (fastest float64, unphysical int) {
	unphysical = -1
	density, momentum, energy := cut(&s.Conserved, lo, hi)
	massFlux, momentumFlux, energyFlux := cut(&s.Flux, lo, hi)
	velocity, pressure, sound := s.Velocity[lo:hi], s.Pressure[lo:hi], s.Sound[lo:hi]
	for i := range density {
		u := momentum[i] / density[i]
		p := g.Pressure(momentum[i], energy[i], u)
		a := math.Sqrt(g.Gamma * p / density[i])
		velocity[i], pressure[i], sound[i] = u, p, a
		massFlux[i] = momentum[i]
		momentumFlux[i] = momentum[i]*u + p
		energyFlux[i] = (energy[i] + p) * u
		if unphysical < 0 && !(Primitive{density[i], u, p}).Physical() {
			unphysical = lo + i
		}
		if speed := math.Abs(u) + a; speed > fastest {
			fastest = speed
		}
	}
	return fastest, unphysical
}

// Fluxes sets f = F(q).
func (g Gas) Fluxes(f, q *Rows, lo, hi int) {
	switch {
	case lo >= hi:
	case width == 1:
		g.fluxesGo(f, q, lo, hi)
	default:
		MustHold(f, lo, hi)
		MustHold(q, lo, hi)
		fluxesVector(width, g.Gamma, f, q, lo, hi)
	}
}

func (g Gas) fluxesGo(f, q *Rows, lo, hi int) {
	density, momentum, energy := cut(q, lo, hi)
	massFlux, momentumFlux, energyFlux := cut(f, lo, hi)
	for i := range density {
		velocity := momentum[i] / density[i]
		pressure := g.Pressure(momentum[i], energy[i], velocity)
		massFlux[i] = momentum[i]
		momentumFlux[i] = momentum[i]*velocity + pressure
		energyFlux[i] = (energy[i] + pressure) * velocity
	}
}

// Fastest returns the largest |u| + a. It passes over cells where that is NaN.
func (g Gas) Fastest(q *Rows, lo, hi int) float64 {
	switch {
	case lo >= hi:
		return 0
	case width == 1:
		return g.fastestGo(q, lo, hi)
	}
	MustHold(q, lo, hi)
	return fastestVector(width, g.Gamma, q, lo, hi)
}

func (g Gas) fastestGo(q *Rows, lo, hi int) float64 {
	density, momentum, energy := cut(q, lo, hi)
	fastest := 0.0
	for i := range density {
		volume := 1 / density[i]
		velocity := momentum[i] * volume
		sound := math.Sqrt(g.Gamma * g.Pressure(momentum[i], energy[i], velocity) * volume)
		if speed := math.Abs(velocity) + sound; speed > fastest {
			fastest = speed
		}
	}
	return fastest
}

// FirstUnphysical returns the first place where q is not finite and [Positive], or −1.
func FirstUnphysical(q *Rows, lo, hi int) int {
	if width > 1 && lo < hi {
		MustHold(q, lo, hi)
		lo = skipPhysicalVector(width, q, lo, hi)
	}
	if lo >= hi {
		return -1
	}
	return firstUnphysicalGo(q, lo, hi)
}

func firstUnphysicalGo(q *Rows, lo, hi int) int {
	density, momentum, energy := cut(q, lo, hi)
	for i := range density {
		internal := internalEnergy(density[i], momentum[i], energy[i])
		if !(density[i] > 0 && internal > 0 && density[i]+internal <= math.MaxFloat64) {
			return lo + i
		}
	}
	return -1
}

// FirstCollapse returns the first place where the step from q to q + dt·rate
// [Collapses], or −1.
func FirstCollapse(q, rate *Rows, dt float64, lo, hi int) int {
	if width > 1 && lo < hi {
		MustHold(q, lo, hi)
		MustHold(rate, lo, hi)
		lo = skipSafeVector(width, q, rate, dt, lo, hi)
	}
	if lo >= hi {
		return -1
	}
	return firstCollapseGo(q, rate, dt, lo, hi)
}

func firstCollapseGo(q, rate *Rows, dt float64, lo, hi int) int {
	density, momentum, energy := cut(q, lo, hi)
	densityRate, momentumRate, energyRate := cut(rate, lo, hi)
	for i := range density {
		densityAfter := density[i] + dt*densityRate[i]
		internalAfter := internalEnergy(densityAfter, momentum[i]+dt*momentumRate[i], energy[i]+dt*energyRate[i])
		internal := internalEnergy(density[i], momentum[i], energy[i])
		if !(densityAfter > least*density[i] && internalAfter > least*internal) {
			return lo + i
		}
	}
	return -1
}
