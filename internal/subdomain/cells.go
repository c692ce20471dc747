package subdomain

import (
	"math"

	"github.com/mollify/mollify/internal/simd"
)

// Combine is [simd.Combine] on the places lo ≤ i < hi of several rows, in one call.
func Combine(dst [][]float64, a float64, x [][]float64, b float64, y [][]float64, c float64, z [][]float64, lo, hi int) {
	for k := range dst {
		_, _, _, _ = dst[k][lo:hi], x[k][:hi], y[k][:hi], z[k][:hi] // the assembly checks no bounds
	}
	pathFor(hi-lo).combine(dst, x, y, z, a, b, c, lo, hi)
}

// Differences sets dst[j] = scale·(x[j] − x[j+1]).
func Differences(dst, x []float64, scale float64) {
	pathFor(len(dst)).differences(dst, x[:len(dst)+1], scale)
}

// Extremes returns the least and the greatest of x, passing over any NaN.
func Extremes(x []float64) (least, most float64) { return pathFor(len(x)).extremes(x) }

// GeometricMeans sets dst = √|x·y|.
func GeometricMeans(dst, x, y []float64) {
	pathFor(len(dst)).geometricMeans(dst, x[:len(dst)], y[:len(dst)])
}

// Clamp sets dst = min(max(value, floor·x), ceiling·x). A bound that is NaN, as ∞·0 is,
// does not apply.
func Clamp(dst, x []float64, value, floor, ceiling float64) {
	pathFor(len(dst)).clamp(dst, x[:len(dst)], value, floor, ceiling)
}

// stencil is the number of cells in a sixth difference.
const stencil = 7

// FirstRough returns the first j at which the sixth difference of cells[j:j+7], over 64,
// is not within tolerances[j], or −1.
func FirstRough(tolerances, cells []float64) int {
	return pathFor(len(tolerances)).firstRough(tolerances, cells[:len(tolerances)+stencil-1])
}

func combineGo(dst, x, y, z [][]float64, a, b, c float64, lo, hi int) {
	for k := range dst {
		simd.Combine(dst[k][lo:hi], a, x[k][lo:], b, y[k][lo:], c, z[k][lo:])
	}
}

func differencesGo(dst, x []float64, scale float64) {
	left, right := x[:len(dst)], x[1:][:len(dst)]
	for j := range dst {
		dst[j] = scale * (left[j] - right[j])
	}
}

func extremesGo(x []float64) (least, most float64) {
	least, most = math.Inf(1), math.Inf(-1)
	for _, v := range x {
		if v < least {
			least = v
		}
		if v > most {
			most = v
		}
	}
	return least, most
}

func geometricMeansGo(dst, x, y []float64) {
	for i := range dst {
		dst[i] = math.Sqrt(math.Abs(x[i] * y[i]))
	}
}

func clampGo(dst, x []float64, value, floor, ceiling float64) {
	for i, v := range x {
		clamped := value
		if floor*v > clamped {
			clamped = floor * v
		}
		if ceiling*v < clamped {
			clamped = ceiling * v
		}
		dst[i] = clamped
	}
}

func firstRoughGo(tolerances, cells []float64) int {
	for j, tolerance := range tolerances {
		c := cells[j:][:stencil]
		sixth := c[0] + c[6] - 6*(c[1]+c[5]) + 15*(c[2]+c[4]) - 20*c[3]
		if !(math.Abs(sixth) <= 64*tolerance) {
			return j
		}
	}
	return -1
}
