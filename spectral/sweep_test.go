package spectral

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/mollify/mollify/internal/lanes"
	. "github.com/mollify/mollify/internal/testutil"
)

// preferLanes makes the test's sweeps use lanes even where single runs are faster.
func preferLanes(t *testing.T) {
	possible := func(n int) bool { return lanes.Width() > 1 && lanes.Supports(n) }
	worthSharing = func(n, runs int) bool { return possible(n) && runs > 2 }
	worthStepping = func(n int, busy float64) bool { return possible(n) && n%2 == 0 && busy > 1 }
	t.Cleanup(func() {
		worthSharing = lanes.Worthwhile
		worthStepping = lanes.WorthStepping
	})
}

// forcedBurgers has the solution mean + sin(x + t).
func forcedBurgers(mean float64) Problem {
	return Problem{
		Flux:    Burgers,
		Initial: func(x float64) float64 { return mean + math.Sin(x) },
		Left:    func(t float64) float64 { return mean + math.Sin(t) },
		Forcing: func(s, x []float64, t float64) {
			for j := range s {
				sin, cos := math.Sincos(x[j] + t)
				s[j] = cos * (1 + mean + sin)
			}
		},
	}
}

// waveCases returns that many waves, whose speeds are 1, −1.1, 1.2 and so on.
func waveCases(count int, o Options) (cases []Case, speeds []float64) {
	for i := range count {
		speed := alternate(i) * (1 + float64(i)/10)
		speeds = append(speeds, speed)
		cases = append(cases, Case{Problem: wave(speed), Options: o})
	}
	return cases, speeds
}

func TestSweepFindsExactSolutions(t *testing.T) {
	preferLanes(t)
	g := Must(NewGrid(32, 0, 3))
	for _, o := range []Options{{Time: 0.5}, {Time: 0.5, Damping: 0.01}, {Time: 0.5, Step: 1e-3, FilterStrength: 0.01}} {
		cases, speeds := waveCases(8, o)
		cases = append(cases, Case{Problem: forcedBurgers(2), Options: o})
		solutions := Must(Sweep(t.Context(), g, cases))
		for i, speed := range speeds {
			exact := g.Sample(func(x float64) float64 { return math.Sin(x - speed*o.Time) })
			AllNear(t, "wave", solutions[i].U, exact, 1e-6)
		}
		exact := g.Sample(func(x float64) float64 { return 2 + math.Sin(x+o.Time) })
		AllNear(t, "forced Burgers", solutions[8].U, exact, 1e-6)
	}
}

// drawCase returns a smooth case on g, whose interval is [0, 3].
func drawCase(t *rapid.T, g *Grid) Case {
	size := rapid.Float64Range(0.5, 2).Draw(t, "size")
	ramp := Problem{
		Flux:    Burgers,
		Initial: func(x float64) float64 { return size + x },
		Left:    func(t float64) float64 { return size / (1 + t) },
		Source:  g.Sample(func(x float64) float64 { return size * x * x / 9 }),
	}
	p := rapid.SampledFrom([]Problem{wave(size), wave(-size), ramp}).Draw(t, "problem")
	o := rapid.SampledFrom([]Options{
		{CFL: 1}, {CFL: 0.5, FilterStrength: size}, {Step: 1e-3, Damping: size}, {Step: 5e-4, FilterStrength: 100},
		{}, {Damping: size}, {Tolerance: 1e-5, FilterStrength: size},
	}).Draw(t, "options")
	o.Time = float64(rapid.IntRange(0, 5).Draw(t, "hundredths of time")) / 100
	o.Snapshots = rapid.IntRange(0, 2).Draw(t, "snapshots")
	return Case{Problem: p, Options: o}
}

func TestSweepAgreesWithSolve(t *testing.T) {
	preferLanes(t)
	rapid.Check(t, func(rt *rapid.T) {
		g := Must(NewGrid(rapid.SampledFrom([]int{7, 16, 20, 24, 30, 31, 44}).Draw(rt, "N"), 0, 3))
		cases := make([]Case, rapid.IntRange(0, 9).Draw(rt, "cases"))
		for i := range cases {
			cases[i] = drawCase(rt, g)
		}
		for i, got := range Must(Sweep(t.Context(), g, cases)) {
			want := Must(Solve(t.Context(), g, cases[i].Problem, cases[i].Options))
			if difference := differenceOf(got, want); difference != "" {
				rt.Fatalf("case %d: %s", i, difference)
			}
		}
	})
}

// drawLockstepCase returns a case for a lane of a stepper, on a grid of any length.
// Its waves may turn at either end, and its data may fail.
func drawLockstepCase(t *rapid.T, g *Grid) Case {
	length := 2 * g.half
	mean := rapid.SampledFrom([]float64{-1, 0, 0.02, 1}).Draw(t, "mean")
	trend := rapid.SampledFrom([]float64{0, 1, -8}).Draw(t, "trend")
	data := func(t float64) float64 { return mean + trend*t/length }
	failing := func(t float64) float64 { return mean + math.Sqrt(0.1-t/length)*t/length }
	ends := []func(float64) float64{data, data, nil, nil, failing}
	p := Problem{
		Flux:    rapid.SampledFrom([]Flux{Burgers, Burgers, Advection}).Draw(t, "flux"),
		Initial: func(x float64) float64 { return mean + 0.1*math.Sin(math.Pi*x/length) },
		Source:  g.Sample(func(x float64) float64 { return trend * x / length / length }),
		Left:    rapid.SampledFrom(ends).Draw(t, "Left"),
		Right:   rapid.SampledFrom(ends).Draw(t, "Right"),
	}
	o := Options{
		Time:           0.12 * length,
		FilterStrength: rapid.SampledFrom([]float64{0, 1}).Draw(t, "filter") / length,
		Snapshots:      rapid.IntRange(0, 3).Draw(t, "snapshots"),
	}
	o.Step = o.Time / float64(rapid.IntRange(80, 130).Draw(t, "steps"))
	if rapid.Bool().Draw(t, "CFL") {
		o.CFL = o.Step * float64(g.n*g.n)
		o.Step = 0
	}
	return Case{Problem: p, Options: o}
}

// compareWithSolve sweeps the cases, and says how one differs from its Solve, if any does.
func compareWithSolve(t *testing.T, g *Grid, cases []Case) string {
	solutions, err := Sweep(t.Context(), g, cases)
	failures := &SweepError{Cases: make([]error, len(cases))}
	errors.As(err, &failures)
	for i, c := range cases {
		want, wantErr := Solve(t.Context(), g, c.Problem, c.Options)
		if difference := differenceOf(solutions[i], want); difference != "" || fmt.Sprint(failures.Cases[i]) != fmt.Sprint(wantErr) {
			return fmt.Sprintf("case %d: %s; error %v, want %v", i, difference, failures.Cases[i], wantErr)
		}
	}
	return ""
}

func TestLockstepAgreesWithSolve(t *testing.T) {
	preferLanes(t)
	rapid.Check(t, func(rt *rapid.T) {
		length := rapid.SampledFrom([]float64{1e-6, 2, 1e5}).Draw(rt, "length")
		g := Must(NewGrid(rapid.SampledFrom([]int{16, 18, 20, 42}).Draw(rt, "N"), 0, length))
		cases := make([]Case, rapid.IntRange(3, 9).Draw(rt, "cases"))
		for i := range cases {
			cases[i] = drawLockstepCase(rt, g)
		}
		if difference := compareWithSolve(t, g, cases); difference != "" {
			rt.Fatal(difference)
		}
	})
}

// rampCases returns cases of Burgers whose solutions are (x + i)/(1 + t).
func rampCases(count int, o Options) (cases []Case) {
	for i := range count {
		cases = append(cases, Case{Options: o, Problem: Problem{
			Flux:    Burgers,
			Initial: func(x float64) float64 { return x + float64(i) },
			Left:    func(t float64) float64 { return float64(i) / (1 + t) },
		}})
	}
	return cases
}

func TestLockstepFindsExactSolutionsBesideFailures(t *testing.T) {
	g := Must(NewGrid(20, 0, 3))
	for _, o := range []Options{{Time: 1, CFL: 0.1}, {Time: 1, Step: 2.5e-4, FilterStrength: 0.01}} {
		cases := rampCases(8, o)
		cases[1].Left = func(t float64) float64 { return []float64{1 / (1 + t)}[int(2*t)] }
		cases[6].Source = g.Sample(func(x float64) float64 { return 1e6 * x })
		// A step asks for the data twice in lockstep, and four times at the nodes.
		calls := 0
		cases[0].Left = func(float64) float64 { calls++; return 0 }
		solutions, err := Sweep(t.Context(), g, cases)
		Refused(t, err, "case 1: panic")
		_, blowUp := Solve(t.Context(), g, cases[6].Problem, o)
		Refused(t, err, "case 6: "+blowUp.Error())
		for _, i := range []int{0, 2, 3, 4, 5, 7} {
			AllNear(t, "u", solutions[i].U, g.Sample(func(x float64) float64 { return (x + float64(i)) / 2 }), 1e-6)
		}
		if lanes.Width() > 1 && calls > 3*solutions[0].Steps {
			t.Errorf("%d calls of Left in %d steps: the case was not in lockstep", calls, solutions[0].Steps)
		}
	}
}

// differenceOf says how two solutions differ by more than rounding, if they do.
func differenceOf(got, want *Solution) string {
	if got.Steps != want.Steps || !slices.Equal(got.Times, want.Times) || !slices.Equal(got.X, want.X) {
		return fmt.Sprintf("%d steps and the times %v, want %d and %v", got.Steps, got.Times, want.Steps, want.Times)
	}
	if !slices.EqualFunc(got.Warnings, want.Warnings, func(a, b Warning) bool { return a.Kind == b.Kind }) {
		return fmt.Sprintf("warnings %v, want %v", got.Warnings, want.Warnings)
	}
	states := slices.Concat(got.U, slices.Concat(got.Snapshots...))
	for j, u := range slices.Concat(want.U, slices.Concat(want.Snapshots...)) {
		if !(math.Abs(states[j]-u) <= 1e-10) {
			return fmt.Sprintf("value %d is %.15g, want %.15g", j, states[j], u)
		}
	}
	return ""
}

func TestSweepIsTheSameOnAnyNumberOfCores(t *testing.T) {
	preferLanes(t)
	g := Must(NewGrid(24, 0, 3))
	cases, _ := waveCases(19, Options{Time: 0.2, Damping: 1})
	cases = append(cases, rampCases(11, Options{Time: 0.1, CFL: 0.5, FilterStrength: 1})...)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := Must(Sweep(t.Context(), g, cases))
	runtime.GOMAXPROCS(5)
	for i, many := range Must(Sweep(t.Context(), g, cases)) {
		AllNear(t, "u", many.U, one[i].U, 0)
	}
}

func TestFailedCasesLeaveTheOthersAlone(t *testing.T) {
	preferLanes(t)
	g := Must(NewGrid(40, 0, 3))
	cases, _ := waveCases(8, Options{Time: 1, Step: 2e-3, FilterStrength: 0.1})
	// late returns inflow data that turn to what fail gives.
	late := func(fail func() float64) func(float64) float64 {
		return func(t float64) float64 {
			if t > 0.3 {
				return fail()
			}
			return 0
		}
	}
	cases[0].Flux = Pointwise(func(u float64) float64 { return 1000 * u })
	cases[2].Left = late(func() float64 { panic("out of data") })
	cases[4].Left = late(math.NaN)
	cases[7].Flux = nil

	solutions, err := Sweep(t.Context(), g, cases)
	var failures *SweepError
	var blowUp *BlowUpError
	if !errors.As(err, &failures) || !errors.As(err, &blowUp) {
		t.Fatalf("error %v", err)
	}
	for _, text := range []string{"case 0: the solution blew up", "case 2: panic: out of data", "case 4: Left gave NaN", "4 of the 8"} {
		if !strings.Contains(err.Error(), text) {
			t.Errorf("%q is missing from %q", text, err)
		}
	}
	if solutions[2] != nil || solutions[7] != nil || failures.Cases[7] == nil {
		t.Errorf("a panic gave %v, and a missing Flux %v and %v", solutions[2], solutions[7], failures.Cases[7])
	}
	for _, i := range []int{1, 3, 4, 5, 6} {
		want, wantErr := Solve(t.Context(), g, cases[i].Problem, cases[i].Options)
		if difference := differenceOf(solutions[i], want); difference != "" || fmt.Sprint(failures.Cases[i]) != fmt.Sprint(wantErr) {
			t.Errorf("case %d: %s; error %v, want %v", i, difference, failures.Cases[i], wantErr)
		}
	}
}

func TestAFunctionThatEndsItsGoroutineHangsNothing(t *testing.T) {
	preferLanes(t)
	g := Must(NewGrid(32, 0, 3))
	cases, _ := waveCases(4, Options{Time: 0.1, CFL: 1})
	done := make([]float64, len(cases))
	for i := range cases {
		cases[i].Progress = func(share float64) { done[i] = share }
	}
	cases[3].Forcing = func(_, _ []float64, t float64) {
		if t > 0.05 {
			runtime.Goexit() // as a test's Fatal does
		}
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	var wg sync.WaitGroup
	wg.Go(func() { t.Errorf("Sweep returned %v", Err(Sweep(t.Context(), g, cases))) })
	wg.Wait()
	AllNear(t, "progress", done, []float64{1, 1, 1, 0}, 0)
}

func TestSweepReportsProgressAndCanBeCancelled(t *testing.T) {
	preferLanes(t)
	g := Must(NewGrid(32, 0, 3))
	cases, _ := waveCases(5, Options{Time: 0.1, CFL: 1})
	done := make([]float64, len(cases))
	for i := range cases {
		cases[i].Progress = func(share float64) { done[i] = share }
	}
	Must(Sweep(t.Context(), g, cases))
	AllNear(t, "progress", done, []float64{1, 1, 1, 1, 1}, 0)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	cases, _ = waveCases(40, Options{Time: 1e5, CFL: 1})
	cases[0].Progress = func(share float64) {
		if share > 0 {
			cancel()
		}
	}
	solutions, err := Sweep(ctx, g, cases)
	var failures *SweepError
	if !errors.As(err, &failures) || solutions[0].Time == 0 {
		t.Fatalf("error %v, and the first case reached t = %g", err, solutions[0].Time)
	}
	for i, err := range failures.Cases {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("case %d ended with %v", i, err)
		}
	}
}

// BenchmarkSweep solves eight cases by a loop over Solve and by Sweep. Run it with
// -cpu 1 to see what the lanes alone gain.
func BenchmarkSweep(b *testing.B) {
	for _, n := range []int{100, 500} {
		g := Must(NewGrid(n, 0, 2))
		for _, o := range []Options{{Time: 0.1, CFL: 16, FilterStrength: 1}, {Time: 0.05, Damping: 1}} {
			var cases []Case
			for i := range 8 {
				source := g.Sample(func(x float64) float64 { return float64(i) / 8 * math.Sin(x) })
				p := Problem{Flux: Burgers, Initial: func(x float64) float64 { return x }, Left: func(float64) float64 { return 0 }, Source: source}
				cases = append(cases, Case{Problem: p, Options: o})
			}
			name := fmt.Sprintf("N=%d/fixed=%t/", n, o.fixed())
			b.Run(name+"Solve", func(b *testing.B) {
				for b.Loop() {
					for _, c := range cases {
						Must(Solve(b.Context(), g, c.Problem, c.Options))
					}
				}
			})
			b.Run(name+"Sweep", func(b *testing.B) {
				for b.Loop() {
					Must(Sweep(b.Context(), g, cases))
				}
			})
		}
	}
}
