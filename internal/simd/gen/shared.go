package main

import (
	"log"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// This file holds the pieces that several families of loops are built from.

// The predicates of VCMPPD. All but the last two are false for NaN.
const (
	isBelow     = 0x11
	isAtMost    = 0x12
	isAtLeast   = 0x1d
	isAbove     = 0x1e
	isNotAtMost = 0x16
	isUnordered = 0x03
)

// argumentAt addresses an argument in the caller's frame.
func argumentAt(name string) Mem {
	place, err := Param(name).Resolve()
	if err != nil {
		log.Fatal(err)
	}
	return place.Addr
}

// element addresses row[i+offset], in a row of float64s.
func element(row, i reg.Register, offset int) Mem {
	return Mem{Base: row, Index: i, Scale: 8, Disp: 8 * offset}
}

// eachIndex repeats body for i = 0, step, 2·step, … below the length of a slice argument.
func eachIndex(name string, step int, body func(i reg.Register)) {
	n := Load(Param(name).Len(), GP64())
	i := GP64()
	XORQ(i, i)
	while("loop", i, n, func() {
		body(i)
		advance(step, i)
	})
}

// signless returns the mask that clears a number's sign.
func (v isa) signless() vector { return v.filled(math.Float64frombits(math.MaxInt64)) }

// compare returns a mask of the lanes in which a and b meet the predicate. It is for AVX2.
func (v isa) compare(a vector, predicate uint8, b Op) vector {
	mask := v.register()
	VCMPPD(U8(predicate), b, a, mask)
	return mask
}
