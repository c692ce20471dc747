package psic

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/mollify/mollify/dirac"
	. "github.com/mollify/mollify/internal/testutil"
)

var shapeNames = []string{"polynomial", "top-hat", "hat", "bspline:3", "gaussian", "monaghan", "siac", "peskin"}

func velocityMiss(c Case) float64 {
	sol := Must(c.Solve(context.Background()))
	return Distance(sol.Velocity, Map(sol.X, func(x float64) float64 { return c.Exact(x, c.Time) }))
}

func TestBoxFollowsTheExponential(t *testing.T) {
	c := Box(32)
	c.Snapshots = 10
	for _, s := range Must(c.Solve(t.Context())).Snapshots {
		Near(t, "gas", s.Velocity[7], 0.5+0.5*math.Exp(-10*s.Time), 1e-7)
		Near(t, "dust", s.Particles[7].Velocity, 0.5-0.5*math.Exp(-10*s.Time), 1e-7)
		Near(t, "Exact", c.Exact(0, s.Time), s.Velocity[0], 1e-7)
	}
}

func TestReplacedAndStiffDrag(t *testing.T) {
	c := Box(16)
	c.Drag = DragFunc(func(gas Gas, p Particle) float64 { return gas.Density * math.Abs(gas.Velocity-p.Velocity) })
	c.Exact = func(_, t float64) float64 { return (1 + 1/(1+2*t)) / 2 }
	Near(t, "quadratic drag", velocityMiss(c), 0, 1e-7)
	c.Drag, c.Particles, c.CFL, c.Time = Stokes(1e-3), Cloud(unit, 64, 99), 1, 0.01
	c.Exact = func(_, _ float64) float64 { return 0.01 }
	Near(t, "heavy dust with a short stopping time", velocityMiss(c), 0, 1e-9)
}

func TestADragLawSeesTheGasAtItsParticle(t *testing.T) {
	c, calls := stirred(1, Periodic), 0
	c.Cells, c.Time = 64, 0
	c.Drag = DragFunc(func(gas Gas, p Particle) float64 {
		want := c.Initial(p.Position)
		AllNear(t, "gas", []float64{gas.Density, gas.Velocity, gas.Pressure}, []float64{want.Density, want.Velocity, want.Pressure}, 1e-8)
		calls++
		return 1
	})
	Must(c.Solve(t.Context()))
	Near(t, "calls", float64(calls), float64(len(c.Particles)), 0)
}

func TestWaveAgainstLinearTheory(t *testing.T) {
	c := Wave(64)
	smooth := velocityMiss(c)
	c.Shape = dirac.Hat()
	if hat := velocityMiss(c); !(smooth <= 3e-12 && hat >= 100*smooth) {
		t.Errorf("off by %g, and by %g with the hat", smooth, hat)
	}
	// The amplitude a obeys a‴ + 2r a″ + k²a′ + k²r a = 0, with r = 5.
	const h, k2 = 1e-3, 4 * math.Pi * math.Pi
	a := Map([]float64{-1.5, -0.5, 0.5, 1.5}, func(i float64) float64 { return 1e6 * c.Exact(0.25, 0.4+i*h) })
	residual := (a[3]-3*a[2]+3*a[1]-a[0])/(h*h*h) + 10*(a[3]-a[2]-a[1]+a[0])/(2*h*h) + k2*(a[2]-a[1])/h + 5*k2*(a[1]+a[2])/2
	Near(t, "residual of linear theory", residual, 0, 1e-3)
}

// stirred is a closed box with strong motion in both phases.
func stirred(seed uint64, end End) Case {
	rng := rand.New(rand.NewPCG(seed, 0))
	c := Case{Options: Options{Cells: 24, Time: 0.3}, Problem: Problem{
		Domain: dirac.Interval{Lo: -1, Hi: 1}, Left: end, Right: end, Drag: Stokes(0.3),
		Initial: func(x float64) Gas { return Gas{1 + 0.3*math.Cos(math.Pi*x), 0.4 * math.Sin(math.Pi*x), 1} },
	}}
	for range 40 {
		c.Particles = append(c.Particles, Particle{2*rng.Float64() - 1, rng.NormFloat64(), 0.03 * rng.Float64()})
	}
	return c
}

func TestConservationUnderEveryKernel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := stirred(rapid.Uint64().Draw(t, "seed"), Periodic)
		c.Shape = Must(dirac.ParseShape(rapid.SampledFrom(shapeNames).Draw(t, "shape"), 5, 4))
		c.EpsilonCells, c.Snapshots = dirac.GridEpsilon(c.Shape)*rapid.SampledFrom([]float64{1, 1.37, 3}).Draw(t, "width"), 1
		sol := Must(c.Solve(context.Background()))
		Near(t, "mass", sol.Mass, sol.Snapshots[0].Mass, 1e-14)
		Near(t, "momentum", sol.Momentum, sol.Snapshots[0].Momentum, 1e-14)
		Near(t, "energy", sol.Energy, sol.Snapshots[0].Energy, 1e-3)
	})
}

func TestEnergyErrorIsThirdOrderInTheStep(t *testing.T) {
	for _, end := range []End{Periodic, Wall} {
		drift := func(cfl float64) float64 {
			c := stirred(1, end)
			c.CFL, c.Snapshots = cfl, 1
			sol := Must(c.Solve(t.Context()))
			Near(t, "mass", sol.Mass, sol.Snapshots[0].Mass, 1e-13)
			return math.Abs(sol.Energy - sol.Snapshots[0].Energy)
		}
		Near(t, "order", math.Log2(drift(0.1)/drift(0.05)), 3, 0.2)
	}
}

func TestAWallActsAsAMirror(t *testing.T) {
	half := stirred(2, Wall)
	// Light particles leave the gas smooth. ENO has to break a tie at the wall, and
	// cannot do so symmetrically, so the two agree to its error and not to rounding.
	half.Time = 0.1
	for i := range half.Particles {
		half.Particles[i].Mass /= 1000
	}
	whole := half
	whole.Domain.Hi, whole.Left, whole.Right, whole.Cells = 3, Periodic, Periodic, 2*half.Cells
	for _, p := range half.Particles {
		whole.Particles = append(whole.Particles, Particle{2 - p.Position, -p.Velocity, p.Mass})
	}
	AllNear(t, "velocity", Must(half.Solve(t.Context())).Velocity, Must(whole.Solve(t.Context())).Velocity[:half.Cells], 1e-9)
}

func TestParticlesWrapBounceOrLeave(t *testing.T) {
	for end, want := range map[End][]float64{Periodic: {0.2, 1, 0.5, 0, 0.9, -1}, Wall: {0.8, -1, 0.5, 0, 0.1, 1}, Outflow: {0.5, 0}, Inflow: {0.5, 0}} {
		p := Problem{
			Domain: unit, Left: end, Right: end, Initial: func(float64) Gas { return still },
			Particles: []Particle{{0.9, 1, 1}, {0.5, 0, 1}, {0.2, -1, 1}}, Drag: Stokes(math.Inf(1)),
		}
		var got []float64
		for _, q := range Must(Solve(t.Context(), p, Options{Cells: 10, Time: 0.3})).Particles {
			got = append(got, q.Position, q.Velocity)
		}
		AllNear(t, "particles", got, want, 1e-14)
	}
}

func TestFittedWeightsAreTheKernels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shape := Must(dirac.ParseShape(rapid.SampledFrom(shapeNames).Draw(t, "shape"), 7, 4))
		d := dirac.Delta{Shape: shape, Epsilon: dirac.GridEpsilon(shape) * (1 + float64(rapid.IntRange(0, 13).Draw(t, "width"))/13)}
		s, f := Must(newSpreader(d)), (float64(rapid.IntRange(0, 996).Draw(t, "f"))+0.3)/997
		bin, at := s.locate(f)
		for i, want := range Must(s.weights(d, f)) {
			got := 0.0
			for n, c := range s.table[i/4*len(s.bins)+bin] {
				got += c[i%4] * math.Pow(at, float64(n))
			}
			Near(t, "weight", got, want, 2e-11)
		}
	})
}

func TestNoAllocationPerStep(t *testing.T) {
	allocations := func(time float64) float64 {
		c := Shock(50)
		c.Time = time
		return testing.AllocsPerRun(3, func() { Must(c.Solve(t.Context())) })
	}
	// The set-up's linear algebra draws on a pool, so its count varies a little.
	Near(t, "more allocations in about 2000 more steps", allocations(4), allocations(0.01), 100)
}

func TestRefusals(t *testing.T) {
	nan := math.NaN()
	for cause, spoil := range map[string]func(*Case){
		"from 8 to 100000":   func(c *Case) { *c = Box(math.MaxInt) },
		"cells = -1":         func(c *Case) { *c = Shock(-1) },
		"ascending":          func(c *Case) { c.Domain.Hi = -1 },
		"both ends":          func(c *Case) { c.Left = Wall },
		"left end":           func(c *Case) { c.Left = 9 },
		"gamma":              func(c *Case) { c.Gamma = 1 },
		"no Initial":         func(c *Case) { c.Initial = nil },
		"no Drag":            func(c *Case) { c.Drag = nil },
		"drag's rate = -5":   func(c *Case) { c.Drag = Stokes(-0.2) },
		"drag's rate = +Inf": func(c *Case) { c.Drag = Stokes(0) },
		"the limit at this":  func(c *Case) { c.Time = 1e9 },
		"0 Grains":           func(c *Case) { c.Materials.Prandtl = 1 },
		"no Inflow end":      func(c *Case) { c.InflowDust = func(_, _ float64) Dust { return Dust{} } },
		"particle 3":         func(c *Case) { c.Particles[3].Position = nan },
		"particle 2":         func(c *Case) { c.Particles[2].Mass = -1 },
		"time = NaN":         func(c *Case) { c.Time = nan },
		"at most 1":          func(c *Case) { c.CFL = 2 },
		"too narrow":         func(c *Case) { c.EpsilonCells = 1 },
		"limit here is 16":   func(c *Case) { c.EpsilonCells = math.Inf(1) },
		"epsilon = NaN":      func(c *Case) { c.EpsilonCells = nan },
		"snapshots":          func(c *Case) { c.Snapshots = math.MaxInt },
		"pressure -1 at x =": func(c *Case) { c.Initial = func(float64) Gas { return Gas{1, 0, -1} } },
	} {
		c := Box(16)
		spoil(&c)
		Refused(t, Err(c.Solve(t.Context())), cause)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Box(16).Solve(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// Few particles in a cell have their weights evaluated, and many go through moments.
func TestSplittingEveryParticleChangesNothing(t *testing.T) {
	for _, epsilon := range []float64{0, 7.3} { // the second makes uneven bins
		c := Shock(50)
		c.EpsilonCells = epsilon
		c.Time = 0.1
		whole := Must(c.Solve(t.Context()))
		const parts = 16
		var split []Particle
		for _, p := range c.Particles {
			p.Mass /= parts
			for range parts {
				split = append(split, p)
			}
		}
		c.Particles = split
		AllNear(t, "pressure", Must(c.Solve(t.Context())).Pressure, whole.Pressure, 1e-11)
	}
}
