package main

import (
	"fmt"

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
		for _, planes := range []int{1, 3, 5} {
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
		for _, radix := range []int{7, 11, 13} {
			l.largeButterflies(radix)
		}
	}
}

// A laneISA emits loops in which each lane belongs to a row of its own.
type laneISA struct{ isa }

// rowStarts returns the addresses of the rows, in groups of four.
func (l laneISA) rowStarts() [][4]reg.Register {
	const sliceBytes = 24
	headers := base("rows")
	starts := make([][4]reg.Register, l.width/4)
	for lane := range l.width {
		start := GP64()
		MOVQ(Mem{Base: headers, Disp: lane * sliceBytes}, start)
		starts[lane/4][lane%4] = start
	}
	return starts
}

// eachTile runs body on every four nodes of every four rows. The tile's part of
// the rows is at rows, and its part of the lanes at nodes. The index of its
// first node is in first.
func (l laneISA) eachTile(body func(rows, nodes [4]Mem, first reg.Register)) {
	starts := l.rowStarts()
	work := base("work")
	first := GP64()
	XORQ(first, first)
	while("tiles", work, limit("work", work), func() {
		for group, start := range starts {
			var rows, nodes [4]Mem
			for i := range 4 {
				rows[i] = Mem{Base: start[i]}.Idx(first, 8)
				nodes[i] = l.at(work, i).Offset(group * avx2.bytes())
			}
			body(rows, nodes, first)
		}
		advance(4, first)
		advance(4*l.bytes(), work)
	})
	end()
}

// transposed loads the columns of a 4 × 4 matrix. Loading by halves leaves one
// shuffle to do for each column.
func (laneISA) transposed(rows [4]Mem) (columns [4]vector) {
	halves := func(low, high Mem) vector {
		r := YMM()
		VMOVUPD(low, r.AsX())
		VINSERTF128(U8(1), high, r, r)
		return r
	}
	for i := 0; i < 4; i += 2 {
		even := halves(rows[0].Offset(8*i), rows[2].Offset(8*i))
		odd := halves(rows[1].Offset(8*i), rows[3].Offset(8*i))
		columns[i] = avx2.apply(VUNPCKLPD, even, odd)
		columns[i+1] = avx2.apply(VUNPCKHPD, even, odd)
	}
	return columns
}

// gather emits the copy of the rows into the lanes.
func (l laneISA) gather() {
	l.begin("gather", "func(work []float64, rows [][]float64)")
	l.eachTile(func(rows, nodes [4]Mem, _ reg.Register) {
		for i, node := range l.transposed(rows) {
			VMOVUPD(node, nodes[i])
		}
	})
}

// scatterScaled emits row = scale·lane.
func (l laneISA) scatterScaled() {
	l.begin("scatterScaled", "func(rows [][]float64, work, scale []float64)")
	scales := base("scale")
	l.eachTile(func(rows, nodes [4]Mem, first reg.Register) {
		scale := avx2.load(Mem{Base: scales}.Idx(first, 8))
		for i, lane := range l.transposed(nodes) {
			VMOVUPD(avx2.apply(VMULPD, lane, scale), rows[i])
		}
	})
}

// scatterAdded emits row += lane.
func (l laneISA) scatterAdded() {
	l.begin("scatterAdded", "func(rows [][]float64, work []float64)")
	l.eachTile(func(rows, nodes [4]Mem, _ reg.Register) {
		for i, lane := range l.transposed(nodes) {
			VMOVUPD(avx2.apply(VADDPD, lane, rows[i]), rows[i])
		}
	})
}

// A laneColumn addresses what step j of a fold reads and writes in each plane.
type laneColumn struct {
	ahead, behind reg.Register // places j and M − j of the first plane
	wrapped       reg.Register // place (M − j) mod M
	roots         reg.Register
	offsets       []reg.Register // from the first plane to each later one
}

// in addresses a place of the first plane in another plane.
func (c laneColumn) in(plane int, place reg.Register) Mem {
	if plane == 0 {
		return Mem{Base: place}
	}
	return Mem{Base: place}.Idx(c.offsets[plane-1], 1)
}

// root addresses the i-th complex root of this step.
func (c laneColumn) root(i int) Mem { return Mem{Base: c.roots, Disp: 16 * i} }

// eachColumn opens a fold or its inverse, and runs body for 0 ≤ j ≤ M/2.
func (l laneISA) eachColumn(name string, planes int, body func(c laneColumn, d laneDFT)) {
	l.begin(fmt.Sprint(name, planes), "func(work, roots []float64, plane int)")
	d := l.newDFT(planes)
	c := laneColumn{ahead: base("work"), behind: GP64(), wrapped: GP64(), roots: base("roots")}
	planeLength := Load(Param("plane"), GP64())
	for plane := 1; plane <= planes; plane++ {
		offset := GP64()
		IMUL3Q(U32(8*plane), planeLength, offset)
		c.offsets = append(c.offsets, offset)
	}
	LEAQ(c.in(1, c.ahead), c.behind)
	MOVQ(c.ahead, c.wrapped)
	while("columns", c.roots, limit("roots", c.roots), func() {
		body(c, d)
		advance(l.bytes(), c.ahead)
		SUBQ(U32(l.bytes()), c.behind)
		MOVQ(c.behind, c.wrapped)
		advance(16*planes, c.roots)
	})
	end()
}

// fold emits the step from the nodes to the rings.
func (l laneISA) fold(planes int) {
	l.eachColumn("fold", planes, func(c laneColumn, d laneDFT) {
		// With h planes, the even residues are the DFT of x[q] + x[q+h], and the
		// odd ones are that of (−1)^q (x[q] − x[q+h]).
		sums, differences := make([]vector, planes), make([]vector, planes)
		for q := range planes {
			a, b := l.load(c.in(q, c.ahead)), l.load(c.in(planes-1-q, c.behind))
			if q%2 == 1 {
				a, b = b, a
			}
			sums[q], differences[q] = l.sumAndDifference(a, b)
		}
		even := d.ofReal(sums)
		odd := d.ofReal(differences)

		// Given the conjugates a and b of its two residues, a ring holds ā + i·b̄
		// at j and a + i·b at M − j.
		store := func(plane int, ahead, wrapped vector) {
			VMOVUPD(ahead, c.in(plane, c.ahead))
			VMOVUPD(wrapped, c.in(plane, c.wrapped))
		}
		bRe := l.apply(VMULPD, odd.total, l.broadcast(c.root(0)))
		store(1, bRe, bRe)
		bIm := l.apply(VMULPD, odd.total, l.broadcast(c.root(0).Offset(8)))
		ahead, wrapped := l.sumAndDifference(even.total, bIm)
		store(0, ahead, wrapped)
		for ring := 1; 2*ring < planes; ring++ {
			a := l.turn(laneComplex{even.cos[ring-1], even.sin[ring-1]}, c.root(2*ring-1))
			b := l.turn(laneComplex{odd.cos[ring-1], odd.sin[ring-1]}, c.root(2*ring))
			ahead, wrapped = l.sumAndDifference(a.re, b.im)
			store(2*ring, ahead, wrapped)
			wrapped, ahead = l.sumAndDifference(b.re, a.im)
			store(2*ring+1, ahead, wrapped)
		}
	})
}

// unfold emits the step from the rings to the nodes, for a result that is even
// or odd in θ.
func (l laneISA) unfold(name string, planes int, isOdd bool) {
	l.eachColumn(name, planes, func(c laneColumn, d laneDFT) {
		// From z at j and z′ at M − j, the residues are a = z + z̄′ and
		// b = (z − z̄′)/i. An odd result takes i times these.
		part := func(instruction func(...Op), plane int, first, second reg.Register) vector {
			return l.apply(instruction, l.load(c.in(plane, first)), c.in(plane, second))
		}
		parts := func(plane int, first, second reg.Register) (sum, difference vector) {
			return l.sumAndDifference(l.load(c.in(plane, first)), l.load(c.in(plane, second)))
		}
		var even, odd laneParts
		for ring := 1; 2*ring < planes; ring++ {
			var a, b laneComplex
			if isOdd {
				a.im, b.re = parts(2*ring, c.ahead, c.wrapped)
				b.im, a.re = parts(2*ring+1, c.wrapped, c.ahead)
			} else {
				a.re, b.im = parts(2*ring, c.wrapped, c.ahead)
				b.re, a.im = parts(2*ring+1, c.ahead, c.wrapped)
			}
			even.add(l.turn(a, c.root(2*ring-1)))
			odd.add(l.turn(b, c.root(2*ring)))
		}
		// Of the first ring's residues, only the real parts count.
		var b laneComplex
		if isOdd {
			b.re = part(VSUBPD, 0, c.ahead, c.wrapped)
			b.im, even.total = parts(1, c.wrapped, c.ahead)
		} else {
			b.re = part(VADDPD, 1, c.ahead, c.wrapped)
			even.total, b.im = parts(0, c.wrapped, c.ahead)
		}
		odd.total = l.apply(VMULPD, b.re, l.broadcast(c.root(0)))
		VFNMADD231PD(b.im, l.broadcast(c.root(0).Offset(8)), odd.total)

		// x[q] = e + (−1)^q o, and x[q+h] = e − (−1)^q o is the mirror image of a node.
		evens := d.toReal(even)
		odds := d.toReal(odd)
		for q := range planes {
			e, o := evens[q], odds[q]
			ahead, behind := c.in(q, c.ahead), c.in(planes-1-q, c.behind)
			plus := l.apply(VADDPD, e, o)
			switch {
			case q%2 == 0 && isOdd:
				VMOVUPD(plus, ahead)
				VMOVUPD(l.apply(VSUBPD, o, e), behind)
			case q%2 == 0:
				VMOVUPD(plus, ahead)
				VMOVUPD(l.apply(VSUBPD, e, o), behind)
			case isOdd:
				VMOVUPD(l.apply(VXORPD, plus, l.negativeZero()), behind)
				VMOVUPD(l.apply(VSUBPD, e, o), ahead)
			default:
				VMOVUPD(plus, behind)
				VMOVUPD(l.apply(VSUBPD, e, o), ahead)
			}
		}
	})
}
