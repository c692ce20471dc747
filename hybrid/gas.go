package hybrid

import (
	"github.com/mollify/mollify/internal/euler"
	"github.com/mollify/mollify/internal/subdomain"
	"github.com/mollify/mollify/internal/weno"
)

// gasScheme is for [Euler]: WENO-Z in characteristic variables, and the HLLC flux.
type gasScheme struct {
	ideal   euler.Gas
	outlets [2]euler.Outlet
}

// rows returns a field of three unknowns in the form that package euler takes.
func (f field) rows() *euler.Rows { return (*euler.Rows)(f) }

func (g *gasScheme) state(u field, i int) (s euler.State) {
	g.ideal.Set(&s, u[0][i], u[1][i], u[2][i])
	return s
}

func (g *gasScheme) fluxes(f, u field, _ []float64, at span) {
	g.ideal.Fluxes(f.rows(), u.rows(), at.lo, at.hi)
}

func (g *gasScheme) fastest(u field, _ []float64, at span) float64 {
	return g.ideal.Fastest(u.rows(), at.lo, at.hi)
}

// reconstruct falls back on the cells' averages at a face with a side that is not positive.
func (g *gasScheme) reconstruct(f *faces, cells field, at span) {
	left, right := f.left.rows(), f.right.rows()
	if weno.GasSides(g.ideal, left, right, cells.rows(), at.lo, at.hi) {
		return
	}
	for j := at.lo; j < at.hi; j++ {
		if !euler.Positive(euler.At(left, j)) || !euler.Positive(euler.At(right, j)) {
			f.flatten(cells, j)
		}
	}
}

func (g *gasScheme) riemann(f *faces, at span) {
	g.ideal.HLLC(f.flux.rows(), f.left.rows(), f.right.rows(), at.lo, at.hi)
}

func (g *gasScheme) limit(f *faces, cells field, face int, ratio float64) {
	left, right := g.state(cells, ghosts+face-1), g.state(cells, ghosts+face)
	flux := f.flux.rows()
	euler.Put(flux, face, euler.LimitFlux(&left, &right, euler.At(flux, face), ratio))
}

func (*gasScheme) unsafe(u, rate field, dt float64, at span) int {
	return euler.FirstCollapse(u.rows(), rate.rows(), dt, at.lo, at.hi)
}

func (*gasScheme) inadmissible(u field, at span) int {
	return euler.FirstUnphysical(u.rows(), at.lo, at.hi)
}

// magnitudes are ρ, √(ρE) and E.
func (*gasScheme) magnitudes(sizes, u field, _ []float64, at span) {
	density, energy := u[0][at.lo:at.hi], u[2][at.lo:at.hi]
	copy(sizes[0][at.lo:], density)
	subdomain.GeometricMeans(sizes[1][at.lo:at.hi], density, energy)
	copy(sizes[2][at.lo:], energy)
}

// widestScale is the magnitude itself, so that a shock near a vacuum counts.
func (*gasScheme) widestScale() float64 { return 1 }

// outlet returns the first face's or the last's, facing what is beyond it.
func (g *gasScheme) outlet(face int, beyond []float64) *euler.Outlet {
	o := &g.outlets[min(face, 1)]
	o.Right = face > 0
	var outside euler.State
	g.ideal.Set(&outside, beyond[0], beyond[1], beyond[2])
	o.Beyond = outside.Primitive
	return o
}

func (g *gasScheme) leave(f *faces, face int, beyond []float64) {
	inner, outer := f.sides(face)
	o := g.outlet(face, beyond)
	o.Meet(g.ideal, g.state(inner, face).Primitive, 1)
	q := g.ideal.Conserved(o.Face)
	outer.set(face, q[:])
}

func (g *gasScheme) settle(_ *faces, face int, beyond []float64) {
	o := g.outlet(face, beyond)
	o.Settle()
	q := g.ideal.Conserved(o.Beyond)
	copy(beyond, q[:])
}
