// Command gen writes the amd64 assembly of the packages under internal. Each loop is
// described once, in terms of a vector width, and emitted for AVX2 and for AVX-512.
package main

import (
	"flag"
	"log"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var (
	avx2   = isa{name: "AVX2", width: 4, maxFirst: 13}
	avx512 = isa{name: "AVX512", width: 8, maxFirst: 10}
)

// families holds what emits the loops of each assembly file. A family adds itself.
var families = map[string]func(){"kernels": kernels}

func main() {
	name := flag.String("family", "kernels", "the loops to write")
	flag.Parse()
	emit, known := families[*name]
	if !known {
		log.Fatalf("no family of loops is called %q", *name)
	}
	ConstraintExpr("amd64,!purego")
	emit()
	Generate()
}

// kernels emits the loops of a simd.path.
func kernels() {
	avx2.addPowers()
	avx2.spread()
	avx2.horner()
	avx2.hornerPairs()
	avx2.stamp(1)
	avx2.stamp(2)
	for _, v := range []isa{avx2, avx512} {
		v.combine()
		v.halfSquare()
		v.dot()
		v.copyDots()
		v.halfSquareDots()
		v.update()
		v.disorder()
		v.moments()
		v.transforms()
	}
}

// An isa is an instruction set whose vectors hold width float64s.
type isa struct {
	name     string
	width    int
	maxFirst int // the largest radix of the first level of an FFT
}

type vector = reg.VecVirtual

func (v isa) bytes() int { return 8 * v.width }

func (v isa) register() vector {
	if v.width == 8 {
		return ZMM()
	}
	return YMM()
}

// at addresses the i-th vector from base.
func (v isa) at(base reg.Register, i int) Mem { return Mem{Base: base, Disp: i * v.bytes()} }

func (v isa) load(from Op) vector {
	r := v.register()
	VMOVUPD(from, r)
	return r
}

func (v isa) broadcast(from Op) vector {
	r := v.register()
	VBROADCASTSD(from, r)
	return r
}

// scalar broadcasts a float64 argument.
func (v isa) scalar(name string) vector { return v.broadcast(Load(Param(name), XMM())) }

// apply emits a three-operand instruction into a new register. Go's assembler
// takes operands in reverse, so apply(VSUBPD, a, b) is a − b.
func (v isa) apply(instruction func(...Op), a, b Op) vector {
	r := v.register()
	instruction(b, a, r)
	return r
}

// begin opens a function, whose name ends in that of the instruction set.
func (v isa) begin(name, signature string) {
	TEXT(name+v.name, NOSPLIT, signature)
	Pragma("noescape")
}

// end closes a function. Clearing the upper lanes spares later SSE code a penalty.
func end() {
	VZEROUPPER()
	RET()
}

// base returns the address at which a slice argument starts.
func base(name string) reg.Register { return Load(Param(name).Base(), GP64()) }

// limit returns the address just past a slice argument that starts at from.
func limit(name string, from reg.Register) reg.Register {
	n := Load(Param(name).Len(), GP64())
	LEAQ(Mem{Base: from, Index: n, Scale: 8}, n)
	return n
}

// while repeats body as long as at < stop.
func while(label string, at, stop reg.Register, body func()) {
	JMP(LabelRef(label + "Test"))
	Label(label)
	body()
	Label(label + "Test")
	CMPQ(at, stop)
	JB(LabelRef(label))
}

// advance moves each pointer on by that many bytes.
func advance(bytes int, pointers ...reg.Register) {
	for _, p := range pointers {
		ADDQ(U32(bytes), p)
	}
}
