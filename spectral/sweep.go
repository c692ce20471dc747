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

// These say where lanes pay. Tests replace them, to have lanes on small grids.
var (
	worthSharing  = lanes.Worthwhile
	worthStepping = lanes.WorthStepping
)

// A group lists cases, by their indices, that share their transforms.
type group struct {
	members    []int
	inLockstep bool
}

// groups deals the cases into groups. Runs of like length go together, the longest
// first. Where lanes would not pay, each case is a group of its own.
func (s *sweep) groups() []group {
	n := s.grid.n
	order := make([]int, len(s.cases))
	steps := make([]int, len(s.cases))
	for i, c := range s.cases {
		order[i] = i
		steps[i], _ = c.equalSteps(n) // the run itself reports an error
	}
	longestFirst := func(i, j int) int {
		return cmp.Or(cmp.Compare(steps[j], steps[i]), cmp.Compare(s.cases[j].Time, s.cases[i].Time))
	}
	slices.SortStableFunc(order, longestFirst)

	var groups []group
	var burgers, advection, others []int
	for _, i := range order {
		switch c := s.cases[i]; {
		case c.suitsModes(steps[i]):
			groups = append(groups, group{members: []int{i}}) // it has no transforms to share
		case c.suitsLockstep(steps[i]) && c.Flux.is(Burgers):
			burgers = append(burgers, i)
		case c.suitsLockstep(steps[i]) && c.Flux.is(Advection):
			advection = append(advection, i)
		default:
			others = append(others, i)
		}
	}
	for _, alike := range [][]int{burgers, advection} {
		inLockstep, rest := lockstepGroups(n, alike, steps)
		groups = append(groups, inLockstep...)
		others = append(others, rest...)
	}
	slices.SortStableFunc(others, longestFirst)
	for members := range slices.Chunk(others, lanes.Width()) {
		size := 1
		if worthSharing(n, len(members)) {
			size = len(members)
		}
		for part := range slices.Chunk(members, size) {
			groups = append(groups, group{members: part})
		}
	}
	return groups
}

// solveGroup solves a case alone, or several in a convoy.
func (s *sweep) solveGroup(ctx context.Context, g group) {
	if len(g.members) == 1 {
		s.solveCase(ctx, g.members[0], nil)
		return
	}
	c := newConvoy(s.grid, len(g.members))
	if g.inLockstep {
		linear := s.cases[g.members[0]].Flux.is(Advection)
		c.stepper = lanes.NewStepper(s.grid.n, s.grid.half, linear)
	}
	c.drive(func(l *lane) { s.solveCase(ctx, g.members[l.row], l) })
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
