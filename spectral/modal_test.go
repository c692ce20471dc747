package spectral

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	. "github.com/mollify/mollify/internal/testutil"
)

// bothWays solves a case of Advection on its modes, and at the nodes, to which
// any other name for the same flux leads. It says how the two differ.
func bothWays(t *testing.T, g *Grid, c Case) (difference string, err error) {
	if !c.suitsModes(Must(c.equalSteps(g.n))) {
		return "the case is not run on its modes", nil
	}
	got, err := Solve(t.Context(), g, c.Problem, c.Options)
	c.Flux = Pointwise(func(u float64) float64 { return u })
	want, wantErr := Solve(t.Context(), g, c.Problem, c.Options)
	if fmt.Sprint(err) != fmt.Sprint(wantErr) {
		return fmt.Sprintf("error %v, want %v", err, wantErr), err
	}
	return differenceOf(got, want), err
}

func TestModesTakeTheSameStepsAsNodes(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		length := rapid.SampledFrom([]float64{1e-6, 2, 1e5}).Draw(rt, "length")
		g := Must(NewGrid(rapid.IntRange(1, 60).Draw(rt, "N"), 0, length))
		wavenumber := rapid.Float64Range(0, 30).Draw(rt, "wavenumber") / length
		jump := float64(rapid.IntRange(0, 1).Draw(rt, "jump at the inflow"))
		p := Problem{
			Flux:    Advection,
			Initial: func(x float64) float64 { return math.Sin(wavenumber * x) },
			Left:    func(t float64) float64 { return jump - math.Sin(wavenumber*t) },
			Source:  g.Sample(func(x float64) float64 { return math.Abs(x/length-0.3) / length }),
		}
		o := Options{Time: length / 2, Snapshots: rapid.IntRange(0, 3).Draw(rt, "snapshots")}
		o.Step = o.Time / float64(rapid.IntRange(560, 700).Draw(rt, "steps"))
		if rapid.Bool().Draw(rt, "CFL") {
			o.CFL = o.Step * float64(g.n*g.n)
			o.Step = 0
		}
		if difference, err := bothWays(t, g, Case{Problem: p, Options: o}); difference != "" || err != nil {
			rt.Fatal(difference, err)
		}
	})
}

func TestModesFailAtTheSameStepAsNodes(t *testing.T) {
	g := Must(NewGrid(40, 0, 2))
	p := Problem{Flux: Advection, Left: func(t float64) float64 { return math.Sqrt(0.7 - t) }}
	for name, o := range map[string]Options{"bad data": {Time: 1, Step: 1e-3}, "blow-up": {Time: 20, Step: 0.02}} {
		if difference, err := bothWays(t, g, Case{Problem: p, Options: o}); difference != "" || err == nil {
			t.Errorf("%s: %s; error %v", name, difference, err)
		}
	}
}
