package pic

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mollify/mollify/internal/simd"
	. "github.com/mollify/mollify/internal/testutil"
)

// eachPath runs a test on the plain loops, and on the assembly if there is any.
func eachPath(t *testing.T, test func(t *testing.T, rng *rand.Rand)) {
	t.Helper()
	available := vectors
	defer func() { vectors = available }()
	for _, on := range slices.Compact([]bool{false, available}) {
		vectors = on
		t.Run(fmt.Sprint("vectors=", on), func(t *testing.T) { test(t, rand.New(rand.NewPCG(1, 1))) })
	}
}

// random returns n numbers between lo and hi.
func random(rng *rand.Rand, n int, lo, hi float64) []float64 {
	return Map(make([]float64, n), func(float64) float64 { return lo + (hi-lo)*rng.Float64() })
}

func TestLocateAtEveryLength(t *testing.T) {
	ruler := Ruler{Origin: -1, PerUnit: 4, Count: 12, Start: -1, Span: 2}
	eachPath(t, func(t *testing.T, rng *rand.Rand) {
		for n := range 20 {
			x := random(rng, n, -1, 2)
			copy(x, []float64{-1, 0.25}) // on a mark
			intervals, within := make([]int32, n+1), make([]float64, n+1)
			if lost := ruler.Locate(intervals, within, x); lost != -1 || intervals[n] != 0 || within[n] != 0 {
				t.Fatalf("of %d, lost %d, and left %v and %v", n, lost, intervals, within)
			}
			for i := range x {
				Near(t, "interval", float64(intervals[i]), math.Floor(4*(x[i]+1)), 0)
				Near(t, "place", -1+(float64(intervals[i])+(within[i]+1)/2)/4, x[i], 1e-15)
				for _, bad := range []float64{-1.01, 2, 1e300, math.NaN(), math.Inf(1), math.Inf(-1)} {
					spoilt := slices.Clone(x)
					spoilt[i] = bad
					if lost := ruler.Locate(make([]int32, n), make([]float64, n), spoilt); lost != i {
						t.Fatalf("%g at %d of %d: lost %d", bad, i, n, lost)
					}
				}
			}
		}
	})
}

func TestStokesAtEveryLength(t *testing.T) {
	eachPath(t, func(t *testing.T, rng *rand.Rand) {
		for n := range 40 {
			gas, velocity, mass := random(rng, n, -1, 1), random(rng, n, -1, 1), random(rng, n, 0, 1)
			var b Batch
			acceleration := make([]float64, n+1)
			got := b.Stokes(acceleration, gas, velocity, mass, 3)
			fastest := 0.0
			for i, m := range mass {
				a := 3 * (gas[i] - velocity[i])
				AllNear(t, "particle", []float64{acceleration[i], b.Force[i], b.Work[i], b.Load[i]}, []float64{a, m * a, m * a * velocity[i], 3 * m}, 0)
				fastest = max(fastest, math.Abs(velocity[i]))
			}
			AllNear(t, "speed, and beyond the end", []float64{got, acceleration[n], b.Force[n]}, []float64{fastest, 0, 0}, 0)
			for i := range n {
				spoilt := make([]float64, n)
				spoilt[0] = -2
				spoilt[i] = math.NaN()
				Near(t, "speed with NaN", b.Stokes(acceleration, gas, spoilt, mass, 3), float64(2*min(i, 1)), 0)
			}
		}
	})
}

// sampled returns p at one fraction of each of its slots.
func sampled(p *Interpolant, f float64) []float64 {
	var b Batch
	for j := range p.pieces {
		b.Slot[j] = int32(j)
		b.Fraction[j] = f
	}
	values := make([]float64, len(p.pieces))
	p.Sample(values, &b)
	return values
}

// interpolantOf loads the values of a function at cells h apart, where slot 20 starts at 0.
func interpolantOf(f func(float64) float64, h float64) *Interpolant {
	const slots = 42
	values := make([]float64, slots+1+2*Margin)
	for j := range values {
		values[j] = f(float64(j-Margin-20) * h)
	}
	p := NewInterpolant(slots)
	p.Load(values)
	return p
}

func TestInterpolationIsSixthOrderAndDoesNotOvershoot(t *testing.T) {
	fit := func(f func(float64) float64, h float64) (worst, lo, hi float64) {
		p := interpolantOf(f, h)
		for _, at := range []float64{0, 0.2, 0.5, 0.9} {
			for j, v := range sampled(p, at) {
				worst = max(worst, math.Abs(v-f((float64(j-20)+at)*h)))
				lo = min(lo, v)
				hi = max(hi, v)
			}
		}
		return worst, lo, hi
	}
	eachPath(t, func(t *testing.T, _ *rand.Rand) {
		coarse, _, _ := fit(math.Sin, 0.2)
		fine, _, _ := fit(math.Sin, 0.1)
		Near(t, "order", math.Log2(coarse/fine), 6, 0.3)
		_, lo, hi := fit(func(x float64) float64 { return math.Copysign(1, x) }, 1)
		AllNear(t, "range at a jump", []float64{lo, hi}, []float64{-1, 1}, 1e-14)
	})
}

func TestInterpolationIsCentredOnSmoothData(t *testing.T) {
	eachPath(t, func(t *testing.T, _ *rand.Rand) {
		for _, growth := range []float64{0.3, -0.3} {
			v := func(j float64) float64 { return math.Exp(growth * j) }
			centred := (150*(v(0)+v(1)) - 25*(v(-1)+v(2)) + 3*(v(-2)+v(3))) / 256
			Near(t, "midpoint", sampled(interpolantOf(v, 1), 0.5)[20], centred, 1e-14)
		}
	})
}

// Rough data takes every stencil, and whole numbers make ties between them.
func TestEveryPathChoosesTheSameStencils(t *testing.T) {
	var results [][]float64
	eachPath(t, func(_ *testing.T, rng *rand.Rand) {
		var all []float64
		for slots := 1; slots < 60; slots++ {
			p := NewInterpolant(slots)
			rough := random(rng, slots+1+2*Margin, -3, 3)
			for _, values := range [][]float64{rough, Map(rough, math.Round)} {
				p.Load(values)
				var b Batch
				copy(b.Fraction[:], random(rng, BatchSize, 0, 1))
				for i := range b.Slot {
					b.Slot[i] = rng.Int32N(int32(slots))
				}
				got := make([]float64, BatchSize-slots)
				p.Sample(got, &b)
				all = append(all, got...)
			}
		}
		results = append(results, all)
	})
	AllNear(t, "values", results[len(results)-1], results[0], 1e-14)
}

func TestTotalsAgainstTheSumOfTheWeights(t *testing.T) {
	eachPath(t, func(t *testing.T, rng *rand.Rand) {
		for _, size := range [][3]int{{1, 1, 1}, {2, 1, 3}, {7, 4, 3}, {12, 3, 1}, {13, 5, 2}, {14, 2, 5}} {
			slots, bins, fours := size[0], size[1], size[2]
			table := make([]simd.Polynomials, fours*bins)
			for i := range len(table) * simd.Terms {
				table[i/simd.Terms][i%simd.Terms] = [lanes]float64(random(rng, lanes, -1, 1))
			}
			totals := NewTotals(slots, bins, table)
			// Few occupied slots mean moments. Each way follows itself and the other.
			for _, occupied := range []int{1000, 1000, 0, 0, 1000, 0} {
				counts := []int{0, 1 + rng.IntN(5), BatchSize}
				force, work, load := make([]float64, len(totals.Force)), make([]float64, len(totals.Work)), make([]float64, slots)
				totals.Start(BatchSize, occupied)
				for _, n := range counts {
					b := randomBatch(rng, slots, bins)
					totals.Add(b, n)
					for i, slot := range b.Slot[:n] {
						load[slot] += b.Load[i]
						for cell := range lanes * fours {
							for power, c := range table[cell/lanes*bins+int(b.Bin[i])] {
								term := c[cell%lanes] * math.Pow(b.T[i], float64(power))
								force[int(slot)+cell] += term * b.Force[i]
								work[int(slot)+cell] += term * b.Work[i]
							}
						}
					}
				}
				totals.Finish()
				AllNear(t, fmt.Sprint(size, occupied), slices.Concat(totals.Force, totals.Work, totals.Load), slices.Concat(force, work, load), 1e-13)
			}
		}
	})
}

func randomBatch(rng *rand.Rand, slots, bins int) *Batch {
	b := new(Batch)
	for i := range BatchSize {
		b.Slot[i] = rng.Int32N(int32(slots))
		b.Bin[i] = rng.Int32N(int32(bins))
	}
	copy(b.T[:], random(rng, BatchSize, -1, 1))
	copy(b.Force[:], random(rng, BatchSize, -1, 1))
	copy(b.Work[:], random(rng, BatchSize, -1, 1))
	copy(b.Load[:], random(rng, BatchSize, 0.1, 1))
	return b
}

func TestHeaviestAtEveryLength(t *testing.T) {
	eachPath(t, func(t *testing.T, rng *rand.Rand) {
		for slots := 1; slots < 40; slots++ {
			totals := NewTotals(slots, 1, make([]simd.Polynomials, 1))
			density := random(rng, slots+1, 0.1, 2)
			want, count := 0.0, 0
			for j, load := range random(rng, slots, -1, 2) {
				if load > 0 {
					totals.Load[j] = load
					want = max(want, load/min(density[j], density[j+1]))
					count++
				}
			}
			got, occupied := totals.Heaviest(density)
			AllNear(t, "ratio and count", []float64{got, float64(occupied)}, []float64{want, float64(count)}, 1e-14)
		}
	})
}
