package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() { families["deal"] = dealLoops }

// dealLoops emits the loops of package deal.
func dealLoops() {
	avx2.dealLookUp()
	avx2.dealExtent()
	avx2.dealStage()

	avx2.begin("fence", "func()")
	SFENCE()
	RET()
}

// dealAhead is how many bytes ahead a loop asks for the numbers that it streams.
const dealAhead = 4096

// dealLookUp sets bins[i] = ⌊(x[i] − origin)·scale⌋, held between 0 and last.
func (v isa) dealLookUp() {
	v.begin("lookUp", "func(bins []int32, x []float64, origin, scale, last float64)")
	origin, scale, last := v.scalar("origin"), v.scalar("scale"), v.scalar("last")
	zero := v.zero()
	bins, x := base("bins"), base("x")
	while("positions", x, limit("x", x), func() {
		PREFETCHT0(Mem{Base: x, Disp: dealAhead})
		offset := v.apply(VSUBPD, v.load(v.at(x, 0)), origin)
		at := v.apply(VMULPD, offset, scale)
		at = v.apply(VMAXPD, at, zero) // the second operand, if the first is NaN
		at = v.apply(VMINPD, at, last)
		whole := XMM()
		VCVTTPD2DQY(at, whole)
		VMOVDQU(whole, Mem{Base: bins})
		advance(v.bytes(), x)
		advance(v.bytes()/2, bins)
	})
	end()
}

// dealExtent sets lanes to a vector of the least of x, and one of the greatest. It
// takes four vectors at a time.
func (v isa) dealExtent() {
	const batch = 4
	v.begin("extent", "func(lanes, x []float64)")
	x := base("x")
	least, greatest := v.load(v.at(x, 0)), v.load(v.at(x, 0))
	while("positions", x, limit("x", x), func() {
		var next [batch]vector
		for i := range next {
			next[i] = v.load(v.at(x, i))
		}
		fold := func(pick func(...Op), into vector) {
			left := v.apply(pick, next[0], next[1])
			right := v.apply(pick, next[2], next[3])
			pick(v.apply(pick, left, right), into, into)
		}
		fold(VMINPD, least)
		fold(VMAXPD, greatest)
		advance(batch*v.bytes(), x)
	})
	lanes := base("lanes")
	VMOVUPD(least, v.at(lanes, 0))
	VMOVUPD(greatest, v.at(lanes, 1))
	end()
}

// A line of package deal holds dealLine pairs of dealPair bytes.
const dealLine, dealPair = 8, 16

// dealStage does this for each pair i, with b = bins[i]:
//
//	place = free[b];  free[b] = place + 1;  lines[b][place mod 8] = (x[i], y[i]),
//
// and if that was the line's last entry, it writes the line to dstX and dstY.
func (v isa) dealStage() {
	v.begin("stage", "func(dstX, dstY, x, y []float64, bins []int32, free []int, lines *float64)")
	dstX, dstY := base("dstX"), base("dstY")
	x, y := base("x"), base("y")
	bins, free := base("bins"), base("free")
	lines := Load(Param("lines"), GP64())
	count := Load(Param("bins").Len(), GP64())
	i := GP64()
	XORQ(i, i)
	while("pairs", i, count, func() {
		bin, place, entry := GP64(), GP64(), GP64()
		MOVL(Mem{Base: bins, Index: i, Scale: 4}, bin.As32())
		MOVQ(Mem{Base: free, Index: bin, Scale: 8}, place)
		LEAQ(Mem{Base: place, Disp: 1}, entry)
		MOVQ(entry, Mem{Base: free, Index: bin, Scale: 8})

		pair := XMM()
		VMOVSD(element(x, i, 0), pair)
		VMOVHPD(element(y, i, 0), pair, pair)
		PREFETCHT0(Mem{Base: y, Index: i, Scale: 8, Disp: dealAhead})

		line := bin
		IMUL3Q(U32(dealLine*dealPair), bin, line)
		ADDQ(lines, line)
		MOVQ(place, entry)
		ANDQ(U8(dealLine-1), entry)
		ADDQ(entry, entry) // in float64s
		VMOVUPD(pair, element(line, entry, 0))

		CMPQ(entry, U8(2*(dealLine-1)))
		JNE(LabelRef("staged"))
		v.dealWriteLine(dstX, dstY, place, line)
		Label("staged")
		INCQ(i)
	})
	end()
}

// dealWriteLine parts the x of a line from its y, and writes both past the cache.
// The line's last pair goes to the given place.
func (v isa) dealWriteLine(dstX, dstY, place, line reg.Register) {
	// twoPairs loads pairs n and n + 2, which is the order that unpacking needs.
	twoPairs := func(n int) vector {
		pairs := v.register()
		VMOVUPD(Mem{Base: line, Disp: n * dealPair}, pairs.AsX())
		VINSERTF128(U8(1), Mem{Base: line, Disp: (n + 2) * dealPair}, pairs, pairs)
		return pairs
	}
	even := []vector{twoPairs(0), twoPairs(v.width)}
	odd := []vector{twoPairs(1), twoPairs(v.width + 1)}
	write := func(dst reg.Register, unpack func(...Op)) {
		for half := range even {
			to := Mem{Base: dst, Index: place, Scale: 8, Disp: half*v.bytes() - 8*(dealLine-1)}
			VMOVNTPD(v.apply(unpack, even[half], odd[half]), to)
		}
	}
	write(dstX, VUNPCKLPD)
	write(dstY, VUNPCKHPD)
}
