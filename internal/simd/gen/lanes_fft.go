package main

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A laneComplex is a complex number in each lane. Its parts may still be in memory:
// an instruction that reads them from there costs less than a load and then it.
type laneComplex struct{ re, im Op }

// held returns z in registers.
func (l laneISA) held(z laneComplex) laneComplex {
	if IsMem(z.re) {
		return laneComplex{l.load(z.re), l.load(z.im)}
	}
	return z
}

// swapped exchanges the parts. Doing so before and after a DFT inverts it.
func (z laneComplex) swapped() laneComplex { return laneComplex{z.im, z.re} }

// laneConstants holds the vectors that are in the data section, by their names.
var laneConstants = map[string]Mem{}

// constant addresses a vector with value in every lane.
func (l laneISA) constant(value float64) Mem {
	bits := math.Float64bits(value)
	name := fmt.Sprintf("lanes%016x", bits)
	if _, known := laneConstants[name]; !known {
		laneConstants[name] = GLOBL(name, RODATA|NOPTR)
		for lane := range avx512.width {
			DATA(8*lane, U64(bits))
		}
	}
	return laneConstants[name]
}

func (l laneISA) negativeZero() Mem { return l.constant(math.Copysign(0, -1)) }

func (l laneISA) sumAndDifference(a, b Op) (sum, difference Op) {
	return l.apply(VADDPD, a, b), l.apply(VSUBPD, a, b)
}

// turn multiplies z by the complex number at root.
func (l laneISA) turn(z laneComplex, root Mem) laneComplex {
	cos, sin := l.broadcast(root), l.broadcast(root.Offset(8))
	re := l.apply(VMULPD, sin, z.im)
	im := l.apply(VMULPD, cos, z.im)
	VFMSUB231PD(z.re, cos, re)
	VFMADD231PD(z.re, sin, im)
	return laneComplex{re, im}
}

// laneParts is the DFT of r real numbers, for odd r: their total, and for
// 0 < k < r/2 the sums of x[q]·cos(2πqk/r) and of x[q]·sin(2πqk/r).
type laneParts struct {
	total    Op
	cos, sin []Op
}

func (p *laneParts) add(z laneComplex) {
	p.cos = append(p.cos, z.re)
	p.sin = append(p.sin, z.im)
}

// A laneDFT emits DFTs of up to five points, with its constants in registers.
// It overwrites the vectors that it is given.
type laneDFT struct {
	laneISA
	radix int

	one        vector // for radix 4
	mean, gap  vector // the cosines are mean ± gap
	sin, ratio vector // sin(2π/r), and sin(4π/r) over that
}

func (l laneISA) newDFT(radix int) laneDFT {
	d := laneDFT{laneISA: l, radix: radix}
	hold := func(value float64) vector { return l.load(l.constant(value)) }
	switch radix {
	case 3:
		d.mean = hold(-0.5)
		d.sin = hold(math.Sqrt(3) / 2)
	case 4:
		d.one = hold(1)
	case 5:
		d.mean = hold(-0.25)
		d.gap = hold(math.Sqrt(5) / 4)
		d.sin = hold(0.95105651629515357212)
		d.ratio = hold(math.Phi - 1)
	}
	return d
}

// weigh takes x[0], the sums x[q] + x[r−q] and the differences x[q] − x[r−q] to
// the DFT. Its matrices are symmetric, so it serves the inverse as well. It leaves
// the factor sin(2π/r) out of the sine sums, for the next addition to bring in.
func (d laneDFT) weigh(p laneParts) laneParts {
	first := p.total
	if d.radix == 3 {
		total := d.apply(VADDPD, first, p.cos[0])
		VFMADD231PD(d.mean, p.cos[0], first)
		return laneParts{total, []Op{first}, p.sin}
	}
	sum, difference := d.sumAndDifference(p.cos[0], p.cos[1])
	total := d.apply(VADDPD, first, sum)
	VFMADD231PD(d.mean, sum, first)
	cos1, cos2 := d.plusAndMinus(first, d.gap, difference)
	sin1, sin2 := d.load(p.sin[0]), p.sin[1]
	VFMADD231PD(d.ratio, p.sin[1], sin1)
	VFMSUB231PD(d.ratio, p.sin[0], sin2)
	return laneParts{total, []Op{cos1, cos2}, []Op{sin1, sin2}}
}

// plusAndMinus returns a + weight·b and a − weight·b.
func (d laneDFT) plusAndMinus(a, weight, b Op) (plus, minus Op) {
	plus = d.load(a)
	VFMADD231PD(weight, b, plus)
	VFNMADD231PD(weight, b, a)
	return plus, a
}

// ofReal returns the DFT of an odd number of real points.
func (d laneDFT) ofReal(x []Op) laneParts {
	p := laneParts{total: x[0]}
	for q := 1; 2*q < d.radix; q++ {
		sum, difference := d.sumAndDifference(x[q], x[d.radix-q])
		p.add(laneComplex{sum, difference})
	}
	p = d.weigh(p)
	for k, sum := range p.sin {
		p.sin[k] = d.apply(VMULPD, d.sin, sum)
	}
	return p
}

// toReal returns x[q] = total + Σ cos[k]·cos(2πqk/r) − sin[k]·sin(2πqk/r).
func (d laneDFT) toReal(p laneParts) []Op {
	p = d.weigh(p)
	x := make([]Op, d.radix)
	x[0] = p.total
	for q := 1; 2*q < d.radix; q++ {
		x[d.radix-q], x[q] = d.plusAndMinus(p.cos[q-1], d.sin, p.sin[q-1])
	}
	return x
}

// pair returns a + b and a − b. Additions and multiply-adds have pipes of their
// own, and four points have nothing to multiply, so they take a − 1·b.
func (d laneDFT) pair(a, b laneComplex) (sum, difference laneComplex) {
	a = d.held(a)
	if d.radix == 4 {
		sum = laneComplex{d.apply(VADDPD, a.re, b.re), d.apply(VADDPD, a.im, b.im)}
		VFNMADD231PD(b.re, d.one, a.re)
		VFNMADD231PD(b.im, d.one, a.im)
		return sum, a
	}
	sum.re, difference.re = d.sumAndDifference(a.re, b.re)
	sum.im, difference.im = d.sumAndDifference(a.im, b.im)
	return sum, difference
}

// crossed returns a − i·b and a + i·b.
func (l laneISA) crossed(a, b laneComplex) (minus, plus laneComplex) {
	minus.re, plus.re = l.sumAndDifference(a.re, b.im)
	plus.im, minus.im = l.sumAndDifference(a.im, b.re)
	return minus, plus
}

// ofComplex emits y[k] = Σ x[q]·exp(−2πi·qk/r). It asks for each x as late, and
// hands over each y as early, as it can, since registers are few.
func (d laneDFT) ofComplex(x func(q int) laneComplex, y func(k int, z laneComplex)) {
	switch d.radix {
	case 2:
		y0, y1 := d.pair(x(0), x(1))
		y(0, y0)
		y(1, y1)
	case 4:
		evenSum, evenDifference := d.pair(x(0), x(2))
		oddSum, oddDifference := d.pair(x(1), x(3))
		y0, y2 := d.pair(evenSum, oddSum)
		y(0, y0)
		y(2, y2)
		y1, y3 := d.crossed(evenDifference, oddDifference)
		y(1, y1)
		y(3, y3)
	default:
		var re, im laneParts
		for q := 1; 2*q < d.radix; q++ {
			sum, difference := d.pair(x(q), x(d.radix-q))
			re.add(laneComplex{sum.re, difference.re})
			im.add(laneComplex{sum.im, difference.im})
		}
		first := d.held(x(0))
		re.total, im.total = first.re, first.im
		re = d.weigh(re)
		im = d.weigh(im)
		y(0, laneComplex{re.total, im.total})
		for i := range re.cos {
			var low, high laneComplex
			low.re, high.re = d.plusAndMinus(re.cos[i], d.sin, im.sin[i])
			high.im, low.im = d.plusAndMinus(im.cos[i], d.sin, re.sin[i])
			y(1+i, low)
			y(d.radix-1-i, high)
		}
	}
}

// A laneButterfly addresses the points of one small DFT.
type laneButterfly struct {
	laneISA
	re, im, places reg.Register
	indices        map[int]reg.Register // the places that are in registers
}

// point addresses the two parts of point q.
func (b laneButterfly) point(q int) (re, im Mem) {
	if b.indices[q] == nil {
		index := GP64()
		MOVL(Mem{Base: b.places, Disp: 4 * q}, index.As32())
		b.indices[q] = index
	}
	return Mem{Base: b.re}.Idx(b.indices[q], 8), Mem{Base: b.im}.Idx(b.indices[q], 8)
}

func (b laneButterfly) get(q int) laneComplex {
	re, im := b.point(q)
	return laneComplex{re, im}
}

func (b laneButterfly) put(q int, z laneComplex) {
	re, im := b.point(q)
	VMOVUPD(z.re, re)
	VMOVUPD(z.im, im)
}

// eachButterfly runs body on every radix entries of the argument places.
func (l laneISA) eachButterfly(radix int, body func(b laneButterfly)) {
	b := laneButterfly{l, base("re"), base("im"), base("places"), map[int]reg.Register{}}
	stop := Load(Param("places").Len(), GP64())
	LEAQ(Mem{Base: b.places}.Idx(stop, 4), stop)
	while("butterflies", b.places, stop, func() {
		body(b)
		advance(4*radix, b.places)
	})
}

// butterflies emits a pass of DFTs, whose points but the first may be turned by
// roots before or after.
func (l laneISA) butterflies(name string, radix int, turnBefore, turnAfter bool) {
	l.begin(fmt.Sprint(name, radix), "func(re, im []float64, places []uint32, roots []float64)")
	d := l.newDFT(radix)
	roots := base("roots")
	turned := func(z laneComplex, q int, turns bool) laneComplex {
		if q == 0 || !turns {
			return z
		}
		return l.turn(z, Mem{Base: roots, Disp: 16 * (q - 1)})
	}
	l.eachButterfly(radix, func(b laneButterfly) {
		d.ofComplex(
			func(q int) laneComplex { return turned(b.get(q), q, turnBefore) },
			func(k int, z laneComplex) { b.put(k, turned(z, k, turnAfter)) },
		)
		if turnBefore || turnAfter {
			advance(16*(radix-1), roots)
		}
	})
	end()
}

// throughModes emits a DFT, a change to each of its results, and the inverse DFT.
func (d laneDFT) throughModes(b laneButterfly, change func(k int, z laneComplex) laneComplex) {
	modes := make([]laneComplex, d.radix)
	d.ofComplex(b.get, func(k int, z laneComplex) { modes[k] = change(k, z) })
	d.ofComplex(
		func(k int) laneComplex { return modes[k].swapped() },
		func(q int, z laneComplex) { b.put(q, z.swapped()) },
	)
}

// filterModes emits the innermost pass of a filter, with a factor for each lane.
func (l laneISA) filterModes(radix int) {
	l.begin(fmt.Sprint("filter", radix), "func(re, im []float64, places []uint32, factors []float64)")
	d := l.newDFT(radix)
	factors := base("factors")
	l.eachButterfly(radix, func(b laneButterfly) {
		d.throughModes(b, func(k int, z laneComplex) laneComplex {
			re := l.apply(VMULPD, z.re, l.at(factors, 2*k))
			im := l.apply(VMULPD, z.im, l.at(factors, 2*k+1))
			return laneComplex{re, im}
		})
		advance(2*radix*l.bytes(), factors)
	})
	end()
}

// deriveModes emits the innermost pass of the derivative, whose factors all lanes
// share. It also sums factor²·mode, over the real and over the imaginary parts.
func (l laneISA) deriveModes(radix int) {
	l.begin(fmt.Sprint("derive", radix), "func(re, im []float64, places []uint32, factors, sums []float64)")
	d := l.newDFT(radix)
	factors, sums := base("factors"), base("sums")
	// Five points leave AVX2 no registers for the sums, which then stay in memory.
	inMemory := radix == 5 && l.isa == avx2
	totals := [2]vector{l.zero(), l.zero()}
	store := func() {
		VMOVUPD(totals[0], l.at(sums, 0))
		VMOVUPD(totals[1], l.at(sums, 1))
	}
	if inMemory {
		store()
	}
	l.eachButterfly(radix, func(b laneButterfly) {
		scaled := func(mode Op, k, part int) vector {
			factor := l.broadcast(Mem{Base: factors, Disp: 8 * (2*k + part)})
			product := l.apply(VMULPD, mode, factor)
			if inMemory {
				VFMADD213PD(l.at(sums, part), product, factor)
				VMOVUPD(factor, l.at(sums, part))
			} else {
				VFMADD231PD(factor, product, totals[part])
			}
			return product
		}
		d.throughModes(b, func(k int, z laneComplex) laneComplex {
			return laneComplex{scaled(z.re, k, 0), scaled(z.im, k, 1)}
		})
		advance(16*radix, factors)
	})
	if !inMemory {
		store()
	}
	end()
}

// primeButterflies emits a pass of DFTs of any odd size r, as sums. It keeps the
// sums and differences of points q and r − q in scratch, and then finds the
// results k and r − k for two k at a time.
func (l laneISA) primeButterflies() {
	l.begin("mixPrime", "func(re, im []float64, places []uint32, table, scratch []float64, radix int)")
	re, im, places := base("re"), base("im"), base("places")
	radix := Load(Param("radix"), GP64())
	stop := Load(Param("places").Len(), GP64())
	LEAQ(Mem{Base: places}.Idx(stop, 4), stop)
	point := func(place reg.Register) laneButterfly {
		return laneButterfly{l, re, im, place, map[int]reg.Register{}}
	}
	// fromBothEnds runs body on the points from 1 up to r/2, step at a time, and on
	// as many from r − 1 down.
	fromBothEnds := func(label string, step int, body func(low, high reg.Register)) {
		low, high := GP64(), GP64()
		LEAQ(Mem{Base: places, Disp: 4}, low)
		LEAQ(Mem{Base: places, Disp: -4 * step}.Idx(radix, 4), high)
		middle := GP64()
		LEAQ(Mem{Base: places}.Idx(radix, 2), middle)
		while(label, low, middle, func() {
			body(low, high)
			advance(4*step, low)
			SUBQ(U32(4*step), high)
		})
	}
	while("butterflies", places, stop, func() {
		first := l.held(point(places).get(0))
		total := laneComplex{l.load(first.re), l.load(first.im)}
		filled := base("scratch")
		fromBothEnds("pairs", 1, func(low, high reg.Register) {
			sum, difference := laneDFT{laneISA: l}.pair(point(low).get(0), point(high).get(0))
			VADDPD(sum.re, total.re, total.re)
			VADDPD(sum.im, total.im, total.im)
			for i, part := range []Op{sum.re, sum.im, difference.re, difference.im} {
				VMOVUPD(part, l.at(filled, i))
			}
			advance(4*l.bytes(), filled)
		})
		point(places).put(0, total)

		table := base("table")
		fromBothEnds("results", 2, func(low, high reg.Register) {
			cos, sin := l.primeSums(first, table, filled)
			for i := range 2 {
				minus, plus := l.crossed(cos[i], sin[i])
				point(low).put(i, minus)
				point(high).put(1-i, plus)
			}
		})
		LEAQ(Mem{Base: places}.Idx(radix, 4), places)
	})
	end()
}

// primeSums returns first + Σ sum·cos and Σ difference·sin over the scratch up to
// filled, for the two k whose roots are next in the table.
func (l laneISA) primeSums(first laneComplex, table, filled reg.Register) (cos, sin [2]laneComplex) {
	for i := range 2 {
		cos[i] = laneComplex{l.load(first.re), l.load(first.im)}
		sin[i] = laneComplex{l.zero(), l.zero()}
	}
	scratch := base("scratch")
	while("terms", scratch, filled, func() {
		for part, totals := range [][2]laneComplex{cos, sin} {
			term := laneComplex{l.load(l.at(scratch, 2*part)), l.load(l.at(scratch, 2*part+1))}
			for i, total := range totals {
				weight := l.broadcast(Mem{Base: table, Disp: 16*i + 8*part})
				VFMADD231PD(weight, term.re, total.re)
				VFMADD231PD(weight, term.im, total.im)
			}
		}
		advance(4*l.bytes(), scratch)
		advance(32, table)
	})
	return cos, sin
}
