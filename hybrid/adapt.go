package hybrid

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mollify/mollify/internal/subdomain"
)

const (
	// adaptEvery is the number of steps between choices of the subdomains' kinds.
	adaptEvery = 4
	// margin is how many cells from a rough one must be WENO. No wave goes that far
	// between two choices.
	margin = 6
	// roughness is the share of an unknown's scale at which a cell counts as rough.
	roughness = 1e-4
	// A scale is at least this share of the unknown's magnitude, so that the faintest
	// ripples and rounding errors do not count.
	faintest = 1e-3
)

// adapt turns the subdomains near a rough cell to WENO, and the others back to
// polynomials if those fit.
func (s *solver) adapt(t float64) error {
	s.averageAll(s.now)
	s.measure()
	if s.options.WENO || s.options.Spectral {
		return nil
	}
	s.setTolerances()
	clear(s.wanted)
	for k, row := range s.now.cells {
		s.markRough(row, s.tolerances[k])
	}
	if s.sources != nil {
		if err := s.sources.markNarrow(s.wanted, t); err != nil {
			return err
		}
	}
	for sub, weno := range s.weno {
		if weno && !s.wanted[sub] && !s.fit(sub) {
			s.wanted[sub] = true
		}
	}
	if err := s.markEnds(t); err != nil {
		return err
	}
	if !slices.Equal(s.weno, s.wanted) {
		copy(s.weno, s.wanted)
		s.regroup()
	}
	return nil
}

// regroup sets the runs and the places of the joints from the subdomains' kinds.
func (s *solver) regroup() {
	s.runs = s.group(s.weno)
	s.joints.x = s.joints.x[:0]
	for _, r := range s.runs {
		if r.weno {
			continue
		}
		for sub := r.first; sub <= r.stop; sub++ {
			s.joints.x = append(s.joints.x, s.faceX[sub*s.cellsEach])
		}
	}
}

// measure widens the unknowns' ranges to hold the present cells and the inflow.
func (s *solver) measure() {
	for k, row := range s.now.cells {
		least, most := subdomain.Extremes(row)
		for _, e := range s.ends {
			if e.kind == Inflow {
				least, most = min(least, e.beyond[k]), max(most, e.beyond[k])
			}
		}
		s.ranges[k] = max(s.ranges[k], most-least)
	}
}

// setTolerances sets how rough each unknown may be in each cell. Its scale is its range,
// so that a weak shock on a large background counts, within bounds set by its magnitude.
func (s *solver) setTolerances() {
	s.scheme.magnitudes(s.magnitudes, s.now.cells, s.cellX, span{ghosts, ghosts + s.cells})
	floor, ceiling := roughness*faintest, roughness*s.scheme.widestScale()
	for k, row := range s.tolerances {
		subdomain.Clamp(row, s.magnitudes[k], roughness*s.ranges[k], floor, ceiling)
	}
}

// markRough wants WENO near each cell whose sixth difference, over 64, is above tolerance.
// Beyond an open end the ghosts are no part of the solution, and are left out.
func (s *solver) markRough(row, tolerances []float64) {
	first, stop := 0, s.cells
	if s.Left == Inflow || s.Left == Outflow {
		first = ghosts
	}
	if s.Right == Inflow || s.Right == Outflow {
		stop -= ghosts
	}
	for first < stop {
		found := subdomain.FirstRough(tolerances[ghosts+first:ghosts+stop], row[first:])
		if found < 0 {
			return
		}
		j := first + found
		for _, near := range [3]int{j - margin, j, j + margin} {
			if s.Left == Periodic {
				near = (near + s.cells) % s.cells
			}
			s.wanted[min(max(near, 0), s.cells-1)/s.cellsEach] = true
		}
		// Go on from the first cell whose margin reaches a further subdomain.
		further := (j+margin)/s.cellsEach + 1
		first = further*s.cellsEach - margin
	}
}

// fit sets a subdomain's nodes from its cells, and reports whether they can stand for them.
func (s *solver) fit(sub int) bool {
	for k, row := range s.now.cells {
		cells, nodes := s.cellsOf(row, sub), s.nodesOf(s.now.nodes[k], sub)
		deviations := s.scratch[:s.cellsEach]
		mean := floats.Sum(cells) / float64(s.cellsEach)
		for j, cell := range cells {
			deviations[j] = cell - mean // so that an ill-conditioned fit keeps a constant
		}
		s.toNodes.Multiply(nodes, deviations)
		floats.AddConst(mean, nodes)
		s.matchMean(nodes, mean)
	}
	return s.fits(sub)
}

// fits reports whether a subdomain's nodes are admissible, and give back its cells.
func (s *solver) fits(sub int) bool {
	for k, row := range s.now.cells {
		back, tolerances := s.scratch[:s.cellsEach], s.cellsOf(s.tolerances[k], sub)
		s.toCells.Multiply(back, s.nodesOf(s.now.nodes[k], sub))
		for j, cell := range s.cellsOf(row, sub) {
			if !(math.Abs(back[j]-cell) <= tolerances[j]) {
				return false
			}
		}
	}
	return s.scheme.inadmissible(s.now.nodes, span{sub * (s.degree + 1), (sub + 1) * (s.degree + 1)}) < 0
}

// markEnds wants WENO at an Inflow end whose data are about to send in a jump. There the
// flux through the end differs from the polynomial's own.
func (s *solver) markEnds(t float64) error {
	for side, e := range s.ends {
		sub := side * (s.subdomains - 1)
		if e.kind != Inflow || s.wanted[sub] {
			continue
		}
		node := side * (len(s.nodeX) - 1)
		inner, outer := s.faces.sides(e.face)
		s.now.nodes.get(s.point, node)
		inner.set(e.face, s.point)
		if s.Inflow != nil {
			s.Inflow(e.beyond, s.faceX[e.face], t)
		}
		outer.set(e.face, e.beyond)
		if err := s.checkInflow(e, t); err != nil {
			return err
		}
		s.scheme.riemann(&s.faces, span{e.face, e.face + 1})
		s.scheme.fluxes(s.nodeFlux, s.now.nodes, s.nodeX, span{node, node + 1})
		for k, flux := range s.faces.flux {
			allowed := 10 * s.speed * s.tolerances[k][ghosts+side*(s.cells-1)]
			if math.Abs(flux[e.face]-s.nodeFlux[k][node]) > allowed {
				s.wanted[sub] = true
			}
		}
	}
	return nil
}
