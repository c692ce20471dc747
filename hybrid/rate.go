package hybrid

import "github.com/mollify/mollify/internal/subdomain"

// findFluxes sets the flux through every face in use, for the solution v at time t.
func (s *solver) findFluxes(v *values, t float64) error {
	s.fillNeighbours(v)
	f := &s.faces
	for _, r := range s.runs {
		if r.weno {
			s.scheme.reconstruct(f, v.cells, r.faces())
		}
	}
	// A polynomial's side of a face is its end value.
	for _, r := range s.runs {
		if !r.weno {
			f.right.copyPoint(r.cells.lo, v.nodes, r.nodes.lo)
			f.left.copyPoint(r.cells.hi, v.nodes, r.nodes.hi-1)
		}
	}
	if err := s.closeEnds(t); err != nil {
		return err
	}
	for _, r := range s.runs {
		if r.weno {
			s.scheme.riemann(f, r.faces())
		} else {
			s.gatherJoints(v.nodes, r)
			s.scheme.fluxes(s.nodeFlux, v.nodes, s.nodeX, r.nodes)
		}
	}
	s.solveJoints()
	s.joinFluxes(0)
	return nil
}

// gatherJoints sets both sides of the joints of a run of polynomials.
func (s *solver) gatherJoints(nodes field, r *run) {
	n, last := s.degree+1, r.stop-r.first
	for k, row := range nodes {
		row = row[r.nodes.lo:r.nodes.hi]
		left, right := s.joints.left[k][r.joints.lo:], s.joints.right[k][r.joints.lo:]
		left[0] = s.faces.left[k][r.cells.lo]
		for i := range last {
			right[i] = row[i*n]
			left[i+1] = row[i*n+n-1]
		}
		right[last] = s.faces.right[k][r.cells.hi]
	}
}

// solveJoints sets the joints' fluxes, and those of the faces at the ends of the domain
// that are joints. Any other face that is both has its flux from WENO's side.
func (s *solver) solveJoints() {
	count := len(s.joints.x)
	s.scheme.riemann(&s.joints, span{0, count})
	if !s.weno[0] {
		s.faces.flux.copyPoint(0, s.joints.flux, 0)
	}
	if !s.weno[s.subdomains-1] {
		s.faces.flux.copyPoint(s.cells, s.joints.flux, count-1)
	}
}

// fillNeighbours gives the WENO runs the averages that their stencils reach: those of
// the polynomials beside them, and the ghosts.
func (s *solver) fillNeighbours(v *values) {
	wenoAtEnd := s.weno[0] || s.weno[s.subdomains-1]
	wraps := wenoAtEnd && s.Left == Periodic
	for _, r := range s.runs {
		if r.weno {
			continue
		}
		for k, nodes := range v.nodes {
			cells := v.cells[k][ghosts:]
			if r.first > 0 || wraps {
				s.toFirstCells.Multiply(cells[r.cells.lo:], s.nodesOf(nodes, r.first))
			}
			if r.stop < s.subdomains || wraps {
				s.toLastCells.Multiply(cells[r.cells.hi-edgeCells:], s.nodesOf(nodes, r.stop-1))
			}
		}
	}
	if wenoAtEnd {
		s.fillGhosts(v.cells)
	}
}

// averageAll sets the cells of every polynomial, and the ghosts.
func (s *solver) averageAll(v *values) {
	for _, r := range s.runs {
		if r.weno {
			continue
		}
		for k, nodes := range v.nodes {
			s.toCells.Multiply(v.cells[k][ghosts+r.cells.lo:], nodes[r.nodes.lo:r.nodes.hi])
		}
	}
	s.fillGhosts(v.cells)
}

// setRates sets the rate of change from the fluxes and the sources.
func (s *solver) setRates() {
	for _, r := range s.runs {
		if r.weno {
			s.cellRates(r.cells)
		} else {
			s.nodeRates(r)
		}
		if s.sources != nil {
			s.sources.addTo(s.rate, r)
		}
	}
}

// cellRates sets du/dt = (F_left − F_right)/Δx.
func (s *solver) cellRates(cells span) {
	perLength := 1 / s.dx
	for k, rate := range s.rate.cells {
		subdomain.Differences(rate[ghosts+cells.lo:ghosts+cells.hi], s.faces.flux[k][cells.lo:], perLength)
	}
}

// nodeRates sets du/dt = −f_ξ·2/h in a run of polynomials. Taking each flux relative to
// F_left keeps a uniform state exactly so.
func (s *solver) nodeRates(r *run) {
	scale := -2 / s.width
	for k, rate := range s.rate.nodes {
		// The faces have the last word on the outer fluxes, which may have been limited.
		shared := s.joints.flux[k][r.joints.lo:r.joints.hi]
		shared[0] = s.faces.flux[k][r.cells.lo]
		shared[len(shared)-1] = s.faces.flux[k][r.cells.hi]
		s.derivative.Differentiate(rate[r.nodes.lo:], s.nodeFlux[k][r.nodes.lo:], shared, scale)
	}
}

// keepAdmissible limits the fluxes around each cell that an Euler step from v would
// take near or past the law's bounds. That changes the neighbours, so it goes round
// until no new face is limited.
func (s *solver) keepAdmissible(v *values, dt float64) {
	for round := 0; ; round++ {
		changed := false
		for _, r := range s.runs {
			_, cells := r.points(v)
			for r.weno {
				i := s.scheme.unsafe(v.cells, s.rate.cells, dt, cells)
				if i < 0 {
					break
				}
				if round == 0 && !changed {
					clear(s.limited)
				}
				changed = s.limit(v, i-ghosts, dt) || changed
				changed = s.limit(v, i-ghosts+1, dt) || changed
				cells.lo = i + 1
			}
		}
		if !changed {
			return
		}
		s.setRates()
	}
}

// limit limits one face's flux, and reports false if that was done already.
func (s *solver) limit(v *values, face int, dt float64) bool {
	if s.limited[face] {
		return false
	}
	s.limited[face] = true
	if gentle, ok := s.scheme.(limiter); ok {
		gentle.limit(&s.faces, v.cells, face, dt/s.dx)
	} else {
		s.faces.flatten(v.cells, face)
		s.scheme.riemann(&s.faces, span{face, face + 1})
	}
	s.joinFluxes(face)
	return true
}
