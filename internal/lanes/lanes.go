// Package lanes applies the Chebyshev derivative and modal filters to several
// solves at once, one in each lane of a vector.
package lanes

import (
	"math"
	"slices"

	"github.com/mollify/mollify/internal/simd"
	"github.com/mollify/mollify/internal/toeplitz"
)

// Width returns how many rows are transformed at once.
func Width() int { return simd.Width() }

// Supports reports whether there are operators of degree n.
func Supports(n int) bool { return n >= 16 && n%2 == 0 }

// Worthwhile reports whether that many rows of degree n go faster here than one
// by one through package toeplitz.
func Worthwhile(n, rows int) bool { return Supports(n) && rows > 1 }

// A Derivative differentiates rows of values at the nodes. It serves one goroutine.
type Derivative struct{ op *toeplitz.Operator }

// NewDerivative returns d/dx at the nodes xⱼ = middle − half·cos(jπ/n).
func NewDerivative(n int, half float64) *Derivative {
	sine := func(j int) float64 { return math.Sin(math.Pi * float64(min(j, 2*n-j)) / float64(2*n)) }
	sign := func(j int) float64 { return float64(1 - 2*(j&1)) }
	scale := make([]float64, n+1)
	for i := 1; i < n; i++ {
		scale[i] = 1 / (half * sine(2*i))
	}
	op := toeplitz.New(func(d int) float64 {
		if d%(2*n) == 0 {
			return 0
		}
		return sign(d) / 2 / math.Tan(math.Pi*float64((d+n)%(2*n)-n)/float64(2*n))
	}, scale)
	op.First[0] = 0
	for j := 1; j <= n; j++ {
		op.First[j] = -sign(j) / (half * sine(j) * sine(j))
		if j == n {
			op.First[j] /= 2
		}
		op.First[0] -= op.First[j]
	}
	for j, v := range op.First {
		op.Last[n-j] = -v
	}
	return &Derivative{op}
}

// Apply sets each y[i] to the derivative of u[i]. They may be the same slice.
func (d *Derivative) Apply(y, u [][]float64) {
	for i := range u {
		d.op.Apply(y[i], u[i])
	}
}

// A Filter multiplies the Chebyshev modes of each row by that row's factors.
type Filter struct{ ops []*toeplitz.Operator }

// NewFilter returns a filter for that many rows, with every factor 1.
func NewFilter(n, rows int) *Filter { return &Filter{make([]*toeplitz.Operator, rows)} }

// Set gives a row the n+1 factors sigma.
func (f *Filter) Set(row int, sigma []float64) {
	n := len(sigma) - 1
	kernel := make([]float64, n+1)
	for d := range kernel {
		for k := range 2 * n {
			kernel[d] += (sigma[min(k, 2*n-k)] - 1) * math.Cos(math.Pi*float64(k*d%(2*n))/float64(n))
		}
	}
	kernel[0] += float64(2 * n)
	at := func(d int) float64 { return kernel[min(max(d, -d), 2*n-max(d, -d))] }
	f.ops[row] = toeplitz.New(at, slices.Repeat([]float64{0.5 / float64(n)}, n+1))
}

// Apply filters each u[i] in place, with the factors of row i.
func (f *Filter) Apply(u [][]float64) {
	for i := range u {
		if f.ops[i] != nil {
			f.ops[i].Apply(u[i], u[i])
		}
	}
}
