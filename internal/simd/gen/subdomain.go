package main

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() { families["subdomain"] = subdomainLoops{avx2}.emit }

// subdomainLoops emits those of package subdomain. Each follows its twin in Go there.
type subdomainLoops struct{ isa }

func (v subdomainLoops) emit() {
	v.multiply()
	v.differentiate()
	v.multiplyBand()
	v.combineRows()
	v.differences()
	v.extremes()
	v.geometricMeans()
	v.clamp()
	v.firstRough()
}

// bandArguments are three bands of a matrix: where each one's results go, and its columns.
const bandArguments = "y0, y1, y2, band0, band1, band2 *float64, x []float64, rows, n int"

// bandProducts holds the registers of a product of three bands with blocks of n numbers.
type bandProducts struct {
	subdomainLoops
	y, bands [3]reg.Register
	x, stop  reg.Register // the present block, and the end of the last
	// The lengths in bytes of a block of y, and of a block of x.
	yBytes, xBytes reg.Register
}

func (v subdomainLoops) newBandProducts() (p bandProducts) {
	p.subdomainLoops = v
	for i, digit := range []string{"0", "1", "2"} {
		p.y[i] = Load(Param("y"+digit), GP64())
		p.bands[i] = Load(Param("band"+digit), GP64())
	}
	p.x = base("x")
	p.stop = limit("x", p.x)
	p.yBytes, p.xBytes = Load(Param("rows"), GP64()), Load(Param("n"), GP64())
	SHLQ(U8(3), p.yBytes)
	SHLQ(U8(3), p.xBytes)
	return p
}

// bandSums are those of some neighbouring blocks: sums[b][i] is that of band i with block b.
type bandSums [][3]vector

// inGroups emits body for three blocks at a time, and then for the two or the one left
// over. Their sums are independent, which hides the latency of each.
func (p bandProducts) inGroups(body func(label string, sums bandSums)) {
	for blocks := 3; blocks > 0; blocks-- {
		label := fmt.Sprint("of", blocks)
		early := GP64() // a group that starts here or later would run past the end
		MOVQ(p.stop, early)
		for range blocks - 1 {
			SUBQ(p.xBytes, early)
		}
		while(label, p.x, early, func() { body(label+"Column", make(bandSums, blocks)) })
	}
}

// block addresses block b, which is 0, 1 or 2, of those that start at first.
func (bandProducts) block(first, bytes reg.Register, b int) Mem {
	if b == 0 {
		return Mem{Base: first}
	}
	return Mem{Base: first, Index: bytes, Scale: uint8(b)}
}

// column addresses the column of band i that multiplies the number at that byte of a block.
func (p bandProducts) column(i int, at reg.Register) Mem {
	return Mem{Base: p.bands[i], Index: at, Scale: uint8(p.width)}
}

// accumulate adds column j times term(xⱼ) to the sums, for every j, and moves x past the blocks.
func (p bandProducts) accumulate(label string, sums bandSums, term func(x vector, block int) vector) {
	at := GP64()
	XORQ(at, at)
	Label(label)
	var columns [3]vector
	for i := range columns {
		columns[i] = p.load(p.column(i, at))
	}
	for b := range sums {
		factor := term(p.broadcast(p.block(p.x, p.xBytes, b)), b)
		for i, sum := range sums[b] {
			VFMADD231PD(columns[i], factor, sum)
		}
	}
	advance(8, at, p.x)
	CMPQ(at, p.xBytes)
	JB(LabelRef(label))
	for range len(sums) - 1 {
		ADDQ(p.xBytes, p.x)
	}
}

// store writes the sums, and moves y past them.
func (p bandProducts) store(sums bandSums) {
	for b := range sums {
		for i, sum := range sums[b] {
			VMOVUPD(sum, p.at(p.y[i], 0))
			ADDQ(p.yBytes, p.y[i])
		}
	}
}

func (v subdomainLoops) multiply() {
	v.begin("multiply", "func("+bandArguments+")")
	p := v.newBandProducts()
	p.inGroups(func(label string, sums bandSums) {
		for b := range sums {
			sums[b] = [3]vector{v.zero(), v.zero(), v.zero()}
		}
		p.accumulate(label, sums, func(x vector, _ int) vector { return x })
		p.store(sums)
	})
	end()
}

func (v subdomainLoops) differentiate() {
	v.begin("differentiate", "func("+bandArguments+", ends []float64, scale float64)")
	p := v.newBandProducts()
	ends := base("ends")
	p.inGroups(func(label string, sums bandSums) {
		lefts := make([]vector, len(sums))
		for b := range sums {
			lefts[b] = v.broadcast(Mem{Base: ends, Disp: 8 * b})
			right := v.broadcast(Mem{Base: ends, Disp: 8 * (b + 1)})
			rise := v.apply(VSUBPD, right, lefts[b])
			for i := range sums[b] {
				sums[b][i] = v.apply(VMULPD, rise, p.column(i, p.xBytes))
			}
		}
		p.accumulate(label, sums, func(x vector, b int) vector {
			VSUBPD(lefts[b], x, x)
			return x
		})
		scale := v.register() // loaded here, since the sums need every register
		VBROADCASTSD(argumentAt("scale"), scale)
		for b := range sums {
			for _, sum := range sums[b] {
				VMULPD(scale, sum, sum)
			}
		}
		p.store(sums)
		advance(8*len(sums), ends)
	})
	end()
}

// multiplyBand emits the product of one band with one block.
func (v subdomainLoops) multiplyBand() {
	v.begin("multiplyBand", "func(y, columns *float64, x []float64)")
	columns, x := Load(Param("columns"), GP64()), base("x")
	sum := v.zero()
	while("column", x, limit("x", x), func() {
		VFMADD231PD(v.at(columns, 0), v.broadcast(Mem{Base: x}), sum)
		advance(v.bytes(), columns)
		advance(8, x)
	})
	VMOVUPD(sum, v.at(Load(Param("y"), GP64()), 0))
	end()
}

// cover emits body for each vector of a slice argument, which holds at least one. The last
// may overlap the one before. The body is given the index of the vector's first number.
func (v subdomainLoops) cover(name string, body func(i reg.Register)) {
	i, last := GP64(), Load(Param(name).Len(), GP64())
	XORQ(i, i)
	SUBQ(U8(v.width), last)
	while("loop", i, last, func() {
		body(i)
		advance(v.width, i)
	})
	MOVQ(last, i)
	body(i)
}

// combineRows finds a row's last vector first, since the others may overwrite part of its input.
func (v subdomainLoops) combineRows() {
	const headerBytes = 24 // of a slice, whose first word is the address of its data
	v.begin("combine", "func(dst, x, y, z [][]float64, a, b, c float64, lo, hi int)")
	a, b, c := v.scalar("a"), v.scalar("b"), v.scalar("c")
	headers := []reg.Register{base("dst"), base("x"), base("y"), base("z")}
	stop, last := Load(Param("dst").Len(), GP64()), Load(Param("hi"), GP64())
	IMUL3Q(U32(headerBytes), stop, stop)
	ADDQ(headers[0], stop)
	SUBQ(U8(v.width), last)
	while("row", headers[0], stop, func() {
		dst, x, y, z := GP64(), GP64(), GP64(), GP64()
		for n, row := range []reg.Register{dst, x, y, z} {
			MOVQ(Mem{Base: headers[n]}, row)
		}
		sumAt := func(i reg.Register) vector {
			sum := v.apply(VMULPD, a, element(x, i, 0))
			VFMADD231PD(element(y, i, 0), b, sum)
			VFMADD231PD(element(z, i, 0), c, sum)
			return sum
		}
		lastSum := sumAt(last)
		i := Load(Param("lo"), GP64())
		while("loop", i, last, func() {
			VMOVUPD(sumAt(i), element(dst, i, 0))
			advance(v.width, i)
		})
		VMOVUPD(lastSum, element(dst, last, 0))
		advance(headerBytes, headers...)
	})
	end()
}

func (v subdomainLoops) differences() {
	v.begin("differences", "func(dst, x []float64, scale float64)")
	dst, x, scale := base("dst"), base("x"), v.scalar("scale")
	v.cover("dst", func(i reg.Register) {
		difference := v.apply(VSUBPD, v.load(element(x, i, 0)), element(x, i, 1))
		VMOVUPD(v.apply(VMULPD, scale, difference), element(dst, i, 0))
	})
	end()
}

// extremes relies on min(a, b) and max(a, b) giving b if a is NaN. So does clamp.
func (v subdomainLoops) extremes() {
	v.begin("extremes", "func(x []float64) (least, most float64)")
	x := base("x")
	least, most := v.filled(math.Inf(1)), v.filled(math.Inf(-1))
	v.cover("x", func(i reg.Register) {
		values := v.load(element(x, i, 0))
		VMINPD(least, values, least)
		VMAXPD(most, values, most)
	})
	Store(v.fold(VMINPD, least), Return("least"))
	Store(v.fold(VMAXPD, most), Return("most"))
	end()
}

// fold combines the four lanes by an instruction, into the first.
func (subdomainLoops) fold(instruction func(...Op), lanes vector) reg.Register {
	result, other := XMM(), XMM()
	VEXTRACTF128(U8(1), lanes, other)
	instruction(other, lanes.AsX(), result)
	VUNPCKHPD(result, result, other)
	instruction(other, result, result)
	return result
}

func (v subdomainLoops) geometricMeans() {
	v.begin("geometricMeans", "func(dst, x, y []float64)")
	dst, x, y, signless := base("dst"), base("x"), base("y"), v.signless()
	v.cover("dst", func(i reg.Register) {
		product := v.apply(VMULPD, v.load(element(x, i, 0)), element(y, i, 0))
		mean := v.register()
		VSQRTPD(v.apply(VANDPD, product, signless), mean)
		VMOVUPD(mean, element(dst, i, 0))
	})
	end()
}

func (v subdomainLoops) clamp() {
	v.begin("clamp", "func(dst, x []float64, value, floor, ceiling float64)")
	dst, x := base("dst"), base("x")
	value, floor, ceiling := v.scalar("value"), v.scalar("floor"), v.scalar("ceiling")
	v.cover("dst", func(i reg.Register) {
		values := v.load(element(x, i, 0))
		raised := v.apply(VMAXPD, v.apply(VMULPD, floor, values), value)
		clamped := v.apply(VMINPD, v.apply(VMULPD, ceiling, values), raised)
		VMOVUPD(clamped, element(dst, i, 0))
	})
	end()
}

func (v subdomainLoops) firstRough() {
	v.begin("firstRough", "func(tolerances, cells []float64) int")
	tolerances, cells := base("tolerances"), base("cells")
	six, fifteen, twenty, sixtyFour := v.filled(6), v.filled(15), v.filled(20), v.filled(64)
	signless := v.signless()
	first, roughLanes := GP64(), GP64()
	v.cover("tolerances", func(i reg.Register) {
		pair := func(k int) vector { // cₖ + c₆₋ₖ
			return v.apply(VADDPD, v.load(element(cells, i, k)), element(cells, i, 6-k))
		}
		sixth := pair(0)
		VFNMADD231PD(pair(1), six, sixth)
		VFMADD231PD(pair(2), fifteen, sixth)
		VFNMADD231PD(element(cells, i, 3), twenty, sixth)
		allowed := v.apply(VMULPD, sixtyFour, element(tolerances, i, 0))
		size := v.apply(VANDPD, sixth, signless)
		rough := v.compare(size, isNotAtMost, allowed)
		VMOVMSKPD(rough, roughLanes.As32())
		MOVQ(i, first)
		TESTL(roughLanes.As32(), roughLanes.As32())
		JNE(LabelRef("found"))
	})
	MOVQ(I32(-1), first)
	JMP(LabelRef("done"))
	Label("found")
	BSFL(roughLanes.As32(), roughLanes.As32())
	ADDQ(roughLanes, first)
	Label("done")
	Store(first, ReturnIndex(0))
	end()
}
