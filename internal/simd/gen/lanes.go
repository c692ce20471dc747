package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() { families["lanes"] = laneLoops }

// laneLoops emits the loops of package lanes. Each follows its twin in that
// package's plain.go, with a vector for each of the twin's numbers.
func laneLoops() {
	for _, v := range []isa{avx2, avx512} {
		l := laneISA{v}
		l.gather()
		l.scatterScaled()
		l.scatterAdded()
		for planes := 3; planes <= 5; planes++ {
			l.fold(planes)
			l.unfold("unfoldEven", planes, false)
			l.unfold("unfoldOdd", planes, true)
		}
		for radix := 2; radix <= 5; radix++ {
			l.butterflies("mix", radix, false, false)
			l.butterflies("mixThenTurn", radix, false, true)
			l.butterflies("turnThenMix", radix, true, false)
			l.filterModes(radix)
			l.deriveModes(radix)
		}
		l.primeButterflies()
	}
	laneISA{avx2}.stepperLoops()
}

// A laneISA emits loops in which each lane belongs to a row of its own.
type laneISA struct{ isa }

// eachTile runs body on each square of nodes by rows. The square's part of the
// rows is at rows, and its part of the lanes at nodes. The index of its first
// node is in first.
func (l laneISA) eachTile(body func(rows, nodes []Mem, first reg.Register)) {
	const sliceBytes = 24
	headers, work, first := base("rows"), base("work"), GP64()
	XORQ(first, first)
	var rows, nodes []Mem
	for i := range l.width {
		start := GP64()
		MOVQ(Mem{Base: headers, Disp: i * sliceBytes}, start)
		rows = append(rows, Mem{Base: start}.Idx(first, 8))
		nodes = append(nodes, l.at(work, i))
	}
	while("tiles", work, limit("work", work), func() {
		body(rows, nodes, first)
		advance(l.width, first)
		advance(l.width*l.bytes(), work)
	})
	end()
}

// halves loads the two halves of a vector from places of their own.
func (l laneISA) halves(low, high Mem) vector {
	r := l.register()
	if l.isa == avx2 {
		VMOVUPD(low, r.AsX())
		VINSERTF128(U8(1), high, r, r)
	} else {
		VMOVUPD(low, r.AsY())
		VINSERTF64X4(U8(1), high, r, r)
	}
	return r
}

// transposed loads the columns of a square matrix. Loading by halves spares each
// column one shuffle.
func (l laneISA) transposed(rows []Mem) (columns []vector) {
	for _, offset := range []int{0, l.bytes() / 2} {
		// interleaved returns the even and the odd columns of this half of four rows.
		interleaved := func(rows []Mem) (even, odd vector) {
			a := l.halves(rows[0].Offset(offset), rows[2].Offset(offset))
			b := l.halves(rows[1].Offset(offset), rows[3].Offset(offset))
			return l.apply(VUNPCKLPD, a, b), l.apply(VUNPCKHPD, a, b)
		}
		even, odd := interleaved(rows[:4])
		if l.isa == avx2 {
			columns = append(columns, even, odd)
			continue
		}
		lowerEven, lowerOdd := interleaved(rows[4:])
		const evenQuarters, oddQuarters = 0b10_00_10_00, 0b11_01_11_01
		for _, quarters := range []U8{evenQuarters, oddQuarters} {
			a, b := l.register(), l.register()
			VSHUFF64X2(quarters, lowerEven, even, a)
			VSHUFF64X2(quarters, lowerOdd, odd, b)
			columns = append(columns, a, b)
		}
	}
	return columns
}

// gather emits the copy of the rows into the lanes.
func (l laneISA) gather() {
	l.begin("gather", "func(work []float64, rows [][]float64)")
	l.eachTile(func(rows, nodes []Mem, _ reg.Register) {
		for i, node := range l.transposed(rows) {
			VMOVUPD(node, nodes[i])
		}
	})
}

// scatterScaled emits row = scale·lane.
func (l laneISA) scatterScaled() {
	l.begin("scatterScaled", "func(rows [][]float64, work, scale []float64)")
	scales := base("scale")
	l.eachTile(func(rows, nodes []Mem, first reg.Register) {
		scale := l.load(Mem{Base: scales}.Idx(first, 8))
		for i, lane := range l.transposed(nodes) {
			VMOVUPD(l.apply(VMULPD, lane, scale), rows[i])
		}
	})
}

// scatterAdded emits row += lane. It reads all rows before it writes any, because
// a read waits for a write that is a multiple of 4 KB away.
func (l laneISA) scatterAdded() {
	l.begin("scatterAdded", "func(rows [][]float64, work []float64)")
	l.eachTile(func(rows, nodes []Mem, _ reg.Register) {
		sums := l.transposed(nodes)
		for i, sum := range sums {
			VADDPD(rows[i], sum, sum)
		}
		for i, sum := range sums {
			VMOVUPD(sum, rows[i])
		}
	})
}
