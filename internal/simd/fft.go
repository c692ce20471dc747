package simd

import (
	"math"
	"math/bits"
)

// An FFT multiplies complex polynomials modulo xⁿ − i, with n a power of two.
//
// A remainder modulo x²ˢ − r² splits into the remainders modulo xˢ − r and
// xˢ + r by s butterflies that share the root r. Splitting down to degree 0
// gives the polynomial's values at the n roots of xⁿ = i. The splits form a
// binary tree, numbered from 1 with the children of h at 2h and 2h+1. The
// values stay in the order of its leaves, since a product does not need them
// sorted.
type FFT struct {
	n         int
	path      *path
	roots     []complex128 // by node of the tree
	passes    []pass
	laneRoots []float64
}

// A pass takes the data through depth levels in one trip through memory.
type pass struct {
	depth, stride int
	roots         []float64
}

// NewFFT returns the smallest FFT that holds size coefficients.
func NewFFT(size int) *FFT {
	w := active.width
	n := max(w*w, 2, 1<<bits.Len(uint(size-1)))
	f := &FFT{n: n, path: active, roots: treeRoots(n)}
	for blocks := 1; blocks < n/w; {
		left := bits.Len(uint(n/w/blocks)) - 1
		deepest := len(f.path.split)
		// The odd levels go first, where the runs are long.
		depth := (left-1)%deepest + 1
		p := pass{depth: depth, stride: n / blocks >> depth}
		for h := blocks; h < 2*blocks; h++ {
			for _, r := range f.subtree(h, depth) {
				p.roots = append(p.roots, real(r), imag(r))
			}
		}
		f.passes = append(f.passes, p)
		blocks <<= depth
	}
	// The core turns w vectors on their side, so that each lane holds a block.
	f.laneRoots = Aligned(2 * (w - 1) * n / w)
	for block := range n / w {
		for j, r := range f.subtree(n/w+block, bits.Len(uint(w))-1) {
			at := (block/w*(w-1)+j)*2*w + block%w
			f.laneRoots[at], f.laneRoots[at+w] = real(r), imag(r)
		}
	}
	return f
}

// treeRoots returns the root r of every split. Angles are kept in units of π,
// where they are exact.
func treeRoots(n int) []complex128 {
	roots := make([]complex128, n)
	angle := make([]float64, 2*n)
	angle[1] = 0.5
	for h := 1; h < n; h++ {
		half := angle[h] / 2
		sin, cos := math.Sincos(math.Pi * half)
		roots[h] = complex(cos, sin)
		angle[2*h], angle[2*h+1] = half, half-math.Copysign(1, half)
	}
	return roots
}

// subtree lists the roots of depth levels from node h down, level by level.
func (f *FFT) subtree(h, depth int) []complex128 {
	var roots []complex128
	for level := range depth {
		roots = append(roots, f.roots[h<<level:(h+1)<<level]...)
	}
	return roots
}

// Len returns n.
func (f *FFT) Len() int { return f.n }

// values replaces the coefficients in p by the values at the leaves.
func (f *FFT) values(p []complex128) {
	for blocks, s := 1, f.n/2; s > 0; blocks, s = 2*blocks, s/2 {
		for b := range blocks {
			for j := 2 * b * s; j < (2*b+1)*s; j++ {
				t := f.roots[blocks+b] * p[j+s]
				p[j], p[j+s] = p[j]+t, p[j]-t
			}
		}
	}
}

// Factors prepares the map z(x) ↦ a(x) z(x) + b(x) z̄(1/x) for [FFT.Multiply].
// At each root that map is a real 2×2 matrix. It overwrites a and b, which hold
// n coefficients each.
func (f *FFT) Factors(a, b []complex128) []float64 {
	f.values(a)
	f.values(b)
	w := f.path.width
	factors := Aligned(4 * f.n)
	for leaf := range f.n {
		sum, diff := a[leaf]+b[leaf], a[leaf]-b[leaf]
		group, lane, row := leaf/(w*w), leaf/w%w, leaf%w
		for e, v := range [4]float64{real(sum), -imag(diff), imag(sum), real(diff)} {
			factors[((group*w+row)*4+e)*w+lane] = v / float64(f.n)
		}
	}
	return factors
}

// Multiply applies the map from [FFT.Factors] to the polynomial whose
// coefficients are re + i·im, in place.
func (f *FFT) Multiply(re, im, factors []float64) {
	re, im, factors = re[:f.n], im[:f.n], factors[:4*f.n]
	for _, p := range f.passes {
		f.path.split[p.depth-1](re, im, p.roots, p.stride)
	}
	f.path.core(re, im, f.laneRoots, factors)
	for i := len(f.passes) - 1; i >= 0; i-- {
		p := &f.passes[i]
		f.path.merge[p.depth-1](re, im, p.roots, p.stride)
	}
}
