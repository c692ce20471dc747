package paper

import (
	"cmp"
	"context"
	"errors"
	"reflect"
	"slices"
	"sync"

	"github.com/mollify/mollify/internal/lanes"
	"github.com/mollify/mollify/internal/parallel"
	"github.com/mollify/mollify/spectral"
)

// An agenda is the work behind some studies, with nothing in it twice.
type agenda struct {
	studies []*Study
	// chores are other jobs, which share the cores with the solves.
	chores   []func(context.Context) error
	progress func(done float64)
	// blame, if not nil, adds to an error which study it belongs to.
	blame func(s *Study, err error) error
}

// A solve is the problem of a study on the grid of degree n.
type solve struct {
	study *Study
	n     int
	// places are where the solution goes, in that study and any with the same problem.
	places []**spectral.Solution
}

// cost is the work of a solve up to a factor: N²/CFL steps on N nodes.
func (s *solve) cost() float64 {
	n := float64(s.n)
	return s.study.problem.equation().effort * n * n * n / cmp.Or(s.study.CFL, 1)
}

// run fills in the studies.
func (a *agenda) run(ctx context.Context) error {
	solves, err := a.solves()
	if err != nil {
		return err
	}
	if err := a.measureSources(ctx); err != nil {
		return err
	}
	meter := &meter{report: a.progress}
	for _, s := range solves {
		meter.total += s.cost()
	}
	jobs := slices.Clone(a.chores)
	for _, batch := range batches(solves) {
		jobs = append(jobs, func(ctx context.Context) error { return a.sweep(ctx, batch, meter) })
	}
	if err := parallel.Each(ctx, len(jobs), func(ctx context.Context, i int) error { return jobs[i](ctx) }); err != nil {
		return err
	}
	return parallel.Each(ctx, len(a.studies), func(_ context.Context, i int) error {
		return a.failure(a.studies[i], a.studies[i].measure())
	})
}

// failure returns the error of a study as the caller is to see it.
func (a *agenda) failure(s *Study, err error) error {
	if err == nil || a.blame == nil {
		return err
	}
	return a.blame(s, err)
}

// firstLike returns the first study whose problem has the same part as that of s.
func (a *agenda) firstLike(s *Study, part func(Problem) Problem) *Study {
	for _, other := range a.studies {
		if other == s || reflect.DeepEqual(part(other.problem), part(s.problem)) {
			return other
		}
	}
	return s
}

// sourcePart returns what decides the problem's source.
func (p Problem) sourcePart() Problem {
	p.Options = spectral.Options{}
	return p
}

// solutionPart returns what decides the problem's solution.
func (p Problem) solutionPart() Problem {
	p.Progress = nil
	return p
}

// solves lists the distinct solves that the studies need.
func (a *agenda) solves() ([]*solve, error) {
	var solves []*solve
	for _, s := range a.studies {
		grids, err := s.grids()
		if err != nil {
			return nil, a.failure(s, err)
		}
		s.solutions = make([]*spectral.Solution, len(grids))
		first := a.firstLike(s, Problem.solutionPart)
		for i, n := range grids {
			at := slices.IndexFunc(solves, func(known *solve) bool { return known.study == first && known.n == n })
			if at < 0 {
				at = len(solves)
				solves = append(solves, &solve{study: first, n: n})
			}
			solves[at].places = append(solves[at].places, &s.solutions[i])
		}
	}
	return solves, nil
}

// measureSources builds and measures each distinct source, for all the studies that have it.
func (a *agenda) measureSources(ctx context.Context) error {
	builders := make([]*Study, len(a.studies))
	for i, s := range a.studies {
		builders[i] = a.firstLike(s, Problem.sourcePart)
	}
	err := parallel.Each(ctx, len(a.studies), func(ctx context.Context, i int) error {
		s := a.studies[i]
		if builders[i] != s {
			return nil
		}
		return a.failure(s, s.measureSource(ctx))
	})
	for i, s := range a.studies {
		s.shareSource(builders[i])
	}
	return err
}

// batches groups solves on one grid, as many as fill the lanes of a vector. The
// longest come first, so that no core is left with a long one at the end.
func batches(solves []*solve) [][]*solve {
	type grid struct {
		law *equation
		n   int
	}
	var all [][]*solve
	filling := map[grid]int{} // the index of each grid's latest batch
	for _, s := range solves {
		on := grid{s.study.problem.equation(), s.n}
		i, begun := filling[on]
		if !begun || len(all[i]) == lanes.Width() {
			i = len(all)
			filling[on] = i
			all = append(all, nil)
		}
		all[i] = append(all[i], s)
	}
	slices.SortStableFunc(all, func(a, b []*solve) int { return cmp.Compare(b[0].cost(), a[0].cost()) })
	return all
}

// sweep does the solves of a batch together.
func (a *agenda) sweep(ctx context.Context, batch []*solve, m *meter) error {
	grid, err := batch[0].study.problem.grid(batch[0].n)
	if err != nil {
		return err
	}
	cases := make([]spectral.Case, len(batch))
	for i, s := range batch {
		cases[i], err = s.study.problem.caseOn(ctx, grid, s.study.source)
		if err != nil {
			return a.failure(s.study, err)
		}
		cases[i].Progress = m.follow(s.cost())
	}
	solutions, err := spectral.Sweep(ctx, grid, cases)
	if failed, ok := errors.AsType[*spectral.SweepError](err); ok {
		i := slices.IndexFunc(failed.Cases, func(err error) bool { return err != nil })
		return a.failure(batch[i].study, failed.Cases[i])
	}
	if err != nil {
		return err
	}
	for i, s := range batch {
		for _, place := range s.places {
			*place = solutions[i]
		}
	}
	return nil
}

// A meter adds up the progress of solves that run side by side.
type meter struct {
	mu          sync.Mutex
	done, total float64
	report      func(done float64)
}

// follow returns the progress function for a solve of the given cost.
func (m *meter) follow(cost float64) func(share float64) {
	counted := 0.0
	return func(share float64) {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.done += (share - counted) * cost
		counted = share
		if m.report != nil {
			m.report(min(1, m.done/m.total))
		}
	}
}
