// Package weno holds the fifth-order WENO-Z scheme of Borges, Carmona, Costa and
// Don, on rows of equal cells.
//
// Each loop has a vector form and a plain Go twin. On either path, a face's result
// depends on its six cells alone, and not on its place in the run or the run's length.
// What a function writes must not share memory with what it reads.
package weno

import (
	"math"

	"github.com/mollify/mollify/internal/simd"
)

//go:generate go run -C ../simd/gen . -family weno -out ../../weno/weno_amd64.s -stubs ../../weno/weno_amd64.go -pkg weno

// Reach is how many cells on each side of a face its values depend on.
const Reach = 3

// stencil is the number of cells around a face, which lies between cells 2 and 3.
const stencil = 2 * Reach

// jumps holds the changes from each cell of a stencil to the next.
type jumps = [stencil - 1]float64

// width is the most faces that a loop takes at once. At 1, the plain twins run.
var width = simd.Width()

// rise takes the four jumps between the means of five cells, and returns the change
// from the middle cell's mean to the value on its far face. It blends the three
// parabolas through three cells each, with the weights
//
//	wₖ = cₖ (1 + (τ/βₖ)²),   c = (1, 6, 3),   τ = β₀ − β₂,
//
// where βₖ is the roughness of parabola k. On smooth data τ ≪ βₖ, and the weights c
// give fifth order. A parabola that crosses a jump gets next to no weight.
func rise(d0, d1, d2, d3 float64) float64 {
	// Three quarters of Jiang and Shu's β, with the square completed.
	restBefore, restAfter := 39./64*d1*d1, 39./64*d2*d2
	beta0 := square(d0-11./8*d1) + restBefore
	beta1 := square(d1-5./8*d2) + restAfter
	beta2 := square(d3-11./8*d2) + restAfter

	// Only the ratios of the β count. Brought to the order of 1, their sixth powers
	// are in range whenever the β are, which is for jumps from about 1e-150 to 1e150.
	// The guard against 0/0 then scales with the data too.
	const guard = 1e-30
	scale := roughInverse(beta0 + beta2)
	beta0 = beta0*scale + guard
	beta1 = beta1*scale + guard
	beta2 = beta2*scale + guard

	// These are wₖ/cₖ times (β₀β₁β₂)², so that they need no division.
	tauSquared := square(beta0 - beta2)
	square0, square1, square2 := square(beta0), square(beta1), square(beta2)
	outers := square0 * square2
	w0 := (square2*tauSquared + outers) * square1
	w1 := (square1 + tauSquared) * outers
	w2 := (square0*tauSquared + outers) * square1

	// Each bracket is cₖ times the rise of parabola k.
	blend := w1*(d1+2*d2) + w2*(2*d2-d3/2) + w0*(5./6*d1-1./3*d0)
	return blend / (w0 + 6*w1 + 3*w2)
}

func square(x float64) float64 { return x * x }

// roughInverse returns 1/x to within an eighth, by negating the exponent in its bits.
// It is finite at zero.
func roughInverse(x float64) float64 {
	const twiceTheBias = 2 * 1023 << 52
	return math.Float64frombits(twiceTheBias - math.Float64bits(x))
}

// Sides sets the values on both sides of the faces lo ≤ j < hi, from the cells' means.
// Face j lies in the middle of cells[j:j+6].
func Sides(left, right, cells []float64, lo, hi int) {
	if width == 1 || lo >= hi {
		sidesGo(left, right, cells, lo, hi)
		return
	}
	_, _, _, _ = left[lo], left[hi-1], right[hi-1], cells[hi+stencil-2]
	sidesVector(width, left, right, cells, lo, hi)
}

func sidesGo(left, right, cells []float64, lo, hi int) {
	for j := lo; j < hi; j++ {
		c := (*[stencil]float64)(cells[j:])
		d := jumps{c[1] - c[0], c[2] - c[1], c[3] - c[2], c[4] - c[3], c[5] - c[4]}
		left[j] = c[2] + rise(d[0], d[1], d[2], d[3])
		right[j] = c[3] - rise(d[4], d[3], d[2], d[1])
	}
}
