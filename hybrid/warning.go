package hybrid

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A WarningKind names a reason to distrust a solution.
type WarningKind int

// The kinds of warning. More may be added.
const (
	// Unresolved is a peak or a ripple only a few cells wide, which the scheme wears down.
	Unresolved WarningKind = 1 + iota
	// UnresolvedSource is a forcing with such a peak.
	UnresolvedSource
	// EnteringWaves is a scalar law's waves entering by an Outflow end, where the
	// initial data are not uniform, so that what lies beyond is a guess.
	EnteringWaves
)

// String returns a short name, such as "unresolved".
func (k WarningKind) String() string {
	switch k {
	case Unresolved:
		return "unresolved"
	case UnresolvedSource:
		return "unresolved source"
	case EnteringWaves:
		return "entering waves"
	}
	return fmt.Sprintf("WarningKind(%d)", int(k))
}

// A Warning is one reason to distrust a solution. Each kind is given once.
type Warning struct {
	Kind    WarningKind
	X, Time float64
	// Unknown is the index in u of the one concerned.
	Unknown int
}

// String says in one sentence what is wrong and what to change.
func (w Warning) String() string {
	switch w.Kind {
	case Unresolved:
		return fmt.Sprintf("unknown %d has a peak only a few cells wide at x = %.4g, t = %.4g, whose height may be wrong: "+
			"use more subdomains", w.Unknown, w.X, w.Time)
	case UnresolvedSource:
		return fmt.Sprintf("the forcing of unknown %d is only a few cells wide at x = %.4g, so the solution is of low order "+
			"there: use more subdomains, or a wider kernel", w.Unknown, w.X)
	case EnteringWaves:
		return fmt.Sprintf("waves enter by the Outflow end at x = %.4g, and are given the value that was there at first: "+
			"make it an Inflow end, with its data", w.X)
	}
	return w.Kind.String()
}

// narrowPeak returns the first cell that stands above both neighbours, or below both, by
// this share of the scale, or −1. A jump is no such peak.
func narrowPeak(cells []float64, share, scale float64) int {
	height := share * max(scale, faintest*floats.Norm(cells, math.Inf(1)))
	// The neighbours are two cells off, so that a peak between two cells counts.
	for j := 2; j < len(cells)-2; j++ {
		left, right := cells[j]-cells[j-2], cells[j]-cells[j+2]
		if min(left, right) > height || max(left, right) < -height {
			return j
		}
	}
	return -1
}

// peakShare is the drop over two cells that makes a peak narrow. A Gaussian with a
// standard deviation of four cells has it, and so does a wave 18 cells long.
const peakShare = 0.12

// roundingShare is the share of an unknown's magnitude that rounding errors stay below.
// The momentum of a gas at rest has no other range.
const roundingShare = 1e-10

// reviewData returns the warnings that the problem's data call for.
func (s *solver) reviewData() (warnings []Warning) {
	if s.sources != nil && s.sources.force(0) == nil {
		for k, row := range s.sources.forced.cells {
			cells := row[ghosts : ghosts+s.cells]
			if j := narrowPeak(cells, 0.7, floats.Max(cells)-floats.Min(cells)); j >= 0 {
				warnings = append(warnings, Warning{Kind: UnresolvedSource, X: s.cellX[ghosts+j], Unknown: k})
				break
			}
		}
	}
	scalar, ok := s.scheme.(*scalarScheme)
	for side, e := range s.ends {
		if !ok || e.kind != Outflow {
			continue
		}
		x := s.faceX[e.face]
		entering := scalar.entering(e.beyond[0], x, e.face) > 1e-3*s.speed
		nearby := s.now.cells[0][ghosts+side*(s.cells-1)]
		if entering && math.Abs(nearby-e.beyond[0]) > roughness*s.ranges[0] {
			warnings = append(warnings, Warning{Kind: EnteringWaves, X: x})
			break
		}
	}
	return s.reviewResult(warnings, 0)
}

// reviewResult adds a warning if the present solution has a narrow peak, and none says so yet.
func (s *solver) reviewResult(warnings []Warning, t float64) []Warning {
	if slices.ContainsFunc(warnings, func(w Warning) bool { return w.Kind == Unresolved }) {
		return warnings
	}
	s.scheme.magnitudes(s.magnitudes, s.now.cells, s.cellX, span{ghosts, ghosts + s.cells})
	for k, row := range s.now.cells {
		scale := max(s.ranges[k], roundingShare*floats.Max(s.magnitudes[k]))
		if j := narrowPeak(row[ghosts:ghosts+s.cells], peakShare, scale); j >= 0 {
			return append(warnings, Warning{Kind: Unresolved, X: s.cellX[ghosts+j], Time: t, Unknown: k})
		}
	}
	return warnings
}
