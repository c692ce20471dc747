package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// elementwise stores in dst the value of the named slices, one vector at a time.
func (v isa) elementwise(names []string, value func(in []Mem) vector) {
	dst := base("dst")
	var starts []reg.Register
	for _, name := range names {
		starts = append(starts, base(name))
	}
	v.inChains("dst", func(i int) {
		var in []Mem
		for _, start := range starts {
			in = append(in, v.at(start, i))
		}
		VMOVUPD(value(in), v.at(dst, i))
	}, dst, starts...)
	end()
}

// combine emits dst = a·x + b·y + c·z.
func (v isa) combine() {
	v.begin("combine", "func(dst, x, y, z []float64, a, b, c float64)")
	a, b, c := v.scalar("a"), v.scalar("b"), v.scalar("c")
	v.elementwise([]string{"x", "y", "z"}, func(in []Mem) vector {
		sum := v.apply(VMULPD, a, in[0])
		VFMADD231PD(in[1], b, sum)
		VFMADD231PD(in[2], c, sum)
		return sum
	})
}

// update emits dst = a·x + b·y + c·(source − sink).
func (v isa) update() {
	v.begin("update", "func(dst, x, y, source, sink []float64, a, b, c float64)")
	a, b, c := v.scalar("a"), v.scalar("b"), v.scalar("c")
	v.elementwise([]string{"x", "y", "source", "sink"}, func(in []Mem) vector {
		rate := v.apply(VSUBPD, v.load(in[2]), in[3])
		sum := v.apply(VMULPD, a, in[0])
		VFMADD231PD(in[1], b, sum)
		VFMADD231PD(rate, c, sum)
		return sum
	})
}

// halfSquare emits dst = x²/2.
func (v isa) halfSquare() {
	v.begin("halfSquare", "func(dst, x []float64)")
	half := v.filled(0.5)
	v.elementwise([]string{"x"}, func(in []Mem) vector {
		x := v.load(in[0])
		return v.apply(VMULPD, v.apply(VMULPD, half, x), x)
	})
}

// chains sums or recurrences run side by side, to hide the latency of each.
// Package simd's path.batch counts on this number.
const chains = 4

// inChains goes through the named slice, which starts at x, and moves the other pointers along. It calls step for
// one vector of each chain while that many remain, and then for one at a time.
func (v isa) inChains(name string, step func(chain int), x reg.Register, others ...reg.Register) {
	stop := limit(name, x)
	early := GP64()
	LEAQ(v.at(stop, 1-chains), early)
	steps := func(vectors int) func() {
		return func() {
			for chain := range vectors {
				step(chain)
			}
			advance(vectors*v.bytes(), x)
			advance(vectors*v.bytes(), others...)
		}
	}
	// An empty slice may have a nil base, below which early wraps around.
	CMPQ(x, stop)
	JEQ(LabelRef("done"))
	while("many", x, early, steps(chains))
	while("one", x, stop, steps(1))
	Label("done")
}

// chainSums returns a sum of zero for each chain.
func (v isa) chainSums() []vector {
	sums := make([]vector, chains)
	for i := range sums {
		sums[i] = v.zero()
	}
	return sums
}

// dot emits Σ x·y.
func (v isa) dot() {
	v.begin("dot", "func(x, y []float64) float64")
	x, y := base("x"), base("y")
	sums := v.chainSums()
	v.inChains("x", func(i int) { VFMADD231PD(v.at(y, i), v.load(v.at(x, i)), sums[i]) }, x, y)
	v.returnSum(v.sum(sums))
}

// copyDots follows copyDotsGo.
func (v isa) copyDots() {
	v.begin("copyDots", dotsSignature)
	v.storeAndDot(func(x vector) vector { return x })
}

// halfSquareDots follows halfSquareDotsGo.
func (v isa) halfSquareDots() {
	v.begin("halfSquareDots", dotsSignature)
	half := v.filled(0.5)
	v.storeAndDot(func(x vector) vector { return v.apply(VMULPD, v.apply(VMULPD, half, x), x) })
}

const dotsSignature = "func(dst, x, y, z []float64) (withY, withZ float64)"

// storeAndDot sets dst = f(x), and returns its dot products with y and z.
func (v isa) storeAndDot(f func(x vector) vector) {
	dst, x, y, z := base("dst"), base("x"), base("y"), base("z")
	xy, xz := v.chainSums(), v.chainSums()
	v.inChains("x", func(i int) {
		value := f(v.load(v.at(x, i)))
		VMOVUPD(value, v.at(dst, i))
		VFMADD231PD(v.at(y, i), value, xy[i])
		VFMADD231PD(v.at(z, i), value, xz[i])
	}, x, dst, y, z)
	v.returnSum(v.sum(xy), v.sum(xz))
}

// disorder follows disorderGo.
func (v isa) disorder() {
	v.begin("disorder", "func(before, x, y []float64) float64")
	before, x, y := base("before"), base("x"), base("y")
	zero, falls, poison := v.zero(), v.zero(), v.zero()
	while("loop", x, limit("x", x), func() {
		step := v.apply(VSUBPD, v.load(v.at(x, 0)), v.at(before, 0))
		VADDPD(v.apply(VMINPD, step, zero), falls, falls)
		VFMADD231PD(v.apply(VADDPD, step, v.at(y, 0)), zero, poison)
		advance(v.bytes(), before, x, y)
	})
	v.returnSum(v.apply(VADDPD, falls, poison))
}

// sum adds vectors in pairs.
func (v isa) sum(terms []vector) vector {
	if len(terms) == 1 {
		return terms[0]
	}
	return v.apply(VADDPD, v.sum(terms[:len(terms)/2]), v.sum(terms[len(terms)/2:]))
}

func (v isa) zero() vector {
	r := v.register()
	VXORPD(r, r, r)
	return r
}

// one returns a vector of ones.
func (v isa) one() vector { return v.filled(1) }

// filled returns a vector that holds x in every lane.
func (v isa) filled(x float64) vector {
	bits, unit := GP64(), XMM()
	MOVQ(U64(math.Float64bits(x)), bits)
	VMOVQ(bits, unit)
	return v.broadcast(unit)
}

// returnSum ends a function whose results are the sums of the lanes.
func (v isa) returnSum(sums ...vector) {
	for _, sum := range sums {
		high := YMM()
		if v.width == 8 {
			VEXTRACTF64X4(U8(1), sum, high)
			VADDPD(high, sum.AsY(), sum.AsY())
		}
		VEXTRACTF128(U8(1), sum.AsY(), high.AsX())
		VADDPD(high.AsX(), sum.AsX(), sum.AsX())
		VHADDPD(sum.AsX(), sum.AsX(), sum.AsX())
	}
	VZEROUPPER()
	for i, sum := range sums {
		Store(sum.AsX(), ReturnIndex(i))
	}
	RET()
}

// moments follows momentsGo, with a vector for each of its scalars.
func (v isa) moments() {
	v.begin("moments", "func(sums, x, w []float64, origin, scale float64)")
	// AVX2 has no registers to spare for the constants, so they wait on the stack.
	constants := AllocLocal(3 * v.bytes())
	origin, scale, one := constants, constants.Offset(v.bytes()), constants.Offset(2*v.bytes())
	VMOVUPD(v.scalar("origin"), origin)
	VMOVUPD(v.scalar("scale"), scale)
	VMOVUPD(v.one(), one)

	sums, x, w := base("sums"), base("x"), base("w")
	lastSum, lastX := limit("sums", sums), limit("x", x)
	while("points", x, lastX, func() {
		twiceT, a, b := make([]vector, chains), make([]vector, chains), make([]vector, chains)
		for i := range chains {
			offset := v.apply(VSUBPD, v.load(v.at(x, i)), origin)
			scaled := v.apply(VMULPD, offset, scale)
			t := v.apply(VSUBPD, scaled, one)
			a[i] = v.load(v.at(w, i))
			b[i] = v.apply(VMULPD, a[i], t)
			twiceT[i] = v.apply(VADDPD, t, t)
		}
		// The recurrence is long enough to starve the processor's own prefetching.
		for line := 0; line < chains*v.bytes(); line += 64 {
			PREFETCHT0(Mem{Base: x, Disp: 2048 + line})
			PREFETCHT0(Mem{Base: w, Disp: 2048 + line})
		}
		at := GP64()
		MOVQ(sums, at)
		while("orders", at, lastSum, func() {
			for n, terms := range [][2][]vector{{a, b}, {b, a}} {
				now, next := terms[0], terms[1]
				VMOVUPD(v.apply(VADDPD, v.sum(now), v.at(at, n)), v.at(at, n))
				for i := range chains {
					VFMSUB231PD(twiceT[i], next[i], now[i])
				}
			}
			advance(2*v.bytes(), at)
		})
		advance(chains*v.bytes(), x, w)
	})
	end()
}
