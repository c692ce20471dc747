package psic

import "math"

// A quintic holds the coefficients of 1, f, …, f⁵, where f runs from 0 to 1
// between two cell centres.
type quintic [6]float64

// at pairs the terms, so that fewer operations wait for one another.
func (q *quintic) at(f float64) float64 {
	square := f * f
	return (q[0] + q[1]*f) + ((q[2]+q[3]*f)+(q[4]+q[5]*f)*square)*square
}

// An interpolant is one quantity between every pair of cell centres.
type interpolant struct {
	differences [6][]float64 // of each order, from each cell forwards; order 0 is the values
}

func newInterpolant(cells int) *interpolant {
	p := new(interpolant)
	for order := range p.differences {
		p.differences[order] = make([]float64, cells-order)
	}
	return p
}

// update takes the differences of the values in differences[0].
func (p *interpolant) update() {
	for order := 1; order < len(p.differences); order++ {
		below := p.differences[order-1]
		for j := range p.differences[order] {
			p.differences[order][j] = (below[j+1] - below[j]) / float64(order)
		}
	}
}

// fit sets q to the essentially non-oscillatory polynomial from cell j to j+1. Its
// stencil grows one cell at a time, to the smoother side, so it never crosses a
// shock that it can avoid. A side that centres it again is favoured by a factor
// of two, so that on smooth data it stays put.
func (p *interpolant) fit(q *quintic, j int) {
	*q = quintic{p.differences[0][j], p.differences[1][j]}
	basis, first, newest := quintic{0, 1}, j, j+1
	for order := 2; order < len(q); order++ {
		for i := order; i > 0; i-- { // multiply by f − newest
			basis[i] = basis[i-1] - float64(newest-j)*basis[i]
		}
		left, right := math.Abs(p.differences[order][first-1]), math.Abs(p.differences[order][first])
		if lean := 2*(j-first) - (order - 2); lean < 0 {
			right *= 2
		} else if lean > 0 {
			left *= 2
		}
		if newest = first + order; left < right {
			first--
			newest = first
		}
		for i := 1; i <= order; i++ {
			q[i] += p.differences[order][first] * basis[i]
		}
	}
}
