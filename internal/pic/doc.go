// Package pic holds the inner loops of a particle-in-cell method on equal cells: finding
// particles, interpolating to them, Stokes drag, and handing their weights back.
//
// A slot is the stretch from one cell centre to the next. Each loop works on rows, with
// an element for each particle or slot. Assembly takes the whole fours if it can, and a
// plain Go twin takes the rest. The AVX2 loops serve the AVX-512 path too.
package pic

import "github.com/mollify/mollify/internal/simd"

//go:generate go run -C ../simd/gen . -family pic -out ../../pic/loops_amd64.s -stubs ../../pic/loops_amd64.go -pkg pic

// vectors says whether the assembly is in use.
var vectors = simd.Width() > 1

// lanes is the number of elements in a vector.
const lanes = 4

// whole returns how many of n elements the assembly takes.
func whole(n int) int {
	if !vectors {
		return 0
	}
	return n - n%lanes
}
