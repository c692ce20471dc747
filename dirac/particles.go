package dirac

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/fresh"
)

// Particles are positions in ascending order, each with a weight or with a
// value of S, grouped into clouds.
//
// The constructors copy what they are given, unless [Options.Share] is set, and
// never change it.
type Particles struct {
	x, y    []float64
	degree  int       // of the interpolation between values; 0 for weights
	summary []float64 // of weights: see summarize
	// bins, if set, holds x and y, and has them in order only once clouds is called.
	// It is for weights with ZeroEnds, whose sum is the one thing that needs no order.
	bins *bins
	// replicates counts the values that were averaged into a neighbour.
	replicates int
	options    Options // as given to the constructor
	// clouds is worked out on first use, as a sum of weights does not need it.
	clouds func() []span
	// ring is too, for the ends that need one. All the particles' sources share it.
	ring func() (*ring, error)
	// scales holds the latest result of scalesFor.
	scales *atomic.Pointer[scales]
}

// ready returns p, prepared to keep what it works out on first use.
func (p *Particles) ready() *Particles {
	p.ring = sync.OnceValues(func() (*ring, error) { return newRing(p) })
	p.scales = new(atomic.Pointer[scales])
	return p
}

// A span is the particles from first to last, both included.
type span struct{ first, last int }

// size returns the number of particles in c.
func (c span) size() int { return c.last - c.first + 1 }

// Options tune how data become [Particles]. The zero value suits most data.
type Options struct {
	// Degree is that of the interpolation between values, from 1 to
	// [MaxDegree]. Zero means 7. A lower degree suits noisy values.
	Degree int
	// Gap, if positive, starts a new cloud wherever neighbours are further apart
	// than this, so +Inf makes one cloud. Zero finds the gaps from the spacing.
	Gap float64
	// Share lets the particles keep the caller's slices if they are already in
	// order, which saves the time and memory of a copy. The caller must not
	// change them afterwards.
	Share bool
	// Repeats says what different values at one position mean.
	Repeats Repeats
	// Ends says what becomes of the source where the data stop.
	Ends Ends
	// Domain holds the ends at which [ReflectEnds] and [PeriodicEnds] act.
	// [KeepEnds] does not need it, but takes no cloud's edge beyond it.
	Domain Interval
}

// keep returns a slice that the particles may hold. That is data itself, unless
// it is still the memory that the caller gave, and is not to be shared.
func (o Options) keep(data, given []float64) []float64 {
	if o.Share || !sameMemory(data, given) {
		return data
	}
	return fresh.Clone(data)
}

// sameMemory reports whether two slices, neither empty, start at one address.
func sameMemory(a, b []float64) bool { return &a[0] == &b[0] }

// MaxDegree is the highest degree of interpolation between values.
const MaxDegree = 11

func (o Options) validate() error {
	if !(o.Gap >= 0) {
		return fmt.Errorf("gap = %g: it must be positive, or 0 to find the gaps from the spacing", o.Gap)
	}
	if o.Repeats < RefuseRepeats || o.Repeats > JumpRepeats {
		return fmt.Errorf("repeats = %d: it must be RefuseRepeats, MeanRepeats or JumpRepeats", int(o.Repeats))
	}
	if err := o.validateEnds(); err != nil {
		return err
	}
	if o.Degree == 0 {
		return nil
	}
	return check.Range("degree", o.Degree, 1, MaxDegree)
}

// FromWeights returns the particles whose source is Σ weights[i]·δ(x − xi[i]).
// Positions may come in any order and may repeat. With [ZeroEnds], many that are
// out of order are sorted only as far as each result needs.
func FromWeights(xi, weights []float64, o Options) (*Particles, error) {
	p, err := weighted(xi, weights, o)
	if err != nil {
		return nil, err
	}
	p.x = o.keep(p.x, xi)
	p.y = o.keep(p.y, weights)
	return p, nil
}

// weighted is [FromWeights] with no copy of slices that are in order.
func weighted(x, weights []float64, o Options) (*Particles, error) {
	if err := checkLengths(x, weights, "weights", o); err != nil {
		return nil, err
	}
	summary, tidy := summarize(x, weights)
	if !tidy && len(x) >= minBinned && o.Ends == ZeroEnds {
		if b, ok := newBins(x, weights); ok {
			return inBins(b, o), nil
		}
	}
	if !tidy {
		var err error
		x, weights, err = inOrder(x, weights, "weights")
		if err != nil {
			return nil, err
		}
		summary, _ = summarize(x, weights) // a tree can do without
	}
	p := &Particles{x: x, y: weights, summary: summary, options: o}
	p.clouds = sync.OnceValue(func() []span { return findClouds(p.x, o.Gap) })
	return p.ready(), nil
}

// inBins returns particles that finish their sorting when their clouds are needed.
func inBins(b *bins, o Options) *Particles {
	p := &Particles{x: b.x, y: b.y, bins: b, options: o}
	p.clouds = sync.OnceValue(func() []span {
		b.sortAll()
		return findClouds(p.x, o.Gap)
	})
	return p.ready()
}

// FromDensities returns the particles of the paper's first equation, whose
// weights are values[i]/densities[i]. A density counts particles per unit length.
func FromDensities(xi, values, densities []float64, o Options) (*Particles, error) {
	if err := errors.Join(check.Values("values", values, len(xi)), check.Values("densities", densities, len(xi))); err != nil {
		return nil, err
	}
	weights := fresh.Floats(len(xi))
	for i, n := range densities {
		if n <= 0 {
			return nil, &DensityError{Position: xi[i], Density: n}
		}
		weights[i] = values[i] / n
	}
	p, err := weighted(xi, weights, o)
	if err != nil {
		return nil, err
	}
	p.x = o.keep(p.x, xi)
	return p, nil
}

// checkLengths requires one y for each of at least one x, and valid options.
func checkLengths(x, y []float64, name string, o Options) error {
	switch {
	case len(x) == 0:
		return errors.New("there are no particles")
	case len(y) != len(x):
		return fmt.Errorf("there are %d positions but %d %s", len(x), len(y), name)
	}
	return o.validate()
}

// inOrder checks the data and returns them sorted by position.
func inOrder(x, y []float64, name string) (sortedX, sortedY []float64, err error) {
	if err := errors.Join(check.Finite("xi", x), check.Finite(name, y)); err != nil {
		return nil, nil, err
	}
	if !slices.IsSorted(x) {
		x, y = sortPairs(x, y)
	}
	if !check.IsFinite(x[len(x)-1] - x[0]) {
		return nil, nil, fmt.Errorf("the positions run from %g to %g: the distance must be finite", x[0], x[len(x)-1])
	}
	return x, y, nil
}

var errNoParticles = errors.New("the particles are empty: make them with FromWeights, FromValues or Rule.Particles")

func (p *Particles) empty() bool { return p == nil || len(p.x) == 0 }

// hasValues reports whether the particles carry values, and not weights.
func (p *Particles) hasValues() bool { return p.degree > 0 }

// extentOf returns the stretch of the line that the particles of c cover.
func (p *Particles) extentOf(c span) Interval { return Interval{p.x[c.first], p.x[c.last]} }

// extent returns the stretch of the line that all the clouds cover.
func (p *Particles) extent() Interval {
	clouds := p.clouds()
	return p.extentOf(span{clouds[0].first, clouds[len(clouds)-1].last})
}

// Len returns the number of particles. Values at one position count once.
func (p *Particles) Len() int { return len(p.x) }

// Clouds returns the extent of each cloud, from left to right. With [ReflectEnds]
// and [PeriodicEnds] these are the parts of the domain that hold data, and a cloud
// that carries on across an end reaches that end.
func (p *Particles) Clouds() []Interval {
	if p.empty() {
		return nil
	}
	if p.options.Ends == ReflectEnds || p.options.Ends == PeriodicEnds {
		// If the particles do not fit the domain, Regularize says why.
		if r, err := p.ring(); err == nil {
			return r.cloudsInDomain()
		}
	}
	clouds := make([]Interval, len(p.clouds()))
	for i, c := range p.clouds() {
		clouds[i] = p.extentOf(c)
	}
	return clouds
}
