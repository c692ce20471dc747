package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() {
	families["speeds"] = func() {
		v := speedLoops{avx2}
		v.extent()
		v.largest()
		v.nudge()
		v.slopes()
	}
}

// speedLoops emits the loops of package speeds, each after its twin in Go. They
// rely on VMINPD and VMAXPD giving their second operand if either is NaN.
type speedLoops struct{ isa }

// bits returns a vector with the same pattern in every lane.
func (v speedLoops) bits(pattern uint64) vector {
	whole, lane := GP64(), XMM()
	MOVQ(U64(pattern), whole)
	VMOVQ(whole, lane)
	return v.broadcast(lane)
}

// fold combines the lanes of x by an instruction, and returns the result.
func (v speedLoops) fold(instruction func(...Op), x vector) reg.Register {
	other := XMM()
	VEXTRACTF128(U8(1), x, other)
	instruction(other, x.AsX(), x.AsX())
	VPERMILPD(U8(1), x.AsX(), other)
	instruction(other, x.AsX(), x.AsX())
	return x.AsX()
}

// each calls body for every vector of the named slice, with a function that
// addresses that vector from any base.
func (v speedLoops) each(name string, body func(at func(reg.Register) Mem)) {
	n := Load(Param(name).Len(), GP64())
	i := GP64()
	XORQ(i, i)
	while("loop", i, n, func() {
		body(func(from reg.Register) Mem { return Mem{Base: from}.Idx(i, 8) })
		advance(v.width, i)
	})
}

func (v speedLoops) extent() {
	v.begin("extent", "func(v []float64, low, high float64) (float64, float64)")
	values := base("v")
	low, high := v.scalar("low"), v.scalar("high")
	v.each("v", func(at func(reg.Register) Mem) {
		x := v.load(at(values))
		VMINPD(low, x, low)
		VMAXPD(high, x, high)
	})
	least, greatest := v.fold(VMINPD, low), v.fold(VMAXPD, high)
	VZEROUPPER()
	Store(least, ReturnIndex(0))
	Store(greatest, ReturnIndex(1))
	RET()
}

func (v speedLoops) largest() {
	v.begin("largest", "func(v []float64) float64")
	values := base("v")
	noSign := v.bits(math.MaxInt64)
	peak, sawNaN := v.zero(), v.zero()
	v.each("v", func(at func(reg.Register) Mem) {
		size := v.apply(VANDPD, noSign, at(values))
		VMAXPD(peak, size, peak)
		VORPD(v.compare(size, isUnordered, size), sawNaN, sawNaN)
	})
	// A mask of ones is itself a NaN.
	result := v.fold(VMAXPD, peak)
	VORPD(v.fold(VORPD, sawNaN), result, result)
	VZEROUPPER()
	Store(result, ReturnIndex(0))
	RET()
}

func (v speedLoops) nudge() {
	v.begin("nudge", "func(probe, u []float64, middle, nudge float64)")
	probe, u := base("probe"), base("u")
	middle, nudge := v.scalar("middle"), v.scalar("nudge")
	signBit := v.bits(1 << 63)
	v.each("u", func(at func(reg.Register) Mem) {
		value := v.load(at(u))
		sign := v.apply(VANDPD, v.apply(VSUBPD, middle, value), signBit)
		VMOVUPD(v.apply(VADDPD, value, v.apply(VXORPD, nudge, sign)), at(probe))
	})
	end()
}

func (v speedLoops) slopes() {
	v.begin("slopes", "func(speed, u, flux, probe, probeFlux, stiffness []float64, noise float64) (fastest, stiffest float64, finite bool)")
	speed, u, flux := base("speed"), base("u"), base("flux")
	probe, probeFlux, stiffness := base("probe"), base("probeFlux"), base("stiffness")
	noise := v.scalar("noise")
	noSign := v.bits(math.MaxInt64)
	maxFloat := v.bits(math.Float64bits(math.MaxFloat64))
	abs := func(x vector) vector { return v.apply(VANDPD, x, noSign) }
	fastest, stiffest := v.zero(), v.zero()
	allFinite := v.bits(math.MaxUint64)
	v.each("speed", func(at func(reg.Register) Mem) {
		f := v.load(at(flux))
		rise := v.apply(VSUBPD, v.load(at(probeFlux)), f)
		run := v.apply(VSUBPD, v.load(at(probe)), at(u))
		slope := v.apply(VDIVPD, rise, run)
		finite := v.compare(abs(slope), isAtMost, maxFloat)
		VANDPD(finite, allFinite, allFinite)
		rounding := v.compare(abs(rise), isAtMost, v.apply(VMULPD, noise, abs(f)))
		kept := v.apply(VANDNPD, rounding, finite)
		VANDPD(kept, slope, slope)
		VMOVUPD(slope, at(speed))
		size := abs(slope)
		VMAXPD(fastest, size, fastest)
		VMAXPD(stiffest, v.apply(VMULPD, size, at(stiffness)), stiffest)
	})
	lanes, finite := GP32(), GP8()
	VMOVMSKPD(allFinite, lanes)
	CMPL(lanes, U8(1<<v.width-1))
	SETEQ(finite)
	Store(finite, Return("finite"))
	speedPeak, stiffPeak := v.fold(VMAXPD, fastest), v.fold(VMAXPD, stiffest)
	VZEROUPPER()
	Store(speedPeak, Return("fastest"))
	Store(stiffPeak, Return("stiffest"))
	RET()
}
