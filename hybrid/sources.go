package hybrid

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/rk3"
)

// sources are the right-hand side. A forcing enters a cell as its average, and a
// polynomial as its nodal values, shifted to the same total. So a source keeps its
// weight whichever kind of subdomain it lies in.
type sources struct {
	*mesh
	problem *Problem
	steady  *values
	forced  *values // the steady and the moving forcings, at forcedAt
	// forcedAt is NaN until forced is first set.
	forcedAt float64
	// byStage is the whole source at each stage of the step, and present the latest.
	byStage [len(rk3.Stages)]*values
	present *values

	// points are the Gauss points of every cell and then the nodes, for a moving forcing.
	points, sampled, weights []float64
	// peak is the greatest ∫|s| so far, for each unknown.
	peak []float64

	u, s, mean, back []float64 // scratch
}

const movingPoints = 4

// newSources returns nil if the problem has none.
func newSources(m *mesh, p *Problem) *sources {
	if p.Source == nil && len(p.Forcings) == 0 {
		return nil
	}
	n := p.Law.Unknowns()
	s := &sources{
		mesh: m, problem: p, steady: m.newValues(n), forced: m.newValues(n), forcedAt: math.NaN(),
		peak: make([]float64, n), u: make([]float64, n), s: make([]float64, n), mean: make([]float64, n),
		back: make([]float64, m.cellsEach),
	}
	for i := range s.byStage {
		s.byStage[i] = m.newValues(n)
	}
	m.sample(s.steady, func(source []float64, x float64) {
		for _, f := range p.Forcings {
			if f.Steady != nil {
				source[f.Unknown] += f.Steady(x)
			}
		}
	})
	if !p.moves() {
		return s
	}
	var gauss []float64
	gauss, s.weights = gaussRule(movingPoints)
	for j := range m.cells {
		for _, x := range gauss {
			s.points = append(s.points, m.faceX[j]+x*m.dx)
		}
	}
	s.points = append(s.points, m.nodeX...)
	s.sampled = make([]float64, len(s.points))
	return s
}

// moves reports whether any forcing changes with time.
func (p *Problem) moves() bool {
	for _, f := range p.Forcings {
		if f.Moving != nil {
			return true
		}
	}
	return false
}

// force sets forced for time t.
func (s *sources) force(t float64) error {
	if s.forcedAt == t || s.points == nil && !math.IsNaN(s.forcedAt) {
		return nil
	}
	for k := range s.forced.cells {
		copy(s.forced.cells[k], s.steady.cells[k])
		copy(s.forced.nodes[k], s.steady.nodes[k])
	}
	for _, f := range s.problem.Forcings {
		if f.Moving == nil {
			continue
		}
		clear(s.sampled)
		f.Moving(s.sampled, s.points, t)
		cells := s.forced.cells[f.Unknown][ghosts:]
		for j := range s.cells {
			cells[j] += floats.Dot(s.weights, s.sampled[j*movingPoints:][:movingPoints])
		}
		floats.Add(s.forced.nodes[f.Unknown], s.sampled[s.cells*movingPoints:])
	}
	s.matchMeans(s.forced)
	for k, row := range s.forced.nodes {
		if !check.IsFinite(floats.Sum(row)) {
			return fmt.Errorf("the forcing of unknown %d is not finite at t = %g", k, t)
		}
	}
	s.forcedAt = t
	return nil
}

// markNarrow wants WENO where a polynomial would miss the forcing by 0.1% of its peak.
func (s *sources) markNarrow(wanted []bool, t float64) error {
	if err := s.force(t); err != nil {
		return err
	}
	for k, row := range s.forced.cells {
		tolerance := 1e-3 * floats.Norm(row, math.Inf(1))
		for sub := 0; sub < s.subdomains && tolerance > 0; sub++ {
			s.toCells.Multiply(s.back, s.nodesOf(s.forced.nodes[k], sub))
			if floats.Distance(s.back, s.cellsOf(row, sub), math.Inf(1)) > tolerance {
				wanted[sub] = true
			}
		}
	}
	return nil
}

// evaluate sets the source of one stage, whose solution is v and whose faces are f.
func (s *sources) evaluate(stage int, v *values, f *faces, runs []*run, t float64) error {
	if err := s.force(t); err != nil {
		return err
	}
	s.present = s.byStage[stage]
	for _, r := range runs {
		source, at := r.points(s.present)
		forced, _ := r.points(s.forced)
		for k := range source {
			copy(source[k][at.lo:at.hi], forced[k][at.lo:at.hi])
		}
		for i := at.lo; i < at.hi && s.problem.Source != nil; i++ {
			if r.weno {
				s.addCellSource(v.cells, f, i, t)
			} else {
				v.nodes.get(s.u, i)
				s.addSource(source, i, 1, s.nodeX[i], t)
			}
		}
	}
	return nil
}

// addSource adds weight times the problem's Source at s.u to point i.
func (s *sources) addSource(to field, i int, weight, x, t float64) {
	clear(s.s)
	s.problem.Source(s.s, s.u, x, t)
	for k, v := range s.s {
		to[k][i] += weight * v
	}
}

// addCellSource averages Source over a cell by Simpson's rule, on the parabola that has
// the cell's mean and its two face values. Its middle is (6ū − u_left − u_right)/4. Where
// that is not admissible, the mean serves.
func (s *sources) addCellSource(cells field, f *faces, i int, t float64) {
	j := i - ghosts
	f.right.get(s.u, j)
	s.addSource(s.present.cells, i, 1.0/6, s.faceX[j], t)
	f.left.get(s.u, j+1)
	s.addSource(s.present.cells, i, 1.0/6, s.faceX[j+1], t)
	cells.get(s.mean, i)
	for k, mean := range s.mean {
		s.u[k] = (6*mean - f.right[k][j] - f.left[k][j+1]) / 4
	}
	if bounds, ok := s.problem.Law.(bounded); ok && !bounds.Admissible(s.u) {
		copy(s.u, s.mean)
	}
	s.addSource(s.present.cells, i, 4.0/6, s.cellX[i], t)
}

// addTo adds the latest stage's source to a run's rate.
func (s *sources) addTo(rate *values, r *run) {
	to, at := r.points(rate)
	source, _ := r.points(s.present)
	for k := range to {
		floats.Add(to[k][at.lo:at.hi], source[k][at.lo:at.hi])
	}
}

// integrate returns the integral of a quantity given at the points in use.
func (m *mesh) integrate(runs []*run, at func(r *run, i int) float64) float64 {
	total := 0.0
	for _, r := range runs {
		_, points := r.points(new(values))
		for i := points.lo; i < points.hi; i++ {
			weight := m.dx
			if !r.weno {
				weight = m.width * m.mean[i%len(m.mean)]
			}
			total += weight * at(r, i)
		}
	}
	return total
}

// at returns unknown k at point i of a run.
func (v *values) at(r *run, k, i int) float64 {
	if r.weno {
		return v.cells[k][i]
	}
	return v.nodes[k][i]
}

// underflow is the size below which a quantity, such as the far tail of a Gaussian pulse,
// has too few digits to take differences of.
const underflow = 1e-300

// strain returns how far the step just tried was from following the source: above 1 it
// was too long. The stages see the source at the start, the end and the middle of the
// step, so s₀ − 2s_½ + s₁ is (ωΔt)²/4 of one that changes at the rate ω. Where that is
// more than 0.002, the step passes only if it cannot matter to the run.
func (s *sources) strain(v *values, runs []*run, dt, duration float64) float64 {
	strain := 0.0
	start, end, middle := s.byStage[0], s.byStage[1], s.byStage[2]
	for k := range s.peak {
		size := s.integrate(runs, func(r *run, i int) float64 { return math.Abs(start.at(r, k, i)) })
		s.peak[k] = max(s.peak[k], size)
		bend := s.integrate(runs, func(r *run, i int) float64 {
			return math.Abs(start.at(r, k, i) - 2*middle.at(r, k, i) + end.at(r, k, i))
		})
		held := s.integrate(runs, func(r *run, i int) float64 { return math.Abs(v.at(r, k, i)) })
		allowed := max(0.002*s.peak[k], 1e-10*held/dt, 1e-9*bend*duration/dt, underflow)
		strain = max(strain, bend/allowed)
	}
	return strain
}
