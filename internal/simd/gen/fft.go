package main

import (
	"fmt"
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// transforms emits the loops of a simd.FFT, for the radices that simd.path lists.
func (v isa) transforms() {
	for radix := 1; radix <= v.maxFirst; radix++ {
		v.enter(radix)
		v.leave(radix)
	}
	for radix := 2; radix <= 5; radix++ {
		v.pass("split", radix, circle.split)
		v.pass("merge", radix, circle.merge)
	}
	v.splitSquares()
	v.mergeSquares()
	v.core()
}

// A passFrame addresses the runs of a simd.passFunc.
type passFrame struct {
	circle
	pass   gotypes.Component
	re, im reg.Register
	odd    map[int]reg.Register // multiples of the stride, in bytes
}

// passSignature is that of a simd.passFunc.
const passSignature = "func(p *struct{ re, im, roots, cosines, factors []float64; stride int })"

// sliceStart returns the address at which a slice starts.
func sliceStart(slice gotypes.Component) reg.Register { return Load(slice.Base(), GP64()) }

// sliceEnd returns the address just past a slice that starts at from.
func sliceEnd(slice gotypes.Component, from reg.Register) reg.Register {
	n := Load(slice.Len(), GP64())
	LEAQ(Mem{Base: from, Index: n, Scale: 8}, n)
	return n
}

// beginPass opens a simd.passFunc.
func (v isa) beginPass(name string, radix int) passFrame {
	v.begin(fmt.Sprint(name, radix), passSignature)
	pass := Dereference(Param("p"))
	stride := Load(pass.Field("stride"), GP64())
	SHLQ(U8(3), stride) // from numbers to bytes
	f := passFrame{
		circle: circle{v, radix, sliceStart(pass.Field("cosines"))},
		pass:   pass,
		re:     sliceStart(pass.Field("re")),
		im:     sliceStart(pass.Field("im")),
		odd:    map[int]reg.Register{1: stride},
	}
	for k := 3; k < radix; k += 2 {
		f.odd[k] = GP64()
		IMUL3Q(U8(k), stride, f.odd[k])
	}
	return f
}

// run addresses run k. x86 scales an index by 1, 2, 4 or 8, so the odd multiples of
// the stride reach every run.
func (f passFrame) run(from reg.Register, k int) Mem {
	if k == 0 {
		return Mem{Base: from}
	}
	scale := 1 << bits.TrailingZeros(uint(k)) // k is this power of two times an odd number
	return Mem{Base: from, Index: f.odd[k/scale], Scale: uint8(scale)}
}

// alongRuns repeats body for each vector of a run, and moves the other pointers along.
func (f passFrame) alongRuns(others []reg.Register, body func()) {
	runEnd := GP64()
	LEAQ(f.run(f.re, 1), runEnd)
	while("vectors", f.re, runEnd, func() {
		body()
		advance(f.bytes(), f.re, f.im)
		advance(f.bytes(), others...)
	})
}

// enter follows enterGo. Runs m places above and below the middle one have one cosine
// and opposite sines. The powers of r and of −r differ only in the sign of the odd ones.
func (v isa) enter(radix int) {
	f := v.beginPass("enter", radix)
	middle := radix / 2
	f.alongRuns(nil, func() {
		// terms[0][m] is the sum of two runs, and terms[1][m] the lower less the upper.
		terms := [2][]vector{{v.load(f.run(f.re, middle))}, {nil}}
		for m := 1; m <= middle; m++ {
			below := v.load(f.run(f.re, middle-m))
			var above vector
			if middle+m < radix {
				above = v.load(f.run(f.re, middle+m))
			}
			terms[0] = append(terms[0], f.plus(below, above))
			terms[1] = append(terms[1], f.minus(below, above))
		}
		for k := 0; k < radix; k += 2 {
			for part, to := range []reg.Register{f.re, f.im} {
				var sums [2]vector // over even and odd m
				for m, term := range terms[part] {
					// A quarter turn more makes the cosine a negative sine.
					sums[m%2] = f.addCosine(sums[m%2], term, (k+1)*m+part*radix)
				}
				even, odd := sums[0], sums[1]
				VMOVUPD(f.plus(even, odd), f.run(to, k))
				if k+1 < radix {
					VMOVUPD(f.minus(even, odd), f.run(to, k+1))
				}
			}
		}
	})
	end()
}

// leave follows leaveGo. But for the factors, it is the transpose of enter.
func (v isa) leave(radix int) {
	f := v.beginPass("leave", radix)
	factors := sliceStart(f.pass.Field("factors"))
	middle := radix / 2
	store := func(u vector, q int) {
		VMOVUPD(v.apply(VMULPD, u, f.run(factors, q)), f.run(f.re, q))
	}
	f.alongRuns([]reg.Register{factors}, func() {
		terms := [2][]vector{make([]vector, middle+1), make([]vector, middle+1)}
		for k := 0; k < radix; k += 2 {
			for part, from := range []reg.Register{f.re, f.im} {
				z := v.load(f.run(from, k))
				shares := [2]vector{z, z} // for even and odd m
				if k+1 < radix {
					opposite := v.load(f.run(from, k+1))
					shares = [2]vector{f.plus(z, opposite), f.minus(z, opposite)}
				}
				for m, term := range terms[part] {
					terms[part][m] = f.addCosine(term, shares[m%2], (k+1)*m+part*radix)
				}
			}
		}
		store(terms[0][0], middle)
		for m := 1; m <= middle; m++ {
			store(f.plus(terms[0][m], terms[1][m]), middle-m)
			if middle+m < radix {
				store(f.minus(terms[0][m], terms[1][m]), middle+m)
			}
		}
	})
	end()
}

// sharedRoots loads the roots of one block, for all lanes.
func (v isa) sharedRoots(roots reg.Register) rootLoader {
	return func(q int) pair {
		at := Mem{Base: roots, Disp: 16 * (q - 1)}
		return pair{v.broadcast(at), v.broadcast(at.Offset(8))}
	}
}

// pass emits a split or a merge of every block.
func (v isa) pass(name string, radix int, butterfly func(circle, []pair, rootLoader) []pair) {
	f := v.beginPass(name, radix)
	roots := sliceStart(f.pass.Field("roots"))
	while("blocks", f.re, sliceEnd(f.pass.Field("re"), f.re), func() {
		f.alongRuns(nil, func() {
			z := make([]pair, radix)
			for k := range z {
				z[k] = pair{v.load(f.run(f.re, k)), v.load(f.run(f.im, k))}
			}
			for k, out := range butterfly(f.circle, z, v.sharedRoots(roots)) {
				VMOVUPD(out.re, f.run(f.re, k))
				VMOVUPD(out.im, f.run(f.im, k))
			}
		})
		LEAQ(f.run(f.re, radix-1), f.re)
		LEAQ(f.run(f.im, radix-1), f.im)
		advance(16*(radix-1), roots)
	})
	end()
}

// squares emits a simd.passFunc that changes each square of width × width numbers.
func (v isa) squares(name string, change func(c circle, z []pair, roots, factors reg.Register) []pair) {
	v.begin(name, passSignature)
	pass := Dereference(Param("p"))
	re, im := sliceStart(pass.Field("re")), sliceStart(pass.Field("im"))
	roots, factors := sliceStart(pass.Field("roots")), sliceStart(pass.Field("factors"))
	c := circle{v, v.width, sliceStart(pass.Field("cosines"))}
	while("squares", re, sliceEnd(pass.Field("re"), re), func() {
		z := make([]pair, v.width)
		for k := range z {
			z[k] = pair{v.load(v.at(re, k)), v.load(v.at(im, k))}
		}
		for k, out := range change(c, z, roots, factors) {
			VMOVUPD(out.re, v.at(re, k))
			VMOVUPD(out.im, v.at(im, k))
		}
		advance(v.width*v.bytes(), re, im)
	})
	end()
}

// splitSquares splits each square into its rows, and turns it on its side.
func (v isa) splitSquares() {
	v.squares("splitSquares", func(c circle, z []pair, roots, _ reg.Register) []pair {
		z = c.split(z, v.sharedRoots(roots))
		v.transpose(z)
		advance(16*(v.width-1), roots)
		return z
	})
}

// mergeSquares undoes splitSquares, but for a factor width.
func (v isa) mergeSquares() {
	v.squares("mergeSquares", func(c circle, z []pair, roots, _ reg.Register) []pair {
		v.transpose(z)
		z = c.merge(z, v.sharedRoots(roots))
		advance(16*(v.width-1), roots)
		return z
	})
}

// core follows coreGo, with a block in each lane.
func (v isa) core() {
	v.squares("core", func(c circle, z []pair, roots, factors reg.Register) []pair {
		root := func(q int) pair { return pair{v.load(v.at(roots, 2*q-2)), v.load(v.at(roots, 2*q-1))} }
		z = c.split(z, root)
		for k, in := range z {
			z[k] = pair{v.apply(VMULPD, in.re, v.at(factors, 4*k)), v.apply(VMULPD, in.re, v.at(factors, 4*k+2))}
			VFMADD231PD(v.at(factors, 4*k+1), in.im, z[k].re)
			VFMADD231PD(v.at(factors, 4*k+3), in.im, z[k].im)
		}
		z = c.merge(z, root)
		advance(2*(v.width-1)*v.bytes(), roots)
		advance(4*v.width*v.bytes(), factors)
		return z
	})
}

// transpose swaps rows and lanes. The first round trades single numbers between
// neighbouring rows, and each later one trades 128-bit parts between rows further apart.
func (v isa) transpose(z []pair) {
	trade := func(a, b vector, distance int) (vector, vector) {
		if distance == 1 {
			return v.apply(VUNPCKLPD, a, b), v.apply(VUNPCKHPD, a, b)
		}
		even, odd := v.register(), v.register()
		if v.width == 4 {
			VPERM2F128(U8(0x20), b, a, even)
			VPERM2F128(U8(0x31), b, a, odd)
		} else {
			VSHUFF64X2(U8(0x88), b, a, even)
			VSHUFF64X2(U8(0xdd), b, a, odd)
		}
		return even, odd
	}
	for distance := 1; distance < v.width; distance *= 2 {
		for k := range z {
			if k&distance == 0 {
				a, b := &z[k], &z[k+distance]
				a.re, b.re = trade(a.re, b.re, distance)
				a.im, b.im = trade(a.im, b.im, distance)
			}
		}
	}
}
