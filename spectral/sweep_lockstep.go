package spectral

import (
	"math"
	"slices"

	"github.com/mollify/mollify/internal/lanes"
)

// A lockstep is the shortcut of a run in a convoy whose stepper keeps the states
// in its lanes.
type lockstep struct {
	*run
	lane *lane
	data [2][]lanes.Inflow // room for the data of the steps up to a look
}

// suitsLockstep reports whether a stepper can take that many equal steps of a case,
// if it knows the flux, and whether enough of them lie between two looks at u.
func (c Case) suitsLockstep(steps int) bool {
	const stepsPerLook = 2
	return c.Forcing == nil && c.Damping == 0 && steps/stepsPerLook >= looks+c.Snapshots
}

// lockstepGroups deals cases of one flux, the longest first, into groups that keep
// enough lanes busy. It returns those that are left over as well.
func lockstepGroups(n int, cases, steps []int) (groups []group, rest []int) {
	for len(cases) > 0 {
		members := cases[:min(len(cases), lanes.StepperWidth)]
		busy := 0.0
		for _, i := range members {
			busy += float64(steps[i]) / float64(steps[members[0]])
		}
		if worthStepping(n, busy) {
			groups = append(groups, group{members: members, inLockstep: true})
			cases = cases[len(members):]
		} else {
			rest = append(rest, cases[0])
			cases = cases[1:]
		}
	}
	return groups, rest
}

func (s *lockstep) advance(first, stop int, dt float64) bool {
	run := &s.lane.run
	// Unless the data always hold, the run follows the waves at the ends from step
	// to step. That changes nothing while they enter just where there are data.
	linear := s.Flux.is(Advection)
	regular := !linear || s.Left != nil && s.Right == nil
	for side := range s.ends {
		b := &s.ends[side]
		run.Inflow[side] = s.sample(side, first, stop, dt)
		leaves := func(in lanes.Inflow) bool { return float64(b.inward)*in.End < 0 }
		if b.idle || !linear && slices.ContainsFunc(run.Inflow[side], leaves) {
			regular = false
		}
	}
	if s.err != nil || !regular && !s.alwaysImposes {
		return false
	}

	if first == 0 {
		run.U = s.u
		sigma := s.grid.filterFactors(s.filter.alpha(s.filter.strength, dt), filterOrder)
		s.lane.convoy.stepper.Set(s.lane.row, run, s.steady, sigma, dt)
	}
	run.Steps = stop - first
	run.Inward = math.Inf(-1)
	return s.lane.pause(needsSteps) && (s.alwaysImposes || linear || run.Inward <= 0)
}

// sample returns the data of one end for the steps from first up to stop. The run
// calls its own functions, so that a panic in one of them ends no other run.
func (s *lockstep) sample(side, first, stop int, dt float64) []lanes.Inflow {
	b := &s.ends[side]
	if b.data == nil {
		return nil
	}
	values := s.data[side][:0]
	for step := first; step < stop && s.err == nil; step++ {
		t := float64(step) * dt
		values = append(values, lanes.Inflow{Middle: s.inflow(b, t+dt/2), End: s.inflow(b, t+dt)})
	}
	s.data[side] = values
	return values
}

// serveSteps steps the runs in lockstep until one is due for a look, and lets those
// that are go on to their next stop. It reports whether there were any.
func (c *convoy) serveSteps() bool {
	if !slices.ContainsFunc(c.lanes, func(l *lane) bool { return l.need == needsSteps }) {
		return false
	}
	c.stepper.Advance()
	for _, l := range c.lanes {
		if l.need == needsSteps && l.run.Steps == 0 {
			l.need, _ = l.resume()
		}
	}
	return true
}
