package hybrid

import (
	"fmt"
	"slices"
)

// An end is one end of the domain.
type end struct {
	kind End
	face int
	// beyond is the state outside an open end.
	beyond []float64
}

// newEnds starts each end from the initial data just inside it.
func (s *solver) newEnds() [2]end {
	ends := [2]end{{kind: s.Left, face: 0}, {kind: s.Right, face: s.cells}}
	for side, x := range []float64{s.domain.Lo + 1e-12*s.dx, s.domain.Hi - 1e-12*s.dx} {
		ends[side].beyond = make([]float64, s.unknowns)
		s.Initial(ends[side].beyond, x)
	}
	return ends
}

// fillGhosts wraps or mirrors the cells at the ends. Beyond an open end it repeats the last.
func (s *solver) fillGhosts(cells field) {
	first, last := ghosts, ghosts+s.cells-1
	for depth := range ghosts {
		s.fillGhost(cells, s.Left, first-1-depth, last-depth, first+depth, first)
		s.fillGhost(cells, s.Right, last+1+depth, first+depth, last-depth, last)
	}
}

func (s *solver) fillGhost(cells field, kind End, ghost, wrapped, image, nearest int) {
	switch kind {
	case Periodic:
		cells.get(s.point, wrapped)
	case Wall:
		cells.get(s.point, image)
		s.Law.(mirrored).Mirror(s.point)
	default:
		cells.get(s.point, nearest)
	}
	cells.set(ghost, s.point)
}

// closeEnds sets the outer side of the first face and the last.
func (s *solver) closeEnds(t float64) error {
	for side, e := range s.ends {
		inner, outer := s.faces.sides(e.face)
		switch e.kind {
		case Periodic:
			outer.get(s.point, s.ends[1-side].face) // which is the inner side there
			outer.set(e.face, s.point)
		case Wall:
			inner.get(s.point, e.face)
			s.Law.(mirrored).Mirror(s.point)
			outer.set(e.face, s.point)
		case Inflow:
			if s.Inflow != nil {
				s.Inflow(e.beyond, s.faceX[e.face], t)
			}
			outer.set(e.face, e.beyond)
			if err := s.checkInflow(e, t); err != nil {
				return err
			}
		case Outflow:
			s.scheme.leave(&s.faces, e.face, e.beyond)
		}
	}
	return nil
}

// checkInflow requires an admissible state on the outer side of an end.
func (s *solver) checkInflow(e end, t float64) error {
	_, outer := s.faces.sides(e.face)
	if s.scheme.inadmissible(outer, span{e.face, e.face + 1}) >= 0 {
		return fmt.Errorf("the inflow: %w", &StateError{X: s.faceX[e.face], Time: t, U: slices.Clone(e.beyond)})
	}
	return nil
}

// joinFluxes copies the flux through one end of a periodic domain to the other, so that
// what leaves comes back. For any other face it does nothing.
func (s *solver) joinFluxes(face int) {
	if s.Left == Periodic && (face == 0 || face == s.cells) {
		s.faces.flux.get(s.point, face)
		s.faces.flux.set(s.cells-face, s.point)
	}
}

// settleEnds ends a step of dt at the Outflow ends. What is beyond them feels Source too.
func (s *solver) settleEnds(t, dt float64) {
	for _, e := range s.ends {
		if e.kind != Outflow {
			continue
		}
		s.scheme.settle(&s.faces, e.face, e.beyond)
		if s.Source == nil {
			continue
		}
		clear(s.point)
		s.Source(s.point, e.beyond, s.faceX[e.face], t)
		for k, source := range s.point {
			s.pair[k][0] = e.beyond[k] + dt*source
		}
		if s.scheme.inadmissible(s.pair, span{0, 1}) < 0 {
			s.pair.get(e.beyond, 0)
		}
	}
}

// inflowSpeed returns the fastest wave between each Inflow end's data and the state inside.
func (s *solver) inflowSpeed(v *values) float64 {
	speed := 0.0
	for side, e := range s.ends {
		if e.kind != Inflow {
			continue
		}
		u, at := s.runs[side*(len(s.runs)-1)].points(v)
		u.get(s.point, [2]int{at.lo, at.hi - 1}[side])
		s.pair.set(0, s.point)
		s.pair.set(1, e.beyond)
		s.pairX = [2]float64{s.faceX[e.face], s.faceX[e.face]}
		speed = max(speed, s.scheme.fastest(s.pair, s.pairX[:], span{0, 2}))
	}
	return speed
}
