package paper

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mollify/mollify/dirac"
	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/samples"
	"github.com/mollify/mollify/spectral"
)

// A Study is one problem solved on several grids. Errors are in the weighted norm
// of [spectral.Grid.Norm]: against the exact solution for advection, and against
// N = 500 for Burgers.
//
// A study read back from JSON gives the same [Table] and [ConvergencePlots].
type Study struct {
	// Equation is "advection" or "burgers". Where a stored study leaves it empty,
	// tables and plots tell the equation from the other fields.
	Equation string `json:"equation,omitempty"`
	// Shape names the problem's Shape, if it has one.
	Shape string `json:"shape,omitempty"`
	// Source is "printed" or "flipped".
	Source         string  `json:"source"`
	FilterStrength float64 `json:"strength"`
	CFL            float64 `json:"cfl"`
	M              int     `json:"m"`
	K              int     `json:"k"`
	Epsilon        float64 `json:"epsilon"`
	// SourceError is the largest error of the source on P, and ConvolutionError
	// the part of it that no quadrature can remove. Both are 0 for M = 0.
	SourceError      float64 `json:"sourceError"`
	ConvolutionError float64 `json:"convolutionError"`

	N      []int     `json:"n"`
	ErrorP []float64 `json:"errorP"`
	ErrorQ []float64 `json:"errorQ"`
	OrderP float64   `json:"orderP"`
	OrderQ float64   `json:"orderQ"`

	problem   Problem
	source    *dirac.Source
	zones     dirac.Zones
	solutions []*spectral.Solution // for each N, then the Burgers reference
	pointwise [][]float64          // the signed error at the nodes, for each N
}

// Converge solves the problem on two or more grids, by default the paper's
// N = 100, 200, 300 and 400, using all cores. For Burgers each N must be below 500.
func (p Problem) Converge(ctx context.Context, n ...int) (*Study, error) {
	s := p.plan(n...)
	work := agenda{studies: []*Study{s}, progress: p.Progress}
	if err := work.run(ctx); err != nil {
		return nil, err
	}
	return s, nil
}

// Converge returns what [Problem.Converge] gives for each problem, to rounding,
// and is faster than a loop over them: on each grid they are one [spectral.Sweep].
// The Progress of each is told the fraction done of the whole. The first failure
// ends the work, and its error has the index of the problem.
func Converge(ctx context.Context, problems []Problem, n ...int) ([]*Study, error) {
	var work agenda
	for _, p := range problems {
		work.studies = append(work.studies, p.plan(n...))
	}
	work.progress = func(done float64) {
		for _, p := range problems {
			if p.Progress != nil {
				p.Progress(done)
			}
		}
	}
	work.blame = func(s *Study, err error) error {
		return fmt.Errorf("problem %d (%s): %w", slices.Index(work.studies, s), s.label(), err)
	}
	if err := work.run(ctx); err != nil {
		return nil, err
	}
	return work.studies, nil
}

// plan returns the study with nothing solved yet.
func (p Problem) plan(n ...int) *Study {
	if len(n) == 0 {
		n = []int{100, 200, 300, 400}
	}
	s := &Study{
		Equation:       p.equation().name,
		Shape:          p.shapeName(),
		Source:         "printed",
		FilterStrength: p.FilterStrength,
		CFL:            p.CFL,
		M:              p.M,
		K:              p.K,
		N:              slices.Clone(n),
		problem:        p,
	}
	if p.Flipped {
		s.Source = "flipped"
	}
	return s
}

// grids lists every N that the study solves on.
func (s *Study) grids() ([]int, error) {
	coarsest, finest := slices.Min(s.N), slices.Max(s.N)
	if coarsest == finest {
		return nil, errors.New("a study needs at least two different N")
	}
	e := s.problem.equation()
	if err := errors.Join(check.Range("N", coarsest, 1, e.largestN()), check.Range("N", finest, 1, e.largestN())); err != nil {
		return nil, err
	}
	if e.exact == nil {
		return append(slices.Clone(s.N), e.referenceN), nil
	}
	return s.N, nil
}

// reference is the solution that stands in for the exact one, or nil if none does.
func (s *Study) reference() *spectral.Solution {
	if s.problem.equation().exact != nil {
		return nil
	}
	return s.solutions[len(s.solutions)-1]
}

// measure turns the study's solutions into errors and orders.
func (s *Study) measure() error {
	for i := range s.N {
		if err := s.measureGrid(i); err != nil {
			return err
		}
	}
	var err error
	s.OrderP, err = spectral.Order(s.N, s.ErrorP)
	if err != nil {
		return err
	}
	s.OrderQ, err = spectral.Order(s.N, s.ErrorQ)
	return err
}

// measureSource builds the source, and records its ε, zones and errors.
func (s *Study) measureSource(ctx context.Context) error {
	source, err := s.problem.Source(ctx)
	if err != nil {
		return err
	}
	s.source = source
	s.Epsilon = source.Delta().Epsilon
	s.zones = source.Zones()
	if !s.problem.regularized() {
		return nil
	}
	s.SourceError, err = s.problem.sourceError(ctx, source)
	if err != nil {
		return err
	}
	s.ConvolutionError, err = s.problem.convolutionError(source.Delta())
	return err
}

// shareSource takes over what measureSource found for a study with the same source.
func (s *Study) shareSource(from *Study) {
	s.source = from.source
	s.Epsilon = from.Epsilon
	s.zones = from.zones
	s.SourceError = from.SourceError
	s.ConvolutionError = from.ConvolutionError
}

// measureGrid appends the errors of the i-th solution.
func (s *Study) measureGrid(i int) error {
	grid, err := s.problem.grid(s.N[i])
	if err != nil {
		return err
	}
	truth, err := s.truth(grid.Nodes())
	if err != nil {
		return err
	}
	miss := make([]float64, len(truth))
	for j, u := range s.solutions[i].U {
		miss[j] = u - truth[j]
	}
	onP, err := grid.Norm(miss, s.zones.InP)
	if err != nil {
		return fmt.Errorf("zone P: %w", err)
	}
	onQ, err := grid.Norm(miss, s.zones.InQ)
	if err != nil {
		return fmt.Errorf("zone Q: %w", err)
	}
	s.pointwise = append(s.pointwise, miss)
	s.ErrorP = append(s.ErrorP, onP)
	s.ErrorQ = append(s.ErrorQ, onQ)
	return nil
}

// errorSizes returns |error| at the nodes of the i-th grid.
func (s *Study) errorSizes(i int) []float64 { return samples.Map(s.pointwise[i], math.Abs) }

// truth returns what the study's solutions are compared with.
func (s *Study) truth(x []float64) ([]float64, error) {
	reference := s.reference()
	if reference == nil {
		return samples.Map(x, s.problem.exact), nil
	}
	fine, err := s.problem.grid(s.problem.equation().referenceN)
	if err != nil {
		return nil, err
	}
	return fine.Interpolate(reference.U, x)
}
