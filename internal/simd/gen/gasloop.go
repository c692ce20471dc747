package main

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A rowLoop emits a loop over the places lo ≤ i < hi of some rows, at one width.
// Every width does the same arithmetic, and the last vector overlaps the one before
// it. So a result depends neither on its place nor on the length of the run.
type rowLoop struct {
	width int
	frame reg.Register // the address of the slots on the stack
	slots int          // how many are taken
	room  int          // how many there are
}

// rowFunction emits a function with a loop for each of the widths 8, 4 and 1. It runs
// the widest that its arguments allow: width is the processor's, and hi − lo ≥ 1.
// The loop may keep as many vectors on the stack as there is room for.
func rowFunction(name, signature string, room int, emit func(l *rowLoop)) {
	const line = 64
	TEXT(name, 0, signature)
	Pragma("noescape")
	frame := GP64()
	LEAQ(AllocLocal((room+1)*line).Offset(line-1), frame)
	ANDQ(I8(-line), frame)

	widest, width := Load(Param("hi"), GP64()), Load(Param("width"), GP64())
	SUBQ(Load(Param("lo"), GP64()), widest)
	CMPQ(width, widest)
	CMOVQLT(width, widest)
	for _, width := range []int{8, 4, 1} {
		l := &rowLoop{width: width, frame: frame, room: room}
		if width > 1 {
			CMPQ(widest, U8(width))
			JLT(l.label("narrower"))
		}
		emit(l)
		end()
		if width > 1 {
			l.mark("narrower")
		}
	}
}

func (l *rowLoop) label(name string) LabelRef { return LabelRef(fmt.Sprint(name, l.width)) }

func (l *rowLoop) mark(name string) { Label(string(l.label(name))) }

// register returns a new vector. At width 1, both its lanes hold the same number.
func (l *rowLoop) register() vector {
	switch l.width {
	case 8:
		return ZMM()
	case 4:
		return YMM()
	}
	return XMM()
}

// bounds returns the first place, and the place of the last vector.
func (l *rowLoop) bounds() (first, last reg.Register) {
	first = Load(Param("lo"), GP64())
	last = Load(Param("hi"), GP64())
	SUBQ(U8(l.width), last)
	return first, last
}

// step moves i on by a vector, but not past last.
func (l *rowLoop) step(i, last reg.Register) {
	ADDQ(U8(l.width), i)
	CMPQ(i, last)
	CMOVQGT(last, i)
}

// each runs body at the place of each vector.
func (l *rowLoop) each(body func(i reg.Register)) {
	i, last := l.bounds()
	l.mark("loop")
	body(i)
	CMPQ(i, last)
	JGE(l.label("done"))
	l.step(i, last)
	JMP(l.label("loop"))
	l.mark("done")
}

// pipeline is each for a body that starts from count quantities which are slow to
// find. Those of the next vector are begun before the body of this one, which hides
// their chain of divisions and roots.
func (l *rowLoop) pipeline(count int, prepare func(i reg.Register) bundle, body func(i reg.Register, prepared bundle)) {
	ahead, prepared := l.reserve(count), l.reserve(count)
	next, last := l.bounds()
	i := GP64()
	MOVQ(I32(-1), i)
	l.mark("prepare")
	l.put(ahead, prepare(next))
	TESTQ(i, i)
	JS(l.label("advance"))
	l.mark("body")
	body(i, prepared)
	CMPQ(i, last)
	JGE(l.label("done"))
	l.mark("advance")
	l.put(prepared, ahead)
	MOVQ(next, i)
	l.step(next, last)
	CMPQ(i, last)
	JLT(l.label("prepare"))
	JMP(l.label("body"))
	l.mark("done")
}

// A rowSet is the addresses of rows that are read or written together.
type rowSet []reg.Register

// rowsOf returns the rows of an argument of type *[3][]float64.
func rowsOf(name string) rowSet {
	rows := Dereference(Param(name))
	set := make(rowSet, 3)
	for k := range set {
		set[k] = Load(rows.Index(k).Base(), GP64())
	}
	return set
}

// read loads each row's vector at i + shift.
func (l *rowLoop) read(rows rowSet, i reg.Register, shift int) (values bundle) {
	for _, row := range rows {
		from := element(row, i, shift)
		r := l.register()
		if l.width == 1 {
			VMOVDDUP(from, r)
		} else {
			VMOVUPD(from, r)
		}
		values = append(values, r)
	}
	return values
}

// write stores each row's vector at i.
func (l *rowLoop) write(rows rowSet, i reg.Register, values bundle) {
	for k, row := range rows {
		to := element(row, i, 0)
		if l.width == 1 {
			VMOVSD(l.held(values[k]), to)
		} else {
			VMOVUPD(l.held(values[k]), to)
		}
	}
}

// reserve returns new slots on the stack.
func (l *rowLoop) reserve(count int) (slots bundle) {
	for range count {
		slots = append(slots, Mem{Base: l.frame, Disp: l.slots * 8 * max(l.width, 2)})
		l.slots++
	}
	if l.slots > l.room {
		panic(fmt.Sprint("the loop needs room for ", l.slots, " vectors or more"))
	}
	return slots
}

// put copies values to slots.
func (l *rowLoop) put(slots, values bundle) {
	for k, slot := range slots {
		VMOVUPD(l.held(values[k]), slot)
	}
}

// park moves values to the stack, to free their registers.
func (l *rowLoop) park(values bundle) bundle {
	slots := l.reserve(len(values))
	l.put(slots, values)
	return slots
}

// repeat parks a vector whose lanes all hold the number at an address.
func (l *rowLoop) repeat(from Mem) bundle {
	r := l.register()
	if l.width == 1 {
		VMOVDDUP(from, r)
	} else {
		VBROADCASTSD(from, r)
	}
	return l.park(bundle{r})
}

// argument parks a float64 argument.
func (l *rowLoop) argument(name string) bundle { return l.repeat(argumentAt(name)) }

// rowConstants holds the address of each constant that the file has, by its bits.
var rowConstants = map[uint64]Mem{}

// pattern parks a constant, given by its bits.
func (l *rowLoop) pattern(bits uint64) bundle {
	if _, known := rowConstants[bits]; !known {
		rowConstants[bits] = ConstData(fmt.Sprintf("bits%016x", bits), U64(bits))
	}
	return l.repeat(rowConstants[bits])
}

// constant parks a number.
func (l *rowLoop) constant(x float64) bundle { return l.pattern(math.Float64bits(x)) }

// signless parks the mask that clears a number's sign.
func (l *rowLoop) signless() bundle { return l.pattern(math.MaxInt64) }
