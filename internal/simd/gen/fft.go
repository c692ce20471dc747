package main

import (
	"fmt"
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// transforms emits the loops of a simd.FFT, for the radices that simd.path lists.
func (v isa) transforms() {
	for radix := 1; radix <= v.widestEnds; radix++ {
		v.enter(radix)
		v.leave(radix)
	}
	for radix := 2; radix <= 5; radix++ {
		v.pass("split", radix, circle.split)
		v.pass("merge", radix, circle.merge)
	}
	v.core()
}

// A passFrame addresses the runs of a simd.passFunc.
type passFrame struct {
	circle
	re, im reg.Register
	odd    map[int]reg.Register // multiples of the stride, in bytes
}

// beginPass opens a simd.passFunc.
func (v isa) beginPass(name string, radix int) passFrame {
	v.begin(fmt.Sprint(name, radix), "func(re, im, roots, cosines []float64, stride int)")
	stride := Load(Param("stride"), GP64())
	SHLQ(U8(3), stride) // from numbers to bytes
	f := passFrame{circle{v, radix, base("cosines")}, base("re"), base("im"), map[int]reg.Register{1: stride}}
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

// alongRuns repeats body for each vector of a run.
func (f passFrame) alongRuns(body func()) {
	runEnd := GP64()
	LEAQ(f.run(f.re, 1), runEnd)
	while("vectors", f.re, runEnd, func() {
		body()
		advance(f.bytes(), f.re, f.im)
	})
}

// enter follows enterGo. The powers of a root r and of −r differ only in the sign of
// the odd ones, so two blocks share the sums over the even and the odd runs.
func (v isa) enter(radix int) {
	f := v.beginPass("enter", radix)
	f.alongRuns(func() {
		u := make([]vector, radix)
		for q := range u {
			u[q] = v.load(f.run(f.re, q))
		}
		for k := 0; k < radix; k += 2 {
			for part, to := range []reg.Register{f.re, f.im} {
				var sums [2]vector // over even and odd q
				for q := range u {
					sums[q%2] = f.addCosine(sums[q%2], u[q], (k+1)*q-part*radix)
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

// leave follows leaveGo. It is the transpose of enter.
func (v isa) leave(radix int) {
	f := v.beginPass("leave", radix)
	f.alongRuns(func() {
		u := make([]vector, radix)
		for k := 0; k < radix; k += 2 {
			for part, from := range []reg.Register{f.re, f.im} {
				z := v.load(f.run(from, k))
				shares := [2]vector{z, z} // for even and odd q
				if k+1 < radix {
					opposite := f.run(from, k+1)
					shares = [2]vector{v.apply(VADDPD, z, opposite), v.apply(VSUBPD, z, opposite)}
				}
				for q := range u {
					u[q] = f.addCosine(u[q], shares[q%2], (k+1)*q-part*radix)
				}
			}
		}
		for q := range u {
			VMOVUPD(u[q], f.run(f.re, q))
		}
	})
	end()
}

// pass emits a split or a merge of every block.
func (v isa) pass(name string, radix int, butterfly func(circle, []pair, rootLoader) []pair) {
	f := v.beginPass(name, radix)
	roots := base("roots")
	root := func(q int) pair {
		at := Mem{Base: roots, Disp: 16 * (q - 1)}
		return pair{v.broadcast(at), v.broadcast(at.Offset(8))}
	}
	while("blocks", f.re, limit("re", f.re), func() {
		f.alongRuns(func() {
			z := make([]pair, radix)
			for k := range z {
				z[k] = pair{v.load(f.run(f.re, k)), v.load(f.run(f.im, k))}
			}
			for k, out := range butterfly(f.circle, z, root) {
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

// core follows coreGo. It turns each square of width × width numbers on its side, so
// that a lane holds a block.
func (v isa) core() {
	v.begin("core", "func(re, im, roots, cosines, factors []float64)")
	re, im, roots, factors := base("re"), base("im"), base("roots"), base("factors")
	c := circle{v, v.width, base("cosines")}
	root := func(q int) pair { return pair{v.load(v.at(roots, 2*q-2)), v.load(v.at(roots, 2*q-1))} }
	while("squares", re, limit("re", re), func() {
		z := make([]pair, v.width)
		for k := range z {
			z[k] = pair{v.load(v.at(re, k)), v.load(v.at(im, k))}
		}
		v.transpose(z)
		z = c.split(z, root)
		for k, in := range z {
			z[k] = pair{v.apply(VMULPD, in.re, v.at(factors, 4*k)), v.apply(VMULPD, in.re, v.at(factors, 4*k+2))}
			VFMADD231PD(v.at(factors, 4*k+1), in.im, z[k].re)
			VFMADD231PD(v.at(factors, 4*k+3), in.im, z[k].im)
		}
		z = c.merge(z, root)
		v.transpose(z)
		for k := range z {
			VMOVUPD(z[k].re, v.at(re, k))
			VMOVUPD(z[k].im, v.at(im, k))
		}
		advance(v.width*v.bytes(), re, im)
		advance(2*(v.width-1)*v.bytes(), roots)
		advance(4*v.width*v.bytes(), factors)
	})
	end()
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
