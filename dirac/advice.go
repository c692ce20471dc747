package dirac

import (
	"errors"
	"fmt"
	"math"
	"sort"

	"github.com/mollify/mollify/internal/check"
)

// DefaultEpsilon returns an ε that suits the particles, the shape and the grid,
// whose nodes ascend. The grid may be nil. The result is the largest of:
//
//   - [OptimalEpsilon] for Simpson's rule on each cloud, but at most a quarter of
//     that cloud's length, so that its zone P is not empty;
//   - for weights, the width at which the shape's main lobe spans two mean
//     spacings of each cloud, so that the particles blend. Positions that repeat,
//     exactly or but for jitter, count once;
//   - the width at which it spans two of the grid's widest spacings at the clouds.
//
// Lone weighted particles with no grid get a quarter of the least distance between
// two of them. For a single one there is nothing to go by, and the error is [ErrNoScale].
func (p *Particles) DefaultEpsilon(s Shape, grid []float64) (float64, error) {
	if p.empty() {
		return 0, errNoParticles
	}
	if err := errors.Join(checkShape(s), checkGrid(grid)); err != nil {
		return 0, err
	}
	own := p.scalesFor(vanishingMoments(s))
	spacing := max(own.spacing, widestStep(grid, p.Clouds()).length())
	// The main lobe is ε/peak wide, so it spans two spacings h at ε = 2·peak·h.
	epsilon := max(own.optimal, 2*peak(s)*spacing)
	if epsilon == 0 {
		epsilon = own.narrowestGap / 4
	}
	if math.IsInf(epsilon, 0) {
		if all := p.extent(); all.length() > 0 {
			return 0, fmt.Errorf("the positions %v to %v are nearly equal, and count as one: %w", all.Lo, all.Hi, ErrNoScale)
		}
		return 0, ErrNoScale
	}
	return epsilon, nil
}

// scales are the lengths by which the clouds set a default ε, whatever the grid.
type scales struct {
	m            int     // the number of vanishing moments that they are for
	optimal      float64 // the largest optimal ε of a cloud, held to a quarter of it
	spacing      float64 // the largest mean spacing of a cloud of weights
	narrowestGap float64
}

// scalesFor returns the scales for m vanishing moments. They cost a pass over the
// particles, and fitting a grid asks for them again and again, so the last are kept.
func (p *Particles) scalesFor(m int) *scales {
	if last := p.scales.Load(); last != nil && last.m == m {
		return last
	}
	s := &scales{m: m, narrowestGap: math.Inf(1)}
	for _, c := range p.clouds() {
		if c.first > 0 {
			s.narrowestGap = min(s.narrowestGap, p.x[c.first]-p.x[c.first-1])
		}
		if p.coincident(c) {
			continue
		}
		x := p.x[c.first : c.last+1]
		optimal := min(optimalEpsilon(m, Simpson, x), p.extentOf(c).length()/4)
		s.optimal = max(s.optimal, optimal)
		if !p.hasValues() {
			s.spacing = max(s.spacing, siteSpacing(x))
		}
	}
	p.scales.Store(s)
	return s
}

// coincident reports whether only rounding parts the positions of c: a few
// that share ten digits, or any number that share fourteen.
func (p *Particles) coincident(c span) bool {
	rounding := 1e-14
	if c.size() < strayCount {
		rounding = 1e-10
	}
	i := p.extentOf(c)
	return i.length() <= rounding*max(math.Abs(i.Lo), math.Abs(i.Hi))
}

// siteSpacing returns the mean distance between the sites of a cloud.
func siteSpacing(x []float64) float64 {
	spacings := len(x) - 1
	for _, site := range findSites(x) {
		spacings -= site.size() - 1
	}
	return (x[len(x)-1] - x[0]) / float64(max(1, spacings))
}

// vanishingMoments returns the m for which the moments 1 to m of s are zero.
func vanishingMoments(s Shape) int {
	if kernel, ok := s.(*Kernel); ok {
		return kernel.m
	}
	m := 1
	for m < MaxM && math.Abs(Moment(s, m+1)) < 1e-12 {
		m++
	}
	return m
}

// checkGrid accepts no grid at all, or finite nodes that ascend.
func checkGrid(grid []float64) error {
	if err := check.Finite("grid", grid); err != nil {
		return err
	}
	if len(grid) == 1 || firstNotAscending(grid) > 0 {
		return errors.New("a grid needs at least 2 nodes, in ascending order")
	}
	return nil
}

// widestStep returns the longest step of the grid that touches a cloud. If none
// does, the result has no length.
func widestStep(grid []float64, clouds []Interval) Interval {
	var widest Interval
	for _, c := range clouds {
		first := max(1, sort.SearchFloat64s(grid, c.Lo))
		for i := first; i < len(grid) && grid[i-1] <= c.Hi; i++ {
			step := Interval{grid[i-1], grid[i]}
			if step.length() > widest.length() {
				widest = step
			}
		}
	}
	return widest
}
