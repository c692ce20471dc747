package paper

import (
	"context"
	"slices"

	"github.com/mollify/mollify/dirac"
)

// Options say how [Reproduce] runs.
type Options struct {
	// Literal takes the paper's Δt = 0.5/N² throughout, which is about 25
	// times the work.
	Literal bool
	// Progress, if not nil, is called with the fraction done, by one goroutine
	// at a time.
	Progress func(done float64)
}

// Results is the whole paper, computed. Get it from [Reproduce]. Read back from
// JSON it gives the same tables, but holds no solutions to draw.
type Results struct {
	Literal    bool        `json:"literal"`
	Claims     []Claim     `json:"claims"`
	Statements []Statement `json:"statements"`
	// Advection has m = 0, the source as it is, then 1, 5, 7, 9, 13 and 17.
	Advection []*Study `json:"advection"`
	// Burgers has m = 5, 9, 13 and 17, as printed, then flipped at filter
	// strengths 1, 0.1 and 0.01.
	Burgers []*Study `json:"burgers"`
	// DenseSweep repeats advection at m = 0 and 7 on N = 100, 110, …, 400.
	DenseSweep []*Study `json:"denseSweep"`
	// Shock is the one that Godunov's method finds in Burgers as printed, at m = 13.
	Shock Drop `json:"shock"`
	// BooleError is the source error on P of Boole's rule on 301 intervals, at
	// m = 7 and Simpson's ε.
	BooleError float64 `json:"booleError"`

	// coarseSimpsonError is BooleError for Simpson's rule on the same intervals.
	coarseSimpsonError float64
	godunovX, godunovU []float64
}

var burgersM = []int{5, 9, 13, 17}

const godunovCells = 8000

// Reproduce runs every experiment of the paper, on all cores, and judges each
// printed number.
func Reproduce(ctx context.Context, o Options) (*Results, error) {
	r := planAll(o.Literal)
	work := agenda{
		studies:  slices.Concat(r.Advection, r.Burgers, r.DenseSweep),
		chores:   []func(context.Context) error{r.findShock, r.compareRules},
		progress: o.Progress,
	}
	if err := work.run(ctx); err != nil {
		return nil, err
	}
	r.Claims = r.claims()
	r.Statements = r.statements()
	return r, nil
}

// findShock solves Burgers as printed by Godunov's method.
func (r *Results) findShock(ctx context.Context) (err error) {
	r.godunovX, r.godunovU, err = Burgers(13).Godunov(ctx, godunovCells)
	if err != nil {
		return err
	}
	r.Shock, err = SteepestDrop(r.godunovX, r.godunovU)
	return err
}

// compareRules measures Boole's rule and Simpson's on few particles.
func (r *Results) compareRules(ctx context.Context) (err error) {
	fine := withM(r.Advection, 7)
	r.BooleError, err = fine.coarseError(ctx, dirac.Boole)
	if err != nil {
		return err
	}
	r.coarseSimpsonError, err = fine.coarseError(ctx, dirac.Simpson)
	return err
}

// planAll lists the studies of the paper, with nothing solved yet.
func planAll(literal bool) *Results {
	plan := func(p Problem, n ...int) *Study {
		if literal {
			p.CFL = PrintedCFL
		}
		return p.plan(n...)
	}
	r := &Results{Literal: literal}
	for _, m := range []int{0, 1, 5, 7, 9, 13, 17} {
		r.Advection = append(r.Advection, plan(Advection(m)))
	}
	for _, m := range burgersM {
		r.Burgers = append(r.Burgers, plan(Burgers(m)))
	}
	for _, strength := range []float64{1, 0.1, 0.01} {
		for _, m := range burgersM {
			p := Burgers(m)
			p.Flipped = true
			p.FilterStrength = strength
			r.Burgers = append(r.Burgers, plan(p))
		}
	}
	var dense []int
	for n := 100; n <= 400; n += 10 {
		dense = append(dense, n)
	}
	r.DenseSweep = []*Study{plan(Advection(0), dense...), plan(Advection(7), dense...)}
	return r
}

// withM returns the first of the studies at m, which must be among them.
func withM(studies []*Study, m int) *Study {
	return studies[slices.IndexFunc(studies, func(s *Study) bool { return s.M == m })]
}

// burgersSeries groups the Burgers studies that differ only in m: first the
// problem as printed, then the flipped one at each filter strength.
func (r *Results) burgersSeries() [][]*Study {
	return slices.Collect(slices.Chunk(r.Burgers, len(burgersM)))
}
