package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A bundle is one or more vectors, in registers or on the stack. Arithmetic treats each
// alike, so their instructions alternate and hide each other's latency. A bundle of one
// goes with each member of a longer one.
type bundle []Op

func (b bundle) member(k int) Op { return b[k%len(b)] }

// only returns member k as a bundle.
func (b bundle) only(k int) bundle { return b[k : k+1 : k+1] }

// three returns the members of a bundle of three.
func (b bundle) three() (first, second, third bundle) { return b.only(0), b.only(1), b.only(2) }

// held returns x in a register, which is new only if x is on the stack.
func (l *rowLoop) held(x Op) Op {
	if !IsMem(x) {
		return x
	}
	r := l.register()
	VMOVUPD(x, r)
	return r
}

// fresh copies x to new registers.
func (l *rowLoop) fresh(x bundle) (copied bundle) {
	for _, member := range x {
		r := l.register()
		VMOVUPD(member, r)
		copied = append(copied, r)
	}
	return copied
}

// binary emits a three-operand instruction into new registers.
func (l *rowLoop) binary(instruction func(...Op), a, b bundle) (result bundle) {
	for k := range max(len(a), len(b)) {
		r := l.register()
		instruction(b.member(k), l.held(a.member(k)), r)
		result = append(result, r)
	}
	return result
}

func (l *rowLoop) add(a, b bundle) bundle { return l.binary(VADDPD, a, b) }
func (l *rowLoop) sub(a, b bundle) bundle { return l.binary(VSUBPD, a, b) }
func (l *rowLoop) mul(a, b bundle) bundle { return l.binary(VMULPD, a, b) }
func (l *rowLoop) div(a, b bundle) bundle { return l.binary(VDIVPD, a, b) }
func (l *rowLoop) and(a, b bundle) bundle { return l.binary(VANDPD, a, b) }
func (l *rowLoop) square(a bundle) bundle { return l.mul(a, a) }

// larger and smaller return b where either is NaN.
func (l *rowLoop) larger(a, b bundle) bundle  { return l.binary(VMAXPD, a, b) }
func (l *rowLoop) smaller(a, b bundle) bundle { return l.binary(VMINPD, a, b) }

func (l *rowLoop) sqrt(a bundle) (roots bundle) {
	for _, member := range a {
		r := l.register()
		VSQRTPD(member, r)
		roots = append(roots, r)
	}
	return roots
}

// fused emits a multiply-add, which overwrites the registers of its first operand.
func (l *rowLoop) fused(instruction func(...Op), spent, a, b bundle) (result bundle) {
	for k := range max(len(spent), len(a), len(b)) {
		r := l.held(spent.member(k))
		instruction(b.member(k), l.held(a.member(k)), r)
		result = append(result, r)
	}
	return result
}

// plusProduct returns spent + a·b.
func (l *rowLoop) plusProduct(spent, a, b bundle) bundle { return l.fused(VFMADD231PD, spent, a, b) }

// minusProduct returns spent − a·b.
func (l *rowLoop) minusProduct(spent, a, b bundle) bundle { return l.fused(VFNMADD231PD, spent, a, b) }

// timesPlus returns spent·a + b.
func (l *rowLoop) timesPlus(spent, a, b bundle) bundle { return l.fused(VFMADD213PD, spent, a, b) }

// A laneTest is true or false in each lane: a mask register at width 8, and otherwise
// a vector.
type laneTest = reg.Register

func (l *rowLoop) newTest() laneTest {
	if l.width == 8 {
		return K()
	}
	return l.register()
}

// test compares two bundles of one.
func (l *rowLoop) test(a bundle, predicate uint8, b bundle) laneTest {
	t := l.newTest()
	VCMPPD(U8(predicate), b[0], l.held(a[0]), t)
	return t
}

// logic joins two tests by the instruction for masks or that for vectors.
func (l *rowLoop) logic(onMasks func(a, b, to Op), onVectors func(...Op), a, b laneTest) laneTest {
	t := l.newTest()
	if l.width == 8 {
		onMasks(b, a, t)
	} else {
		onVectors(b, a, t)
	}
	return t
}

func (l *rowLoop) both(a, b laneTest) laneTest   { return l.logic(KANDB, VANDPD, a, b) }
func (l *rowLoop) either(a, b laneTest) laneTest { return l.logic(KORB, VORPD, a, b) }
func (l *rowLoop) unless(a, b laneTest) laneTest { return l.logic(KANDNB, VANDNPD, b, a) }

// choose returns yes where t holds, and no elsewhere.
func (l *rowLoop) choose(t laneTest, yes, no bundle) bundle {
	return l.binary(func(operands ...Op) {
		if l.width == 8 {
			VBLENDMPD(operands[0], operands[1], t, operands[2])
		} else {
			VBLENDVPD(t, operands[0], operands[1], operands[2])
		}
	}, no, yes)
}

// failures returns a bit for each lane in which t is false. It sets the zero flag if
// there is none.
func (l *rowLoop) failures(t laneTest) reg.Register {
	bits := GP32()
	if l.width == 8 {
		KMOVB(t, bits)
	} else {
		VMOVMSKPD(t, bits)
	}
	XORL(U32(1<<max(l.width, 2)-1), bits)
	return bits
}

// A verdict gathers the failures of many tests.
type verdict struct{ failed reg.Register }

func newVerdict() verdict {
	failed := GP32()
	XORL(failed, failed)
	return verdict{failed}
}

// require notes the lanes in which t is false.
func (l *rowLoop) require(v verdict, t laneTest) { ORL(l.failures(t), v.failed) }

// report sets a result to whether every test held.
func (v verdict) report(result string) {
	held := GP8()
	TESTL(v.failed, v.failed)
	SETEQ(held)
	Store(held, Return(result))
}

// reportLargest sets a result to the largest lane of x.
func (l *rowLoop) reportLargest(x bundle, result string) {
	all, half := l.register(), YMM()
	VMOVUPD(x[0], all)
	if l.width == 8 {
		VEXTRACTF64X4(U8(1), all, half)
		VMAXPD(half, all.AsY(), all.AsY())
	}
	if l.width >= 4 {
		VEXTRACTF128(U8(1), all.AsY(), half.AsX())
		VMAXPD(half.AsX(), all.AsX(), all.AsX())
		VUNPCKHPD(all.AsX(), all.AsX(), half.AsX())
		VMAXPD(half.AsX(), all.AsX(), all.AsX())
	}
	VZEROUPPER()
	Store(all.AsX(), Return(result))
}
