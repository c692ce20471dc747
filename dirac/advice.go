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
//     spacings of each cloud, so that the particles blend;
//   - the width at which it spans two of the grid's widest spacings at the clouds.
//
// Lone weighted particles with no grid get a quarter of the least distance between
// two of them. For a single one there is nothing to go by, and that is an error.
func (p *Particles) DefaultEpsilon(s Shape, grid []float64) (float64, error) {
	if p.empty() {
		return 0, errNoParticles
	}
	if err := errors.Join(checkShape(s), checkGrid(grid)); err != nil {
		return 0, err
	}
	lobes, m := 2*peak(s), vanishingMoments(s)
	epsilon, nearest := lobes*widestSpacing(grid, p.Clouds()), math.Inf(1)
	for _, c := range p.clouds() {
		if x := p.x[c.first : c.last+1]; x[len(x)-1] > x[0] {
			length := x[len(x)-1] - x[0]
			epsilon = max(epsilon, min(optimalEpsilon(m, Simpson, x), length/4))
			if p.degree == 0 {
				epsilon = max(epsilon, lobes*length/float64(len(x)-1))
			}
		}
		if c.first > 0 {
			nearest = min(nearest, p.x[c.first]-p.x[c.first-1])
		}
	}
	if epsilon == 0 {
		epsilon = nearest / 4
	}
	if math.IsInf(epsilon, 0) {
		return 0, errors.New("a single position sets no scale for epsilon: give epsilon, or a grid around the particle")
	}
	return epsilon, nil
}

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

func checkGrid(grid []float64) error {
	if err := check.Finite("grid", grid); err != nil {
		return err
	}
	if len(grid) == 1 || firstNotAscending(grid) > 0 {
		return errors.New("a grid needs at least 2 nodes, in ascending order")
	}
	return nil
}

// widestSpacing returns the longest step of the grid that touches a cloud, or 0.
func widestSpacing(grid []float64, clouds []Interval) float64 {
	widest := 0.0
	for _, c := range clouds {
		for i := max(1, sort.SearchFloat64s(grid, c.Lo)); i < len(grid) && grid[i-1] <= c.Hi; i++ {
			widest = max(widest, grid[i]-grid[i-1])
		}
	}
	return widest
}

// Warnings lists, a sentence each, the reasons to distrust the source on a grid
// whose nodes ascend. With a nil grid it leaves out those that concern the grid.
func (s *Source) Warnings(grid []float64) []string {
	if s.tree == nil {
		return []string{errNoParticles.Error()}
	}
	var warnings []string
	warn := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	p, d, clouds := s.particles, s.Delta(), s.particles.Clouds()

	var small []span
	for _, c := range p.clouds() {
		if c.last-c.first < p.degree {
			small = append(small, c)
		}
	}
	if len(small) > 0 {
		c := small[0]
		warn("the cloud at %g has only %d particles, so it is interpolated at lower order: degree %d at most, not %d (clouds this small: %d)",
			p.x[c.first], c.last-c.first+1, c.last-c.first, p.degree, len(small))
	}
	if inside := len(s.Zones().Intervals(P)); inside == 0 {
		warn("zone P is empty: no cloud is longer than 2ε = %.4g, so the source is nowhere of high order", 2*d.Epsilon)
	} else if inside < len(clouds) && p.degree > 0 {
		warn("zone P is empty in %d of the %d clouds, which are no longer than 2ε = %.4g", len(clouds)-inside, len(clouds), 2*d.Epsilon)
	}

	if err := checkGrid(grid); err != nil {
		warn("the grid was not checked: %v", err)
	} else if len(grid) > 0 {
		if spacing := widestSpacing(grid, clouds); peak(d.Shape)*spacing > d.Epsilon*(1+1e-9) {
			warn("the grid cannot resolve the kernel: its spacing at the particles is %.3g, and ε = %.4g needs %.3g or less",
				spacing, d.Epsilon, d.Epsilon/peak(d.Shape))
		}
		lo, hi := clouds[0].Lo-d.Epsilon, clouds[len(clouds)-1].Hi+d.Epsilon
		if slack := 1e-9 * d.Epsilon; lo < grid[0]-slack || hi > grid[len(grid)-1]+slack {
			warn("the source's support [%.8g, %.8g] leaves the domain [%.8g, %.8g], and the mass outside is lost", lo, hi, grid[0], grid[len(grid)-1])
		}
	}
	return warnings
}
