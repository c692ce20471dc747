package hybrid

import (
	"cmp"
	"math"

	"github.com/mollify/mollify/internal/check"
)

// scalarScheme uses Godunov's flux, found from values of the flux alone. It gives the
// entropy solution whether or not the flux is convex.
type scalarScheme struct {
	pointwise
	ranges []float64
}

const (
	// Across a jump of more than this share of u's range, the flux is sampled between the sides.
	notableJump = 1e-3
	// jumpSamples is the number of pieces into which such a jump is cut.
	jumpSamples = 16
)

func (s *scalarScheme) flux(u, x float64) float64 {
	s.u[0] = u
	s.law.Flux(s.f, s.u, x)
	return s.f[0]
}

func (s *scalarScheme) notable(a, b float64) bool { return math.Abs(b-a) > notableJump*s.ranges[0] }

// sample returns the flux at even steps from a to b.
func (s *scalarScheme) sample(a, b, x float64) (f [jumpSamples + 1]float64) {
	for i := range jumpSamples {
		f[i] = s.flux(a+(b-a)*float64(i)/jumpSamples, x)
	}
	f[jumpSamples] = s.flux(b, x)
	return f
}

// slope returns f′(u), from above or, where the flux ends, from below.
func (s *scalarScheme) slope(u, x float64) float64 {
	h := max(1e-7*cmp.Or(max(s.ranges[0], math.Abs(u)), 1), underflow)
	here := s.flux(u, x)
	if above := (s.flux(u+h, x) - here) / h; check.IsFinite(above) {
		return above
	}
	return (here - s.flux(u-h, x)) / h
}

// fastest also looks between neighbours, where a flux that is not convex may be steepest.
func (s *scalarScheme) fastest(u field, x []float64, at span) float64 {
	speed, row := 0.0, u[0]
	for i := at.lo; i < at.hi; i++ {
		speed = max(speed, math.Abs(s.slope(row[i], x[i])))
		if i == at.lo || math.Abs(row[i]-row[i-1]) <= s.ranges[0]/jumpSamples {
			continue
		}
		f := s.sample(row[i-1], row[i], x[i])
		for n := range jumpSamples {
			speed = max(speed, math.Abs((f[n+1]-f[n])*jumpSamples/(row[i]-row[i-1])))
		}
	}
	return speed
}

// reconstruct drops to first order at a jump over which the flux changes its curvature.
// WENO alone can settle there on a wrong mix of shock and fan (Qiu and Shu, 2008).
func (s *scalarScheme) reconstruct(f *faces, cells field, at span) {
	s.pointwise.reconstruct(f, cells, at)
	row := cells[0]
	for j := at.lo; j < at.hi; j++ {
		a, b := row[ghosts+j-1], row[ghosts+j]
		steep := math.Abs(b-a) > s.ranges[0]/(2*jumpSamples)
		if steep && s.inflects(row[ghosts+j-2], row[ghosts+j+1], f.x[j]) {
			f.flatten(cells, j)
		}
	}
}

// inflects reports whether f″ takes both signs between a and b.
func (s *scalarScheme) inflects(a, b, x float64) bool {
	f := s.sample(a, b, x)
	var least, most, rounding float64
	for i := 1; i < jumpSamples; i++ {
		bend := f[i-1] - 2*f[i] + f[i+1]
		least = min(least, bend)
		most = max(most, bend)
		rounding = max(rounding, 1e-12*math.Abs(f[i-1]), 1e-12*math.Abs(f[i+1]))
	}
	return least < -rounding && most > rounding
}

func (s *scalarScheme) riemann(f *faces, at span) {
	for j := at.lo; j < at.hi; j++ {
		f.flux[0][j] = s.godunov(f.left[0][j], f.right[0][j], f.x[j])
	}
}

// godunov returns the least flux between a and b if a ≤ b, and otherwise the greatest.
func (s *scalarScheme) godunov(a, b, x float64) float64 {
	sign := math.Copysign(1, b-a) // so that sign·f is to be least
	if !s.notable(a, b) {
		return sign * min(sign*s.flux(a, x), sign*s.flux(b, x))
	}
	f := s.sample(a, b, x)
	best := 0
	for i := range f {
		if sign*f[i] < sign*f[best] {
			best = i
		}
	}
	// The vertex of the parabola through three samples sharpens an extreme between them.
	middle := min(max(best, 1), jumpSamples-1)
	bend := f[middle-1] - 2*f[middle] + f[middle+1]
	offset := (f[middle-1] - f[middle+1]) / (2 * bend)
	if !(math.Abs(offset) < 1) {
		return f[best]
	}
	vertex := s.flux(a+(b-a)*(float64(middle)+offset)/jumpSamples, x)
	return sign * min(sign*f[best], sign*vertex)
}

func (*scalarScheme) magnitudes(sizes, u field, _ []float64, at span) {
	for i := at.lo; i < at.hi; i++ {
		sizes[0][i] = math.Abs(u[0][i])
	}
}

// settle carries the inner value outside, while waves leave.
func (s *scalarScheme) settle(f *faces, face int, beyond []float64) {
	inner, _ := f.sides(face)
	if s.entering(inner[0][face], f.x[face], face) <= 0 && s.entering(beyond[0], f.x[face], face) <= 0 {
		beyond[0] = inner[0][face]
	}
}

// entering returns the speed at which a wave of height u enters by the first face or the last.
func (s *scalarScheme) entering(u, x float64, face int) float64 {
	if face == 0 {
		return s.slope(u, x)
	}
	return -s.slope(u, x)
}
