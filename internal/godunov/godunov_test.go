package godunov

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/mollify/mollify/internal/samples"
	. "github.com/mollify/mollify/internal/testutil"
)

// jump is the state a left of x = 0 and b right of it.
func jump(a, b float64) func(x, t float64) float64 {
	return func(x, t float64) float64 {
		switch {
		case a > b && x < (a+b)/2*t, a < b && x < a*t:
			return a
		case a > b, x > b*t:
			return b
		}
		return x / t
	}
}

func TestExactSolutions(t *testing.T) {
	const cells, width, time = 800, 2.0 / 800, 0.25
	x := samples.Span(cells, -1+width/2, 1-width/2)
	for name, c := range map[string]struct {
		exact  func(x, t float64) float64
		source float64
	}{
		"shock moving right":    {jump(3, -1), 0},
		"shock moving left":     {jump(1, -3), 0},
		"fan through u = 0":     {jump(-1, 2), 0},
		"shock from the inflow": {func(x, t float64) float64 { return jump(3, 0)(x+1-1e-9, t) }, 0},
		"pushed from rest":      {func(_, t float64) float64 { return 4 * t }, 4},
	} {
		p := Problem{
			Initial: Map(x, func(x float64) float64 { return c.exact(x, 0) }),
			Source:  Map(x, func(float64) float64 { return c.source }),
			Width:   width,
			Left:    func(t float64) float64 { return c.exact(-1, t) },
		}
		p.Speed = max(math.Abs(p.Initial[0]), math.Abs(p.Initial[cells-1]))
		miss := 0.0
		for i, u := range Must(Solve(t.Context(), p, time)) {
			miss += width * math.Abs(u-c.exact(x[i], time))
		}
		// A first-order method smears each wave over a few cells.
		Near(t, name+": L¹ error", miss, 0, 6*width)
		Near(t, name+": the caller's data", p.Initial[cells/2], c.exact(x[cells/2], 0), 0)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Solve(ctx, Problem{}, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want a cancellation", err)
	}
}

func TestStepAgreesWithPlainGo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func(n int) []float64 {
		return Map(make([]float64, n), func(float64) float64 { return random.NormFloat64() })
	}
	for cells := range 40 {
		u, source := draw(cells+2), draw(cells)
		got, want := make([]float64, cells), make([]float64, cells)
		Near(t, "speed", step(got, u, source, 0.3, 0.01), stepGo(want, u, source, 0.3, 0.01), 1e-15)
		AllNear(t, "state", got, want, 1e-15)
	}
}
