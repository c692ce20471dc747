package euler

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mollify/mollify/internal/simd"
	. "github.com/mollify/mollify/internal/testutil"
)

var air = Gas{Gamma: 1.4}

// widths returns those that this processor can run.
func widths() []int {
	return slices.DeleteFunc([]int{1, 4, 8}, func(w int) bool { return w > simd.Width() })
}

// places is the length of the rows on which runs are tried.
const places = 21

// onEveryRun runs a test on each path, for runs of every length.
func onEveryRun(t *testing.T, test func(t *testing.T, lo, hi int)) {
	defer func() { width = simd.Width() }()
	for _, w := range widths() {
		width = w
		t.Run(fmt.Sprint("width ", w), func(t *testing.T) {
			for lo := range 2 {
				for hi := lo; hi <= places; hi++ {
					test(t, lo, hi)
				}
			}
		})
	}
}

// randomRows holds gas that moves either way, slower and faster than sound.
func randomRows(n int, seed uint64) *Rows {
	random := rand.New(rand.NewPCG(1, seed))
	q := NewRows(n)
	for i := range n {
		Put(&q, i, air.Conserved(Primitive{0.5 + random.Float64(), 6*random.Float64() - 3, 0.5 + random.Float64()}))
	}
	return &q
}

func stateAt(q *Rows, i int) (s State) {
	air.Set(&s, q[0][i], q[1][i], q[2][i])
	return s
}

func (s *State) numbers() []float64 {
	return slices.Concat(s.Flux[:], []float64{s.Velocity, s.Pressure, s.Sound})
}

func TestRowsHoldTheStatesOfTheirCells(t *testing.T) {
	onEveryRun(t, func(t *testing.T, lo, hi int) {
		cells, fluxes := NewStates(places), NewRows(places)
		cells.Conserved = *randomRows(places, uint64(hi))
		fastest, unphysical := air.Complete(&cells, lo, hi)
		air.Fluxes(&fluxes, &cells.Conserved, lo, hi)
		wantFastest := 0.0
		for i := range places {
			var want State
			if lo <= i && i < hi {
				want = stateAt(&cells.Conserved, i)
			}
			wantFastest = max(wantFastest, want.Fastest())
			got, flux := cells.At(i), At(&fluxes, i)
			AllNear(t, "state", got.numbers(), want.numbers(), 1e-14)
			AllNear(t, "flux", flux[:], want.Flux[:], 1e-14)
		}
		Near(t, "unphysical cell", float64(unphysical), -1, 0)
		AllNear(t, "fastest", []float64{fastest, air.Fastest(&cells.Conserved, lo, hi)}, []float64{wantFastest, wantFastest}, 1e-14)
	})
}

func TestTheFirstBadCellIsFound(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	bad := []Vector{{0, 0, 1}, {-1, 0, 1}, {-1, 0, -1}, {1, 2, 2}, {nan, 0, 1}, {1, nan, 1}, {1, 0, nan}, {inf, 0, 1}, {1, -inf, 1}, {1, 0, inf}}
	cells := NewStates(places)
	onEveryRun(t, func(t *testing.T, lo, hi int) {
		for i := range places {
			want := -1
			if lo <= i && i < hi {
				want = i
			}
			cells.Conserved = *randomRows(places, 1)
			for _, q := range bad {
				Put(&cells.Conserved, i, q)
				_, completed := air.Complete(&cells, lo, hi)
				if first := FirstUnphysical(&cells.Conserved, lo, hi); first != want || completed != want {
					t.Fatalf("%v at %d of %d:%d is found at %d and %d", q, i, lo, hi, first, completed)
				}
			}
		}
	})
}

func TestAColdGasIsJudgedAlikeInAnyUnit(t *testing.T) {
	q := NewRows(places)
	onEveryRun(t, func(t *testing.T, lo, hi int) {
		for _, unit := range []float64{1e-290, 1e-160, 1e-149, 1, 1e149, 1e160, 1e290} {
			for _, heat := range []float64{-1e-13, -2e-16, 0, 2e-16, 1e-13, 1} {
				cold := Vector{3 * unit, 3 * unit, 1.5 * unit * (1 + heat)}
				for i := range places {
					Put(&q, i, cold)
				}
				if lo < hi && (FirstUnphysical(&q, lo, hi) < 0) != Positive(cold) {
					t.Fatalf("%v is misjudged on %d:%d", cold, lo, hi)
				}
			}
		}
	})
}

func TestTheFirstCollapseIsFound(t *testing.T) {
	const dt = 0.5
	q := NewRows(places)
	for i := range places {
		Put(&q, i, Vector{1, 0, 1})
	}
	rates := []Vector{{-1.97, 0, 0}, {-1.99, 0, 0}, {0, 0, -1.97}, {0, 0, -1.99}, {0, 2.8, 0}, {0, 2.82, 0}, {0, math.NaN(), 0}}
	onEveryRun(t, func(t *testing.T, lo, hi int) {
		for i := range places {
			for _, r := range rates {
				rate := NewRows(places)
				Put(&rate, i, r)
				want := -1
				if lo <= i && i < hi && Collapses(At(&q, i), Vector{1 + dt*r[0], dt * r[1], 1 + dt*r[2]}) {
					want = i
				}
				if got := FirstCollapse(&q, &rate, dt, lo, hi); got != want {
					t.Fatalf("the rate %v at %d of %d:%d collapses at %d, want %d", r, i, lo, hi, got, want)
				}
			}
		}
	})
}

func TestFastestPassesOverNaN(t *testing.T) {
	onEveryRun(t, func(t *testing.T, lo, hi int) {
		for i := lo; i < hi; i++ {
			q := randomRows(places, 1)
			q[2][i] = -1
			Near(t, "fastest", air.Fastest(q, lo, hi), max(air.Fastest(q, lo, i), air.Fastest(q, i+1, hi)), 0)
		}
	})
}

// toroHLLC is the solver as Toro's book has it, by the star states.
func toroHLLC(left, right State) (flux Vector) {
	slowest, fastest := min(left.Speed(0), right.Speed(0)), max(left.Speed(2), right.Speed(2))
	switch {
	case slowest >= 0:
		return left.Flux
	case fastest <= 0:
		return right.Flux
	}
	leftMass, rightMass := left.Density*(slowest-left.Velocity), right.Density*(fastest-right.Velocity)
	contact := (right.Pressure - left.Pressure + leftMass*left.Velocity - rightMass*right.Velocity) / (leftMass - rightMass)
	side, speed, swept := left, slowest, leftMass
	if contact < 0 {
		side, speed, swept = right, fastest, rightMass
	}
	star := Vector{1, contact, side.Conserved[2]/side.Density + (contact-side.Velocity)*(contact+side.Pressure/swept)}
	for k := range flux {
		flux[k] = side.Flux[k] + speed*(swept/(speed-contact)*star[k]-side.Conserved[k])
	}
	return flux
}

func TestHLLCAgreesWithItsStarStatesInAnyRun(t *testing.T) {
	onEveryRun(t, func(t *testing.T, lo, hi int) {
		left, right := randomRows(places, uint64(hi)), randomRows(places, uint64(hi+places))
		flux, alone := NewRows(places), NewRows(places)
		air.HLLC(&flux, left, right, lo, hi)
		for i := lo; i < hi; i++ {
			air.HLLC(&alone, left, right, i, i+1)
			got, want := At(&flux, i), toroHLLC(stateAt(left, i), stateAt(right, i))
			AllNear(t, "flux", got[:], want[:], 1e-13)
		}
		AllNear(t, "fluxes one at a time", slices.Concat(alone[:]...), slices.Concat(flux[:]...), 0)
	})
}

func BenchmarkLoops(b *testing.B) {
	defer func() { width = simd.Width() }()
	for _, n := range []int{21, 400} {
		q, other, out, still := randomRows(n, 1), randomRows(n, 2), NewRows(n), NewRows(n)
		cells := NewStates(n)
		cells.Conserved = *q
		for _, loop := range []struct {
			name string
			run  func()
		}{
			{"Complete", func() { air.Complete(&cells, 0, n) }},
			{"Fluxes", func() { air.Fluxes(&out, q, 0, n) }},
			{"Fastest", func() { air.Fastest(q, 0, n) }},
			{"FirstUnphysical", func() { FirstUnphysical(q, 0, n) }},
			{"FirstCollapse", func() { FirstCollapse(q, &still, 1, 0, n) }},
			{"HLLC", func() { air.HLLC(&out, q, other, 0, n) }},
		} {
			for _, w := range widths() {
				width = w
				b.Run(fmt.Sprintf("%s/places=%d/width=%d", loop.name, n, w), func(b *testing.B) {
					for b.Loop() {
						loop.run()
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/place")
				})
			}
		}
	}
}
