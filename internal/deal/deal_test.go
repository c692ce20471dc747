package deal

import (
	"cmp"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

var awkward = []float64{math.NaN(), math.Inf(1), math.Inf(-1), 0, 1, -math.MaxFloat64, math.MaxFloat64}

// draw returns n positions, mostly from −1 to 1, with their indices for Y.
func draw(rng *rand.Rand, n int) Pairs {
	p := Pairs{make([]float64, n), make([]float64, n)}
	for i := range n {
		p.X[i] = rng.NormFloat64() / 3
		if rng.IntN(20) == 0 {
			p.X[i] = awkward[rng.IntN(len(awkward))]
		}
		p.Y[i] = float64(i)
	}
	return p
}

// checkDealt requires dst to be src, stably sorted by the bins that plain Go finds.
func checkDealt(t *testing.T, r Ruler, dst, src Pairs, ends []int) {
	t.Helper()
	bins := make([]int32, len(src.X))
	lookUpGo(bins, src.X, r.origin, r.scale, float64(r.bins-1))
	start := 0
	for b, end := range ends {
		before := -1
		for place := start; place < end; place++ {
			from := int(dst.Y[place])
			if from <= before || int(bins[from]) != b || cmp.Compare(dst.X[place], src.X[from]) != 0 {
				t.Fatalf("of %d pairs in %d bins, place %d holds pair %d", len(bins), r.bins, place, from)
			}
			before = from
		}
		start = end
	}
	if start != len(bins) {
		t.Fatalf("the bins hold %d pairs of %d", start, len(bins))
	}
}

func TestFewPairsOfEveryLength(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	rulers := []Ruler{NewRuler(-1, 1, 7), NewRuler(0, 0, 3), NewRuler(-math.MaxFloat64, math.MaxFloat64, 2), NewRuler(0, 1, 1)}
	for n := range 2*block + 9 {
		r := rulers[n%len(rulers)]
		src, dst := draw(rng, n), draw(rng, n)
		ends := make([]int, r.bins)
		r.DealFew(dst, src, ends)
		checkDealt(t, r, dst, src, ends)
	}
}

func TestManyPairsOnAnyCoresAndAtAnyAddress(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	rng := rand.New(rand.NewPCG(2, 2))
	for trial, bins := range []int{1, 50, 4096, 40000, 4096} {
		runtime.GOMAXPROCS(1 + trial)
		n := 140000 + trial
		offset := trial / 4 // one number off a line of the cache
		src, dst := draw(rng, n), draw(rng, n+offset)
		dst = Pairs{dst.X[offset:], dst.Y[offset:]}
		r := NewRuler(-1, 1, bins)
		checkDealt(t, r, dst, src, r.Deal(dst, src)[1:])
	}
}

func TestExtent(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for n := range 500 {
		x := slices.DeleteFunc(draw(rng, 1+n%70).X, math.IsNaN)
		x = append(x, rng.NormFloat64())
		if lo, hi := Extent(x); lo != slices.Min(x) || hi != slices.Max(x) {
			t.Fatalf("the extent of %v is not %v to %v", x, lo, hi)
		}
	}
}
