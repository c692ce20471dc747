package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() { families["pic"] = picLoops }

// pic emits the loops of package pic, each of which follows its Go twin there.
type pic struct {
	isa
	constants map[float64]Mem
}

func picLoops() {
	p := pic{avx2, map[float64]Mem{}}
	p.locate()
	p.stokes()
	p.fit()
	p.sample()
	p.scatter()
}

const (
	picDegree       = 5
	picQuinticBytes = 8 * (picDegree + 1)
)

// constant returns the place of a vector that has x in every lane.
func (p pic) constant(x float64) Mem {
	if _, known := p.constants[x]; !known {
		p.constants[x] = GLOBL("constant"+string(rune('A'+len(p.constants))), RODATA|NOPTR)
		for lane := range p.width {
			DATA(8*lane, U64(math.Float64bits(x)))
		}
	}
	return p.constants[x]
}

// index loads the (i+ahead)-th int32 of a row.
func (p pic) index(row, i reg.Register, ahead int) reg.GPVirtual {
	r := GP64()
	MOVLQSX(Mem{Base: row, Disp: 4 * ahead}.Idx(i, 4), r)
	return r
}

// choose returns yes in the lanes of the mask, and no in the others.
func (p pic) choose(mask vector, yes Op, no vector) vector {
	r := p.register()
	VBLENDVPD(mask, yes, no, r)
	return r
}

// magnitudeMask returns the bits of a float64 that are not its sign.
func (p pic) magnitudeMask() vector {
	r := p.zero()
	VPCMPEQQ(r, r, r)
	VPSRLQ(U8(1), r, r)
	return r
}

// locate follows Ruler.locateGo, but only reports whether every x was found.
func (p pic) locate() {
	p.begin("locate", "func(intervals []int32, within, x []float64, origin, perUnit, end, start, span float64) bool")
	intervals, within, x := base("intervals"), base("within"), base("x")
	origin, perUnit, end := p.scalar("origin"), p.scalar("perUnit"), p.scalar("end")
	start, span := p.scalar("start"), p.scalar("span")
	zero := p.zero()
	found := p.compare(zero, isAtLeast, zero)
	eachIndex("x", p.width, func(i reg.Register) {
		offset := p.apply(VSUBPD, p.load(element(x, i, 0)), origin)
		place := p.apply(VMULPD, offset, perUnit)
		inside := p.apply(VANDPD, p.compare(place, isAtLeast, zero), p.compare(place, isBelow, end))
		VANDPD(inside, found, found)
		interval := XMM()
		VCVTTPD2DQY(place, interval)
		VMOVDQU(interval, Mem{Base: intervals}.Idx(i, 4))
		floor := p.register()
		VROUNDPD(U8(0b1001), place, floor)
		coordinate := p.apply(VSUBPD, place, floor)
		VFMADD213PD(start, span, coordinate)
		VMOVUPD(coordinate, element(within, i, 0))
	})
	lanes, all := GP32(), GP8()
	VMOVMSKPD(found, lanes)
	CMPL(lanes, U8(0b1111))
	SETEQ(all)
	Store(all, ReturnIndex(0))
	VZEROUPPER()
	RET()
}

// stokes follows Batch.Stokes.
func (p pic) stokes() {
	p.begin("stokes", "func(acceleration, force, work, load, gas, velocity, mass []float64, rate float64) float64")
	acceleration, force, work, load := base("acceleration"), base("force"), base("work"), base("load")
	gas, velocity, mass := base("gas"), base("velocity"), base("mass")
	rate, magnitude, fastest := p.scalar("rate"), p.magnitudeMask(), p.zero()
	eachIndex("mass", p.width, func(i reg.Register) {
		v, m := p.load(element(velocity, i, 0)), p.load(element(mass, i, 0))
		slip := p.apply(VSUBPD, p.load(element(gas, i, 0)), v)
		a := p.apply(VMULPD, rate, slip)
		pull := p.apply(VMULPD, m, a)
		VMOVUPD(a, element(acceleration, i, 0))
		VMOVUPD(pull, element(force, i, 0))
		VMOVUPD(p.apply(VMULPD, pull, v), element(work, i, 0))
		VMOVUPD(p.apply(VMULPD, m, rate), element(load, i, 0))
		VMAXPD(fastest, p.apply(VANDPD, v, magnitude), fastest) // keeps fastest if v is NaN
	})
	best, other := fastest.AsX(), XMM()
	VEXTRACTF128(U8(1), fastest, other)
	VMAXPD(other, best, best)
	VUNPCKHPD(best, best, other)
	VMAXSD(other, best, best)
	VZEROUPPER()
	Store(best, ReturnIndex(0))
	RET()
}

// fit follows Interpolant.fit, with a slot in each lane.
func (p pic) fit() {
	p.begin("fit", "func(pieces [][6]float64, differences *[6][]float64)")
	pieces := base("pieces")
	differences := Dereference(Param("differences"))
	var rows [picDegree + 1]reg.Register
	for order := range rows {
		rows[order] = Load(differences.Index(order).Base(), GP64())
	}
	eachIndex("pieces", p.width, func(slot reg.Register) {
		// from addresses the differences that start that many cells left of the slots.
		from := func(order, back int) Mem { return element(rows[order], slot, picDegree-1-back) }
		var c, roots [picDegree + 1]vector
		back := p.zero()
		factorial := 1.0
		for order := 2; order <= picDegree; order++ {
			difference, leftwards := p.grow(order, back, from)
			factorial *= float64(order)
			c[order] = p.apply(VMULPD, difference, p.constant(1/factorial))
			if order == picDegree {
				break
			}
			// The new cell is at −1 − back on the left, or at order − back on the right.
			edge := p.choose(leftwards, p.constant(-1), p.load(p.constant(float64(order))))
			roots[order] = p.apply(VSUBPD, edge, back)
			back = p.apply(VADDPD, back, p.apply(VANDPD, leftwards, p.constant(1)))
		}
		c[0], c[1] = p.load(from(0, 0)), p.load(from(1, 0))
		roots[1] = p.load(p.constant(1))
		for k := picDegree - 1; k > 0; k-- {
			for i := k; i < picDegree; i++ {
				VFNMADD231PD(roots[k], c[i+1], c[i])
			}
		}
		p.storeQuintics(pieces, c)
		advance(p.width*picQuinticBytes, pieces)
	})
	end()
}

// grow follows growsLeft, for stencils that have taken back cells on the left. It returns
// the chosen difference of that order, and the lanes in which it is the left one.
func (p pic) grow(order int, back vector, from func(order, back int) Mem) (difference, leftwards vector) {
	left, right := p.load(from(order, 1)), p.load(from(order, 0))
	atLeast := make([]vector, order-1) // the lanes with back ≥ k
	for k := 1; k < len(atLeast); k++ {
		atLeast[k] = p.compare(back, isAtLeast, p.constant(float64(k)))
		left = p.choose(atLeast[k], from(order, k+1), left)
		right = p.choose(atLeast[k], from(order, k), right)
	}
	magnitude := p.magnitudeMask()
	leftSize, rightSize := p.apply(VANDPD, left, magnitude), p.apply(VANDPD, right, magnitude)
	if order > 2 {
		// The lean is 2·back − (order − 2). It doubles the size on the side that it is to.
		leansLeft, leansNotRight := atLeast[order/2], atLeast[(order-1)/2]
		VADDPD(p.apply(VANDPD, leansLeft, leftSize), leftSize, leftSize)
		VADDPD(p.apply(VANDNPD, leansNotRight, rightSize), rightSize, rightSize)
	}
	leftwards = p.compare(leftSize, isBelow, rightSize)
	return p.choose(leftwards, left, right), leftwards
}

// storeQuintics writes each lane's coefficients one after another, a pair at a time.
func (p pic) storeQuintics(to reg.Register, c [picDegree + 1]vector) {
	for n := 0; n < len(c); n += 2 {
		at := func(lane int) Mem { return Mem{Base: to, Disp: lane*picQuinticBytes + 8*n} }
		for lane, unpack := range []func(...Op){VUNPCKLPD, VUNPCKHPD} {
			pairs := p.apply(unpack, c[n], c[n+1]) // of this lane and the next but one
			VMOVUPD(pairs.AsX(), at(lane))
			VEXTRACTF128(U8(1), pairs, at(lane+2))
		}
	}
}

// sample follows Interpolant.Sample. It loads coefficients in pairs, which is quicker
// than the gather instructions.
func (p pic) sample() {
	p.begin("sample", "func(dst []float64, slots []int32, fractions []float64, pieces [][6]float64)")
	dst, slots, fractions, pieces := base("dst"), base("slots"), base("fractions"), base("pieces")
	eachIndex("dst", p.width, func(i reg.Register) {
		var quintics [4]Mem
		for lane := range quintics {
			offset := p.index(slots, i, lane)
			IMUL3Q(U32(picQuinticBytes), offset, offset)
			quintics[lane] = Mem{Base: pieces}.Idx(offset, 1)
		}
		f := p.load(element(fractions, i, 0))
		// line returns q[n] + q[n+1]·f.
		line := func(n int) vector {
			pairs := [2]vector{p.register(), p.register()}
			for lane, both := range pairs {
				VMOVUPD(quintics[lane].Offset(8*n), both.AsX())
				VINSERTF128(U8(1), quintics[lane+2].Offset(8*n), both, both)
			}
			value := p.apply(VUNPCKLPD, pairs[0], pairs[1])
			VFMADD231PD(p.apply(VUNPCKHPD, pairs[0], pairs[1]), f, value)
			return value
		}
		square := p.apply(VMULPD, f, f)
		value := line(4)
		VFMADD213PD(line(2), square, value)
		VFMADD213PD(line(0), square, value)
		VMOVUPD(value, element(dst, i, 0))
	})
	end()
}

// scatter follows Totals.scatterGo, with four cells in the lanes. Slot j goes to copy
// j mod 4 of the rows.
func (p pic) scatter() {
	p.begin("scatter", "func(forces, works, loads []float64, stride int, table *[8][4]float64, bins, entries int, "+
		"slots, bin []int32, t, force, work, load []float64)")
	entryBytes := U32(terms * p.bytes())
	forces, works := base("forces"), base("works")
	table, tableEnd := records("table", "entries", terms*p.bytes())
	nextFour := Load(Param("bins"), GP64())
	IMUL3Q(entryBytes, nextFour, nextFour)
	eachIndex("slots", 1, func(i reg.Register) {
		// There are too few registers to keep every row's address.
		cell := p.index(base("slots"), i, 0)
		load, total := XMM(), element(base("loads"), cell, 0)
		VMOVSD(element(base("load"), i, 0), load)
		VADDSD(total, load, load)
		VMOVSD(load, total)

		phase := GP64()
		MOVQ(cell, phase)
		ANDQ(U8(3), phase)
		IMULQ(Load(Param("stride"), GP64()), phase)
		ADDQ(phase, cell)

		entry := p.index(base("bin"), i, 0)
		IMUL3Q(entryBytes, entry, entry)
		ADDQ(table, entry)
		t := p.broadcast(element(base("t"), i, 0))
		square := p.apply(VMULPD, t, t)
		force, work := p.broadcast(element(base("force"), i, 0)), p.broadcast(element(base("work"), i, 0))

		Label("four")
		even, odd := p.load(p.at(entry, terms-2)), p.load(p.at(entry, terms-1))
		for n := terms - 4; n >= 0; n -= 2 {
			VFMADD213PD(p.at(entry, n), square, even)
			VFMADD213PD(p.at(entry, n+1), square, odd)
		}
		weight := even
		VFMADD231PD(odd, t, weight)
		add := func(row reg.Register, amount vector) {
			sum := p.load(element(row, cell, 0))
			VFMADD231PD(weight, amount, sum)
			VMOVUPD(sum, element(row, cell, 0))
		}
		add(forces, force)
		add(works, work)
		advance(p.width, cell)
		ADDQ(nextFour, entry)
		CMPQ(entry, tableEnd)
		JB(LabelRef("four"))
	})
	end()
}
