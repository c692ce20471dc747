package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// stepperLoops emits the loops that only a lanes.Stepper needs.
func (l laneISA) stepperLoops() {
	for planes := 3; planes <= 5; planes++ {
		l.square(planes)
	}
	l.stage()
	l.damp()
	l.erase()
}

// A laneMode addresses one mode in a loop over all of them.
type laneMode struct {
	parity int
	isLast bool
	shift  vector
	place  Mem                          // in the work space
	of     func(array reg.Register) Mem // in an array with a vector for each mode
	shared func(array reg.Register) Mem // in an array with a number for each mode
}

// eachMode goes down from an even mode N to mode 0. It puts the value that body
// gives each in dst and in the work space, and ends with their sums by parity.
func (l laneISA) eachMode(dst reg.Register, body func(m laneMode) vector) {
	work, places := base("work"), base("places")
	shifts := []vector{l.load(l.at(base("shifts"), 0)), l.load(l.at(base("shifts"), 1))}
	sums := []vector{l.zero(), l.zero()}
	k, first, zero := Load(Param("places").Len(), GP64()), GP64(), GP64()
	DECQ(k)
	IMUL3Q(U32(l.width), k, first)
	XORQ(zero, zero)

	// visit does mode k − parity.
	visit := func(parity int, isLast bool) {
		place := GP64()
		MOVL(Mem{Base: places, Disp: -4 * parity}.Idx(k, 4), place.As32())
		m := laneMode{
			parity: parity,
			isLast: isLast,
			shift:  shifts[parity],
			place:  Mem{Base: work}.Idx(place, 8),
			of:     func(array reg.Register) Mem { return l.at(array, -parity).Idx(first, 8) },
			shared: func(array reg.Register) Mem { return Mem{Base: array, Disp: -8 * parity}.Idx(k, 8) },
		}
		value := body(m)
		VMOVUPD(value, m.of(dst))
		VMOVUPD(value, m.place)
		VADDPD(value, sums[parity], sums[parity])
	}
	while("modes", zero, k, func() {
		visit(0, false)
		visit(1, false)
		SUBQ(U8(2*l.width), first)
		SUBQ(U8(2), k)
	})
	visit(0, true)
	for parity, sum := range sums {
		VMOVUPD(sum, l.at(base("sums"), parity))
	}
	end()
}

// stage emits dst = a·u + b·v + c·dt·(source + slope).
func (l laneISA) stage() {
	l.begin("stage", "func(work []float64, places []uint32, shifts, sums, dst, u, v, source, gains, dt []float64, a, b, c float64)")
	u, v, source, gains := base("u"), base("v"), base("source"), base("gains")
	a, b := l.scalar("a"), l.scalar("b")
	c := l.apply(VMULPD, l.scalar("c"), l.at(base("dt"), 0))
	slopes := []vector{l.zero(), l.zero()}
	l.eachMode(base("dst"), func(m laneMode) vector {
		slope := slopes[m.parity]
		if m.isLast {
			slope = l.apply(VMULPD, slope, l.constant(0.5))
		}
		value := l.apply(VMULPD, a, m.of(u))
		VFMADD231PD(m.of(v), b, value)
		VFMADD231PD(l.apply(VADDPD, slope, m.of(source)), c, value)
		flux := l.apply(VADDPD, m.shift, m.place)
		VFMADD231PD(l.broadcast(m.shared(gains)), flux, slopes[1-m.parity])
		return value
	})
}

// damp emits u = sigma·(u + shift).
func (l laneISA) damp() {
	l.begin("damp", "func(work []float64, places []uint32, shifts, sums, u, sigma []float64)")
	u, sigma := base("u"), base("sigma")
	l.eachMode(u, func(m laneMode) vector {
		return l.apply(VMULPD, l.apply(VADDPD, m.shift, m.of(u)), m.of(sigma))
	})
}

// erase emits zeros at the places.
func (l laneISA) erase() {
	l.begin("erase", "func(work []float64, places []uint32)")
	work, places, zero := base("work"), base("places"), l.zero()
	stop := Load(Param("places").Len(), GP64())
	LEAQ(Mem{Base: places}.Idx(stop, 4), stop)
	while("places", places, stop, func() {
		place := GP64()
		MOVL(Mem{Base: places}, place.As32())
		VMOVUPD(zero, Mem{Base: work}.Idx(place, 8))
		advance(4, places)
	})
	end()
}
