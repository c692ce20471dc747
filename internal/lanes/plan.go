package lanes

import (
	"fmt"
	"math"

	"github.com/mollify/mollify/internal/simd"
)

// A pass lists small DFTs, each as the places of its radix points in the work space.
type pass struct {
	radix  int
	places []uint32
	// roots turn all points of each DFT but the first, and are nil if all are 1.
	// A radix above smallRadix has its primeTable here.
	roots []float64
}

// newTransform plans the transform of degree n.
func newTransform(p *path, n int) *transform {
	s, found := shapeOf(n)
	if !found {
		panic(fmt.Sprintf("lanes: there is no transform of degree %d", n))
	}
	m, kept := n/s.planes, residues[s.planes]
	t := &transform{path: p, n: n, planes: s.planes, m: m, spare: simd.Aligned(n + 1)}
	t.tiled = (n + 1) / p.width * p.width
	t.work = simd.Aligned(len(kept) * m * p.width)
	t.scratch = simd.Aligned(2 * largeRadix * p.width)
	t.re, t.im = t.work, t.work[m*p.width:]

	for j := range m/2 + 1 {
		for plane := 1; plane < len(kept); plane++ {
			if isVacant(plane, t.planes) {
				t.foldRoots = append(t.foldRoots, 0, 0)
			} else {
				t.foldRoots = appendRoot(t.foldRoots, j*kept[plane], 2*n)
			}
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
		t.modes = append(t.modes, t.mode(point/m, frequency[point%m]), t.mode(point/m+1, frequency[point%m]))
	}
	return t
}

// mode returns the index, in (−N, N], of a frequency of a plane of the rings.
func (t *transform) mode(plane, frequency int) int {
	if isVacant(plane, t.planes) {
		return 0
	}
	mode := 2*t.planes*frequency + residues[t.planes][plane]
	if mode > t.n {
		return mode - 2*t.n
	}
	return mode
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
		for ring := range len(residues[t.planes]) / 2 {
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
		if radix > smallRadix {
			straight.roots = primeTable(radix)
		}
		t.passes = append(t.passes, straight)
		block = stride
	}
}

// primeTable returns exp(2πi·qk/r) and exp(2πi·q(k+1)/r) for each odd k below r/2,
// and within that for each q from 1 to r/2.
func primeTable(radix int) (table []float64) {
	for k := 1; 2*k < radix; k += 2 {
		for q := 1; 2*q < radix; q++ {
			table = appendRoot(table, q*k, radix)
			table = appendRoot(table, q*(k+1), radix)
		}
	}
	return table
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
