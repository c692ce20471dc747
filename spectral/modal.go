package spectral

import (
	"math"
	"reflect"

	"github.com/mollify/mollify/internal/simd"
)

// A modalState is the state of a run of [Advection], held as the aₖ for which
// uⱼ = Σ aₖ cos(jkπ/N).
//
// Only a product needs the nodes, and this flux has none. So the very stages of
// the collocation scheme can be taken on the modes, where the derivative is a
// recurrence of N operations and no transform is needed.
type modalState struct {
	*scheme
	rk       RK3
	spectrum *spectrum

	a, source []float64
	gain      []float64 // 2k/h, where h is half the interval
	ones      []float64
	// cardinal has the modes of the polynomial that is 1 at the left end and 0 at
	// the other nodes.
	cardinal []float64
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
	g := s.grid
	m := &modalState{
		scheme:   s,
		spectrum: transform,
		a:        simd.Aligned(g.n + 1),
		source:   chirpSums(s.steady),
		gain:     make([]float64, g.n+1),
		ones:     simd.Aligned(g.n + 1),
		cardinal: simd.Aligned(g.n + 1),
	}
	for k, sum := range chirpSums(s.u) {
		weight := g.endWeight(k) / float64(g.n)
		m.a[k] = weight * sum
		m.source[k] *= weight
		m.gain[k] = 2 * float64(k) / g.half
		m.ones[k] = 1
		m.cardinal[k] = weight
	}
	m.rk = RK3{Rate: m.modeRate, Constrain: m.setLeft}
	return m
}

// modeRate sets dadt to the modes of s − uₓ. Those of −uₓ obey
// bₖ₋₁ = bₖ₊₁ + 2k aₖ/h, from the top down, with b₀ halved.
func (m *modalState) modeRate(dadt, a []float64, _ float64) {
	source, gain := m.source[:len(a)], m.gain[:len(a)]
	dadt = dadt[:len(a)]
	var b, above float64 // bₖ and bₖ₊₁
	for k := len(a) - 1; k > 0; k-- {
		dadt[k] = source[k] + b
		b, above = above+gain[k]*a[k], b
	}
	dadt[0] = source[0] + b/2
}

// setLeft gives the left end, where u = Σ aₖ, its value at time t, and changes no other node.
func (m *modalState) setLeft(a []float64, t float64) {
	inflow := m.accept("Left", m.Left(t), t)
	m.guard.data.include(inflow)
	miss := inflow - simd.Dot(m.ones, a)
	simd.Combine(a, 1, a, 0, a, miss, m.cardinal)
}

// advance takes the steps of dt numbered from first up to stop, and writes the
// result to the nodes. If that is not sound it reports false, and leaves the
// scheme as it was but for u.
func (m *modalState) advance(first, stop int, dt float64) bool {
	before := m.guard
	for step := first; step < stop && m.err == nil; step++ {
		if err := m.rk.Step(m.a, float64(step)*dt, dt); err != nil {
			m.err = err
		}
	}
	// The cosine sums count the inner terms twice.
	doubled := m.probe
	copy(doubled, m.a)
	doubled[0] *= 2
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
