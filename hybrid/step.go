package hybrid

import (
	"errors"
	"fmt"
	"math"

	"github.com/mollify/mollify/internal/rk3"
	"github.com/mollify/mollify/internal/subdomain"
)

// A failure is a state that a stage should not have reached.
type failure struct {
	*StateError
	subdomain int
}

// maxRetries bounds the attempts at one step.
const maxRetries = 60

// step takes one step towards end, and returns the new time.
func (s *solver) step(t, end float64) (float64, error) {
	dt, err := s.plan(t)
	if err != nil {
		return t, err
	}
	for range maxRetries {
		next := rk3.Next(t, end, dt)
		if next == t {
			break
		}
		dt = next - t
		err = s.attempt(t, dt)
		failed, retry := errors.AsType[failure](err)
		switch {
		case retry && !s.weno[failed.subdomain] && !s.options.Spectral:
			s.averageAll(s.now)
			s.weno[failed.subdomain] = true
			s.regroup()
			err = failed.StateError
		case retry:
			dt /= 2
			err = failed.StateError
		case err != nil:
			return t, err
		default:
			shorter := s.judge(dt)
			if shorter == 0 {
				s.commit(next, dt)
				return next, nil
			}
			dt = shorter
		}
	}
	if err == nil {
		err = fmt.Errorf("at t = %g the step has shrunk to nothing: the solution or its source may be infinite there", t)
	}
	return t, err
}

// reach returns how far the fastest wave may go in a step. Polynomials are stable up to
// 3h/(N(N+1)) where cells are up to half of one, and the two agree near degree 10.
func (s *solver) reach() float64 {
	return s.options.CFL * min(s.dx, 6*s.width/float64(s.degree*(s.degree+1)))
}

// plan returns the length of the next step.
func (s *solver) plan(t float64) (float64, error) {
	duration := s.options.Time
	dt := s.reach() / s.speed
	steps, limit := (duration-t)/dt, maxWork/float64(max(s.cells, 100))
	if !(steps <= limit) {
		return 0, fmt.Errorf("at t = %g the fastest wave has speed %.3g, which leaves %.3g steps, and the limit at this size is %.3g: "+
			"use fewer subdomains or a shorter time", t, s.speed, steps, limit)
	}
	// Data that change with time are looked at often, however slow the waves.
	if s.Inflow != nil || s.Source != nil || s.moves() {
		dt = min(dt, duration/1000)
	} else if s.sources != nil {
		dt = min(dt, duration/100)
	}
	return min(dt, s.sourceStep), nil
}

// attempt sets next to the solution at t + dt.
func (s *solver) attempt(t, dt float64) error {
	clear(s.gained)
	from := s.now
	for i, st := range rk3.Stages {
		if err := s.findFluxes(from, t+st.From*dt); err != nil {
			return err
		}
		if s.sources != nil {
			if err := s.sources.evaluate(i, from, &s.faces, s.runs, t+st.From*dt); err != nil {
				return err
			}
		}
		s.setRates()
		s.keepAdmissible(from, dt)
		s.account(st.Share * dt)
		for _, r := range s.runs {
			if err := s.combine(r, from, st.Weight, t, dt); err != nil {
				return err
			}
		}
		from = s.next
	}
	return nil
}

// combine sets a run of next to (1 − weight)·now + weight·(from + dt·rate).
func (s *solver) combine(r *run, from *values, weight, t, dt float64) error {
	next, at := r.points(s.next)
	now, _ := r.points(s.now)
	before, _ := r.points(from)
	rate, _ := r.points(s.rate)
	subdomain.Combine(next, 1-weight, now, weight, before, weight*dt, rate, at.lo, at.hi)
	i := s.scheme.inadmissible(next, at)
	if i < 0 {
		return nil
	}
	fault := &StateError{X: s.places(r)[i], Time: t + dt, U: make([]float64, s.unknowns)}
	next.get(fault.U, i)
	perSubdomain := (at.hi - at.lo) / (r.stop - r.first)
	return failure{fault, r.first + (i-at.lo)/perSubdomain}
}

// account adds what the ends and the sources supply over dt, at the present stage's rate.
func (s *solver) account(dt float64) {
	for k, flux := range s.faces.flux {
		s.gained[k] += dt * (flux[0] - flux[s.cells])
		if s.sources != nil {
			s.gained[k] += dt * s.integrate(s.runs, func(r *run, i int) float64 { return s.sources.present.at(r, k, i) })
		}
	}
}

// judge returns 0 if the step just tried will do, or else a shorter one. It is too long
// if the waves have sped up by half during it, or if the source has changed too much.
func (s *solver) judge(dt float64) (shorter float64) {
	s.nextSpeed = s.fastest(s.next)
	if s.nextSpeed*dt > 1.5*s.reach() {
		return max(dt/10, s.reach()/s.nextSpeed)
	}
	if s.sources == nil {
		return 0
	}
	strain := s.sources.strain(s.now, s.runs, dt, s.options.Time)
	s.sourceStep = dt * min(max(0.8/math.Sqrt(strain), 0.1), 3) // the strain goes as Δt²
	if strain > 1 {
		return s.sourceStep
	}
	return 0
}

// fastest returns the speed of the fastest wave in v.
func (s *solver) fastest(v *values) float64 {
	speed := s.inflowSpeed(v)
	for _, r := range s.runs {
		u, at := r.points(v)
		speed = max(speed, s.scheme.fastest(u, s.places(r), at))
	}
	return speed
}

// commit makes next the present solution, at time t after a step of dt.
func (s *solver) commit(t, dt float64) {
	s.now, s.next = s.next, s.now
	s.speed = s.nextSpeed
	for k, gain := range s.gained {
		s.supplied[k] += gain
	}
	s.settleEnds(t, dt)
}
