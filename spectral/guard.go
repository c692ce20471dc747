package spectral

import (
	"fmt"
	"math"

	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/simd"
)

// A BlowUpError reports that the computed solution left the range that the
// true one must stay in. That is the range of the initial and inflow data,
// widened by what the source and the flux's own dependence on x can add. The run
// ends when it strays ten times as far.
type BlowUpError struct {
	Time float64 // when it was noticed
	N    int
	// The options of the run.
	CFL            float64
	FilterStrength float64
	Step           float64
	Damping        float64
}

func (e *BlowUpError) Error() string {
	step := ""
	switch {
	case e.CFL > 0:
		step = fmt.Sprintf("lower the CFL number from %.3g, or ", e.CFL)
	case e.Step > 0:
		step = fmt.Sprintf("lower the step from %.3g, or ", e.Step)
	}
	// Around a shock on a coarse grid, a stronger filter may fail as well.
	const ifShocked = ", or raise N; if a shock has formed, solve the problem with package hybrid"
	filter := "filter it with a damping of 1"
	switch {
	case e.FilterStrength > 0:
		filter = fmt.Sprintf("raise the filter strength from %g%s", e.FilterStrength, ifShocked)
	case e.Damping > 0:
		filter = fmt.Sprintf("raise the damping from %g%s", e.Damping, ifShocked)
	}
	return fmt.Sprintf("the solution blew up at t = %.4g (N = %d): %s%s", e.Time, e.N, step, filter)
}

func (o Options) blowUp(n int, t float64) error {
	return &BlowUpError{Time: t, N: n, CFL: o.CFL, FilterStrength: o.FilterStrength, Step: o.Step, Damping: o.Damping}
}

// A guard holds what bounds the true solution.
type guard struct {
	data           extent  // of the initial and inflow values met so far
	source, forced float64 // the largest magnitudes of the two parts of s
	noise          float64 // what rounding can add to u
	// The distance from the data that the flux's dependence on x has accounted
	// for, and when it did.
	grown, grownAt float64
}

// blownUp tests the state at time t against the maximum principle. Along a
// characteristic du/dt = s − ∂f/∂x, where the derivative is taken at constant u.
// The second term is zero for most fluxes, so it is consulted only for a state
// that the first cannot explain.
func (s *scheme) blownUp(t float64) bool {
	g := &s.guard
	middle := g.data.middle()
	bound := max(g.data.width()+s.end*(g.source+g.forced), g.grown)
	limit := 10*bound + g.noise

	// The sum of squares is quick and clears nearly every step:
	// |u − middle| ≤ |u| + |middle| in the root mean square.
	room := limit - math.Abs(middle)
	if t < s.end && room > 0 && simd.Dot(s.u, s.u) < float64(len(s.u))*room*room {
		return false
	}
	distance, farthest := 0.0, middle
	for _, u := range s.u {
		if d := math.Abs(u - middle); !(d <= distance) {
			if !check.IsFinite(d) {
				return true
			}
			distance = d
			farthest = u
		}
	}
	if distance <= limit {
		return false
	}
	// Twice the present rate leaves room for one that was greater on the way.
	if distance > bound+2*(t-g.grownAt)*s.fluxGradient(farthest) {
		return true
	}
	g.grown = distance
	g.grownAt = t
	return false
}

// fluxGradient returns the largest |∂f/∂x| for a state that is u everywhere.
func (s *scheme) fluxGradient(u float64) float64 {
	for j := range s.probe {
		s.probe[j] = u
	}
	f := s.probeFlux
	s.Flux(f, s.probe)
	steepest := 0.0
	for j := range s.grid.n {
		rise := math.Abs(f[j+1] - f[j])
		if check.IsFinite(rise) && rise > 4*epsilon*math.Abs(f[j]) {
			steepest = max(steepest, rise/(s.x[j+1]-s.x[j]))
		}
	}
	return steepest
}
