package spectral

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/mollify/mollify/internal/lanes"
	"github.com/mollify/mollify/internal/parallel"
)

// A Case is one run of a [Sweep]. Cases may differ in anything.
type Case struct {
	Problem
	Options
}

// Sweep solves several cases on one grid, and is faster than a loop over [Solve]:
// cases share each transform, one to a lane of the processor's vectors, and
// groups of them spread over the cores. Solution i is what Solve gives for case i,
// to rounding, with its snapshots and warnings. The number of cores does not
// change it.
//
// A case that fails, or whose functions panic, does not stop the others. The
// error is then a [*SweepError], and the solutions come with it. That of a failed
// case is what Solve would return. It is nil after a panic, and for a case that
// had not begun when ctx was cancelled.
//
// The functions of one case, Progress among them, are called one at a time, but
// not always on the caller's goroutine. Those of different cases may run at the
// same time, so a function that cases share must be safe for that. They may also
// take turns, so none may wait for another case to get on.
func Sweep(ctx context.Context, g *Grid, cases []Case) ([]*Solution, error) {
	if g == nil || g.n == 0 {
		return nil, errNoGrid
	}
	s := &sweep{
		grid:      g,
		cases:     cases,
		solutions: make([]*Solution, len(cases)),
		errs:      slices.Repeat([]error{errUnfinished}, len(cases)),
	}
	groups := s.groups()
	cancelled := parallel.Each(ctx, len(groups), func(_ context.Context, i int) error {
		s.solveGroup(ctx, groups[i])
		return nil
	})
	failed := false
	for i, err := range s.errs {
		if cancelled != nil && errors.Is(err, errUnfinished) {
			s.errs[i] = ctx.Err()
		}
		failed = failed || err != nil
	}
	if failed {
		return s.solutions, &SweepError{Cases: s.errs}
	}
	return s.solutions, nil
}

// errUnfinished is a case's error until it returns. It stays only if a function
// calls runtime.Goexit.
var errUnfinished = errors.New("its goroutine ended before the run did")

// A SweepError says which cases of a [Sweep] failed, and why.
type SweepError struct {
	// Cases holds the error of each case, and nil for one that succeeded.
	Cases []error
}

// Error names the first few failures, by their index among the cases.
func (e *SweepError) Error() string {
	const mostNamed = 3
	var lines []string
	for i, err := range e.Cases {
		if err != nil && len(lines) < mostNamed {
			lines = append(lines, fmt.Sprintf("case %d: %v", i, err))
		}
	}
	if failures := len(e.Unwrap()); failures > len(lines) {
		lines = append(lines, fmt.Sprintf("%d of the %d cases failed in all", failures, len(e.Cases)))
	}
	return strings.Join(lines, "\n")
}

// Unwrap returns the errors that are not nil, for [errors.Is] and [errors.As].
func (e *SweepError) Unwrap() []error {
	return slices.DeleteFunc(slices.Clone(e.Cases), func(err error) bool { return err == nil })
}

// A sweep holds the cases of a [Sweep] and what became of each.
type sweep struct {
	grid      *Grid
	cases     []Case
	solutions []*Solution
	errs      []error
}

// groups deals the indices of the cases into groups that share their transforms.
// Runs of like length go together, the longest first. Where lanes would not pay,
// each case is a group of its own.
func (s *sweep) groups() [][]int {
	var groups [][]int
	var order []int
	steps := make([]int, len(s.cases))
	for i, c := range s.cases {
		steps[i], _ = c.equalSteps(s.grid.n) // the run itself reports an error
		if c.suitsModes(steps[i]) {
			groups = append(groups, []int{i}) // it has no transforms to share
		} else {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(steps[j], steps[i]), cmp.Compare(s.cases[j].Time, s.cases[i].Time))
	})
	for group := range slices.Chunk(order, lanes.Width()) {
		if s.grid.n <= MaxSolveN && lanes.Worthwhile(s.grid.n, len(group)) {
			groups = append(groups, group)
		} else {
			groups = slices.AppendSeq(groups, slices.Chunk(group, 1))
		}
	}
	return groups
}

// solveGroup solves the cases with the given indices, one at a time or in a convoy.
func (s *sweep) solveGroup(ctx context.Context, group []int) {
	if len(group) == 1 {
		s.solveCase(ctx, group[0], nil)
		return
	}
	newConvoy(s.grid, len(group)).drive(func(l *lane) { s.solveCase(ctx, group[l.row], l) })
}

// solveCase solves case i, in a lane unless that is nil, and turns a panic into its error.
func (s *sweep) solveCase(ctx context.Context, i int, l *lane) {
	defer func() {
		if cause := recover(); cause != nil {
			s.errs[i] = fmt.Errorf("panic: %v\n\n%s", cause, debug.Stack())
		}
	}()
	s.solutions[i], s.errs[i] = solve(ctx, s.grid, s.cases[i], l)
}
