package hybrid

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
)

// A solver is one run.
type solver struct {
	Problem
	*mesh
	options  Options
	unknowns int
	scheme   scheme
	sources  *sources // or nil
	ends     [2]end

	weno []bool // the kind of each subdomain
	runs []*run

	now, next, rate  *values
	faces            faces
	joints           faces // the faces at the ends of all the polynomials, gathered into one row
	nodeFlux         field
	speed, nextSpeed float64   // of the fastest wave in now and in next
	sourceStep       float64   // the longest that the sources allow
	supplied, gained []float64 // by the ends and the sources: so far, and in this step

	ranges     []float64 // the widest of each unknown so far
	magnitudes field     // of each unknown, by cell
	tolerances field     // for roughness, by cell
	wanted     []bool    // the subdomains that should be WENO
	limited    []bool    // the faces whose flux has been limited in this stage

	// Scratch: one state, two states and their places, and one subdomain's cells.
	point   []float64
	pair    field
	pairX   [2]float64
	scratch []float64
}

// Solve integrates p from t = 0, on one core. It chooses each step from the present waves
// and sources, and redoes one that fails. Data that change with time are looked at 2000
// times or more, and a shorter event may be missed.
//
// A run that fails or is cancelled returns its last sound state with the error, which
// may be a [*StateError]. Bad arguments return no Solution.
func Solve(ctx context.Context, p Problem, o Options) (*Solution, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	o = o.withDefaults()
	if err := o.validate(p.Law.Unknowns()); err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s, err := newSolver(p, o)
	if err != nil {
		return nil, err
	}
	sol := &Solution{X: slices.Clone(s.cellX[ghosts : ghosts+s.cells]), Unknowns: s.shareInUse()}
	sol.Warnings = s.reviewData()
	t, err := s.march(ctx, sol)
	sol.State = s.snapshot(t)
	sol.Warnings = s.reviewResult(sol.Warnings, t)
	return sol, err
}

// march steps to the final time, and returns the time that it reached.
func (s *solver) march(ctx context.Context, sol *Solution) (t float64, err error) {
	o := s.options
	// A leg runs from one snapshot to the next. Leg 0 ends at t = 0.
	legs := max(1, o.Snapshots)
	for leg := range legs + 1 {
		end := o.Time * (float64(leg) / float64(legs))
		for t < end {
			if err := ctx.Err(); err != nil {
				return t, err
			}
			if sol.Steps > 0 && sol.Steps%adaptEvery == 0 {
				if err := s.adapt(t); err != nil {
					return t, err
				}
			}
			t, err = s.step(t, end)
			if err != nil {
				return t, err
			}
			sol.Steps++
			sol.Unknowns += (s.shareInUse() - sol.Unknowns) / float64(sol.Steps)
			if o.Progress != nil {
				o.Progress(t / o.Time)
			}
		}
		if o.Snapshots > 0 {
			sol.Snapshots = append(sol.Snapshots, s.snapshot(t))
		}
	}
	return t, nil
}

// shareInUse returns the number of nodes and cells in use, over that of all the cells.
func (s *solver) shareInUse() float64 {
	points := 0
	for _, r := range s.runs {
		_, at := r.points(s.now)
		points += at.hi - at.lo
	}
	return float64(points) / float64(s.cells)
}

func newSolver(p Problem, o Options) (*solver, error) {
	m, err := newMesh(p.Domain, o)
	if err != nil {
		return nil, err
	}
	n := p.Law.Unknowns()
	s := &solver{
		Problem: p, mesh: m, options: o, unknowns: n,
		weno: make([]bool, m.subdomains), wanted: make([]bool, m.subdomains), limited: make([]bool, m.cells+1),
		now: m.newValues(n), next: m.newValues(n), rate: m.newValues(n),
		faces: newFaces(n, m.faceX), joints: newFaces(n, make([]float64, m.subdomains+1)), nodeFlux: newField(n, len(m.nodeX)),
		magnitudes: newField(n, len(m.cellX)), tolerances: newField(n, len(m.cellX)),
		supplied: make([]float64, n), gained: make([]float64, n), ranges: make([]float64, n),
		point: make([]float64, n), pair: newField(n, 2),
		scratch:    make([]float64, m.cellsEach),
		sourceStep: math.Inf(1),
	}
	s.scheme = newScheme(p.Law, s.ranges)
	s.sources = newSources(m, &s.Problem)
	s.ends = s.newEnds()
	return s, s.start()
}

// start sets the initial solution. Every subdomain begins as cells, and those that are
// smooth then turn to polynomials through the data's own nodal values.
func (s *solver) start() error {
	s.sample(s.now, s.Initial)
	for sub := range s.weno {
		s.weno[sub] = !s.options.Spectral
	}
	s.regroup()
	u, at := s.runs[0].points(s.now)
	if i := s.scheme.inadmissible(u, at); i >= 0 {
		u.get(s.point, i)
		return fmt.Errorf("the initial data: %w", &StateError{X: s.places(s.runs[0])[i], U: s.point})
	}
	s.fillGhosts(s.now.cells)
	s.measure()
	s.speed = s.fastest(s.now)
	if math.IsNaN(s.speed) {
		return errors.New("the law gives no speed or no flux for the initial data")
	}
	if s.options.Spectral {
		return nil
	}
	s.matchMeans(s.now)
	sampled := make(field, s.unknowns)
	for k, row := range s.now.nodes {
		sampled[k] = slices.Clone(row)
	}
	if err := s.adapt(0); err != nil {
		return err
	}
	for sub, weno := range s.weno {
		if weno {
			continue
		}
		for k, row := range sampled {
			copy(s.nodesOf(s.now.nodes[k], sub), s.nodesOf(row, sub))
		}
		if !s.fits(sub) {
			s.fit(sub)
		}
	}
	return nil
}
