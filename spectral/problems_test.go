package spectral

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	. "github.com/mollify/mollify/internal/testutil"
)

func steadyAt(v float64) func(float64) float64 { return func(float64) float64 { return v } }

func carriedAt(c float64) Flux { return Pointwise(func(u float64) float64 { return c * u }) }

func bell(y float64) float64 { return math.Exp(-y * y) }

// stretching is the flux speed(x)·u.
func stretching(g *Grid, speed func(x float64) float64) Flux {
	c := g.Sample(speed)
	return func(f, u []float64) {
		for j := range c {
			f[j] = c[j] * u[j]
		}
	}
}

func atMostSteps(t *testing.T, sol *Solution, most int) {
	t.Helper()
	t.Log("steps:", sol.Steps)
	if sol.Steps > most {
		t.Errorf("took %d steps, want at most %d", sol.Steps, most)
	}
}

func TestAShortPulseOfForcingIsFollowed(t *testing.T) {
	box := func(y float64) float64 {
		if math.Abs(y) < 0.5 {
			return 1
		}
		return 0
	}
	gaussian := func(y float64) float64 { return bell(y) / math.SqrtPi }
	for _, c := range []struct {
		shape                        func(float64) float64
		at, metre, second, unit, off float64
	}{
		{gaussian, 1000, 1, 1, 1, 0}, {gaussian, 1010, 1e-3, 1e6, 1e-9, 0},
		{gaussian, 43217, 1, 1e-7, 1, 300}, {box, 31234, 1, 1, 1e8, 0},
	} {
		g := Must(NewGrid(64, 0, 1000*c.metre))
		shape := g.Sample(func(x float64) float64 { return bell((x/c.metre - 250) / 60) })
		p := Problem{
			Flux: carriedAt(0.01 * c.metre / c.second), Initial: steadyAt(c.off), Left: steadyAt(c.off),
			Forcing: func(s, _ []float64, t float64) {
				rate := c.unit * c.shape((t/c.second-c.at)/5) / (5 * c.second)
				for j := range s {
					s[j] = shape[j] * rate
				}
			},
		}
		sol := Must(Solve(t.Context(), g, p, Options{Time: 50000 * c.second}))
		exact := g.Sample(func(x float64) float64 { return c.off + c.unit*bell((x/c.metre-250-0.01*(50000-c.at))/60) })
		AllNear(t, "u", sol.U, exact, 1e-4*c.unit)
		atMostSteps(t, sol, 4000)
	}
}

func TestFastInflowIsFollowed(t *testing.T) {
	// The pulse passes in far less than the stable step of the waves at rest.
	g := Must(NewGrid(48, 0, 1))
	p := Problem{Flux: Burgers, Left: func(t float64) float64 { return bell((t - 950) / 0.3) }}
	chosen := Must(Solve(t.Context(), g, p, Options{Time: 951, Damping: 1}))
	p.Left = func(t float64) float64 { return bell((t - 2) / 0.3) }
	fixed := Must(Solve(t.Context(), g, p, Options{Time: 3, Step: 3e-4, Damping: 1}))
	AllNear(t, "u", chosen.U, fixed.U, 0.02)
	atMostSteps(t, chosen, 10000)
}

func TestTheStepFollowsThePresentState(t *testing.T) {
	g := Must(NewGrid(32, 0, 1))
	saturating := Problem{
		Flux:    Pointwise(func(u float64) float64 { return u / (1 + u) }),
		Initial: func(x float64) float64 { return 1 + x }, Left: steadyAt(1),
	}
	sol := Must(Solve(t.Context(), g, saturating, Options{Time: 10}))
	AllNear(t, "u", sol.U, g.Sample(steadyAt(1)), 1e-3)
	atMostSteps(t, sol, 2*1280)

	fed := Problem{Flux: Burgers, Initial: steadyAt(1), Left: steadyAt(1), Source: g.Sample(steadyAt(1))}
	sol = Must(Solve(t.Context(), g, fed, Options{Time: 10}))
	AllNear(t, "u", sol.U, g.Sample(func(x float64) float64 { return math.Sqrt(1 + 2*x) }), 1e-9)
	atMostSteps(t, sol, 8900)

	root := Problem{Flux: Pointwise(math.Sqrt), Initial: steadyAt(1), Left: steadyAt(1), Source: fed.Source}
	sol = Must(Solve(t.Context(), g, root, Options{Time: 20}))
	AllNear(t, "u", sol.U, g.Sample(func(x float64) float64 { return (1 + x) * (1 + x) }), 1e-6)
}

func TestTheErrorFollowsTheTolerance(t *testing.T) {
	g := Must(NewGrid(24, 0, 3))
	exact := g.Sample(func(x float64) float64 { return math.Sin(x - 2) })
	for _, tolerance := range []float64{1e-3, 1e-6, 1e-9, 1e-11} {
		sol := Must(Solve(t.Context(), g, wave(1), Options{Time: 2, Tolerance: tolerance, Snapshots: 4}))
		AllNear(t, "u", sol.U, exact, 2*tolerance)
		AllNear(t, "times", sol.Times, []float64{0, 0.5, 1, 1.5, 2}, 0)
	}
	Near(t, "steps", float64(Must(Solve(t.Context(), g, wave(1), Options{Time: 0.9, Step: 0.03})).Steps), 30, 0)
}

func TestDampingDoesNotDependOnTheUnits(t *testing.T) {
	for _, c := range [][2]float64{{1, 2}, {0.01, 1000}, {3e8, 1e-6}} {
		speed, length := c[0], c[1]
		g := Must(NewGrid(64, 0, length))
		initial := func(x float64) float64 { return math.Sin(8 * math.Pi * x / length) }
		p := Problem{Flux: carriedAt(speed), Initial: initial, Left: func(t float64) float64 { return initial(-speed * t) }}
		sol := Must(Solve(t.Context(), g, p, Options{Time: length / speed, Damping: 1}))
		for j, x := range sol.X {
			sol.U[j] -= initial(x)
		}
		Near(t, "error", largest(sol.U), 0.0012, 1e-4)
	}
}

func TestTheFilterAddsUpOverUnequalSteps(t *testing.T) {
	g := Must(NewGrid(16, -1, 1))
	u := g.Sample(math.Abs)
	want := Must(g.Filter(u, 52*math.Ln2*2*16*16*1e-3, filterOrder))
	f := newStepFilter(g, Options{FilterStrength: 1})
	for i, dt := range []float64{1e-4, 1e-9, 3e-4, 6e-4 - 1e-9} {
		f.apply(u, dt, 0, i == 3)
	}
	AllNear(t, "u", u, want, 1e-14)
}

func TestTheFluxMayDependOnX(t *testing.T) {
	g := Must(NewGrid(32, 0, 1))
	decay := func(t float64) float64 { return math.Exp(-t) }
	p := Problem{Flux: stretching(g, func(x float64) float64 { return 1 + x }), Initial: steadyAt(1), Left: decay}
	AllNear(t, "u", Must(Solve(t.Context(), g, p, Options{Time: 1})).U, g.Sample(steadyAt(decay(1))), 1e-9)
}

func TestRealGrowthIsNoBlowUp(t *testing.T) {
	exact := func(x, t float64) float64 { return math.Exp(t) * bell(x*math.Exp(t)) }
	g := Must(NewGrid(128, -1, 1))
	edge := func(t float64) float64 { return exact(1, t) }
	p := Problem{Flux: stretching(g, func(x float64) float64 { return -x }), Initial: bell, Left: edge, Right: edge}
	for _, cfl := range []float64{0, 4} {
		sol := Must(Solve(t.Context(), g, p, Options{Time: 2.5, CFL: cfl}))
		AllNear(t, "u", sol.U, g.Sample(func(x float64) float64 { return exact(x, 2.5) }), 1e-6)
	}

	g = Must(NewGrid(8, -1, 1))
	p = Problem{Flux: stretching(g, func(x float64) float64 { return -x }), Initial: steadyAt(1), Left: math.Exp, Right: math.Exp}
	Near(t, "u/eᵗ", Must(Solve(t.Context(), g, p, Options{Time: 40})).U[4]/math.Exp(40), 1, 1e-5)
}

func TestMissingInflowNamesTheEnd(t *testing.T) {
	g := Must(NewGrid(32, -1, 1))
	smooth := func(x float64) float64 { return math.Exp(math.Sin(math.Pi * x)) }
	turning := Problem{Flux: Burgers, Initial: steadyAt(1), Source: g.Sample(steadyAt(-1)), Left: func(t float64) float64 { return 1 - t }}
	for _, c := range []struct {
		p    Problem
		end  string
		time float64
	}{{Problem{Flux: Advection, Initial: smooth}, "Left", 0}, {Problem{Flux: carriedAt(-1e-3)}, "Right", 0}, {turning, "Right", 1}} {
		for _, cfl := range []float64{0, 2} {
			sol, err := Solve(t.Context(), g, c.p, Options{Time: 2, CFL: cfl})
			var inflow *InflowError
			if !errors.As(err, &inflow) || inflow.End != c.end {
				t.Fatalf("got %v, want no data at %s", err, c.end)
			}
			Refused(t, err, "set "+c.end)
			Near(t, "time", sol.Time, c.time, 0.1)
		}
	}
	// Nothing enters where the speed is zero.
	Must(Solve(t.Context(), g, Problem{Flux: Burgers}, Options{Time: 1}))
	Must(Solve(t.Context(), g, Problem{Flux: Burgers, Initial: func(x float64) float64 { return -math.Sin(math.Pi * x) }}, Options{Time: 1, Damping: 1}))
}

func TestDataWhereWavesLeave(t *testing.T) {
	g := Must(NewGrid(24, 0, 3))
	p := wave(1)
	p.Right = steadyAt(5)
	sol := Must(Solve(t.Context(), g, p, Options{Time: 2}))
	AllNear(t, "u", sol.U, g.Sample(func(x float64) float64 { return math.Sin(x - 2) }), 1e-6)
	Refused(t, Err(Solve(t.Context(), g, p, Options{Time: 2, CFL: 1})), "leave", "unset Right")

	// A tide uses each end in turn.
	tide := Problem{Flux: Burgers, Initial: steadyAt(1), Left: math.Cos, Right: math.Cos, Forcing: func(s, _ []float64, t float64) {
		for j := range s {
			s[j] = -math.Sin(t)
		}
	}}
	AllNear(t, "tide", Must(Solve(t.Context(), g, tide, Options{Time: 7})).U, g.Sample(steadyAt(math.Cos(7))), 1e-5)
}

func TestAFailedRunReturnsItsLastSoundState(t *testing.T) {
	g := Must(NewGrid(24, 0, 3))
	p := wave(1)
	p.Left = func(t float64) float64 { return math.Sin(-t) + 0*math.Sqrt(1.1-t) }
	for _, step := range []float64{0, 0.01} {
		sol, err := Solve(t.Context(), g, p, Options{Time: 2, Step: step, Snapshots: 4})
		Refused(t, err, "Left gave NaN")
		Near(t, "time", sol.Time, 1.1, 0.02)
		AllNear(t, "u", sol.U, g.Sample(func(x float64) float64 { return math.Sin(x - sol.Time) }), 1e-4)
		AllNear(t, "times", sol.Times, []float64{0, 0.5, 1}, 0)
	}
	sol, err := Solve(t.Context(), g, wave(1), Options{Time: 50, Step: 0.2})
	Refused(t, err, "lower the step from 0.2", "damping of 1")
	if slices.ContainsFunc(sol.U, math.IsNaN) || sol.Time <= 0 {
		t.Errorf("at t = %g, u = %v", sol.Time, sol.U)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if sol, err := Solve(ctx, g, wave(1), Options{Time: 1}); sol == nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", sol, err)
	}
}

func TestAShockLeavesThroughAnOpenEnd(t *testing.T) {
	g := Must(NewGrid(32, 0, 1))
	opening := Problem{Flux: Burgers, Left: func(t float64) float64 { return min(math.Floor(t/0.3), 1) }}
	AllNear(t, "u", Must(Solve(t.Context(), g, opening, Options{Time: 4, Damping: 1})).U, g.Sample(steadyAt(1)), 1e-4)
	Refused(t, Err(Solve(t.Context(), g, opening, Options{Time: 4})), "blew up", "damping of 1")
}

// The true solution is a standing shock of height 2/(t + 1/π) at late times.
func TestAFilteredShockThatBlowsUpIsToldToRaiseN(t *testing.T) {
	p := Problem{Flux: Burgers, Initial: func(x float64) float64 { return -math.Sin(math.Pi * x) }, Left: steadyAt(0), Right: steadyAt(0)}
	o := Options{Time: 20, Damping: 1}
	sol, err := Solve(t.Context(), Must(NewGrid(24, -1, 1)), p, o)
	Refused(t, err, "blew up", "raise N", "package hybrid")
	if len(sol.Warnings) != 1 || sol.Warnings[0].Kind != Shock {
		t.Errorf("warnings %v, want one of a shock", sol.Warnings)
	}
	g := Must(NewGrid(64, -1, 1))
	u := Must(Solve(t.Context(), g, p, o)).U
	AllNear(t, "u(½)", Must(g.Interpolate(u, []float64{0.5})), []float64{-0.5 / (20 + 1/math.Pi)}, 5e-3)
}

func TestInstabilityIsNotTakenForGrowth(t *testing.T) {
	g := Must(NewGrid(32, -1, 1))
	p := Problem{Flux: stretching(g, func(x float64) float64 { return -x }), Initial: steadyAt(1), Left: math.Exp, Right: math.Exp}
	sol, err := Solve(t.Context(), g, p, Options{Time: 5, CFL: 60})
	Refused(t, err, "blew up")
	atMostSteps(t, sol, 20)
}

func TestChosenStepsDoNotDependOnTheUnits(t *testing.T) {
	solve := func(metre, second, unit float64) *Solution {
		p := Problem{
			Flux: Pointwise(func(u float64) float64 { return u * u / (2 * unit) * metre / second }),
			Left: func(t float64) float64 { return unit * (1 + math.Sin(3*t/second)/9) }, Initial: steadyAt(unit),
		}
		return Must(Solve(t.Context(), Must(NewGrid(12, 0, metre)), p, Options{Time: second, Damping: 1}))
	}
	want := solve(1, 1, 1)
	rapid.Check(t, func(r *rapid.T) {
		scale := func(name string) float64 { return math.Pow(10, rapid.Float64Range(-20, 20).Draw(r, name)) }
		unit := scale("u")
		got := solve(scale("x"), scale("t"), unit)
		for j, u := range got.U {
			if math.Abs(u/unit-want.U[j]) > 1e-6 {
				r.Fatalf("u[%d] = %g, want %g", j, u/unit, want.U[j])
			}
		}
	})
}

func TestConflictingOptions(t *testing.T) {
	g := Must(NewGrid(8, 0, 3))
	for word, o := range map[string]Options{
		"Step": {CFL: 1, Step: 1}, "Tolerance": {Step: 1, Tolerance: 1e-3}, "Damping": {Damping: 1, FilterStrength: 1},
		"1e-12": {Tolerance: -1}, "step": {Step: -1}, "damping": {Damping: math.NaN()},
	} {
		sol, err := Solve(t.Context(), g, wave(1), o)
		Refused(t, err, word)
		if sol != nil {
			t.Errorf("%+v gave a solution", o)
		}
	}
}
