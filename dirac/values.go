package dirac

import (
	"fmt"
	"slices"
)

const (
	defaultDegree = 7
	// Values at one position may differ by this share of the largest value.
	repeatTolerance = 1e-9
)

// FromValues returns particles that sample a function S, which is zero between
// and beyond their clouds. Their source interpolates S locally and integrates the
// result against the kernel exactly, so it keeps its order on any spacing.
//
// Positions may come in any order. They may repeat, if the values there agree to
// 1e-9 of the largest value. A cloud needs at least two positions.
func FromValues(xi, values []float64, o Options) (*Particles, error) {
	if err := checkLengths(xi, values, "values", o); err != nil {
		return nil, err
	}
	x, y, err := inOrder(xi, values, "values")
	if err != nil {
		return nil, err
	}
	if x, y, err = mergeRepeats(x, y, &x[0] != &xi[0]); err != nil {
		return nil, err
	}
	clouds := findClouds(x, o.Gap)
	for _, c := range clouds {
		if c.first == c.last {
			return nil, &LoneParticleError{x[c.first]}
		}
	}
	if o.Degree == 0 {
		o.Degree = defaultDegree
	}
	return &Particles{x: x, y: y, degree: o.Degree, clouds: func() []span { return clouds }}, nil
}

// A LoneParticleError reports a cloud of one particle with a value.
type LoneParticleError struct{ Position float64 }

func (e *LoneParticleError) Error() string {
	return fmt.Sprintf("the particle at %v is alone, and a lone value has no width: it needs a weight", e.Position)
}

// mergeRepeats keeps one particle for each position, with the middle of its
// values. It works in place only if the slices are its own.
func mergeRepeats(x, y []float64, own bool) (mergedX, mergedY []float64, err error) {
	if firstNotAscending(x) == 0 {
		return x, y, nil
	}
	if !own {
		x, y = slices.Clone(x), slices.Clone(y)
	}
	tolerance := repeatTolerance * max(slices.Max(y), -slices.Min(y))
	n := 0
	for i := 0; i < len(x); n++ {
		at, lo, hi := x[i], y[i], y[i]
		for i++; i < len(x) && x[i] == at; i++ {
			lo, hi = min(lo, y[i]), max(hi, y[i])
		}
		if hi-lo > tolerance {
			return nil, nil, fmt.Errorf("position %v has two different values, %v and %v", at, lo, hi)
		}
		x[n], y[n] = at, lo+(hi-lo)/2
	}
	return x[:n], y[:n], nil
}
