package toeplitz

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestApplyEqualsTheDoubleSum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	random := func(n int) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = rng.NormFloat64()
		}
		return v
	}
	for _, n := range []int{1, 2, 3, 7, 15, 16, 63, 64, 65, 127, 200, 499, 512, 1025} {
		table, scale, u := random(3*n+1), random(n+1), random(n+1)
		g := func(d int) float64 { return table[d+n] }
		want := make([]float64, n+1)
		for i := range want {
			for j, v := range u {
				if j == 0 || j == n {
					v /= 2
				}
				want[i] += scale[i] * (g(i-j) + g(i+j)) * v
			}
		}
		y := make([]float64, n+1)
		expect := func(name string) {
			for i := range y {
				if !(math.Abs(y[i]-want[i]) <= 1e-14*float64(n+8)) {
					t.Fatalf("N = %d, %s: y[%d] = %v, want %v", n, name, i, y[i], want[i])
				}
			}
			clear(y)
		}
		op := New(g, scale)
		op.Apply(y, u)
		expect("as made")
		op.KeepEnds()
		op.Apply(y, u)
		expect("with its ends kept")

		halfSquare := make([]float64, n+1)
		for j, v := range u {
			halfSquare[j] = v * v / 2
		}
		op.Apply(want, halfSquare)
		op.ApplyToHalfSquare(y, u)
		expect("on u²/2")
	}
}

// A failed step leaves NaN behind, and the solver tries again with the same operator.
func TestApplyInItsScratchAfterNaN(t *testing.T) {
	for _, n := range []int{5, 64, 100, 400} {
		u := make([]float64, n+1)
		for j := range u {
			u[j] = math.Sin(float64(j * j))
		}
		op := New(func(d int) float64 { return math.Cos(float64(d * d)) }, u)
		want := make([]float64, n+1)
		op.Apply(want, u)

		scratch := op.Scratch()
		scratch[1] = math.NaN()
		op.Apply(scratch, scratch)
		copy(scratch, u)
		op.Apply(scratch, scratch)
		if !slices.Equal(scratch, want) {
			t.Errorf("N = %d: the result differs from that of a fresh operator", n)
		}
	}
}
