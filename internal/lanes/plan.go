package lanes

import (
	"fmt"
	"math"
	"slices"

	"github.com/mollify/mollify/internal/simd"
)

const (
	// smallRadix is the largest radix whose passes can turn points or multiply modes.
	smallRadix = 5
	largeRadix = 13
)

// A shape says how a degree splits into planes and passes.
type shape struct {
	planes int
	// powers are the coprime factors of M, each as the radices of its passes.
	powers [][]int
}

// shapeOf returns the cheapest shape of degree n, if there is one.
func shapeOf(n int) (s shape, found bool) {
	for _, planes := range []int{5, 3, 1} {
		if n < 2 || n%planes != 0 {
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
	for _, prime := range []int{13, 11, 7, 5, 3, 2} {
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

// A pass lists small DFTs, each as the places of its radix points in the work space.
type pass struct {
	radix  int
	places []uint32
	roots  []float64 // for all points of each DFT but the first, or nil if all are 1
}

// A transform takes rows to their modes and back.
type transform struct {
	*path
	n, planes, m int

	foldRoots []float64
	passes    []pass // on the way to the innermost
	innermost pass
	// modes holds the index, in (−N, N], of the real and then of the imaginary part
	// at each of the innermost pass's places.
	modes []int

	work, re, im []float64
	spare        []float64 // stands in for a missing row
}

func newTransform(p *path, n int) *transform {
	s, found := shapeOf(n)
	if !found {
		panic(fmt.Sprintf("lanes: there is no transform of degree %d", n))
	}
	m := n / s.planes
	t := &transform{path: p, n: n, planes: s.planes, m: m, spare: simd.Aligned(n + 1)}
	t.work = simd.Aligned((s.planes + 1) * m * p.width)
	t.re, t.im = t.work, t.work[m*p.width:]

	for j := range m/2 + 1 {
		t.foldRoots = appendRoot(t.foldRoots, j*t.residue(1), 2*n)
		for plane := 2; plane <= t.planes; plane++ {
			t.foldRoots = appendRoot(t.foldRoots, j*t.residue(plane), 2*n)
		}
	}

	frequency := make([]int, m)
	for _, radices := range s.powers {
		t.planPower(radices, frequency)
	}
	last := len(t.passes) - 1
	t.innermost = t.passes[last]
	t.passes = t.passes[:last]

	for _, place := range t.innermost.places {
		point := int(place) / p.width
		for part := range 2 {
			mode := 2*t.planes*frequency[point%m] + t.residue(point/m+part)
			if mode > n {
				mode -= 2 * n
			}
			t.modes = append(t.modes, mode)
		}
	}
	return t
}

// residue returns that of the modes which the fold puts in a plane.
func (t *transform) residue(plane int) int { return residue(plane, t.planes) }

func residue(plane, planes int) int {
	if plane%2 == 0 {
		return plane
	}
	return planes + plane - 1
}

// planPower adds the passes of one prime power P of M, and adds their share to
// the frequency that each place of a ring ends up with.
//
// Points M/P apart, around the ring, form a DFT of P points that finds the
// frequency modulo P. It is split by decimation in frequency.
func (t *transform) planPower(radices []int, frequency []int) {
	power := 1
	for _, radix := range radices {
		power *= radix
	}
	spacing := t.m / power
	// unit is 1 modulo P, and 0 modulo the other powers.
	unit := spacing
	for unit%power != 1 {
		unit += spacing
	}

	block := power
	for _, radix := range radices {
		stride := block / radix
		straight, turned := pass{radix: radix}, pass{radix: radix}
		for ring := 0; 2*ring < t.planes; ring++ {
			for first := range t.m {
				line, i := first%spacing, first/spacing
				offset := i % block
				if offset >= stride {
					continue
				}
				p := &turned
				if offset == 0 {
					p = &straight
				}
				for q := range radix {
					point := (line*power + (i+q*stride)*spacing) % t.m
					p.places = append(p.places, uint32((2*ring*t.m+point)*t.width))
					if offset > 0 && q > 0 {
						p.roots = appendRoot(p.roots, block-q*offset, block)
					}
					if ring == 0 {
						frequency[point] = (frequency[point] + unit*(power/block*q)) % t.m
					}
				}
			}
		}
		if stride > 1 {
			t.passes = append(t.passes, turned)
		}
		t.passes = append(t.passes, straight)
		block = stride
	}
}

// appendRoot appends the two parts of exp(2πi·k/period), for k ≥ 0.
func appendRoot(roots []float64, k, period int) []float64 {
	return append(roots, sine(4*k+period, 4*period), sine(k, period))
}

// sine returns sin(2πk/period) for k ≥ 0. Taking the angle into the first
// quadrant keeps it accurate.
func sine(k, period int) float64 {
	k %= period
	if 2*k > period {
		return -sine(period-k, period)
	}
	return math.Sin(math.Pi * float64(min(2*k, period-2*k)) / float64(period))
}

// firstRing returns how many of the innermost pass's places lie in the first ring.
// Its residues are their own mirror images. Those of the others count twice.
func (t *transform) firstRing() int { return t.m }

// forward takes one row for each lane as far as the innermost pass.
func (t *transform) forward(rows [][]float64) {
	tiled := t.tiled()
	t.gather(t.work[:tiled*t.width], rows)
	for j := tiled; j <= t.n; j++ {
		for lane, row := range rows {
			t.work[j*t.width+lane] = row[j]
		}
	}
	t.fold[t.planes](t.work, t.foldRoots, t.m*t.width)
	for i := range t.passes {
		p := &t.passes[i]
		if p.roots == nil {
			t.mix[p.radix](t.re, t.im, p.places, nil)
		} else {
			t.mixThenTurn[p.radix](t.re, t.im, p.places, p.roots)
		}
	}
}

// backward returns from the innermost pass to the nodes, and leaves 4N times the
// result in the lanes. Exchanging the real and imaginary parts inverts a pass.
func (t *transform) backward(unfold foldFunc) {
	for i := range slices.Backward(t.passes) {
		p := &t.passes[i]
		if p.roots == nil {
			t.mix[p.radix](t.im, t.re, p.places, nil)
		} else {
			t.turnThenMix[p.radix](t.im, t.re, p.places, p.roots)
		}
	}
	unfold(t.work, t.foldRoots, t.m*t.width)
}

// tiled returns how many nodes fill whole tiles of four.
func (t *transform) tiled() int { return (t.n + 1) &^ 3 }

// group fills lanes with the rows from first on, and reports whether there is any.
// A lane whose row in present is missing or nil gets the spare.
func (t *transform) group(lanes, rows, present [][]float64, first int) (found bool) {
	for lane := range lanes {
		i := first + lane
		if i < len(present) && present[i] != nil {
			_ = rows[i][t.n] // the assembly checks no lengths
			lanes[lane] = rows[i]
			found = true
		} else {
			lanes[lane] = t.spare
		}
	}
	return found
}
