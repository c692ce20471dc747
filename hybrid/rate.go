package hybrid

import "github.com/mollify/mollify/internal/subdomain"

// findFluxes sets the flux through every face in use, for the solution v at time t.
func (s *solver) findFluxes(v values, t float64) error {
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
			s.solveJoints(v.nodes, r)
			s.scheme.fluxes(s.nodeFlux, v.nodes, s.nodeX, r.nodes)
		}
	}
	s.joinFluxes(0)
	return nil
}

// solveJoints sets the fluxes at the joints of a run of polynomials, gathered into one row.
// Those of its two outer joints belong to the faces, where WENO and the ends find them.
func (s *solver) solveJoints(nodes field, r run) {
	joints, f, n := &s.joints, &s.faces, s.degree+1
	for k, row := range nodes {
		left, right := joints.left[k], joints.right[k]
		for joint := r.first + 1; joint < r.stop; joint++ {
			left[joint] = row[joint*n-1]
			right[joint] = row[joint*n]
		}
		left[r.first], right[r.first] = f.left[k][r.cells.lo], f.right[k][r.cells.lo]
		left[r.stop], right[r.stop] = f.left[k][r.cells.hi], f.right[k][r.cells.hi]
	}
	s.scheme.riemann(joints, span{r.first, r.stop + 1})
	f.flux.copyPoint(r.cells.lo, joints.flux, r.first)
	f.flux.copyPoint(r.cells.hi, joints.flux, r.stop)
}

// fillNeighbours gives the WENO runs the averages that their stencils reach: those of
// the polynomials beside them, and the ghosts.
func (s *solver) fillNeighbours(v values) {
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
func (s *solver) averageAll(v values) {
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
func (s *solver) nodeRates(r run) {
	// The outer fluxes may have been limited, or joined to the other end's.
	s.joints.flux.copyPoint(r.first, s.faces.flux, r.cells.lo)
	s.joints.flux.copyPoint(r.stop, s.faces.flux, r.cells.hi)
	scale := -2 / s.width
	for k, rate := range s.rate.nodes {
		shared := s.joints.flux[k][r.first : r.stop+1]
		s.derivative.Differentiate(rate[r.nodes.lo:], s.nodeFlux[k][r.nodes.lo:], shared, scale)
	}
}

// keepAdmissible limits the fluxes around each cell that an Euler step from v would
// take near or past the law's bounds. That changes the neighbours, so it goes round
// until no new face is limited.
func (s *solver) keepAdmissible(v values, dt float64) {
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
func (s *solver) limit(v values, face int, dt float64) bool {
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
