package main

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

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

// root addresses the complex root of any plane but the first.
func (c laneColumn) root(plane int) Mem { return Mem{Base: c.roots, Disp: 16 * (plane - 1)} }

func laneRings(planes int) int { return planes/2 + 1 }

// eachColumn opens a fold or its inverse, and runs body for 0 ≤ j ≤ M/2.
func (l laneISA) eachColumn(name string, planes int, body func(c laneColumn, d laneDFT)) {
	l.begin(fmt.Sprint(name, planes), "func(work, roots []float64, plane int)")
	d := l.newDFT(planes)
	c := laneColumn{ahead: base("work"), behind: GP64(), wrapped: GP64(), roots: base("roots")}
	planeLength := Load(Param("plane"), GP64())
	for plane := 1; plane < 2*laneRings(planes); plane++ {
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
		advance(16*len(c.offsets), c.roots)
	})
	end()
}

// laneResidues is a real DFT of 2h points. With x their values, it holds Σ x[q],
// Σ (−1)^q x[q], and Σ x[q]·exp(2πi·qr/2h) for the residue r of each later plane.
type laneResidues struct {
	zero, half Op
	later      []laneComplex
}

// alternates reports whether point q enters the odd residues with a minus sign.
// For odd h, that makes them a DFT of h points, as the even ones are.
func (d laneDFT) alternates(q int) bool { return d.radix%2 == 1 && q%2 == 1 }

// toResidues finishes a real DFT from x[q] + x[q+h] and ±(x[q] − x[q+h]).
func (d laneDFT) toResidues(sums, differences []Op) laneResidues {
	if d.radix == 4 {
		return d.toEighths(sums, differences)
	}
	even := d.ofReal(sums)
	odd := d.ofReal(differences)
	r := laneResidues{zero: even.total, half: odd.total}
	for k := range even.cos {
		r.later = append(r.later, laneComplex{even.cos[k], even.sin[k]}, laneComplex{odd.cos[k], odd.sin[k]})
	}
	return r
}

// fromResidues is the transpose of toResidues, for their conjugates.
func (d laneDFT) fromResidues(r laneResidues) (evens, odds []Op) {
	if d.radix == 4 {
		return d.fromEighths(r)
	}
	even, odd := laneParts{total: r.zero}, laneParts{total: r.half}
	for i := 0; i < len(r.later); i += 2 {
		even.add(r.later[i])
		odd.add(r.later[i+1])
	}
	return d.toReal(even), d.toReal(odd)
}

// toEighths is toResidues for eight points, whose later planes hold residue 2,
// residue 1, nothing, and residue 3.
func (l laneISA) toEighths(sums, differences []Op) (r laneResidues) {
	var one, two, three laneComplex
	var even, odd Op
	even, two.re = l.sumAndDifference(sums[0], sums[2])
	odd, two.im = l.sumAndDifference(sums[1], sums[3])
	r.zero, r.half = l.sumAndDifference(even, odd)

	sum, difference := l.sumAndDifference(differences[1], differences[3])
	diagonal := l.constant(math.Sqrt2 / 2)
	one.re, three.re = l.sumAndDifference(differences[0], l.apply(VMULPD, difference, diagonal))
	one.im, three.im = l.sumAndDifference(l.apply(VMULPD, sum, diagonal), differences[2])
	nothing := l.zero()
	r.later = []laneComplex{two, one, {nothing, nothing}, three}
	return r
}

// fromEighths is fromResidues for eight points.
func (l laneISA) fromEighths(r laneResidues) (evens, odds []Op) {
	two, one, three := r.later[0], r.later[1], r.later[3]
	evens, odds = make([]Op, 4), make([]Op, 4)
	even, odd := l.sumAndDifference(r.zero, r.half)
	evens[0], evens[2] = l.sumAndDifference(even, two.re)
	evens[3], evens[1] = l.sumAndDifference(odd, two.im)

	var re, im Op
	odds[0], re = l.sumAndDifference(one.re, three.re)
	im, odds[2] = l.sumAndDifference(three.im, one.im)
	sum, difference := l.sumAndDifference(re, im)
	odds[1] = l.apply(VMULPD, difference, l.constant(math.Sqrt2/2))
	odds[3] = l.apply(VMULPD, sum, l.constant(-math.Sqrt2/2))
	return evens, odds
}

// fold emits the step from the nodes to the rings.
func (l laneISA) fold(planes int) {
	l.eachColumn("fold", planes, func(c laneColumn, d laneDFT) {
		sums, differences := make([]Op, planes), make([]Op, planes)
		for q := range planes {
			// Point q + h is the mirror image of a node.
			a, b := c.in(q, c.ahead), c.in(planes-1-q, c.behind)
			if d.alternates(q) {
				a, b = b, a
			}
			sums[q], differences[q] = l.sumAndDifference(l.load(a), b)
		}
		d.storeRings(c, sums, differences)
	})
}

// storeRings finishes a column of the fold, from what toResidues takes.
func (d laneDFT) storeRings(c laneColumn, sums, differences []Op) {
	r := d.toResidues(sums, differences)

	// Given the conjugates a and b of its two residues, a ring holds ā + i·b̄
	// at j and a + i·b at M − j.
	store := func(plane int, ahead, wrapped Op) {
		VMOVUPD(ahead, c.in(plane, c.ahead))
		VMOVUPD(wrapped, c.in(plane, c.wrapped))
	}
	bRe := d.apply(VMULPD, r.half, d.broadcast(c.root(1)))
	store(1, bRe, bRe)
	bIm := d.apply(VMULPD, r.half, d.broadcast(c.root(1).Offset(8)))
	ahead, wrapped := d.sumAndDifference(r.zero, bIm)
	store(0, ahead, wrapped)
	for plane := 2; plane < 2*laneRings(d.radix); plane += 2 {
		a := d.turn(r.later[plane-2], c.root(plane))
		b := d.turn(r.later[plane-1], c.root(plane+1))
		ahead, wrapped = d.sumAndDifference(a.re, b.im)
		store(plane, ahead, wrapped)
		wrapped, ahead = d.sumAndDifference(b.re, a.im)
		store(plane+1, ahead, wrapped)
	}
}

// ringResidues loads the residues of the ring that starts at a plane. From z at j
// and z′ at M − j, they are a = z + z̄′ and b = (z − z̄′)/i. A result that is odd
// in θ takes i times these.
func (l laneISA) ringResidues(c laneColumn, plane int, isOdd bool) (a, b laneComplex) {
	parts := func(plane int, first, second reg.Register) (sum, difference Op) {
		return l.sumAndDifference(l.load(c.in(plane, first)), c.in(plane, second))
	}
	if isOdd {
		a.im, b.re = parts(plane, c.ahead, c.wrapped)
		b.im, a.re = parts(plane+1, c.wrapped, c.ahead)
	} else {
		a.re, b.im = parts(plane, c.wrapped, c.ahead)
		b.re, a.im = parts(plane+1, c.ahead, c.wrapped)
	}
	return a, b
}

// loadRings takes a column of the rings as far as fromResidues does.
func (d laneDFT) loadRings(c laneColumn, isOdd bool) (evens, odds []Op) {
	var r laneResidues
	for plane := 2; plane < 2*laneRings(d.radix); plane += 2 {
		a, b := d.ringResidues(c, plane, isOdd)
		r.later = append(r.later, d.turn(a, c.root(plane)), d.turn(b, c.root(plane+1)))
	}
	// Of the first ring's residues, only the real parts count.
	a, b := d.ringResidues(c, 0, isOdd)
	r.zero = a.re
	r.half = d.apply(VMULPD, b.re, d.broadcast(c.root(1)))
	VFNMADD231PD(b.im, d.broadcast(c.root(1).Offset(8)), r.half)
	return d.fromResidues(r)
}

// unfold emits the step from the rings to the nodes, for a result that is even
// or odd in θ.
func (l laneISA) unfold(name string, planes int, isOdd bool) {
	l.eachColumn(name, planes, func(c laneColumn, d laneDFT) {
		// x[q] = e ± o is a node, and x[q+h] = e ∓ o is the mirror image of one.
		evens, odds := d.loadRings(c, isOdd)
		for q := range planes {
			e, o := evens[q], odds[q]
			sum := l.apply(VADDPD, e, o)
			var node, mirrored Op
			switch {
			case d.alternates(q) && isOdd:
				node, mirrored = l.apply(VSUBPD, e, o), l.apply(VXORPD, sum, l.negativeZero())
			case d.alternates(q):
				node, mirrored = l.apply(VSUBPD, e, o), sum
			case isOdd:
				node, mirrored = sum, l.apply(VSUBPD, o, e)
			default:
				node, mirrored = sum, l.apply(VSUBPD, e, o)
			}
			VMOVUPD(node, c.in(q, c.ahead))
			VMOVUPD(mirrored, c.in(planes-1-q, c.behind))
		}
	})
}

// square emits an unfold, half the square of each node, and a fold. The nodes
// e ± o are never formed: half their squares sum to e² + o², and differ by 2eo.
func (l laneISA) square(planes int) {
	l.eachColumn("square", planes, func(c laneColumn, d laneDFT) {
		sums, differences := make([]Op, planes), make([]Op, planes)
		evens, odds := d.loadRings(c, false)
		for q := range planes {
			e, o := evens[q], odds[q]
			product := l.apply(VMULPD, e, o)
			sums[q] = l.apply(VMULPD, e, e)
			VFMADD231PD(o, o, sums[q])
			differences[q] = l.apply(VADDPD, product, product)
		}
		d.storeRings(c, sums, differences)
	})
}
