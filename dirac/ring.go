package dirac

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"
)

// A folding maps the line onto a domain, which it repeats or mirrors.
type folding struct {
	domain   Interval
	mirrored bool
}

// period returns the distance after which the line repeats.
func (f folding) period() float64 {
	if f.mirrored {
		return 2 * f.domain.length()
	}
	return f.domain.length()
}

// offset returns the distance from the domain's lower end to the image of x in it.
func (f folding) offset(x float64) float64 {
	offset := math.Mod(x-f.domain.Lo, f.period())
	switch {
	case f.mirrored:
		return min(math.Abs(offset), f.period()-math.Abs(offset))
	case offset < 0:
		return offset + f.period()
	}
	return offset
}

// intoDomain returns the image of x in the domain.
func (f folding) intoDomain(x float64) float64 {
	if x >= f.domain.Lo && x <= f.domain.Hi {
		return x
	}
	return f.domain.Lo + f.offset(x)
}

// A ring is one period of particles that repeat for ever. Between reflecting ends
// that is the domain and its mirror image. The source is the sum of that period's
// ordinary source over all its copies, so no weight is lost.
type ring struct {
	folding
	// particles have offsets from the domain's lower end for positions. Values carry
	// on to the first of the next period, and then for ghosts more on each side.
	particles *Particles
	ghosts    int
	x         []float64 // the period's own positions
	// lasts lists the period's particles that end a cloud, from its first use.
	lasts func() []int
}

const (
	// maxPeriods is the largest ε, in domains. Each copy under the kernel costs a sum.
	maxPeriods = 1e4
	// A stencil spans few particles, unless they are far denser than its interval.
	minGhosts, maxGhosts = 32, 1 << 16
	// roundingShare of a position's size covers the rounding error of wrapping it.
	roundingShare = 1e-15
)

// newRing lays p's particles out on one period.
func newRing(p *Particles) (*ring, error) {
	domain := p.options.Domain
	r := &ring{folding: folding{domain: domain, mirrored: p.options.Ends == ReflectEnds}}
	first, last := p.x[0], p.x[len(p.x)-1]
	slack := roundingShare * max(-first, last, -domain.Lo, domain.Hi)
	var x, y []float64
	if r.mirrored {
		for _, at := range []float64{first, last} {
			if at < domain.Lo-slack || at > domain.Hi+slack {
				return nil, fmt.Errorf("the particle at %v is beyond the reflecting ends at %v and %v: widen the domain to hold it",
					at, domain.Lo, domain.Hi)
			}
		}
		x, y = r.mirror(p)
	} else {
		x, y = r.wrap(p, slack)
	}
	if !p.hasValues() {
		r.x = x
		r.particles = &Particles{x: x, y: y, options: p.options}
		r.lasts = sync.OnceValue(func() []int { return whereTrue(r.cloudEnds(p.options, false)) })
		return r, nil
	}
	x, y, err := r.joinImages(x, y, slack, p.options.Repeats)
	if err != nil {
		return nil, err
	}
	r.x = x
	return r, r.continueValues(p, y)
}

// mirror returns the particles, followed by their images in the upper end.
func (r *ring) mirror(p *Particles) (x, y []float64) {
	x = make([]float64, 2*len(p.x))
	y = make([]float64, len(x))
	for i, at := range p.x {
		image := len(x) - 1 - i
		x[i] = min(max(at-r.domain.Lo, 0), r.domain.length())
		x[image] = r.period() - x[i]
		y[i] = p.y[i]
		y[image] = p.y[i]
	}
	return x, y
}

// wrap returns the particles' images in the domain, in order. One on the upper end
// goes to the lower, ahead of any that is there: it is the left side of a jump.
func (r *ring) wrap(p *Particles, slack float64) (x, y []float64) {
	beyond, _ := slices.BinarySearch(p.x, r.domain.Hi-slack)
	x = slices.Concat(p.x[beyond:], p.x[:beyond])
	y = slices.Concat(p.y[beyond:], p.y[:beyond])
	for i, at := range x {
		x[i] = r.offset(at)
		if x[i] <= slack || x[i] >= r.period()-slack {
			x[i] = 0
		}
	}
	if slices.IsSorted(x) {
		return x, y
	}
	return sortPairs(x, y)
}

// joinImages makes one point, or the two of a jump, of the values that lie within
// slack of one another. It works in place.
func (r *ring) joinImages(x, y []float64, slack float64, repeats Repeats) (joinedX, joinedY []float64, err error) {
	for x[len(x)-1]-x[0] >= r.period()-slack && len(x) > 1 {
		x = x[:len(x)-1] // the mirror image of a particle on the lower end
	}
	tolerance := repeatTolerance * max(slices.Max(y), -slices.Min(y))
	joinedX, joinedY = x[:0], y[:0]
	for first := 0; first < len(x); {
		at := x[first]
		next := first + 1
		for next < len(x) && x[next]-at <= slack {
			next++
		}
		values := y[first:next]
		low, high := slices.Min(values), slices.Max(values)
		switch {
		case high-low <= tolerance || repeats == MeanRepeats:
			mean := 0.0
			for _, v := range values {
				mean += v / float64(len(values))
			}
			joinedX = append(joinedX, at)
			joinedY = append(joinedY, mean)
		case repeats == JumpRepeats:
			joinedX = append(joinedX, at, at)
			joinedY = append(joinedY, values[0], values[len(values)-1])
		default:
			conflict := &ConflictError{Position: r.domain.Lo + at, Low: low, High: high}
			return nil, nil, fmt.Errorf("with the domain's ends joined, %w", conflict)
		}
		first = next
	}
	return joinedX, joinedY, nil
}

// position returns where particle i of the endless row lies. i may be negative.
func (r *ring) position(i int) float64 {
	own := r.own(i)
	turns := (i - own) / len(r.x)
	return r.x[own] + float64(turns)*r.period()
}

// own returns the period's particle of which particle i is a copy.
func (r *ring) own(i int) int {
	n := len(r.x)
	return (i%n + n) % n
}

// cloudEnds reports for each particle whether a gap or a jump follows it. A spacing
// is judged by those around it, so the half of the ring around its seam is judged
// in a row that has the seam in the middle.
func (r *ring) cloudEnds(o Options, values bool) []bool {
	n := len(r.x)
	if !values && (n == 1 || n == 2 && r.mirrored) {
		return slices.Repeat([]bool{true}, n) // one weight is a point source
	}
	ends := make([]bool, n)
	row := make([]float64, n)
	for _, start := range []int{0, n / 2} {
		for i := range row {
			row[i] = r.position(start + i)
		}
		for _, c := range findClouds(row, o.Gap) {
			last := r.own(start + c.last)
			nearSeam := last < n/4 || last >= n-1-n/4
			if c.last < n-1 && nearSeam == (start > 0) {
				ends[last] = true
			}
		}
	}
	for i := range ends {
		jump := values && r.position(i+1) == r.position(i)
		ends[i] = ends[i] || jump
	}
	return ends
}

// whereTrue returns the indices of the flags that are set.
func whereTrue(flags []bool) []int {
	var indices []int
	for i, set := range flags {
		if set {
			indices = append(indices, i)
		}
	}
	return indices
}

// continueValues sets the ring's particles, with ghosts, from the period's values.
func (r *ring) continueValues(p *Particles, values []float64) error {
	ends := r.cloudEnds(p.options, true)
	for i, end := range ends {
		if end && ends[r.own(i-1)] {
			return &LoneParticleError{Position: r.intoDomain(r.domain.Lo + r.x[i])}
		}
	}
	lasts := whereTrue(ends)
	r.lasts = func() []int { return lasts }
	r.ghosts = min(max(len(r.x), minGhosts), maxGhosts)
	size := len(r.x) + 1 + 2*r.ghosts
	x := make([]float64, size)
	y := make([]float64, size)
	var clouds []span
	first := 0
	for i := range size {
		own := r.own(i - r.ghosts)
		x[i] = r.position(i - r.ghosts)
		y[i] = values[own]
		if ends[own] || i == size-1 {
			clouds = append(clouds, span{first, i})
			first = i + 1
		}
	}
	r.particles = &Particles{x: x, y: y, degree: p.degree, options: p.options, clouds: func() []span { return clouds }}
	return nil
}

// grow returns the tree of one period, which sums its copies.
func (r *ring) grow(ctx context.Context, d Delta, remainder bool) (*tree, error) {
	if d.Epsilon > maxPeriods*r.domain.length() {
		return nil, fmt.Errorf("epsilon = %g is too large for a domain of length %g that repeats: it must be at most %g",
			d.Epsilon, r.domain.length(), maxPeriods*r.domain.length())
	}
	m := r.particles.measure(d, remainder)
	if values, ok := m.(*intervals); ok {
		values.ghosts = r.ghosts
	}
	t, err := newTree(ctx, d, m)
	if err != nil {
		return nil, err
	}
	t.source = r.at
	return t, nil
}

// at adds up the period's source at every image of x within its reach.
func (r *ring) at(w *worker, x float64) float64 {
	offset := r.offset(x)
	if math.IsNaN(offset) {
		return offset // infinity has no image
	}
	first := int(math.Floor((r.x[0] - w.delta.Epsilon - offset) / r.period()))
	last := int(math.Ceil((r.position(len(r.x)) + w.delta.Epsilon - offset) / r.period()))
	sum := 0.0
	for turn := first; turn <= last; turn++ {
		sum += w.at(offset + float64(turn)*r.period())
	}
	return sum
}

// clouds returns the clouds of enough periods to surround the domain. A ring with
// no gap is one endless cloud.
func (r *ring) clouds() []Interval {
	lasts := r.lasts()
	if len(lasts) == 0 {
		return []Interval{{math.Inf(-1), math.Inf(1)}}
	}
	var clouds []Interval
	n := len(r.x)
	first := lasts[len(lasts)-1] + 1 - 2*n
	for turn := -1; turn <= 1; turn++ {
		for _, last := range lasts {
			last += turn * n
			clouds = append(clouds, Interval{r.domain.Lo + r.position(first), r.domain.Lo + r.position(last)})
			first = last + 1
		}
	}
	return clouds
}

// cloudsInDomain returns the parts of the clouds that lie in the domain. The image
// of a cloud that only touches an end from outside is left out.
func (r *ring) cloudsInDomain() []Interval {
	var parts []Interval
	for _, c := range r.clouds() {
		part := Interval{max(c.Lo, r.domain.Lo), min(c.Hi, r.domain.Hi)}
		if part.length() > 0 || part == c {
			parts = append(parts, part)
		}
	}
	return parts
}

func (r *ring) zones(epsilon float64) Zones {
	return Zones{clouds: r.clouds(), epsilon: epsilon, folding: &r.folding}
}
