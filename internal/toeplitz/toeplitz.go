// Package toeplitz applies convolutions in θ to values on a Chebyshev grid.
//
// With x = −cos θ, a polynomial in x is an even, periodic function of θ, and
// both d/dθ and a modal filter are convolutions. Folded back onto the N+1
// nodes, a convolution is a Toeplitz matrix plus a Hankel matrix. Such a sum
// can be padded to any size, so it costs two FFTs of a convenient size whatever
// the prime factors of N are.
package toeplitz

import "github.com/mollify/mollify/internal/simd"

// An Operator computes, for 0 ≤ i ≤ N,
//
//	y[i] = scale[i] · Σ″ (g(i−j) + g(i+j)) u[j],
//
// where Σ″ runs over 0 ≤ j ≤ N with its first and last terms halved. It owns
// scratch space, so it serves one goroutine.
type Operator struct {
	// First and Last are rows 0 and N. A caller may overwrite them.
	First, Last []float64

	fft *simd.FFT
	// wholeByFFT says that rows 0 and N come from the FFT, like the others.
	wholeByFFT bool
}

// New builds the operator for the N+1 row factors in scale. It calls the kernel g once
// for each d from −N to 2N.
func New(kernel func(d int) float64, scale []float64) *Operator {
	n := len(scale) - 1
	table := make([]float64, 3*n+1)
	for i := range table {
		table[i] = kernel(i - n)
	}
	g := func(d int) float64 { return table[d+n] }
	// Rows 0 and N can stay out of the FFT, so one of size N is enough.
	fft := simd.NewFFT(n)
	toeplitz, hankel := polynomials(g, n, fft.Len())
	fft.Prepare(toeplitz, hankel, scale[:min(n+1, fft.Len())])
	op := &Operator{First: simd.Aligned(n + 1), Last: simd.Aligned(n + 1), fft: fft}
	for j := range n + 1 {
		op.First[j] = scale[0] * (g(-j) + g(j))
		op.Last[j] = scale[n] * (g(n-j) + g(n+j))
	}
	for _, row := range [][]float64{op.First, op.Last} {
		row[0] /= 2
		row[n] /= 2
	}
	return op
}

// polynomials returns the coefficients of the Toeplitz part Σ g(d) xᵈ, for |d| ≤ n,
// and of the Hankel part Σ g(s) xˢ, for 0 ≤ s ≤ 2n, modulo x^(2·size) + 1. Nothing that
// wraps around in a product reaches the powers from 0 to n, which hold the wanted sums.
// If size is n, the outermost terms are left out, and the powers 0 and n are wrong.
func polynomials(g func(d int) float64, n, size int) (toeplitz, hankel []float64) {
	toeplitz = make([]float64, 2*size)
	for d := range min(n+1, size) {
		toeplitz[d] = g(d)
		if d > 0 {
			toeplitz[2*size-d] = -g(-d) // x⁻ᵈ = −x^(2·size−d)
		}
	}
	hankel = make([]float64, 2*size)
	for s := range min(2*n+1, 2*size) {
		hankel[s] = g(s)
	}
	return toeplitz, hankel
}

// Scratch returns room for N+1 values, which every call of Apply overwrites. Apply is
// quickest when y and u are both this slice.
func (op *Operator) Scratch() []float64 {
	nodes := len(op.First)
	return op.fft.Data()[:nodes:nodes]
}

// KeepEnds promises that First and Last stay as [New] made them. That spares Apply its
// two dot products, if the FFT has room for row N.
func (op *Operator) KeepEnds() { op.wholeByFFT = op.fft.Len() >= len(op.First) }

// Apply sets y from u. They may be the same slice.
func (op *Operator) Apply(y, u []float64) {
	n := len(op.First) - 1
	data := op.fft.Data()
	if op.wholeByFFT {
		copy(data, u[:n+1])
		op.convolve(y[:n+1])
		return
	}
	first, last := simd.CopyDots(data, u[:n+1], op.First, op.Last)
	op.convolve(y[:n+1])
	y[0], y[n] = first, last
}

// ApplyToHalfSquare is Apply for u²/2, which it forms on its way.
func (op *Operator) ApplyToHalfSquare(y, u []float64) {
	n := len(op.First) - 1
	first, last := simd.HalfSquareDots(op.fft.Data(), u[:n+1], op.First, op.Last)
	op.convolve(y[:n+1])
	y[0], y[n] = first, last
}

// convolve sets y from the N+1 values in the FFT's data. Its ends are right only if
// the FFT has room for row N.
func (op *Operator) convolve(y []float64) {
	n := len(y) - 1
	data := op.fft.Data()
	clear(data[n+1:])
	data[0] /= 2
	data[n] /= 2
	op.fft.Multiply()
	if &y[0] != &data[0] {
		copy(y, data)
	}
}
