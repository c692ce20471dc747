package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

func init() { families["modal"] = avx2.modalStage }

// modalStage follows stageGo of package modal, for a whole number of vectors.
func (v isa) modalStage() {
	// What VPERM2F128 makes of the halves of a vector.
	const highThenZero, lowTwice = 0x81, 0x00

	v.begin("stage", "func(dst, u, v, source, gain []float64, a, b, c float64) float64")
	dst, start, from, source, gain := base("dst"), base("u"), base("v"), base("source"), base("gain")
	a, b, c := v.scalar("a"), v.scalar("b"), v.scalar("c")
	shuffle := func(x vector, halves uint8) vector {
		r := v.register()
		VPERM2F128(U8(halves), x, x, r)
		return r
	}
	// above holds, in both halves, the two lowest d of the vector above.
	above, sum := v.zero(), v.zero()
	k, none := Load(Param("dst").Len(), GP64()), GP64()
	XORQ(none, none)
	while("modes", none, k, func() {
		SUBQ(U8(v.width), k)
		terms := v.apply(VMULPD, v.load(Mem{Base: gain}.Idx(k, 8)), Mem{Base: from, Disp: 8}.Idx(k, 8))
		within := v.apply(VADDPD, terms, shuffle(terms, highThenZero))
		d := v.apply(VADDPD, within, above)
		VADDPD(shuffle(within, lowTwice), above, above)

		result := v.apply(VMULPD, a, Mem{Base: start}.Idx(k, 8))
		VFMADD231PD(Mem{Base: from}.Idx(k, 8), b, result)
		VFMADD231PD(v.apply(VADDPD, d, Mem{Base: source}.Idx(k, 8)), c, result)
		VMOVUPD(result, Mem{Base: dst}.Idx(k, 8))
		VADDPD(result, sum, sum)
	})
	v.returnSum(sum)
}
