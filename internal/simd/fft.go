package simd

import "math"

// An FFT multiplies real polynomials modulo x²ⁿ + 1, by way of their values at n of
// its roots. The other n are the conjugates of these. It owns scratch space, so it
// serves one goroutine.
//
// A remainder modulo xᵖˢ − rᵖ is a block of p runs of s coefficients. It splits into
// the p remainders modulo xˢ − r·exp(2πik/p): multiply run q by rᑫ, and take Fourier
// sums across the runs. Splitting down to degree 0 gives the values. They stay in the
// order in which they arise, since a product does not need them sorted.
//
// The first split has real data and so may have any small radix p. That lets n lie
// close above any length. It counts the runs from the middle one, which halves its
// multiplications and shifts the polynomial by a power of x. The last split is fused
// with the product and its own inverse.
//
// With ω = exp(iπ/2n), a block of length L is named by an odd e: its modulus is xᴸ − ωᵉᴸ.
type FFT struct {
	n      int
	path   *path
	powers []complex128 // of ω, in the first quadrant
	// The first level, the passes between, and the core.
	levels []level
	re, im []float64
	// top holds what xⁿ adds to each block of the first level.
	top []complex128
}

// A level splits every block into radix blocks of stride coefficients. Its roots are
// r, r², …, r^(radix−1) for each block that it splits, and its cosines are a vector of
// cos(πt/(2·radix)) for each t from 0 to radix.
type level struct {
	pass
	radix        int
	blocks       []int // the names of the blocks that it makes
	split, merge passFunc
}

// shift is where the middle run of a block starts.
func (l *level) shift() int { return l.radix / 2 * l.stride }

// NewFFT returns the quickest FFT with n ≥ size.
func NewFFT(size int) *FFT { return newFFT(quickestPlan(size)) }

// newFFT lays out the levels of a plan. Their map is zero until [FFT.Prepare] sets it.
func newFFT(p plan) *FFT {
	n := p.size()
	// The gap keeps re[j] and im[j] in different cache sets.
	const gap = 8
	work := Aligned(2*n + gap)
	f := &FFT{n: n, path: p.path, powers: quadrant(n), re: work[:n+1], im: work[n+gap:]}
	f.addFirstLevel(p.first)
	for _, radix := range p.passes {
		l := f.addLevel(radix, 1)
		l.split = p.path.split[radix]
		l.merge = p.path.merge[radix]
	}
	if p.path.width > 1 {
		l := f.addLevel(p.path.width, 1)
		l.split = p.path.splitSquares
		l.merge = p.path.mergeSquares
	}
	core := f.addLevel(p.path.coreRadix, p.path.width)
	core.factors = Aligned(4 * n)
	return f
}

// quadrant returns exp(iπt/2n) for t from 0 to n.
func quadrant(n int) []complex128 {
	powers := make([]complex128, n+1)
	for t := range n/2 + 1 {
		sin, cos := math.Sincos(math.Pi * float64(t) / float64(2*n))
		powers[n-t] = complex(sin, cos)
		powers[t] = complex(cos, sin)
	}
	return powers
}

// power returns ω to the product of two exponents, neither of them negative.
func (f *FFT) power(a, b int) complex128 {
	t, n := uint64(a)*uint64(b), uint64(f.n)
	return powersOfI[t/n%4] * f.powers[t%n]
}

// powersOfI are those of ωⁿ.
var powersOfI = [4]complex128{1, 1i, -1, -1i}

// newLevel returns a level that lacks its roots and blocks.
func (f *FFT) newLevel(radix, stride int) level {
	w := f.path.width
	cosines := Aligned((radix + 1) * w)
	for i := range cosines {
		cosines[i] = real(f.powers[i/w*(f.n/radix)])
	}
	return level{
		pass:   pass{re: f.re[:f.n], im: f.im, cosines: cosines, stride: stride},
		radix:  radix,
		blocks: make([]int, 0, f.n/stride),
	}
}

// addFirstLevel splits x²ⁿ + 1. Block k has the root r = exp(iπ(k+1)/(2·radix)) if k is
// even, and the next block has −r. The level's roots are r and r² of each block that it
// makes, and its factors scale the result.
func (f *FFT) addFirstLevel(radix int) {
	l := f.newLevel(radix, f.n/radix)
	l.split = f.path.enter[radix]
	l.merge = f.path.leave[radix]
	for k := range radix {
		e := k + 1
		if k%2 == 1 {
			e = k + 2*radix
		}
		l.blocks = append(l.blocks, e)
		r, square := f.power(e, l.stride), f.power(e, 2*l.stride)
		l.roots = append(l.roots, real(r), imag(r), real(square), imag(square))
		f.top = append(f.top, f.power(e, f.n-l.shift()))
	}
	l.factors = Aligned(f.n)
	f.levels = append(f.levels, l)
}

// addLevel splits the blocks of the level before. It lays the roots of that many
// blocks side by side, as a vector of real parts and a vector of imaginary parts.
func (f *FFT) addLevel(radix, lanes int) *level {
	before := f.levels[len(f.levels)-1]
	l := f.newLevel(radix, before.stride/radix)
	l.roots = Aligned(2 * (radix - 1) * len(before.blocks))
	for block, e := range before.blocks {
		for k := range radix {
			l.blocks = append(l.blocks, e+k*4*f.n/before.stride)
		}
		group, lane := block/lanes, block%lanes
		for q := 1; q < radix; q++ {
			r := f.power(e, q*l.stride)
			at := (group*(radix-1)+q-1)*2*lanes + lane
			l.roots[at] = real(r)
			l.roots[at+lanes] = imag(r)
		}
	}
	f.levels = append(f.levels, l)
	return &f.levels[len(f.levels)-1]
}

// remainders takes a polynomial of 2n coefficients through the levels before the core,
// as its lower half plus xⁿ times its upper half.
func (f *FFT) remainders(coefficients []float64) []complex128 {
	last := len(f.levels) - 1
	w, rows := f.path.width, f.path.coreRadix
	z := make([]complex128, f.n)
	for _, lowest := range []int{0, f.n} {
		copy(f.re, coefficients[lowest:lowest+f.n])
		for i := range last {
			l := &f.levels[i]
			l.split(&l.pass)
		}
		for block, e := range f.levels[last-1].blocks {
			group, lane := block/w, block%w
			power := f.power(e, lowest)
			for q := range rows {
				at := (group*rows+q)*w + lane
				z[block*rows+q] += power * complex(f.re[at], f.im[at])
			}
		}
	}
	return z
}

// Len returns n.
func (f *FFT) Len() int { return f.n }

// Data returns the n+1 coefficients on which [FFT.Multiply] works.
func (f *FFT) Data() []float64 { return f.re }

// Prepare sets the map for [FFT.Multiply]: z(x) ↦ a(x) z(x) + b(x) z(1/x), and then
// coefficient j times scale[j], which is zero if absent. a and b have 2n coefficients.
// At each root the map is a real 2×2 matrix. It overwrites [FFT.Data].
func (f *FFT) Prepare(a, b, scale []float64) {
	first, core := &f.levels[0], &f.levels[len(f.levels)-1]
	clear(first.factors)
	copy(first.factors, scale)

	aBlocks, bBlocks := f.remainders(a), f.remainders(b)
	w, rows := f.path.width, core.radix
	for leaf, e := range core.blocks {
		block, row := leaf/rows, leaf%rows
		var aValue, bValue complex128
		for q := range rows {
			power := f.power(e, q)
			aValue += power * aBlocks[block*rows+q]
			bValue += power * bBlocks[block*rows+q]
		}
		// The first level shifts a and b as it does z. So a must lose its shift, and b
		// needs a second one, since that of z(1/x) goes the other way.
		unshift := f.power(e, first.shift())
		aValue *= unshift
		bValue = turnBack(bValue, unshift)
		sum, diff := aValue+bValue, aValue-bValue
		// az + b·conj(z) = (a+b) Re z + i(a−b) Im z.
		matrix := [4]float64{real(sum), -imag(diff), imag(sum), real(diff)}
		group, lane := block/w, block%w
		for entry, v := range matrix {
			core.factors[((group*rows+row)*4+entry)*w+lane] = v / float64(f.n)
		}
	}
}

// Multiply applies the map from [FFT.Prepare] to the polynomial of degree n in
// [FFT.Data], and leaves the first n coefficients of the result there.
func (f *FFT) Multiply() {
	last := len(f.levels) - 1
	first, core := &f.levels[0], &f.levels[last]
	first.split(&first.pass)
	if top := f.re[f.n]; top != 0 {
		for block, power := range f.top {
			f.re[block*first.stride] += top * real(power)
			f.im[block*first.stride] += top * imag(power)
		}
	}
	for i := 1; i < last; i++ {
		l := &f.levels[i]
		l.split(&l.pass)
	}
	f.path.core(&core.pass)
	for i := last - 1; i >= 0; i-- {
		l := &f.levels[i]
		l.merge(&l.pass)
	}
}
