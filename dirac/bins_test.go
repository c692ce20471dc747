package dirac

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"sort"
	"sync"
	"testing"

	. "github.com/mollify/mollify/internal/testutil"
)

// scatterings draw one position each, of a cloud whose bulk lies from 0 to 1.
var scatterings = []struct {
	name string
	draw func(*rand.Rand) float64
}{
	{"even", (*rand.Rand).Float64},
	{"normal", func(r *rand.Rand) float64 { return 0.5 + r.NormFloat64()/8 }},
	{"clusters", func(r *rand.Rand) float64 { return float64(r.IntN(3))/2 + 1e-7*r.NormFloat64() }},
	{"far outliers", func(r *rand.Rand) float64 { return r.Float64() + 1e9*float64(r.IntN(2000)/1999)*r.NormFloat64() }},
	{"on the breaks", func(r *rand.Rand) float64 { return float64(r.IntN(5)) / 4 }},
	{"fine lattice", func(r *rand.Rand) float64 { return float64(r.IntN(1025)) / 1024 }},
	{"nearly all at one place", func(r *rand.Rand) float64 { return 0.25 + float64(r.IntN(1000)/999)*r.Float64() }},
	{"many magnitudes", func(r *rand.Rand) float64 { return math.Ldexp(r.Float64(), -r.IntN(300)) }},
}

// unordered returns enough particles to be left in bins, with weights of both signs.
func unordered(rng *rand.Rand, draw func(*rand.Rand) float64) pairs {
	var p pairs
	for range minBinned + rng.IntN(5000) {
		p.x = append(p.x, draw(rng))
		p.y = append(p.y, rng.NormFloat64())
	}
	return p
}

func TestShuffledEqualsSortedEqualsTheDirectSum(t *testing.T) {
	shapes := []Shape{Must(NewKernel(7, 4)), TopHat(), Hat(), Must(NewKernel(1, 0)), Must(NewKernel(30, 9)), Peskin(), Monaghan()}
	trials := len(scatterings)
	if Exhaustive() {
		trials *= 4 * len(shapes)
	}
	for trial := range trials {
		rng := rand.New(rand.NewPCG(uint64(trial), 16))
		cloud := scatterings[trial%len(scatterings)]
		// Powers of two keep the lattices' particles exactly on the kernel's breaks.
		unit := math.Ldexp(1, 300*(rng.IntN(3)-1))
		origin := 1e5 * float64(rng.IntN(2))
		place := func(x float64) float64 { return (origin + x) * unit }
		p := unordered(rng, func(r *rand.Rand) float64 { return place(cloud.draw(r)) })
		shuffled := Must(FromWeights(p.x, p.y, Options{}))
		x, w := sortPairs(p.x, p.y)
		sorted := Must(FromWeights(x, w, Options{}))
		if shuffled.bins == nil || sorted.bins != nil {
			t.Fatalf("%s: only the shuffled particles should be in bins", cloud.name)
		}
		nodes := Map([]float64{0, 0.5, 0.75, rng.Float64(), 1.25}, place)
		for _, shape := range []Shape{shapes[trial%len(shapes)], TopHat()} {
			d := Delta{shape, unit * []float64{1. / 1024, 0.25, 0.5, 3}[rng.IntN(4)]}
			what := fmt.Sprintf("trial %d, %s, %v, ε = %g", trial, cloud.name, shape, d.Epsilon)
			want, magnitude := directSum(d, p.x, p.y, nodes)
			AllNear(t, what+": shuffled", sourceOn(shuffled, d, nodes), want, 1e-13*magnitude)
			AllNear(t, what+": sorted", sourceOn(sorted, d, nodes), want, 1e-13*magnitude)
		}
	}
}

func TestBinsEndInAStableSort(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for _, cloud := range scatterings {
		given := unordered(rng, cloud.draw)
		p := Must(FromWeights(given.x, evenly(given.Len(), 0, 1), Options{}))
		for n := range p.bins.layout.count {
			if size := p.bins.bin(n).Len(); size == 0 || size > crowded {
				t.Fatalf("%s: bin %d holds %d particles", cloud.name, n, size)
			}
		}
		p.Clouds()
		for i, y := range p.y {
			from := int(math.Round(y * float64(given.Len()-1)))
			follows := i == 0 || p.x[i] > p.x[i-1] || p.x[i] == p.x[i-1] && y > p.y[i-1]
			if !follows || p.x[i] != given.x[from] {
				t.Fatalf("%s: particle %d is out of place at %d", cloud.name, from, i)
			}
		}
	}
}

func TestASumSortsOnlyTheBinsThatItCuts(t *testing.T) {
	given := unordered(rand.New(rand.NewPCG(5, 5)), (*rand.Rand).Float64)
	p := Must(FromWeights(given.x, given.y, Options{}))
	source := regularize(p, Delta{Must(NewKernel(7, 4)), 0.3})
	source.At(0.5)
	var sorted []int
	for n := range p.bins.layout.count {
		if sort.IsSorted(p.bins.bin(n)) {
			sorted = append(sorted, n)
		}
	}
	if len(sorted) != 2 {
		t.Errorf("the bins %v are sorted, and the kernel has two ends", sorted)
	}
}

func TestWhatNeedsOrderIsAsForSortedParticles(t *testing.T) {
	given := unordered(rand.New(rand.NewPCG(6, 6)), func(r *rand.Rand) float64 { return r.Float64()/3 + float64(r.IntN(2))/2 })
	x, w := sortPairs(given.x, given.y)
	d, grid := Delta{Must(NewKernel(3, 2)), 0.05}, evenly(21, 0.1, 1)
	questions := map[string]func(*Particles) any{
		"clouds":   func(p *Particles) any { return p.Clouds() },
		"epsilon":  func(p *Particles) any { return Must(p.DefaultEpsilon(d.Shape, nil)) },
		"zones":    func(p *Particles) any { return regularize(p, d).Zones().Intervals(R) },
		"warnings": func(p *Particles) any { return fmt.Sprint(Must(regularize(p, d).Review(t.Context(), grid))) },
	}
	sorted := Must(FromWeights(x, w, Options{}))
	for name, ask := range questions {
		got, want := ask(Must(FromWeights(given.x, given.y, Options{}))), ask(sorted)
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
	for _, ends := range []Ends{KeepEnds, ReflectEnds, PeriodicEnds} {
		o := Options{Ends: ends, Domain: Interval{0, 1}}
		got := sourceOn(Must(FromWeights(given.x, given.y, o)), d, grid)
		AllNear(t, fmt.Sprint("ends ", ends), got, sourceOn(Must(FromWeights(x, w, o)), d, grid), 0)
	}
}

func TestBinsGiveOneAnswerWhateverElseIsAsked(t *testing.T) {
	given := unordered(rand.New(rand.NewPCG(7, 7)), (*rand.Rand).Float64)
	d, x := Delta{Must(NewKernel(30, 9)), 0.3}, evenly(40, 0, 1)
	want := sourceOn(Must(FromWeights(given.x, given.y, Options{})), d, x)
	p := Must(FromWeights(given.x, given.y, Options{}))
	clear(given.x) // the caller's slices are the caller's again
	clear(given.y)
	var wg sync.WaitGroup
	var byAt, byOn []float64
	wg.Go(func() { byAt = Map(x, regularize(p, d).At) })
	wg.Go(func() { p.Clouds() })
	wg.Go(func() { byOn = sourceOn(p, d, x) })
	wg.Wait()
	AllNear(t, "At, during the sort", byAt, want, 0)
	AllNear(t, "On, during the sort", byOn, want, 0)
	AllNear(t, "after the sort", sourceOn(p, d, x), want, 0)
}

func TestBinsRefusals(t *testing.T) {
	given := unordered(rand.New(rand.NewPCG(8, 8)), (*rand.Rand).Float64)
	with := func(s []float64, i int, v float64) []float64 { return slices.Replace(slices.Clone(s), i, i+1, v) }
	for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		Refused(t, Err(FromWeights(with(given.x, 0, bad), given.y, Options{})), "xi[0]")
		Refused(t, Err(FromWeights(with(given.x, 777, bad), with(given.y, 777, 0), Options{})), "xi[777]")
		Refused(t, Err(FromWeights(given.x, with(given.y, 777, bad), Options{})), "weights[777]")
		// These crowd one bin, which may seem to be in order already.
		Refused(t, Err(FromWeights(slices.Repeat([]float64{bad}, given.Len()), given.y, Options{})), "xi[0]")
		Refused(t, Err(FromWeights(with(make([]float64, given.Len()), 0, bad), given.y, Options{})), "xi[0]")
	}
	Refused(t, Err(FromWeights(with(with(given.x, 1, 1e308), 2, -1e308), given.y, Options{})), "distance must be finite")
	p, d := Must(FromWeights(given.x, given.y, Options{})), Delta{Hat(), 0.1}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	Refused(t, Err(p.Regularize(cancelled, d)), "canceled")
	Refused(t, Err(regularize(p, d).On(cancelled, []float64{0.5})), "canceled")
}
