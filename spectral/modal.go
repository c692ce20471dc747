package spectral

import (
	"math"
	"reflect"

	"gonum.org/v1/gonum/floats"

	"github.com/mollify/mollify/internal/modal"
)

// A modalState takes the steps of a run of [Advection] on its modes, with no
// transform, and visits the nodes only when the run looks at them.
type modalState struct {
	*scheme
	state    *modal.State
	spectrum *spectrum
}

// suitsModes reports whether a case of that many equal steps is best run on its
// modes: plain advection from the left, with many steps between two looks at u.
func (c Case) suitsModes(steps int) bool {
	const stepsPerTransform = 16
	linear := reflect.ValueOf(c.Flux).Pointer() == reflect.ValueOf(Advection).Pointer()
	plain := c.Forcing == nil && c.Left != nil && c.Right == nil && c.Damping == 0 && c.FilterStrength == 0
	return linear && plain && steps/stepsPerTransform >= looks+c.Snapshots
}

// newModalState transforms the state of s.
func newModalState(s *scheme, transform *spectrum) *modalState {
	modesOf := func(u []float64) []float64 {
		a := chirpSums(u)
		floats.Scale(1/float64(s.grid.n), a)
		a[s.grid.n] /= 2
		return a
	}
	return &modalState{scheme: s, state: modal.New(modesOf(s.u), modesOf(s.steady), s.grid.half), spectrum: transform}
}

// inflow returns the value at the left end, and notes it as setInflow does.
func (m *modalState) inflow(t float64) float64 {
	value := m.accept("Left", m.Left(t), t)
	m.guard.data.include(value)
	return value
}

// advance takes the steps of dt numbered from first up to stop, and writes the
// result to the nodes. If that is not sound it reports false, and leaves the
// scheme as it was but for u.
func (m *modalState) advance(first, stop int, dt float64) bool {
	before := m.guard
	for step := first; step < stop && m.err == nil; step++ {
		m.state.Step(float64(step)*dt, dt, m.inflow)
	}
	// The cosine sums count every term twice but the first and the last.
	doubled := m.probe
	copy(doubled, m.state.Modes())
	doubled[m.grid.n] *= 2
	for j, twice := range m.spectrum.sums(doubled) {
		m.u[j] = twice / 2
	}
	m.setInflow(m.u, float64(stop-1)*dt+dt)
	if m.err == nil && !m.blownUp(float64(stop)*dt) {
		return true
	}
	m.err = nil
	m.guard = before
	return false
}

// nextLook returns the first step after the present one at which a run of that
// many equal steps needs u at the nodes: for the watch, a snapshot or a poll.
func (r *run) nextLook(steps int) int {
	step := r.sol.Steps
	forWatch := int(math.Ceil(float64(r.looks) * float64(steps) / looks))
	next := min(forWatch, r.nextPoll, steps)
	if r.options.Snapshots > 0 {
		between := steps / r.options.Snapshots
		next = min(next, (step/between+1)*between)
	}
	return max(next, step+1)
}
