// Package subdomain holds the inner loops of the hybrid scheme: one small matrix times
// the nodes of many subdomains, and the passes over cells that choose their kinds.
//
// Each loop is written in Go, and again for AVX2. The rows are short, so those vectors
// serve AVX-512 too. A row that is not a whole number of vectors ends with one that
// overlaps the one before, so only in [Combine] may an output be an input too.
package subdomain

import "github.com/mollify/mollify/internal/simd"

//go:generate go run -C ../simd/gen . -family subdomain -out ../../subdomain/subdomain_amd64.s -stubs ../../subdomain/subdomain_amd64.go -pkg subdomain

// Width is how many numbers a vector holds, and the fewest rows of a [Matrix].
const Width = 4

// A path is one implementation of the loops. It takes rows of at least Width numbers.
type path struct {
	multiply      func(m *Matrix, y, x []float64)
	differentiate func(m *Matrix, y, x, ends []float64, scale float64)

	combine        func(dst, x, y, z [][]float64, a, b, c float64, lo, hi int)
	differences    func(dst, x []float64, scale float64)
	extremes       func(x []float64) (least, most float64)
	geometricMeans func(dst, x, y []float64)
	clamp          func(dst, x []float64, value, floor, ceiling float64)
	firstRough     func(tolerances, cells []float64) int
}

var plain = &path{
	multiply:       multiplyGo,
	differentiate:  differentiateGo,
	combine:        combineGo,
	differences:    differencesGo,
	extremes:       extremesGo,
	geometricMeans: geometricMeansGo,
	clamp:          clampGo,
	firstRough:     firstRoughGo,
}

var active = choose()

// choose returns the quickest path that the processor can run.
func choose() *path {
	if simd.Width() >= Width {
		return vector
	}
	return plain
}

// pathFor returns the path for a row of n numbers.
func pathFor(n int) *path {
	if n < Width {
		return plain
	}
	return active
}
