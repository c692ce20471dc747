package euler

import (
	"math"
	"testing"

	. "github.com/mollify/mollify/internal/testutil"
)

func TestMain(m *testing.M) { RunSeeded(m) }

func stateOf(gas Gas, w Primitive) *State {
	q := gas.Conserved(w)
	s := new(State)
	gas.Set(s, q[0], q[1], q[2])
	return s
}

func TestAStateInWholeNumbers(t *testing.T) {
	s := stateOf(Gas{Gamma: 1.5}, Primitive{Density: 3, Velocity: -4, Pressure: 8})
	AllNear(t, "primitive", []float64{s.Density, s.Velocity, s.Pressure}, []float64{3, -4, 8}, 0)
	AllNear(t, "conserved", s.Conserved[:], []float64{3, -12, 40}, 0)
	AllNear(t, "flux", s.Flux[:], []float64{-12, 56, -192}, 0)
	AllNear(t, "speeds", []float64{s.Speed(0), s.Speed(1), s.Speed(2), s.Fastest()}, []float64{-6, -4, -2, 6}, 0)
}

func TestPhysical(t *testing.T) {
	if !(Primitive{1e-300, -1, 1e-300}).Physical() {
		t.Error("a thin gas is refused")
	}
	inf := math.Inf(1)
	for _, w := range []Primitive{{0, 0, 1}, {1, 0, 0}, {1, math.NaN(), 1}, {inf, 0, 1}, {1, -inf, inf}} {
		if w.Physical() {
			t.Errorf("%+v passes", w)
		}
	}
}
