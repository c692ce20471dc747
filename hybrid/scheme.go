package hybrid

import (
	"math"

	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/weno"
)

// faces hold the states on the two sides of each face, and the flux through it.
type faces struct {
	left, right, flux field
	x                 []float64
}

func newFaces(unknowns int, x []float64) faces {
	return faces{left: newField(unknowns, len(x)), right: newField(unknowns, len(x)), flux: newField(unknowns, len(x)), x: x}
}

// A scheme is the numerics that depend on the law. Its methods work on spans of points,
// so that a built-in law pays for no call at each one.
type scheme interface {
	// fluxes sets f to the flux of u.
	fluxes(f, u field, x []float64, at span)
	// fastest returns the speed of the fastest wave in u, or between neighbours in it.
	fastest(u field, x []float64, at span) float64
	// reconstruct sets both sides of the faces from the cells.
	reconstruct(f *faces, cells field, at span)
	// riemann sets the faces' fluxes from their two sides.
	riemann(f *faces, at span)
	// unsafe returns the first point at which u + dt·rate is not safely admissible, or −1.
	unsafe(u, rate field, dt float64, at span) int
	// inadmissible returns the first point at which u is not admissible, or −1.
	inadmissible(u field, at span) int
	// magnitudes sets sizes, against which a change in each unknown is large or small.
	magnitudes(sizes, u field, x []float64, at span)
	// widestScale returns the most that an unknown's scale may be, over its magnitude.
	widestScale() float64
	// leave sets the outer side of an Outflow face from its inner side and what is beyond.
	leave(f *faces, face int, beyond []float64)
	// settle ends a step at an Outflow face, and may update what is beyond it.
	settle(f *faces, face int, beyond []float64)
}

// A limiter is a scheme with a gentler way to keep cells admissible than first order.
type limiter interface {
	// limit replaces one face's flux by one that keeps its cells admissible over a
	// step with Δt/Δx = ratio.
	limit(f *faces, cells field, face int, ratio float64)
}

// newScheme returns the scheme for a law. ranges, which the solver keeps up to date,
// says how widely each unknown has varied.
func newScheme(law Law, ranges []float64) scheme {
	if gas, ok := law.(Euler); ok {
		return &gasScheme{ideal: gas.ideal()}
	}
	base := newPointwise(law)
	if law.Unknowns() == 1 {
		return &scalarScheme{pointwise: base, ranges: ranges}
	}
	return &systemScheme{pointwise: base, system: law.(System)}
}

// pointwise is what the schemes for a caller's law share.
type pointwise struct {
	law    Law
	bounds bounded   // or nil
	u, v   []float64 // scratch for states
	f, g   []float64 // and for their fluxes
}

func newPointwise(law Law) pointwise {
	n := law.Unknowns()
	scratch := newField(4, n)
	bounds, _ := law.(bounded)
	return pointwise{law: law, bounds: bounds, u: scratch[0], v: scratch[1], f: scratch[2], g: scratch[3]}
}

func (p *pointwise) fluxes(f, u field, x []float64, at span) {
	for i := at.lo; i < at.hi; i++ {
		u.get(p.u, i)
		p.law.Flux(p.f, p.u, x[i])
		f.set(i, p.f)
	}
}

func (p *pointwise) admits(u []float64) bool {
	for _, v := range u {
		if !check.IsFinite(v) {
			return false
		}
	}
	return p.bounds == nil || p.bounds.Admissible(u)
}

func (p *pointwise) inadmissible(u field, at span) int {
	for i := at.lo; i < at.hi; i++ {
		u.get(p.u, i)
		if !p.admits(p.u) {
			return i
		}
	}
	return -1
}

func (p *pointwise) unsafe(u, rate field, dt float64, at span) int {
	for i := at.lo; i < at.hi; i++ {
		for k := range u {
			p.u[k] = u[k][i] + dt*rate[k][i]
		}
		if !p.admits(p.u) {
			return i
		}
	}
	return -1
}

// reconstruct takes each unknown by itself. A face with a side that is not admissible
// falls back on its cells' averages.
func (p *pointwise) reconstruct(f *faces, cells field, at span) {
	for k, row := range cells {
		weno.Sides(f.left[k], f.right[k], row, at.lo, at.hi)
	}
	for j := at.lo; j < at.hi && p.bounds != nil; j++ {
		f.left.get(p.u, j)
		f.right.get(p.v, j)
		if !p.admits(p.u) || !p.admits(p.v) {
			f.flatten(cells, j)
		}
	}
}

// flatten gives a face its two cells' averages, which is of first order.
func (f *faces) flatten(cells field, j int) {
	for k, row := range cells {
		f.left[k][j] = row[ghosts+j-1]
		f.right[k][j] = row[ghosts+j]
	}
}

// sides returns the inner and the outer side of the first face or the last.
func (f *faces) sides(face int) (inner, outer field) {
	if face == 0 {
		return f.right, f.left
	}
	return f.left, f.right
}

// widestScale sets no bound, since an unknown may pass through zero.
func (*pointwise) widestScale() float64 { return math.Inf(1) }

func (*pointwise) leave(f *faces, face int, beyond []float64) {
	_, outer := f.sides(face)
	outer.set(face, beyond)
}

// systemScheme uses the flux of Harten, Lax and van Leer, which needs only two speeds.
type systemScheme struct {
	pointwise
	system System
}

func (s *systemScheme) speed(u []float64, x float64) float64 {
	slowest, fastest := s.system.Speeds(u, x)
	return max(math.Abs(slowest), math.Abs(fastest))
}

func (s *systemScheme) fastest(u field, x []float64, at span) float64 {
	speed := 0.0
	for i := at.lo; i < at.hi; i++ {
		u.get(s.u, i)
		speed = max(speed, s.speed(s.u, x[i]))
	}
	return speed
}

// fan loads a face's two states and their fluxes, and returns the speeds a ≤ 0 ≤ b that
// bound the waves between them.
func (s *systemScheme) fan(f *faces, j int) (a, b float64) {
	f.left.get(s.u, j)
	f.right.get(s.v, j)
	s.law.Flux(s.f, s.u, f.x[j])
	s.law.Flux(s.g, s.v, f.x[j])
	leftSlowest, leftFastest := s.system.Speeds(s.u, f.x[j])
	rightSlowest, rightFastest := s.system.Speeds(s.v, f.x[j])
	return min(0, leftSlowest, rightSlowest), max(0, leftFastest, rightFastest)
}

// riemann sets F = (b·f_left − a·f_right + ab(u_right − u_left))/(b − a).
func (s *systemScheme) riemann(f *faces, at span) {
	for j := at.lo; j < at.hi; j++ {
		a, b := s.fan(f, j)
		for k := range f.flux {
			f.flux[k][j] = (s.f[k] + s.g[k]) / 2
			if b > a {
				f.flux[k][j] = s.f[k] + a/(b-a)*(s.f[k]-s.g[k]+b*(s.v[k]-s.u[k]))
			}
		}
	}
}

// magnitudes takes |f|/speed too, which gives a size to an unknown that is zero.
func (s *systemScheme) magnitudes(sizes, u field, x []float64, at span) {
	for i := at.lo; i < at.hi; i++ {
		u.get(s.u, i)
		s.law.Flux(s.f, s.u, x[i])
		speed := s.speed(s.u, x[i])
		for k := range sizes {
			sizes[k][i] = math.Abs(s.u[k])
			if speed > 0 {
				sizes[k][i] = max(sizes[k][i], math.Abs(s.f[k])/speed)
			}
		}
	}
}

// settle takes the state inside the fan, (b·u_right − a·u_left + f_left − f_right)/(b − a),
// which has the leaving waves of the inner side and the entering ones of the outer.
func (s *systemScheme) settle(f *faces, face int, beyond []float64) {
	a, b := s.fan(f, face)
	switch {
	case a == 0:
		copy(s.v, s.u)
	case b > 0:
		for k := range s.v {
			s.v[k] += (a*(s.v[k]-s.u[k]) + s.f[k] - s.g[k]) / (b - a)
		}
	}
	if s.admits(s.v) {
		copy(beyond, s.v)
	}
}
