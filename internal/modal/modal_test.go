package modal

import (
	"math/rand/v2"
	"testing"

	. "github.com/mollify/mollify/internal/testutil"
)

func TestStageAgreesWithPlainGo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func(n int) []float64 {
		return Map(make([]float64, n), func(float64) float64 { return random.NormFloat64() })
	}
	for n := 0; n <= 40; n += width {
		u, v, source, gain := draw(n), draw(n+1), draw(n), draw(n)
		want := make([]float64, n)
		sum := stageGo(want, u, v, source, gain, 0.75, 0.25, 0.125)
		Near(t, "sum", advance(u, u, v, source, gain, 0.25, 0.5), sum, 1e-13)
		AllNear(t, "modes", u, want, 1e-14)
	}
}

func TestARampMovesExactly(t *testing.T) {
	// On [−2, 2], x = −2 cos θ, and u = x + 2t solves u_t + u_x = 3.
	for n := 1; n < 10; n++ {
		u, source, want := make([]float64, n+1), make([]float64, n+1), make([]float64, n+1)
		u[1] = -2
		source[0] = 2 * 3
		s := New(u, source, 2)
		for step := range 100 {
			s.Step(float64(step)/100, 0.01, func(t float64) float64 { return -2 + 2*t })
		}
		want[0] = 2 * 2
		want[1] = -2
		AllNear(t, "modes at t = 1", s.Modes(), want, 1e-13)
	}
}
