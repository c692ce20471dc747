package weno

import "github.com/mollify/mollify/internal/euler"

// Sides sets the values on both sides of the faces lo ≤ j < hi. Face j lies in the
// middle of cells[j:j+6].
func Sides(left, right, cells []float64, lo, hi int) {
	for j := lo; j < hi; j++ {
		c := (*Row)(cells[j:])
		left[j] = Z(c[0], c[1], c[2], c[3], c[4])
		right[j] = Z(c[5], c[4], c[3], c[2], c[1])
	}
}

// GasSides is [Sides] for the gas. It reports whether all that it set is [euler.Positive].
func GasSides(gas euler.Gas, left, right, cells *euler.Rows, lo, hi int) (positive bool) {
	positive = true
	for j := lo; j < hi; j++ {
		l, r := EulerSides(gas, Row(cells[0][j:]), Row(cells[1][j:]), Row(cells[2][j:]))
		euler.Put(left, j, l)
		euler.Put(right, j, r)
		positive = positive && euler.Positive(l) && euler.Positive(r)
	}
	return positive
}

// GasFluxes sets the flux through every face of flux. Face j lies in the middle of the
// six cells that start at first+j.
func GasFluxes(gas euler.Gas, flux *euler.Rows, cells *euler.States, first int) {
	var stencil Stencil
	for j := range flux[0] {
		for i := range stencil {
			stencil[i] = cells.At(first + j + i)
		}
		euler.Put(flux, j, EulerFlux(gas, &stencil))
	}
}
