package pic

import (
	"math"

	"github.com/mollify/mollify/internal/simd"
)

// A quintic holds the coefficients of 1, f, …, f⁵, where f runs from 0 to 1 along a slot.
type quintic = [degree + 1]float64

const degree = 5

// Margin is how many cells beyond a slot's own two its stencil may take, on each side.
const Margin = degree - 1

// An Interpolant is one quantity along some slots, by essentially non-oscillatory
// polynomials of sixth order.
type Interpolant struct {
	differences [degree + 1][]float64 // of each order, from each cell forwards; order 0 is the values
	pieces      []quintic             // by slot
	// fitted marks the pieces that are up to date. With vectors, Load fits them all. A
	// plain fit is slow, and waits until a particle needs it.
	fitted []bool
}

// NewInterpolant returns an interpolant that is yet to be loaded.
func NewInterpolant(slots int) *Interpolant {
	p := &Interpolant{pieces: make([]quintic, slots), fitted: make([]bool, slots)}
	cells := slots + 1 + 2*Margin
	for order := 1; order <= degree; order++ {
		p.differences[order] = make([]float64, cells-order)
	}
	for j := range whole(slots) {
		p.fitted[j] = true
	}
	return p
}

// Load takes the finite values at the cell centres, which must stay as they are until
// the last Sample. Slot j starts at values[j+Margin].
func (p *Interpolant) Load(values []float64) {
	p.differences[0] = values[:len(p.differences[1])+1]
	for order := 1; order <= degree; order++ {
		difference(p.differences[order], p.differences[order-1])
	}
	if !vectors {
		clear(p.fitted)
		return
	}
	done := whole(len(p.pieces))
	fitAVX2(p.pieces[:done], &p.differences)
	for j := done; j < len(p.pieces); j++ {
		p.fit(j)
	}
}

// difference sets dst[j] to values[j+1] − values[j].
func difference(dst, values []float64) {
	left, right := values[:len(dst)], values[1:][:len(dst)]
	if vectors {
		simd.Combine(dst, 1, right, -1, left, 0, left)
		return
	}
	for j := range dst {
		dst[j] = right[j] - left[j]
	}
}

// inverseFactorials turn differences of each order into divided differences.
var inverseFactorials = [degree + 1]float64{1, 1, 1. / 2, 1. / 6, 1. / 24, 1. / 120}

// fit sets a slot's polynomial. Its stencil grows one cell at a time, to the smoother
// side, so it never crosses a shock that it can avoid. With rₖ the cells in the order of
// their joining, counted from the slot's start, and cₖ the divided difference over r₀ to
// rₖ, Newton's form is
//
//	c₀ + (f − r₀)(c₁ + (f − r₁)(c₂ + …)),   r₀ = 0,   r₁ = 1.
func (p *Interpolant) fit(slot int) {
	j := slot + Margin
	c := quintic{p.differences[0][j], p.differences[1][j]}
	roots := quintic{0, 1}
	back := 0 // how many cells the stencil has taken on the left
	for order := 2; order <= degree; order++ {
		differences := p.differences[order]
		ahead := order - 2 - back
		if growsLeft(differences[j-back-1], differences[j-back], back-ahead) {
			back++
			roots[order] = float64(-back)
		} else {
			roots[order] = float64(ahead + 2)
		}
		c[order] = differences[j-back] * inverseFactorials[order]
	}
	// Multiply out the brackets, from the innermost.
	for k := degree - 1; k > 0; k-- {
		for i := k; i < degree; i++ {
			c[i] -= roots[k] * c[i+1]
		}
	}
	p.pieces[slot] = c
	p.fitted[slot] = true
}

// growsLeft chooses between two stencils by the size of their differences.
// The lean is how many more cells the old stencil has on the left than on the right.
// A side that centres it again is favoured by a factor of two, so that on smooth
// data the stencil stays put.
func growsLeft(left, right float64, lean int) bool {
	switch {
	case lean < 0:
		right *= 2
	case lean > 0:
		left *= 2
	}
	return math.Abs(left) < math.Abs(right)
}

// Sample sets dst to the values at the first len(dst) particles of a batch, whose slots
// must be the interpolant's. It pairs the terms (Estrin's scheme), so that fewer
// operations wait for one another.
func (p *Interpolant) Sample(dst []float64, b *Batch) {
	slots, fractions := b.Slot[:len(dst)], b.Fraction[:len(dst)]
	done := whole(len(dst))
	if done > 0 {
		sampleAVX2(dst[:done], slots, fractions, p.pieces)
	}
	for i := done; i < len(dst); i++ {
		slot, f := int(slots[i]), fractions[i]
		if !p.fitted[slot] {
			p.fit(slot)
		}
		q := &p.pieces[slot]
		square := f * f
		low := q[0] + q[1]*f
		middle := q[2] + q[3]*f
		high := q[4] + q[5]*f
		dst[i] = low + (middle+high*square)*square
	}
}
