package psic

import (
	"cmp"
	"context"

	"github.com/mollify/mollify/internal/euler"
)

// unknowns are the state of a run.
type unknowns struct {
	gas                euler.Rows // mass, momentum and energy for each cell
	position, velocity []float64  // for each particle
	temperature        []float64  // for each particle, if they are grains
}

// changes say how fast the unknowns change.
type changes struct {
	gain                  euler.Rows // for each cell: dx times the rate
	acceleration, warming []float64  // for each particle
}

// A solver is one run. Its gas is loaded from now between steps.
type solver struct {
	gas       *mesh
	dust      *dust
	now, next unknowns
	change    changes
	// all is the solvers that step together: the dusty boxes beyond the ends, then this one.
	all []*solver
}

// Solve integrates p from t = 0, on one core. A step costs time linear in cells plus
// particles. Initial or inflowing gas whose density or pressure is not positive is an
// [*UnphysicalError]. A run is refused as soon as its remaining steps times
// (20·cells + particles) exceed 1e11.
func Solve(ctx context.Context, p Problem, o Options) (*Solution, error) {
	p.Gamma = cmp.Or(p.Gamma, defaultGamma)
	o.CFL = cmp.Or(o.CFL, 0.4)
	if err := p.validate(o); err != nil {
		return nil, err
	}
	s, err := newSolver(p, o)
	if err != nil {
		return nil, err
	}
	sol := &Solution{X: make([]float64, o.Cells)}
	for j := range sol.X {
		sol.X[j] = s.gas.centre(j)
	}
	t := 0.0
	// A leg runs from one snapshot to the next. Leg 0 ends at t = 0.
	legs := max(1, o.Snapshots)
	for leg := range legs + 1 {
		end := o.Time * (float64(leg) / float64(legs))
		for t < end {
			t, err = s.step(t, end, o)
			if err != nil {
				return nil, err
			}
			sol.Steps++
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if o.Progress != nil {
				o.Progress(t / o.Time)
			}
		}
		if o.Snapshots > 0 {
			sol.Snapshots = append(sol.Snapshots, s.snapshot(t))
		}
	}
	sol.State = s.snapshot(t)
	return sol, nil
}

// newSolver sets up the state at t = 0.
func newSolver(p Problem, o Options) (*solver, error) {
	s := &solver{gas: newMesh(p, o.Cells)}
	s.now.gas = euler.NewRows(o.Cells)
	s.next.gas = euler.NewRows(o.Cells)
	s.change.gain = euler.NewRows(o.Cells)
	for j := range o.Cells {
		x := s.gas.centre(j)
		gas := euler.Primitive(p.Initial(x))
		if !gas.Physical() {
			return nil, &UnphysicalError{X: x, Gas: Gas(gas)}
		}
		euler.Put(&s.now.gas, j, s.gas.ideal.Conserved(gas))
	}
	var err error
	s.dust, err = newDust(p, o, s.gas)
	if err != nil {
		return nil, err
	}
	s.now.position = make([]float64, 0, len(p.Particles))
	s.now.velocity = make([]float64, 0, len(p.Particles))
	for i, q := range p.Particles {
		var grain Grain
		if s.dust.grainy {
			grain = p.Grains[i]
		}
		s.dust.add(&s.now, q, grain)
	}
	if err := s.openEnds(); err != nil {
		return nil, err
	}
	s.all = append(s.all, s)
	s.fitScratch()
	if err := s.gas.load(&s.now.gas, 0); err != nil {
		return nil, err
	}
	s.gas.lookOut()
	return s, s.dust.couple(&s.change, &s.now, 0, 0) // finds the time scales for the first step
}

// fitScratch gives next and change room for the particles of now.
func (s *solver) fitScratch() {
	particles, grains := len(s.now.position), len(s.now.temperature)
	s.next.position = resize(s.next.position, particles)
	s.next.velocity = resize(s.next.velocity, particles)
	s.next.temperature = resize(s.next.temperature, grains)
	s.change.acceleration = resize(s.change.acceleration, particles)
	s.change.warming = resize(s.change.warming, grains)
}

// resize returns n elements of any value, in s's memory if that has room.
func resize[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n, max(n, 2*cap(s)))
	}
	return s[:n]
}
