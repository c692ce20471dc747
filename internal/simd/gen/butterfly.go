package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"
)

// A pair is a vector of complex numbers.
type pair struct{ re, im vector }

// A rootLoader fetches the q-th power of a block's root, for q ≥ 1.
type rootLoader func(q int) pair

// A circle emits the butterflies of one radix. It counts angles in steps of
// π/(2·radix), and has a table of the cosines of the first quadrant.
type circle struct {
	isa
	radix   int
	cosines reg.Register
}

// split returns Σ rᑫ z[q] exp(2πi·kq/radix) for each k.
func (c circle) split(z []pair, root rootLoader) []pair {
	for q := 1; q < len(z); q++ {
		r, in := root(q), z[q]
		z[q] = pair{c.apply(VMULPD, r.re, in.re), c.apply(VMULPD, r.re, in.im)}
		VFNMADD231PD(r.im, in.im, z[q].re)
		VFMADD231PD(r.im, in.re, z[q].im)
	}
	return c.fourierSums(z)
}

// merge undoes split, but for a factor radix.
func (c circle) merge(z []pair, root rootLoader) []pair {
	sums := c.fourierSums(z)
	out := []pair{sums[0]}
	for q := 1; q < len(z); q++ {
		r, in := root(q), sums[len(z)-q]
		turned := pair{c.apply(VMULPD, r.re, in.re), c.apply(VMULPD, r.re, in.im)}
		VFMADD231PD(r.im, in.im, turned.re)
		VFNMADD231PD(r.im, in.re, turned.im)
		out = append(out, turned)
	}
	return out
}

// fourierSums returns Σ z[q] exp(2πi·kq/n) for each k, where n = len(z) divides the radix.
func (c circle) fourierSums(z []pair) []pair {
	n := len(z)
	if n == 1 {
		return z
	}
	if n%2 == 1 {
		return c.oddFourierSums(z)
	}
	var halves [2][]pair
	for q := range z {
		halves[q%2] = append(halves[q%2], z[q])
	}
	even, odd := c.fourierSums(halves[0]), c.fourierSums(halves[1])
	out := make([]pair, n)
	for k := range n / 2 {
		out[k], out[k+n/2] = c.turnAndAdd(even[k], odd[k], 4*c.radix*k/n)
	}
	return out
}

// oddFourierSums is fourierSums for an odd n. Terms q and n−q have one cosine and
// opposite sines, and so do sums k and n−k.
func (c circle) oddFourierSums(z []pair) []pair {
	n := len(z)
	sums, differences := make([]pair, n/2+1), make([]pair, n/2+1)
	sums[0] = z[0]
	for q := 1; q <= n/2; q++ {
		sums[q], differences[q] = c.turnAndAdd(z[q], z[n-q], 0)
	}
	// weigh returns Σ terms[q] cos(2π·kq/n − lag).
	weigh := func(terms []pair, k, lag int) (sum pair) {
		for q, term := range terms {
			sum.re = c.addCosine(sum.re, term.re, 4*k*q-lag)
			sum.im = c.addCosine(sum.im, term.im, 4*k*q-lag)
		}
		return sum
	}
	out := make([]pair, n)
	for k := n / 2; k >= 0; k-- {
		out[k] = weigh(sums, k, 0)
	}
	for k := 1; k <= n/2; k++ {
		sines := weigh(differences, k, c.radix)
		out[k], out[n-k] = c.turnAndAdd(out[k], sines, c.radix)
	}
	return out
}

// turnAndAdd returns a ± b·exp(i·angle), for a multiple of 45° below 180°.
func (c circle) turnAndAdd(a, b pair, angle int) (sum, difference pair) {
	addSubtract := func(x, y vector) (vector, vector) { return c.plus(x, y), c.minus(x, y) }
	if angle%c.radix != 0 {
		// exp(iπ/4) = √½ (1 + i), and the factor ±√½ goes into the sums.
		b = pair{c.minus(b.re, b.im), c.plus(b.re, b.im)}
		addSubtract = func(x, y vector) (vector, vector) {
			return c.addCosine(c.clone(x), y, c.radix/2), c.addCosine(x, y, 3*c.radix/2)
		}
	}
	if angle < c.radix {
		sum.re, difference.re = addSubtract(a.re, b.re)
		sum.im, difference.im = addSubtract(a.im, b.im)
	} else {
		// i·b = −Im b + i Re b.
		difference.re, sum.re = addSubtract(a.re, b.im)
		sum.im, difference.im = addSubtract(a.im, b.re)
	}
	return sum, difference
}

// addCosine returns sum + x·cos(angle), and may overwrite sum. Nil stands for zero.
func (c circle) addCosine(sum, x vector, angle int) vector {
	// Reflect the angle into the first quadrant.
	quarter := c.radix
	angle = max(angle, -angle) % (4 * quarter)
	angle = min(angle, 4*quarter-angle)
	negative := angle > quarter
	angle = min(angle, 2*quarter-angle)
	cosine := c.at(c.cosines, angle)

	switch {
	case angle == quarter:
		return sum
	case angle == 0 && negative:
		return c.minus(sum, x)
	case angle == 0 && sum == nil:
		return c.clone(x)
	case angle == 0:
		return c.plus(sum, x)
	case sum == nil && !negative:
		return c.apply(VMULPD, x, cosine)
	case sum == nil:
		sum = c.zero()
	}
	if negative {
		VFNMADD231PD(cosine, x, sum)
	} else {
		VFMADD231PD(cosine, x, sum)
	}
	return sum
}

func (c circle) clone(x vector) vector {
	r := c.register()
	VMOVAPD(x, r)
	return r
}

// plus returns a + b. Nil stands for zero.
func (c circle) plus(a, b vector) vector {
	switch {
	case a == nil && b == nil:
		return c.zero()
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return c.apply(VADDPD, a, b)
}

// minus returns a − b. Nil stands for zero.
func (c circle) minus(a, b vector) vector {
	if b == nil {
		return c.plus(a, nil)
	}
	return c.apply(VSUBPD, c.plus(a, nil), b)
}
