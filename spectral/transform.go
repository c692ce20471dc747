package spectral

import (
	"math"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
)

// Coefficients returns the aₖ for which Σ aₖ Tₖ(y) takes the values u at the
// nodes, where y is x mapped to [−1, 1].
func (g *Grid) Coefficients(u []float64) ([]float64, error) {
	if err := g.fits("u", u); err != nil {
		return nil, err
	}
	a := g.cosineSums(u)
	for k := range a {
		// The nodes run from y = −1, and Tₖ(−y) = (−1)ᵏ Tₖ(y).
		a[k] *= alternate(k) * g.endWeight(k) / float64(g.n)
	}
	return a, nil
}

// Values is the inverse of [Grid.Coefficients].
func (g *Grid) Values(a []float64) ([]float64, error) {
	if err := g.fits("a", a); err != nil {
		return nil, err
	}
	scaled := make([]float64, len(a))
	for k := range a {
		scaled[k] = a[k] * alternate(k) / (2 * g.endWeight(k))
	}
	return g.cosineSums(scaled), nil
}

// cosineSums returns 2 Σ″ uⱼ cos(jkπ/N) for 0 ≤ k ≤ N, the type-I DCT.
func (g *Grid) cosineSums(u []float64) []float64 {
	// gonum's cost grows with each prime factor of N, to N² for a prime.
	if hasLargeFactor(g.n) {
		return g.preciseSums(u)
	}
	return fourier.NewDCT(g.n+1).Transform(nil, u)
}

// hasLargeFactor reports whether n ≥ 1 has a prime factor above 50.
func hasLargeFactor(n int) bool {
	for p := 2; p < 50; p++ {
		for n%p == 0 {
			n /= p
		}
	}
	return n > 1
}

// preciseSums is cosineSums to a few units of rounding, whatever the factors of N.
func (g *Grid) preciseSums(u []float64) []float64 {
	const mostDirect = 600 // beyond this degree the chirp transform is quicker
	if g.n > mostDirect {
		return chirpSums(u)
	}
	return g.directSums(u)
}

// directSums is cosineSums term by term. Sums k and N−k have the same terms, but for
// the sign of those with an odd j.
func (g *Grid) directSums(u []float64) []float64 {
	n := g.n
	cosines := make([]float64, 2*n) // of tπ/N, through one period
	for t := range n + 1 {
		cosines[t] = g.sine(n - 2*t)
	}
	for t := n + 1; t < 2*n; t++ {
		cosines[t] = cosines[2*n-t]
	}
	sums := make([]float64, n+1)
	for k := range n/2 + 1 {
		// Going down from j = N adds the small terms of a decaying series first.
		t := k % 2 * n // jk modulo 2N
		// One sum has the terms whose j is of the present parity, and one the rest.
		these, those := u[n]/2*cosines[t], 0.0
		for j := n - 1; j > 0; j-- {
			t -= k
			if t < 0 {
				t += 2 * n
			}
			these, those = those+u[j]*cosines[t], these
		}
		even, odd := those+u[0]/2, these
		sums[k] = 2 * (even + odd)
		sums[n-k] = 2 * (even - odd)
	}
	return sums
}

// chirpSums is cosineSums by Bluestein's identity 2jk = j² + k² − (k−j)²,
// which turns the sums into a convolution that can be padded to a power of two.
// With the chirp cⱼ = exp(iπj²/2N), sum k is 2 Re cₖ Σ″ (cⱼuⱼ) conj(cₖ₋ⱼ).
func chirpSums(u []float64) []float64 {
	n := len(u) - 1
	size := 1 << bits.Len(uint(2*n))
	chirp := make([]complex128, n+1)
	signal := make([]complex128, size)
	kernel := make([]complex128, size)
	for j := range chirp {
		// Reducing j² first keeps the angle small, and so accurate.
		turn := int64(j) * int64(j) % int64(4*n)
		chirp[j] = cmplx.Rect(1, math.Pi*float64(turn)/float64(2*n))
		signal[j] = chirp[j] * complex(u[j], 0)
		kernel[j] = cmplx.Conj(chirp[j])
		kernel[(size-j)%size] = kernel[j]
	}
	signal[0] /= 2
	signal[n] /= 2
	fft := fourier.NewCmplxFFT(size)
	fft.Coefficients(signal, signal)
	fft.Coefficients(kernel, kernel)
	for j := range signal {
		signal[j] *= kernel[j]
	}
	fft.Sequence(signal, signal)
	sums := make([]float64, n+1)
	for k := range sums {
		sums[k] = 2 * real(chirp[k]*signal[k]) / float64(size)
	}
	return sums
}
