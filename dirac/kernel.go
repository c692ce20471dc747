package dirac

import (
	"errors"
	"fmt"
	"math"

	"github.com/mollify/mollify/internal/check"
)

// The largest m and k. Up to these, a [Kernel] is within 1e-13 of its peak.
const (
	MaxM = 60
	MaxK = 20
)

// A Kernel is the even polynomial P^{m,k} of least degree on [−1, 1] that has
// unit mass, whose moments 1 to m vanish, and that meets zero at ±1 with k
// derivatives. Make one with [NewKernel].
//
// It is w(ξ) Σ pⱼ(0) pⱼ(ξ) over j ≤ m, where the pⱼ are orthonormal under the
// weight w = (1−ξ²)^(k+1). The Christoffel–Darboux identity shrinks that sum to
// one term, a multiple of p₂ₙ₊₁(ξ)/ξ with n = ⌊m/2⌋, which the three-term
// recurrence gives to full accuracy. Monomial coefficients would cancel.
type Kernel struct {
	m, k  int
	scale float64
	// The monic polynomials obey qⱼ₊₁ = ξ qⱼ − beta[j−1] qⱼ₋₁.
	beta []float64
}

// NewKernel returns P^{m,k}, for 1 ≤ m ≤ [MaxM] and 0 ≤ k ≤ [MaxK].
// An even m gives the same kernel as m+1.
func NewKernel(m, k int) (*Kernel, error) {
	if err := errors.Join(check.Range("m", m, 1, MaxM), check.Range("k", k, 0, MaxK)); err != nil {
		return nil, err
	}
	p := &Kernel{m: m, k: k, scale: 0.5}
	for i := 1; i <= k+1; i++ {
		p.scale *= float64(2*i+1) / float64(2*i) // builds 1/∫w
	}
	for j := 1; j <= m/2*2; j++ {
		beta := float64(j*(j+2*k+2)) / float64((2*j+2*k+3)*(2*j+2*k+1))
		p.beta = append(p.beta, beta)
		if j%2 == 0 {
			p.scale /= -beta // builds q₂ₙ(0)/‖q₂ₙ‖²
		}
	}
	return p, nil
}

// M returns the number of vanishing moments asked for.
func (p *Kernel) M() int { return p.m }

// K returns the number of continuous derivatives.
func (p *Kernel) K() int { return p.k }

// String returns a name such as "P(m=7, k=4)".
func (p *Kernel) String() string { return fmt.Sprintf("P(m=%d, k=%d)", p.m, p.k) }

// At returns P^{m,k}(xi) on [−1, 1], zero outside, and NaN for NaN.
func (p *Kernel) At(xi float64) float64 {
	if math.Abs(xi) >= 1 {
		return 0
	}
	// even is q₂ⱼ and odd is q₂ⱼ₊₁/ξ, so nothing is divided by ξ.
	even, odd, square := 1.0, 1.0, xi*xi
	for j := 1; j < len(p.beta); j += 2 {
		even = square*odd - p.beta[j-1]*even
		odd = even - p.beta[j]*odd
	}
	weight, factor := p.scale, (1-xi)*(1+xi)
	for range p.k + 1 {
		weight *= factor
	}
	return weight * odd
}

// Pieces implements [Shape]: one polynomial, of degree 2(⌊m/2⌋ + k + 1).
func (p *Kernel) Pieces() (breaks []float64, degree int) {
	if p.m == 0 {
		return nil, 0 // not from NewKernel, so no valid shape
	}
	return []float64{-1, 1}, len(p.beta) + 2*p.k + 2
}

// Derivative returns the derivative of the given order at xi. At ±1 it is the
// limit from inside. It is NaN for a negative order.
func (p *Kernel) Derivative(order int, xi float64) float64 {
	if order < 0 || math.IsNaN(xi) {
		return math.NaN()
	}
	if _, degree := p.Pieces(); math.Abs(xi) > 1 || order > degree {
		return 0
	}
	// The recurrence of At, run on Taylor coefficients about xi.
	even, odd := make([]float64, order+3), make([]float64, order+3)
	even[2], odd[2] = 1, 1 // two leading zeros spare the index tests
	for j := 1; j < len(p.beta); j += 2 {
		for i := order + 2; i >= 2; i-- {
			even[i] = xi*xi*odd[i] + 2*xi*odd[i-1] + odd[i-2] - p.beta[j-1]*even[i]
			odd[i] = even[i] - p.beta[j]*odd[i]
		}
	}
	for range p.k + 1 {
		for i := order + 2; i >= 2; i-- {
			odd[i] = (1-xi)*(1+xi)*odd[i] - 2*xi*odd[i-1] - odd[i-2]
		}
	}
	return p.scale * odd[order+2] * math.Gamma(float64(order+1))
}
