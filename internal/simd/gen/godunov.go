package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

func init() { families["godunov"] = avx2.godunovStep }

// godunovStep follows stepGo of package godunov, for a whole number of vectors.
// It fuses no product with a sum, so the two round alike.
func (v isa) godunovStep() {
	v.begin("step", "func(next, u, source []float64, ratio, dt float64) float64")
	next, u, source := base("next"), base("u"), base("source")
	ratio, dt := v.scalar("ratio"), v.scalar("dt")
	zero, speed := v.zero(), v.zero()
	halfRatio := v.apply(VDIVPD, ratio, v.apply(VADDPD, v.one(), v.one()))
	// twiceFlux is max(left, −right, 0)².
	twiceFlux := func(left, right vector) vector {
		carried := v.apply(VMAXPD, left, zero)
		carried = v.apply(VMAXPD, v.apply(VSUBPD, zero, right), carried)
		return v.apply(VMULPD, carried, carried)
	}
	while("cells", next, limit("next", next), func() {
		before := v.load(Mem{Base: u})
		here := v.load(Mem{Base: u, Disp: 8})
		after := v.load(Mem{Base: u, Disp: 16})
		gain := v.apply(VSUBPD, twiceFlux(before, here), twiceFlux(here, after))
		moved := v.apply(VADDPD, here, v.apply(VMULPD, halfRatio, gain))
		result := v.apply(VADDPD, moved, v.apply(VMULPD, dt, Mem{Base: source}))
		VMOVUPD(result, Mem{Base: next})
		size := v.apply(VMAXPD, result, v.apply(VSUBPD, zero, result))
		VMAXPD(speed, size, speed) // a NaN leaves the speed as it is
		advance(v.bytes(), next, u, source)
	})
	other := XMM()
	VEXTRACTF128(U8(1), speed, other)
	VMAXPD(other, speed.AsX(), speed.AsX())
	VPERMILPD(U8(1), speed.AsX(), other)
	VMAXPD(other, speed.AsX(), speed.AsX())
	VZEROUPPER()
	Store(speed.AsX(), ReturnIndex(0))
	RET()
}
