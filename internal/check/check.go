// Package check holds the argument tests that the public packages share, so
// that one kind of mistake gets one kind of message.
package check

import (
	"fmt"
	"math"
)

// IsFinite reports whether v is neither NaN nor infinite.
func IsFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// Range requires lo ≤ v ≤ hi.
func Range(name string, v, lo, hi int) error {
	if v < lo || v > hi {
		return fmt.Errorf("%s = %d is out of range: it must be from %d to %d", name, v, lo, hi)
	}
	return nil
}

// Positive requires a finite v > 0.
func Positive(name string, v float64) error {
	if !IsFinite(v) || v <= 0 {
		return fmt.Errorf("%s = %g: it must be finite and greater than 0", name, v)
	}
	return nil
}

// NonNegative requires a finite v ≥ 0.
func NonNegative(name string, v float64) error {
	if !IsFinite(v) || v < 0 {
		return fmt.Errorf("%s = %g: it must be finite and at least 0", name, v)
	}
	return nil
}

// Interval requires a < b, with a finite length.
func Interval(name string, a, b float64) error {
	if !IsFinite(b-a) || a >= b {
		return fmt.Errorf("%s [%g, %g]: the ends must be finite and in ascending order", name, a, b)
	}
	return nil
}

// Finite requires every element of v to be finite.
func Finite(name string, v []float64) error {
	for i, x := range v {
		if !IsFinite(x) {
			return fmt.Errorf("%s[%d] is %g: it must be finite", name, i, x)
		}
	}
	return nil
}

// Values requires v to hold n finite numbers.
func Values(name string, v []float64, n int) error {
	if len(v) != n {
		return fmt.Errorf("%s has %d elements, but %d are needed", name, len(v), n)
	}
	return Finite(name, v)
}
