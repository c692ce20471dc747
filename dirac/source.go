package dirac

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/parallel"
)

// A Source is the smooth function that particles give under a [Delta].
type Source struct {
	particles *Particles
	tree      *tree
	kept      *kept // for KeepEnds
	ring      *ring // for ReflectEnds and PeriodicEnds
	known     *known
}

// known is what a source has worked out already. It stands behind a pointer so that
// a Source can be copied and compared.
type known struct {
	zones func() Zones
	// last holds what On last gave, if the source is made from values, for Estimate.
	last atomic.Pointer[evaluation]
}

// Regularize replaces each particle's Dirac delta by d. Time and memory are
// linear in the number of particles, and the work is spread over the cores.
//
// [Options.Ends] takes effect here, so this is what refuses a particle beyond a
// reflecting end, or values that disagree at one place of a period.
func (p *Particles) Regularize(ctx context.Context, d Delta) (*Source, error) {
	if p.empty() {
		return nil, errNoParticles
	}
	if err := d.Validate(); err != nil {
		return nil, err
	}
	s := &Source{particles: p}
	s.known = &known{zones: sync.OnceValue(s.findZones)}
	var err error
	switch p.options.Ends {
	case KeepEnds:
		s.kept = newKept(p, d)
	case ReflectEnds, PeriodicEnds:
		s.ring, err = p.ring()
	}
	if err != nil {
		return nil, err
	}
	s.tree, err = s.grow(ctx, d, false)
	if err != nil {
		return nil, err
	}
	return s, nil
}

// grow returns the tree that gives the source with its ends, or that gives the
// remainder of the interpolation in the same way.
func (s *Source) grow(ctx context.Context, d Delta, remainder bool) (*tree, error) {
	switch {
	case s.kept != nil:
		return s.kept.grow(ctx, remainder)
	case s.ring != nil:
		return s.ring.grow(ctx, d, remainder)
	}
	return newTree(ctx, d, s.particles.measure(d, remainder))
}

// measure returns the particles in the form that a tree sums.
func (p *Particles) measure(d Delta, remainder bool) measure {
	if p.hasValues() {
		return newIntervals(p, d, remainder)
	}
	if p.bins != nil {
		return p.bins
	}
	return points{p.x, p.y, p.summary}
}

// At returns the source at x, or NaN for NaN. Its cost grows with the logarithm
// of the number of particles within ε, and the others are not visited.
func (s *Source) At(x float64) float64 {
	if s.tree == nil || math.IsNaN(x) {
		return math.NaN()
	}
	w := s.tree.worker()
	defer s.tree.release(w)
	return s.tree.source(w, x)
}

// On returns the source at each x, in any order, using all cores. A result too
// large for a float64 is an error. A source made from values keeps a copy of the
// latest result, for [Source.Estimate].
func (s *Source) On(ctx context.Context, x []float64) ([]float64, error) {
	if s.tree == nil {
		return nil, errNoParticles
	}
	values, err := s.tree.on(ctx, x)
	if err == nil && s.particles.hasValues() {
		s.known.last.Store(&evaluation{points: fingerprint(x), values: slices.Clone(values)})
	}
	return values, err
}

// on returns the tree's sum at each x.
func (t *tree) on(ctx context.Context, x []float64) ([]float64, error) {
	if err := check.Finite("x", x); err != nil {
		return nil, err
	}
	out := make([]float64, len(x))
	err := parallel.Chunks(ctx, len(x), 64, func(lo, hi int) error {
		w := t.worker()
		defer t.release(w)
		for i := lo; i < hi; i++ {
			out[i] = t.source(w, x[i])
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if err := check.Finite("the source overflows: source", out); err != nil {
		return nil, err
	}
	return out, nil
}

// Zones returns P, R and Q for this source's clouds and ε.
func (s *Source) Zones() Zones {
	if s.tree == nil {
		return Zones{}
	}
	return s.known.zones()
}

// findZones works out what [Source.Zones] returns.
func (s *Source) findZones() Zones {
	switch {
	case s.kept != nil:
		return s.kept.zones()
	case s.ring != nil:
		return s.ring.zones(s.tree.delta.Epsilon)
	}
	return Zones{clouds: s.particles.Clouds(), epsilon: s.tree.delta.Epsilon}
}

// Delta returns the kernel and the ε that made this source.
func (s *Source) Delta() Delta {
	if s.tree == nil {
		return Delta{}
	}
	return s.tree.delta
}
