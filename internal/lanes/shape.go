package lanes

import "slices"

const (
	mostPlanes = 5
	// smallRadix is the largest radix whose passes can turn points or multiply modes.
	smallRadix = 5
	// largeRadix is the largest prime at which the lanes still gain.
	largeRadix = 13
)

// residues gives, for each number h of planes of nodes, the residue modulo 2h of
// the modes in each plane of the rings. Past the first ring, real parts hold even
// modes and imaginary parts odd ones.
var residues = map[int][]int{
	3: {0, 3, 2, 5},
	4: {0, 4, 2, 1, 6, 3},
	5: {0, 5, 2, 7, 4, 9},
}

// isVacant reports whether a plane of the rings holds no modes. With four planes,
// residue 6 would only repeat residue 2.
func isVacant(plane, planes int) bool { return planes == 4 && plane == 4 }

// A shape says how a degree splits into planes and passes.
type shape struct {
	planes int
	// powers are the coprime factors of M, each as the radices of its passes.
	powers [][]int
}

// shapeOf returns the cheapest shape of degree n, if there is one.
func shapeOf(n int) (s shape, found bool) {
	const most = 1 << 20 // keeps the places within 32 bits
	if n < 1 || n > most {
		return shape{}, false
	}
	for _, planes := range []int{5, 3, 4} {
		if n%planes != 0 {
			continue
		}
		if powers, ok := primePowers(n / planes); ok {
			return shape{planes, powers}, true
		}
	}
	return shape{}, false
}

// primePowers splits m into passes, the largest primes first, and reports whether
// there are loops for all of them. Twos pair up into fours.
func primePowers(m int) (powers [][]int, ok bool) {
	innermost := largeRadix
	for _, prime := range []int{largeRadix, 11, 7, 5, 3, 2} {
		count := 0
		for m%prime == 0 {
			m /= prime
			count++
		}
		if count == 0 {
			continue
		}
		if count > 1 && prime > smallRadix {
			return nil, false
		}
		radices := slices.Repeat([]int{prime}, count)
		if prime == 2 {
			radices = append(radices[:count%2], slices.Repeat([]int{4}, count/2)...)
		}
		powers = append(powers, radices)
		innermost = prime
	}
	return powers, m == 1 && innermost <= smallRadix
}
