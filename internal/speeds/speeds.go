// Package speeds holds the loops that measure a state of a scalar conservation
// law: its range, and its wave speeds f′(u) by a difference quotient. A run that
// chooses its steps does this at every one.
package speeds

//go:generate go run -C ../simd/gen . -family speeds -out ../../speeds/speeds_amd64.s -stubs ../../speeds/speeds_amd64.go -pkg speeds

import (
	"math"

	"github.com/mollify/mollify/internal/simd"
)

// noise, times |f|, is the largest rise in f that may be rounding alone.
const noise = 4 * 0x1p-52

// whole returns how many of n values go through the vector loops.
func whole(n int) int {
	const width = 4
	if simd.Width() < width {
		return 0
	}
	return n / width * width
}

// Extent returns the least and greatest of v, which is not empty. It passes over
// a NaN, unless that comes first.
func Extent(v []float64) (low, high float64) {
	low, high = v[0], v[0]
	n := whole(len(v))
	if n > 0 {
		low, high = extentAVX2(v[:n], low, high)
	}
	return extentGo(v[n:], low, high)
}

// extentGo widens [low, high] to hold v.
func extentGo(v []float64, low, high float64) (float64, float64) {
	for _, x := range v {
		if x < low {
			low = x
		}
		if x > high {
			high = x
		}
	}
	return low, high
}

// Largest returns max |v[i]|, or NaN if there is one.
func Largest(v []float64) float64 {
	n := whole(len(v))
	peak := largestGo(v[n:])
	if n > 0 {
		peak = max(peak, largestAVX2(v[:n]))
	}
	return peak
}

func largestGo(v []float64) float64 {
	peak := 0.0
	for _, x := range v {
		peak = max(peak, math.Abs(x))
	}
	return peak
}

// Nudge sets probe to u, with each value moved by nudge towards middle.
func Nudge(probe, u []float64, middle, nudge float64) {
	probe = probe[:len(u)]
	n := whole(len(u))
	if n > 0 {
		nudgeAVX2(probe, u[:n], middle, nudge)
	}
	nudgeGo(probe[n:], u[n:], middle, nudge)
}

func nudgeGo(probe, u []float64, middle, nudge float64) {
	for j, value := range u {
		probe[j] = value + math.Copysign(1, middle-value)*nudge
	}
}

// Slopes sets speed to (probeFlux − flux)/(probe − u), or to zero where that is
// not finite or may be rounding alone. It returns the largest |speed|, the largest
// |speed|·stiffness, and whether every quotient was finite.
func Slopes(speed, u, flux, probe, probeFlux, stiffness []float64) (fastest, stiffest float64, finite bool) {
	n := whole(len(speed))
	fastest, stiffest, finite = slopesGo(speed[n:], u[n:], flux[n:], probe[n:], probeFlux[n:], stiffness[n:], noise)
	if n == 0 {
		return fastest, stiffest, finite
	}
	bodyFastest, bodyStiffest, bodyFinite := slopesAVX2(speed[:n], u, flux, probe, probeFlux, stiffness, noise)
	return max(fastest, bodyFastest), max(stiffest, bodyStiffest), finite && bodyFinite
}

func slopesGo(speed, u, flux, probe, probeFlux, stiffness []float64, noise float64) (fastest, stiffest float64, finite bool) {
	finite = true
	for j := range speed {
		rise := probeFlux[j] - flux[j]
		slope := rise / (probe[j] - u[j])
		if !(math.Abs(slope) <= math.MaxFloat64) {
			finite = false
			slope = 0
		}
		if math.Abs(rise) <= noise*math.Abs(flux[j]) {
			slope = 0
		}
		speed[j] = slope
		size := math.Abs(slope)
		if size > fastest {
			fastest = size
		}
		if size*stiffness[j] > stiffest {
			stiffest = size * stiffness[j]
		}
	}
	return fastest, stiffest, finite
}
