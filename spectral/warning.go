package spectral

import "fmt"

// A WarningKind names a reason to distrust a [Solution].
type WarningKind int

// The kinds of warning. More may be added.
const (
	// Unresolved is a solution with more detail than the grid can hold, at the
	// end of the run or at some time before it.
	Unresolved WarningKind = 1 + iota
	// UnresolvedSource is a Source or Forcing with more detail than the grid can hold.
	UnresolvedSource
	// Jump is a discontinuity in the initial data, in the inflow data, or between the two.
	Jump
	// Shock is a front that converging waves have made too steep for the grid.
	Shock
	// Overfiltered is a filter that damps modes which the solution needs.
	Overfiltered
)

var warningNames = [...]string{
	Unresolved:       "unresolved",
	UnresolvedSource: "unresolved source",
	Jump:             "jump",
	Shock:            "shock",
	Overfiltered:     "overfiltered",
}

// String returns a short name, such as "unresolved source".
func (k WarningKind) String() string {
	if k > 0 && int(k) < len(warningNames) {
		return warningNames[k]
	}
	return fmt.Sprintf("WarningKind(%d)", int(k))
}

// A Warning says why a [Solution] may be wrong. A run has at most one of each kind.
type Warning struct {
	Kind WarningKind
	// X and Time say where the trouble was worst, or where a [Shock] was first seen.
	X, Time float64
	// Size is the height of a [Jump] or [Shock], in the units of u. For the other
	// kinds it is a rough estimate of the error, good to a factor of about ten.
	Size float64
	// Share is Size over the range of u in the whole run, and 1 at most.
	Share float64
	// N is the degree of the grid. SuggestedN, if positive, is a degree that
	// should clear the warning, judged from how fast the Chebyshev modes decay.
	N, SuggestedN int
}

// String says what is wrong and what to change.
func (w Warning) String() string {
	place := fmt.Sprintf("x = %.4g, t = %.4g", w.X, w.Time)
	size := fmt.Sprintf("about %.2g (%.2g%% of the range of u)", w.Size, 100*w.Share)
	if w.Share >= 0.1 {
		size = fmt.Sprintf("about %.2g (%.0f%% of the range of u)", w.Size, 100*w.Share)
	}
	raise := fmt.Sprintf("raise N from %d", w.N)
	if w.SuggestedN > 0 {
		raise += fmt.Sprintf(" to about %d", w.SuggestedN)
	}
	switch w.Kind {
	case Unresolved:
		return fmt.Sprintf("the grid does not resolve the solution near %s, where the error may be %s: %s", place, size, raise)
	case UnresolvedSource:
		return fmt.Sprintf("the grid does not resolve the source near %s, which may put u off by %s: %s, or smooth the source with a wider kernel",
			place, size, raise)
	case Jump:
		return fmt.Sprintf("the data jump by %.3g at %s, and collocation may ring there or move the jump wrongly: "+
			"solve the problem with package hybrid, or make the data continuous", w.Size, place)
	case Shock:
		return fmt.Sprintf("a shock, or a front too steep for N = %d, has formed near %s, and collocation may get its height and speed wrong: "+
			"solve the problem with package hybrid", w.N, place)
	case Overfiltered:
		return fmt.Sprintf("the filter damps modes that the solution needs near %s, and may have changed it by %s: "+
			"use a weaker filter, set by Damping, or %s", place, size, raise)
	}
	return w.Kind.String()
}
