package spectral

import (
	"math"

	"github.com/mollify/mollify/internal/speeds"
)

// waves holds the speeds f′(u) of a state, and what follows from them.
type waves struct {
	speed []float64 // at each node
	// 1/(Δt·|speed|) for the longest stable step at each node.
	stiffness []float64

	fastest    float64 // the largest |speed|
	stableStep float64 // infinite if nothing moves
	fluxSize   float64 // the largest |f|
	values     extent  // of the state
}

// newWaves works out what each node can bear. RK3 is stable up to √3 on the
// imaginary axis, and the shortest wave at x = −h cos θ has the wavenumber
// N/(h sin θ). Towards the ends the limit levels off near Δt = 20h/(cN²).
func newWaves(g *Grid) waves {
	w := waves{speed: make([]float64, g.n+1), stiffness: make([]float64, g.n+1)}
	n := float64(g.n)
	for j := range w.stiffness {
		inside := math.Sqrt(3) * g.sine(2*j) / n
		atEnds := min(20/(n*n), 2/n) // the second term rules on the coarsest grids
		w.stiffness[j] = 1 / (g.half * max(inside, atEnds))
	}
	return w
}

// measureWaves finds the speeds of the present state, by nudging each value
// towards the middle of their range, where the flux is surely defined. It leaves
// the state's flux in s.flux.
func (s *scheme) measureWaves() {
	w := &s.waves
	w.values = extentOf(s.u)
	const leastNudge = 1e-150 // for a state of zeros; its square is still a number
	nudge := max(1e-6*w.values.width(), 1e-11*w.values.magnitude(), leastNudge)
	s.Flux(s.flux, s.u)
	if !s.slopes(nudge) {
		// A uniform state may lie on the upper edge of the flux's domain.
		s.slopes(-nudge)
	}
}

// slopes fills in s.waves from a difference quotient, and reports whether that
// was finite at every node.
func (s *scheme) slopes(nudge float64) bool {
	w := &s.waves
	speeds.Nudge(s.probe, s.u, w.values.middle(), nudge)
	s.Flux(s.probeFlux, s.probe)
	fastest, stiffest, finite := speeds.Slopes(w.speed, s.u, s.flux, s.probe, s.probeFlux, w.stiffness)
	w.fastest = fastest
	w.stableStep = 1 / stiffest
	w.fluxSize = largest(s.flux)
	return finite
}
