package dirac

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sort"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	. "github.com/mollify/mollify/internal/testutil"
)

func paperS(x float64) float64 { return 3 * math.Cos(5*math.Pi*x) }

func paperCloud(intervals int) []float64 {
	return Map(evenly(intervals+1, -0.5, 0.5), func(s float64) float64 { return 0.3 * math.Sin(math.Pi*s) })
}

func evenly(n int, a, b float64) []float64 { return floats.Span(make([]float64, n), a, b) }

func regularize(p *Particles, d Delta) *Source { return Must(p.Regularize(context.Background(), d)) }

func sourceOn(p *Particles, d Delta, x []float64) []float64 {
	return Must(regularize(p, d).On(context.Background(), x))
}

func TestSourceReference(t *testing.T) {
	byName := map[string]Rule{"trapezoid": Trapezoid, "simpson": Simpson, "boole": Boole}
	for _, c := range Cases[struct {
		Rule               string
		Intervals, M, K    int
		Epsilon, MaxErrorP float64
		X, Value           []float64
	}](t, "testdata/source.json") {
		rule, xi := byName[c.Rule], paperCloud(c.Intervals)
		eps := Must(OptimalEpsilon(c.M, rule, xi))
		Near(t, "epsilon", eps, c.Epsilon, 1e-12*c.Epsilon)
		source := regularize(Must(rule.Particles(xi, paperS)), Delta{Must(NewKernel(c.M, c.K)), eps})
		AllNear(t, "source", Map(c.X, source.At), c.Value, 1e-11)
		x := evenly(2001, eps-0.3, 0.3-eps)
		Near(t, "error on P", Distance(Map(x, source.At), Map(x, paperS)), c.MaxErrorP, 0.02*c.MaxErrorP+1e-13)
	}
}

func TestEachRuleIsExactToItsDegreeAndNoFurther(t *testing.T) {
	for rule := Trapezoid; rule <= Boole; rule++ {
		x, w, err := rule.Nodes([]float64{0, 0.1, 0.35, 1})
		if err != nil {
			t.Fatal(err)
		}
		for power := range rule.Exactness() + 2 {
			sum := floats.Dot(w, Map(x, func(x float64) float64 { return math.Pow(x, float64(power)) }))
			if exact := math.Abs(sum-1/float64(power+1)) < 1e-15; exact != (power <= rule.Exactness()) {
				t.Errorf("%v on x^%d: exact = %v", rule, power, exact)
			}
		}
	}
}

func TestSourceHasOrderMPlusOne(t *testing.T) {
	particles := Must(Boole.Particles(paperCloud(4001), paperS))
	for _, m := range []int{1, 3, 5, 7} {
		p := Must(NewKernel(m, 6))
		errorAt := func(eps float64) float64 { return math.Abs(regularize(particles, Delta{p, eps}).At(0) - 3) }
		Near(t, "order of "+p.String(), math.Log2(errorAt(0.06)/errorAt(0.03)), float64(m+1), 0.05)
	}
}

func TestConvolveAgainstClosedForms(t *testing.T) {
	// P^{1,0} = ¾(1−ξ²) multiplies a wave of number κ by 3(sin z − z cos z)/z³, z = κε.
	d, z := Delta{Must(NewKernel(1, 0)), 0.1}, 5*math.Pi*0.1
	gain := 3 * (math.Sin(z) - z*math.Cos(z)) / (z * z * z)
	got := Must(Convolve(d, paperS, Interval{-0.3, 0.3}, []float64{0.07, 0.41}))
	AllNear(t, "wave", got, []float64{gain * paperS(0.07), 0}, 1e-14)
	got = Must(Convolve(d, func(float64) float64 { return 1 }, Interval{0, 1}, []float64{0, 0.05}))
	AllNear(t, "step", got, []float64{0.5, 27. / 32}, 1e-15)
	got = Must(Convolve(d, math.Abs, Interval{-1, 1}, []float64{0}))
	AllNear(t, "kink", got, []float64{0.0375}, 1e-15)
}

func TestEpsilonFollowsTheUnitOfLength(t *testing.T) {
	xi := paperCloud(301)
	for _, unit := range []float64{1e-200, 1e-3, 1e200} {
		scaled := Map(xi, func(x float64) float64 { return (x + 2) * unit })
		Near(t, "epsilon", Must(OptimalEpsilon(7, Boole, scaled))/unit, Must(OptimalEpsilon(7, Boole, xi)), 1e-14)
	}
}

func TestHypotheses(t *testing.T) {
	if err := CheckHypotheses(7, 4, Simpson); err != nil {
		t.Error(err)
	}
	Refused(t, CheckHypotheses(1, 4, Trapezoid), "at least 2")
	Refused(t, CheckHypotheses(7, 4, Boole), "q = 5")
}

func TestZones(t *testing.T) {
	inf := math.Inf(1)
	z := Zones{clouds: []Interval{{0, 4}, {5, 6}, {10, 13}}, epsilon: 1}
	for zone, want := range map[Zone][]Interval{
		P: {{1, 3}, {11, 12}},
		R: {{-1, 1}, {3, 7}, {9, 11}, {12, 14}},
		Q: {{-inf, -1}, {7, 9}, {14, inf}},
	} {
		if got := z.Intervals(zone); !slices.Equal(got, want) {
			t.Errorf("%v is %v, want %v", zone, got, want)
		}
	}
	for x, want := range map[float64]Zone{-2: Q, -1: R, 1: R, 2: P, 4.5: R, 7: R, 8: Q, 11.5: P, inf: Q} {
		if z.At(x) != want {
			t.Errorf("%g is in %v, want %v", x, z.At(x), want)
		}
	}
}

func directSum(d Delta, xi, w, x []float64) (sums []float64, magnitude float64) {
	sums = make([]float64, len(x))
	for j := range x {
		inReach := 0.0
		for i := range xi {
			sums[j] += w[i] * d.At(x[j]-xi[i])
			if math.Abs(x[j]-xi[i]) <= d.Epsilon {
				inReach += math.Abs(w[i])
			}
		}
		magnitude = max(magnitude, inReach*d.At(0))
	}
	return sums, magnitude
}

func TestTreeEqualsTheDirectSum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		n := rapid.SampledFrom([]int{1, 3, 100, 1024, 5001, 20000}).Draw(t, "particles")
		// Rounding to a lattice makes repeats, and puts particles on the breaks.
		lattice := rapid.SampledFrom([]float64{4, 256, 1 << 30}).Draw(t, "lattice")
		origin := rapid.SampledFrom([]float64{0, 1e5}).Draw(t, "origin")
		xi, w := make([]float64, n), make([]float64, n)
		for i := range xi {
			xi[i], w[i] = origin+math.Round(math.Pow(rng.Float64(), 3)*lattice)/lattice, rng.NormFloat64()
		}
		d := Delta{drawShape(t), rapid.SampledFrom([]float64{0.001, 0.25, 0.7, 3}).Draw(t, "epsilon")}
		x := evenly(9, origin-0.5, origin+1.5)
		want, magnitude := directSum(d, xi, w, x)
		AllNear(t, "source", sourceOn(Must(FromWeights(xi, w, Options{})), d, x), want, 1e-13*magnitude)
	})
}

func TestDenseCloudAgainstTheExactConvolution(t *testing.T) {
	particles, x := Must(Simpson.Particles(evenly(1_000_001, -0.3, 0.3), paperS)), evenly(41, -0.5, 0.5)
	for _, d := range []Delta{{Must(NewKernel(7, 4)), 0.2}, {Must(NewKernel(7, 4)), 0.01}, {Must(NewKernel(40, 12)), 0.2}} {
		AllNear(t, "source", sourceOn(particles, d, x), Must(Convolve(d, paperS, Interval{-0.3, 0.3}, x)), 1e-12)
	}
}

func drawShape(t *rapid.T) Shape {
	if rapid.Bool().Draw(t, "classic") {
		return Must(ParseShape(rapid.SampledFrom(classics).Draw(t, "shape").name, 0, 0))
	}
	return Must(NewKernel(rapid.IntRange(1, MaxM).Draw(t, "m"), rapid.IntRange(0, MaxK).Draw(t, "k")))
}

type countingShape struct {
	Shape
	calls *int
}

func (s countingShape) At(xi float64) float64 { *s.calls++; return s.Shape.At(xi) }

func TestOnlyNearbyParticlesAreVisited(t *testing.T) {
	calls, xi := 0, evenly(100001, 0, 100000)
	regularize(Must(FromWeights(xi, xi, Options{})), Delta{countingShape{Must(NewKernel(7, 4)), &calls}, 2.5}).At(500)
	Near(t, "kernel values", float64(calls), 5, 0)
}

func TestResultDoesNotDependOnCores(t *testing.T) {
	xi := paperCloud(300000)
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(xi), func(i, j int) { xi[i], xi[j] = xi[j], xi[i] })
	run := func(cores int) []float64 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		return sourceOn(Must(FromWeights(xi, Map(xi, paperS), Options{})), Delta{Must(NewKernel(7, 4)), 0.066}, evenly(500, -1, 1))
	}
	AllNear(t, "source", run(1), run(5), 0)
}

func TestSortPairsIsAStableSort(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, draw := range []func() float64{
		rng.NormFloat64,
		func() float64 { return float64(rng.IntN(5)) },
		func() float64 { return math.Ldexp(rng.NormFloat64(), rng.IntN(2000)-1000) },
		func() float64 { return float64(rng.IntN(999)) * math.SmallestNonzeroFloat64 },
		func() float64 { return (2*rng.Float64() - 1) * math.MaxFloat64 },
	} {
		want := pairs{Map(make([]float64, 20000), func(float64) float64 { return draw() }), evenly(20000, 0, 1)}
		x, y := sortPairs(want.x, want.y)
		sort.Stable(want)
		if !slices.Equal(x, want.x) || !slices.Equal(y, want.y) {
			t.Errorf("wrong order for data from %g to %g", x[0], x[len(x)-1])
		}
	}
}

func TestSourceRefusals(t *testing.T) {
	nan, inf, ctx := math.NaN(), math.Inf(1), t.Context()
	two, d := []float64{0, 1}, Delta{Must(NewKernel(3, 2)), 0.1}
	Refused(t, Err(Rule(9).Particles(two, paperS)), "rule = 9")
	Refused(t, Err(Simpson.Particles([]float64{1}, paperS)), "at least 2")
	Refused(t, Err(Simpson.Particles([]float64{1, 0}, paperS)), "ascend")
	Refused(t, Err(Simpson.Particles(two, math.Log)), "S(0) is -Inf")
	Refused(t, Err(Simpson.Particles(two, nil)), "nil")
	Refused(t, Err(OptimalEpsilon(7, Simpson, []float64{0, nan})), "NaN")
	Refused(t, Err(FromWeights(nil, nil, Options{})), "no particles")
	Refused(t, Err(FromWeights(two, []float64{1}, Options{})), "2 positions but 1 weights")
	Refused(t, Err(FromWeights(two, []float64{1, inf}, Options{})), "weights[1]")
	Refused(t, Err(FromWeights([]float64{0, inf}, two, Options{})), "finite")
	Refused(t, Err(FromWeights([]float64{nan}, []float64{1}, Options{})), "xi[0]")
	Refused(t, Err(FromWeights(two, two, Options{Gap: nan})), "gap")
	Refused(t, Err(FromDensities(two, two, two, Options{})), "number density 0")
	Refused(t, Err(new(Particles).Regularize(ctx, d)), "empty")
	p := Must(FromWeights(two, []float64{1e308, 1}, Options{}))
	Refused(t, Err(p.Regularize(ctx, Delta{d.Shape, 0})), "epsilon")
	Refused(t, Err(p.Regularize(ctx, Delta{(*Kernel)(nil), 1})), "nil")
	Refused(t, Err(regularize(p, d).On(ctx, two)), "overflows")
	Refused(t, Err(regularize(p, d).On(ctx, []float64{nan})), "x[0]")
	Refused(t, Err(Convolve(d, paperS, Interval{1, 0}, two)), "ascending")
	Refused(t, Err(Convolve(d, math.Log, Interval{-1, 1}, two)), "does not converge")
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	Refused(t, Err(p.Regularize(cancelled, d)), "canceled")
}
