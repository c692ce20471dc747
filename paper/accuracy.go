package paper

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/mollify/mollify/dirac"
	"github.com/mollify/mollify/internal/samples"
)

// This file measures how far a regularized source is from S.

// sourceError returns the largest error of the source over 2001 even points of P.
func (p Problem) sourceError(ctx context.Context, source *dirac.Source) (float64, error) {
	epsilon := source.Delta().Epsilon
	if epsilon >= edge {
		return 0, errors.New("zone P is empty: epsilon must be less than 0.3, half the cloud's length")
	}
	cloud := p.equation().cloud()
	x := samples.Span(2001, cloud.Lo+epsilon, cloud.Hi-epsilon)
	values, err := source.On(ctx, x)
	if err != nil {
		return 0, err
	}
	return slices.Max(samples.Distance(values, samples.Map(x, p.rawSource))), nil
}

// convolutionError returns the largest error on P of the exact convolution. There
// the convolution only rescales the cosine, so it errs most at the crest.
func (p Problem) convolutionError(delta dirac.Delta) (float64, error) {
	crest := p.equation().centre()
	values, err := dirac.Convolve(delta, p.rawSource, p.equation().cloud(), []float64{crest})
	if err != nil {
		return 0, err
	}
	return math.Abs(values[0] - p.rawSource(crest)), nil
}

// coarseError is the source error on P of a rule on 301 intervals, under the
// kernel and ε of an advection study.
func (s *Study) coarseError(ctx context.Context, rule dirac.Rule) (float64, error) {
	particles, err := rule.Particles(Positions(301), S)
	if err != nil {
		return 0, err
	}
	coarse, err := particles.Regularize(ctx, s.source.Delta())
	if err != nil {
		return 0, err
	}
	return s.problem.sourceError(ctx, coarse)
}
