package psic

import (
	"errors"
	"fmt"

	"github.com/mollify/mollify/internal/euler"
	"github.com/mollify/mollify/internal/rk3"
	"github.com/mollify/mollify/internal/simd"
)

const (
	// Drag may shorten the step by this factor. Any stiffer, and it is taken implicitly.
	dragPatience = 2.5
	// An initial slip is gone after this many relaxation times. Until then it is
	// followed explicitly, if a state is asked for that early.
	transient = 30
	// An explicit step is redone if it turns out to span this many relaxation times.
	outrun = 1.5
	// A step that leaves the gas unphysical is halved, at most this often.
	maxHalvings = 20
)

// The ways in which an attempt at a step can ask for another.
var (
	errOutrun = errors.New("the drag has outrun the step")
	errCooled = errors.New("the explicit drag cools the gas to nothing")
)

// tooLong is an error that a shorter step should avoid.
type tooLong struct{ error }

// step takes one step towards end, and returns the new time.
func (s *solver) step(t, end float64, o Options) (float64, error) {
	for _, each := range s.all {
		each.dust.takeBack()
	}
	share := 1.0 // of the planned step
	stiffness := 0.0
	for {
		for _, each := range s.all {
			stiffness = max(stiffness, each.dust.stiffness)
		}
		dt, regime, err := s.plan(t, end, stiffness, o)
		if err != nil {
			return t, err
		}
		next := rk3.Next(t, end, share*dt)
		err = s.attempt(t, next-t, regime)
		short, halve := errors.AsType[tooLong](err)
		switch {
		case err == nil:
			return next, s.commit(t, next)
		case halve && share <= 1.0/(1<<maxHalvings):
			return t, short.error
		case halve:
			share /= 2
		case !errors.Is(err, errOutrun) && !errors.Is(err, errCooled):
			return t, err
		}
		for _, each := range s.all {
			if err := each.gas.load(&each.now.gas, t); err != nil {
				return t, err
			}
		}
	}
}

// A regime is how hard the drag is on a step.
type regime int

const (
	gentle regime = iota // waves set the step
	brisk                // drag sets it
	stiff                // drag is too quick for it
)

// plan returns the length of the next step, and its regime.
func (s *solver) plan(t, end, stiffness float64, o Options) (dt float64, r regime, err error) {
	crossing := max(s.gas.speed, s.dust.speed) / s.gas.dx // cells per unit time
	dt = o.CFL / crossing
	steps := (o.Time - t) / dt
	limit := maxWork / float64(20*o.Cells+len(s.dust.mass))
	if !(steps <= limit) {
		return 0, gentle, fmt.Errorf("at t = %g the step is %.3g, which leaves %.3g steps, and the limit at this size is %.3g: "+
			"use fewer cells, a shorter time or a higher CFL number", t, dt, steps, limit)
	}
	if stiffness <= crossing {
		return dt, gentle, nil
	}
	if stiffness <= dragPatience*crossing || end*stiffness <= transient {
		return o.CFL / stiffness, brisk, nil
	}
	// The first stage moves with the initial slip, however soon that decays. So the
	// steps start short, and double.
	first := min(dt, end) / 64
	return min(dt, max(t, first)), stiff, nil
}

// attempt sets next to the state at t + dt.
func (s *solver) attempt(t, dt float64, r regime) error {
	for _, each := range s.all {
		each.dust.implicit = r == stiff || each.dust.anyHandedOver
		each.dust.keepsEnergy = r != gentle || each.dust.implicit || each.dust.grainy
	}
	for i := range rk3.Stages {
		for _, each := range s.all {
			if err := each.advance(i, t, dt); err != nil {
				return err
			}
		}
	}
	return nil
}

// advance takes stage i, from the gas that is loaded, and loads the result.
func (s *solver) advance(i int, t, dt float64) error {
	st := rk3.Stages[i]
	from := &s.next
	if i == 0 {
		from = &s.now
	}
	if err := s.dust.couple(&s.change, from, t+st.From*dt, dt); err != nil {
		return err
	}
	if !s.dust.implicit && s.dust.stiffness*dt > outrun {
		return errOutrun
	}
	s.gas.findFluxes()
	s.gas.setGain(&s.change.gain, &s.dust.taken)
	ratio := dt / s.gas.dx
	if euler.FirstCollapse(&from.gas, &s.change.gain, ratio, 0, s.gas.cells) >= 0 {
		if err := s.limit(t, dt); err != nil {
			return err
		}
	}

	// Each unknown becomes a mean of its present value and an Euler step.
	mean := func(next, now, from []float64, step float64, change []float64) {
		simd.Combine(next, 1-st.Weight, now, st.Weight, from, st.Weight*step, change)
	}
	for k := range s.next.gas {
		mean(s.next.gas[k], s.now.gas[k], from.gas[k], ratio, s.change.gain[k])
	}
	mean(s.next.position, s.now.position, from.position, dt, from.velocity) // before that is overwritten
	mean(s.next.velocity, s.now.velocity, from.velocity, dt, s.change.acceleration)
	mean(s.next.temperature, s.now.temperature, from.temperature, dt, s.change.warming)

	if s.dust.keepsEnergy {
		s.dust.returnMixedEnergy(&s.next, &s.now, st.Weight)
	}
	if s.dust.implicit {
		if err := s.dust.relax(&s.next, t+st.UpTo*dt, st.Weight*dt); err != nil {
			return err
		}
	}
	return s.gas.load(&s.next.gas, t+st.UpTo*dt)
}

// commit makes next the present state, at the end of a step from t.
func (s *solver) commit(t, end float64) error {
	for _, each := range s.all {
		each.now, each.next = each.next, each.now
		each.dust.applyEnds(&each.now)
		if err := each.dust.admit(&each.now, t, end); err != nil {
			return err
		}
		each.fitScratch()
	}
	s.gas.lookOut()
	return nil
}
