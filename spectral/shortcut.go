package spectral

import (
	"math"
	"reflect"
)

// A shortcut takes many equal steps of a run at once, away from the nodes.
type shortcut interface {
	// advance takes the steps of dt numbered from first up to stop, and writes the
	// result to the nodes. It reports false if it cannot vouch for that.
	advance(first, stop int, dt float64) bool
}

// takeShortcut advances by the shortcut, and reports whether the result is sound.
// If not, the run is put back and gives up the shortcut: going over these steps
// again at the nodes finds the one that fails.
func (r *run) takeShortcut(first, stop int, dt float64) bool {
	before := r.guard
	copy(r.source, r.u) // only a Forcing needs this array, and it rules out shortcuts
	if r.shortcut.advance(first, stop, dt) {
		r.setInflow(r.u, float64(stop-1)*dt+dt)
		if r.err == nil && !r.blownUp(float64(stop)*dt) {
			return true
		}
	}
	r.err = nil
	r.guard = before
	copy(r.u, r.source)
	r.shortcut = nil
	return false
}

// nextLook returns the first step after the present one at which a run of that
// many equal steps needs u at the nodes: for the watch, a snapshot, a poll or a
// check of the ends.
func (r *run) nextLook(steps, checkEvery int) int {
	step := r.sol.Steps
	nextMultiple := func(of int) int { return (step/of + 1) * of }
	forWatch := int(math.Ceil(float64(r.looks) * float64(steps) / looks))
	next := min(forWatch, r.nextPoll, nextMultiple(checkEvery), steps)
	if r.options.Snapshots > 0 {
		next = min(next, nextMultiple(steps/r.options.Snapshots))
	}
	return max(next, step+1)
}

// inflow returns the data of an end at time t, and notes them as setInflow does.
func (s *scheme) inflow(b *boundary, t float64) float64 {
	value := s.accept(b.name, b.data(t), t)
	s.guard.data.include(value)
	return value
}

// is reports whether f is the given top-level function.
func (f Flux) is(known Flux) bool {
	return reflect.ValueOf(f).Pointer() == reflect.ValueOf(known).Pointer()
}
