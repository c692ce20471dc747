//go:build !purego

package simd

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

// vectorPaths returns the assembly paths that this processor can run, the fastest last.
func vectorPaths() []*path {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return nil
	}
	found := []*path{{
		name:        "AVX2",
		width:       4,
		combine:     combineAVX2,
		halfSquare:  halfSquareAVX2,
		dot:         dotAVX2,
		copyDots:    copyDotsAVX2,
		squareDots:  halfSquareDotsAVX2,
		update:      updateAVX2,
		disorder:    disorderAVX2,
		moments:     momentsAVX2,
		addPowers:   addPowersVector,
		spread:      spreadVector,
		horner:      hornerAVX2,
		hornerPairs: hornerPairsAVX2,
		stamp:       stampVector,
		enter: []passFunc{
			1: enter1AVX2, enter2AVX2, enter3AVX2, enter4AVX2, enter5AVX2, enter6AVX2, enter7AVX2,
			enter8AVX2, enter9AVX2, enter10AVX2, enter11AVX2, enter12AVX2, enter13AVX2,
		},
		leave: []passFunc{
			1: leave1AVX2, leave2AVX2, leave3AVX2, leave4AVX2, leave5AVX2, leave6AVX2, leave7AVX2,
			leave8AVX2, leave9AVX2, leave10AVX2, leave11AVX2, leave12AVX2, leave13AVX2,
		},
		split:        [...]passFunc{2: split2AVX2, split3AVX2, split4AVX2, split5AVX2},
		merge:        [...]passFunc{2: merge2AVX2, merge3AVX2, merge4AVX2, merge5AVX2},
		splitSquares: splitSquaresAVX2,
		mergeSquares: mergeSquaresAVX2,
		core:         coreAVX2,
		coreRadix:    4,
		price:        price{core: 1.42, perFirst: 0.02, pass: [...]float64{2: 0.32, 0.39, 0.32, 0.49}},
	}}
	if !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512DQ || !cpu.X86.HasAVX512VL {
		return found
	}
	return append(found, &path{
		name:        "AVX-512",
		width:       8,
		combine:     combineAVX512,
		halfSquare:  halfSquareAVX512,
		dot:         dotAVX512,
		copyDots:    copyDotsAVX512,
		squareDots:  halfSquareDotsAVX512,
		update:      updateAVX512,
		disorder:    disorderAVX512,
		moments:     momentsAVX512,
		addPowers:   addPowersVector,
		spread:      spreadVector,
		horner:      hornerAVX2,
		hornerPairs: hornerPairsAVX2,
		stamp:       stampVector,
		enter: []passFunc{
			1: enter1AVX512, enter2AVX512, enter3AVX512, enter4AVX512, enter5AVX512, enter6AVX512, enter7AVX512,
			enter8AVX512, enter9AVX512, enter10AVX512,
		},
		leave: []passFunc{
			1: leave1AVX512, leave2AVX512, leave3AVX512, leave4AVX512, leave5AVX512, leave6AVX512, leave7AVX512,
			leave8AVX512, leave9AVX512, leave10AVX512,
		},
		split:        [...]passFunc{2: split2AVX512, split3AVX512, split4AVX512, split5AVX512},
		merge:        [...]passFunc{2: merge2AVX512, merge3AVX512, merge4AVX512, merge5AVX512},
		splitSquares: splitSquaresAVX512,
		mergeSquares: mergeSquaresAVX512,
		core:         coreAVX512,
		coreRadix:    8,
		price:        price{core: 1.7, perFirst: 0.02, pass: [...]float64{2: 0.32, 0.32, 0.28, 0.42}},
	})
}

// start returns the address of a slice's data, in the form that the assembly takes.
func start[T any](s []T) *byte { return (*byte)(unsafe.Pointer(unsafe.SliceData(s))) }

func addPowersVector(points []Point) {
	if len(points) > 0 {
		addPowersAVX2(start(points), len(points))
	}
}

func spreadVector(a, b []float64, table []Polynomials, sums []PowerSums) {
	spreadAVX2(a, b, start(table), start(sums), len(sums))
}

var stampVector = [2]stampFunc{
	func(array, x []float64, s *Stamps) { stamp1AVX2(array, x, (*byte)(unsafe.Pointer(s))) },
	func(array, x []float64, s *Stamps) { stamp2AVX2(array, x, (*byte)(unsafe.Pointer(s))) },
}
