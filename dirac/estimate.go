package dirac

import (
	"context"
	"errors"
	"hash/maphash"
	"math"
)

// An Estimate says how far a source made from values is likely to be off. Each
// field is the largest over the points asked about. Neither is a bound, and
// neither can see detail that falls between the particles.
type Estimate struct {
	// Interpolation is the distance from the exact convolution, which more
	// particles would reduce. It is the change that two more degrees would make.
	// On noisy values it is of the order of the noise that gets through.
	Interpolation float64
	// Smoothing is the distance from S itself, at the points in zone P. A smaller
	// ε or a larger m would reduce it. It is 0 if no point is in P.
	Smoothing float64
}

// Estimate gauges the source's error at the points x. It costs at most as much
// again as [Particles.Regularize] and [Source.On], and if the last call of On was at
// the same points, it takes the source from there. A sum of weights has no S to be
// compared with, so for that it returns an error.
func (s *Source) Estimate(ctx context.Context, x []float64) (Estimate, error) {
	if s.tree == nil || !s.particles.hasValues() {
		return Estimate{}, errors.New("only a source made from values has an error estimate")
	}
	remainder, err := s.grow(ctx, s.Delta(), true)
	if err != nil {
		return Estimate{}, err
	}
	changes, err := remainder.on(ctx, x)
	if err != nil {
		return Estimate{}, err
	}
	values, err := s.recall(ctx, x)
	if err != nil {
		return Estimate{}, err
	}
	var e Estimate
	zones := s.Zones()
	for i, at := range x {
		e.Interpolation = max(e.Interpolation, math.Abs(changes[i]))
		if zones.InP(at) {
			e.Smoothing = max(e.Smoothing, math.Abs(values[i]-s.interpolant(at)))
		}
	}
	return e, nil
}

// An evaluation is the source at some points. It knows those by their fingerprint,
// which spares it a copy of them.
type evaluation struct {
	points uint64
	values []float64
}

var fingerprintSeed = maphash.MakeSeed()

// fingerprint returns a hash of x. Two lists share one by a chance of 2⁻⁶⁴.
func fingerprint(x []float64) uint64 {
	var h maphash.Hash
	h.SetSeed(fingerprintSeed)
	for _, at := range x {
		maphash.WriteComparable(&h, math.Float64bits(at))
	}
	return h.Sum64()
}

// recall returns the source at each x, from the last evaluation if it was at those
// points. The result must not be changed.
func (s *Source) recall(ctx context.Context, x []float64) ([]float64, error) {
	last := s.known.last.Load()
	if last != nil && len(last.values) == len(x) && last.points == fingerprint(x) {
		return last.values, nil
	}
	return s.tree.on(ctx, x)
}

// interpolant returns S at x as the values give it, before any smoothing.
func (s *Source) interpolant(x float64) float64 {
	if s.ring != nil {
		data := intervals{Particles: s.ring.particles}
		return data.interpolate(s.ring.offset(x))
	}
	data := intervals{Particles: s.particles}
	return data.interpolate(x)
}
