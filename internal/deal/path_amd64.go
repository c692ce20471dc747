//go:build !purego

package deal

import (
	"unsafe"

	"github.com/mollify/mollify/internal/simd"
)

// vector says whether to use the assembly.
var vector = simd.Width() > 1

const (
	width = 4
	// minStaged is the fewest pairs that outgrow the cache.
	minStaged = 1 << 17
)

// lookUpVector is lookUpGo for the first few of bins, and returns how many.
func lookUpVector(bins []int32, x []float64, origin, scale, last float64) (done int) {
	if !vector {
		return 0
	}
	done = len(bins) - len(bins)%width
	lookUpAVX2(bins, x[:done], origin, scale, last)
	return done
}

// extentVector returns the extent of the first few of x, and how many those are.
func extentVector(x []float64) (lo, hi float64, done int) {
	const batch = 4 * width
	if !vector || len(x) < batch {
		return x[0], x[0], 1
	}
	done = len(x) - len(x)%batch
	var lanes [2 * width]float64
	extentAVX2(lanes[:], x[:done])
	lo, hi = widen(x[0], x[0], lanes[:])
	return lo, hi, done
}

// canStage reports whether dst is long, and starts on lines of the cache.
func canStage(dst Pairs) bool {
	if !vector || len(dst.X) < minStaged {
		return false
	}
	aligned := func(s []float64) bool { return uintptr(unsafe.Pointer(&s[0]))%(8*lineSize) == 0 }
	return aligned(dst.X) && aligned(dst.Y)
}

// stageVector puts one pair for each of bins into its line, and writes the full lines.
func stageVector(dst Pairs, x, y []float64, bins []int32, free []int, lines []line) {
	stageAVX2(dst.X, dst.Y, x[:len(bins)], y[:len(bins)], bins, free, &lines[0][0].x)
}

// fence waits for the lines that were written past the cache.
func fence() { fenceAVX2() }
