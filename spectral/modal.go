package spectral

import (
	"gonum.org/v1/gonum/floats"

	"github.com/mollify/mollify/internal/modal"
)

// A modalState is the shortcut of a run of [Advection]. It takes the steps on the
// modes, with no transform.
type modalState struct {
	*scheme
	state    *modal.State
	spectrum *spectrum
}

// suitsModes reports whether a case of that many equal steps is best run on its
// modes: plain advection from the left, with many steps between two looks at u.
func (c Case) suitsModes(steps int) bool {
	const stepsPerTransform = 16
	plain := c.Forcing == nil && c.Left != nil && c.Right == nil && c.Damping == 0 && c.FilterStrength == 0
	return c.Flux.is(Advection) && plain && steps/stepsPerTransform >= looks+c.Snapshots
}

// newModalState transforms the state of s.
func newModalState(s *scheme, transform *spectrum) *modalState {
	modesOf := func(u []float64) []float64 {
		a := s.grid.preciseSums(u)
		floats.Scale(1/float64(s.grid.n), a)
		a[s.grid.n] /= 2
		return a
	}
	return &modalState{scheme: s, state: modal.New(modesOf(s.u), modesOf(s.steady), s.grid.half), spectrum: transform}
}

func (m *modalState) advance(first, stop int, dt float64) bool {
	left := func(t float64) float64 { return m.inflow(&m.ends[0], t) }
	for step := first; step < stop && m.err == nil; step++ {
		m.state.Step(float64(step)*dt, dt, left)
	}
	// The cosine sums count every term twice but the first and the last.
	doubled := m.probe
	copy(doubled, m.state.Modes())
	doubled[m.grid.n] *= 2
	for j, twice := range m.spectrum.sums(doubled) {
		m.u[j] = twice / 2
	}
	return true
}
