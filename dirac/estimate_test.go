package dirac

import (
	"sync"
	"testing"

	. "github.com/mollify/mollify/internal/testutil"
)

func TestEstimateTakesTheSourceFromOn(t *testing.T) {
	xi := evenly(200, 2, 5)
	p := Must(FromValues(xi, Map(xi, wavy), Options{}))
	calls := 0
	d := Delta{countingShape{Must(NewKernel(3, 2)), &calls}, 0.3}
	// estimate returns the estimate at x, and how many values of the kernel it took.
	estimate := func(s *Source, x []float64) (Estimate, int) {
		calls = 0
		e := Must(s.Estimate(t.Context(), x))
		return e, calls
	}
	x := evenly(9, 2.5, 4.5)
	want, alone := estimate(regularize(p, d), x)

	source := regularize(p, d)
	calls = 0
	clear(Must(source.On(t.Context(), x))) // the values are the caller's to change
	forOn := calls
	if got, after := estimate(source, x); got != want || after != alone-forOn {
		t.Errorf("after On: %v from %d values of the kernel, want %v from %d", got, after, want, alone-forOn)
	}

	x[4] += 0.1 // and so are the points
	want, _ = estimate(regularize(p, d), x)
	if got, _ := estimate(source, x); got != want {
		t.Errorf("at other points: %v, want %v", got, want)
	}
}

func TestDefaultEpsilonDoesNotDependOnEarlierCalls(t *testing.T) {
	xi := evenly(200, 2, 5)
	used := Must(FromValues(xi, xi, Options{}))
	for _, m := range []int{7, 1, 1, 7} {
		for _, grid := range [][]float64{evenly(5, 0, 6), nil} {
			kernel := Must(NewKernel(m, 2))
			want := Must(Must(FromValues(xi, xi, Options{})).DefaultEpsilon(kernel, grid))
			Near(t, "epsilon", Must(used.DefaultEpsilon(kernel, grid)), want, 0)
		}
	}
}

func TestCallersMayShareASourceAndItsParticles(t *testing.T) {
	xi := evenly(200, 2, 5)
	grids := [][]float64{evenly(9, 2, 5), evenly(9, 3, 4), evenly(20, 1, 6), nil}
	d := Delta{Must(NewKernel(3, 2)), 0.3}
	for _, ends := range []Ends{ZeroEnds, KeepEnds, ReflectEnds, PeriodicEnds} {
		build := func() *Particles {
			return Must(FromValues(xi, Map(xi, wavy), Options{Ends: ends, Domain: Interval{1.99, 5.01}}))
		}
		p := build()
		shared := regularize(p, d)
		var wg sync.WaitGroup
		for _, x := range grids {
			want := Must(regularize(build(), d).Estimate(t.Context(), x))
			wg.Go(func() {
				for _, s := range []*Source{shared, regularize(p, d), shared} {
					Must(s.On(t.Context(), x))
					if got := Must(s.Estimate(t.Context(), x)); got != want {
						t.Errorf("ends %v, at %v: got %v, want %v", ends, x, got, want)
					}
				}
			})
		}
		wg.Wait()
	}
}
