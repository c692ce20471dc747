package dirac

import (
	"fmt"
	"math"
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
	for i, j := 0, 0; i < len(x); i, n = j, n+1 {
		lo, hi := y[i], y[i]
		for j = i + 1; j < len(x) && x[j] == x[i]; j++ {
			lo, hi = min(lo, y[j]), max(hi, y[j])
		}
		if hi-lo > tolerance {
			return nil, nil, fmt.Errorf("position %v has two different values, %v and %v", x[i], lo, hi)
		}
		x[n], y[n] = x[i], lo+(hi-lo)/2
	}
	return x[:n], y[:n], nil
}

// A stencil is the polynomial that stands for S on one interval, in Newton's form.
// Its variable t is 0 and 1 at the interval's ends.
type stencil struct {
	size int
	t, c [MaxDegree + 3]float64
}

// A node joins a stencil only if it is this far beyond the last one on its side.
// Close nodes would turn noise into steep slopes, and carry them across the
// interval. As with gaps, the figures avoid ties on even spacing.
const (
	minStep   = 0.71 // of the interval
	minGrowth = 0.31 // of the distance from the interval's far end
)

// fit builds the polynomial for the interval from x[i] to x[i+1], through as many
// as size nodes of the cloud, taken from each side in turn.
func (s *stencil) fit(x, y []float64, i int, cloud span, size int) {
	h := x[i+1] - x[i]
	s.size, s.t[0], s.t[1], s.c[0], s.c[1] = 2, 0, 1, y[i], y[i+1]
	take := func(from, direction, end int, far float64) int {
		if s.size == size || from == end {
			return from
		}
		j := seek(x, from, direction, end, max(minStep*h, minGrowth*math.Abs(x[from]-far)))
		if j < 0 || math.Abs(x[j]-x[i]) > 1e30*h {
			return end
		}
		s.t[s.size], s.c[s.size] = (x[j]-x[i])/h, y[j]
		s.size++
		return j
	}
	for left, right := i, i+1; s.size < size && (left > cloud.first || right < cloud.last); {
		left = take(left, -1, cloud.first, x[i+1])
		right = take(right, +1, cloud.last, x[i])
	}
	for order := 1; order < s.size; order++ {
		for j := s.size - 1; j >= order; j-- {
			s.c[j] = (s.c[j] - s.c[j-1]) / (s.t[j] - s.t[j-order])
		}
	}
}

// seek returns the nearest index, going from from towards end, whose position is at
// least distance away, or −1. It gallops, as a long interval may face a dense bunch.
func seek(x []float64, from, direction, end int, distance float64) int {
	far := func(steps int) bool { return math.Abs(x[from+direction*steps]-x[from]) >= distance }
	room := direction * (end - from)
	lo, hi := 0, 1
	for !far(hi) {
		if hi == room {
			return -1
		}
		lo, hi = hi, min(2*hi, room)
	}
	for hi-lo > 1 {
		if mid := (lo + hi) / 2; far(mid) {
			hi = mid
		} else {
			lo = mid
		}
	}
	return from + direction*hi
}

func (s *stencil) at(t float64) float64 {
	v := s.c[s.size-1]
	for j := s.size - 2; j >= 0; j-- {
		v = v*(t-s.t[j]) + s.c[j]
	}
	return v
}
