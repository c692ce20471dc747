// Package testutil holds the few helpers that the tests of several packages need.
package testutil

import (
	"encoding/json"
	"flag"
	"math"
	"os"
	"strings"
	"testing"
)

// T is what a plain test and a property test have in common.
type T interface {
	Helper()
	Errorf(format string, args ...any)
}

// Must returns v, and panics on an error, which fails the test with a trace.
func Must[V any](v V, err error) V {
	if err != nil {
		panic(err)
	}
	return v
}

// Err drops a function's result and keeps its error.
func Err[V any](_ V, err error) error { return err }

// Near requires |got − want| ≤ tolerance.
func Near(t T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.16g, want %.16g: off by %.2g, tolerance %.2g", what, got, want, got-want, tolerance)
	}
}

// Distance returns max |a[i] − b[i]|, or NaN if the lengths differ or there is one.
func Distance(a, b []float64) float64 {
	if len(a) != len(b) {
		return math.NaN()
	}
	d := 0.0
	for i := range a {
		d = max(d, math.Abs(a[i]-b[i]))
	}
	return d
}

// AllNear requires two slices to agree within tolerance.
func AllNear(t T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if d := Distance(got, want); !(d <= tolerance) {
		t.Errorf("%s: off by %.3g, tolerance %.3g (lengths %d and %d)", what, d, tolerance, len(got), len(want))
	}
}

// Refused requires an error whose message holds every one of words.
func Refused(t T, err error, words ...string) {
	t.Helper()
	if err == nil {
		t.Errorf("no error, want one that mentions %q", words)
		return
	}
	for _, word := range words {
		if !strings.Contains(err.Error(), word) {
			t.Errorf("error %q does not mention %q", err, word)
		}
	}
}

// Map returns f of each element of x.
func Map(x []float64, f func(float64) float64) []float64 {
	y := make([]float64, len(x))
	for i, v := range x {
		y[i] = f(v)
	}
	return y
}

// Cases reads the list "cases" from a JSON file of reference values.
func Cases[V any](t testing.TB, path string) []V {
	t.Helper()
	var file struct{ Cases []V }
	if err := json.Unmarshal(Must(os.ReadFile(path)), &file); err != nil || len(file.Cases) == 0 {
		t.Fatalf("%s holds no cases: %v", path, err)
	}
	return file.Cases
}

// RunSeeded is a TestMain that fixes the seed of the property tests.
// The flag -rapid.seed still overrides it.
func RunSeeded(m *testing.M) {
	if flag.Set("rapid.seed", "1") != nil || flag.Set("rapid.nofailfile", "true") != nil {
		panic("the test binary does not import rapid")
	}
	os.Exit(m.Run())
}
