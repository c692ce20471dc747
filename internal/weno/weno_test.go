package weno

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/mollify/mollify/internal/euler"
	. "github.com/mollify/mollify/internal/testutil"
)

func TestMain(m *testing.M) { RunSeeded(m) }

var air = euler.Gas{Gamma: 1.4}

// z returns the value on the face between c and d.
func z(a, b, c, d, e float64) float64 {
	var left, right [1]float64
	Sides(left[:], right[:], []float64{a, b, c, d, e, e}, 0, 1)
	return left[0]
}

// fluxOf returns the flux through the one face of the cells.
func fluxOf(cells *euler.States) euler.Vector {
	flux := euler.NewRows(1)
	GasFluxes(air, &flux, cells, 0)
	return euler.At(&flux, 0)
}

func TestZIsFifthOrder(t *testing.T) {
	atEveryWidth(t, func(t *testing.T) {
		// The error at x = 0, from the means of eˣ over cells of width h.
		miss := func(h float64) float64 {
			mean := func(left float64) float64 { return math.Exp(left*h) * math.Expm1(h) / h }
			return math.Abs(z(mean(-3), mean(-2), mean(-1), mean(0), mean(1)) - 1)
		}
		Near(t, "order", math.Log2(miss(0.04)/miss(0.02)), 5, 0.1)
	})
}

func TestZStaysOnItsSideOfAJumpInAnyUnit(t *testing.T) {
	atEveryWidth(t, func(t *testing.T) {
		for _, unit := range []float64{1e-100, 1, 1e100} {
			for jump := range 6 {
				var v [5]float64
				for i := jump; i < len(v); i++ {
					v[i] = unit
				}
				Near(t, "value", z(v[0], v[1], v[2], v[3], v[4]), v[2], 1e-15*unit)
			}
		}
	})
}

func TestZOnRoughData(t *testing.T) {
	atEveryWidth(t, func(t *testing.T) {
		// β = (22/3, 10, 16), so τ/β = −(13/11, 13/15, 13/24). The parabolas give 26/6, 18/6 and 12/6.
		const w0, w1, w2 = 1 + 169./121, 6 * (1 + 169./225), 3 * (1 + 169./576)
		Near(t, "value", z(0, 1, 3, 2, 4), (26*w0+18*w1+12*w2)/6/(w0+w1+w2), 1e-14)
	})
}

func TestUniformGasHasItsOwnFlux(t *testing.T) {
	atEveryWidth(t, func(t *testing.T) {
		cells := cellsOf(1, func(int) euler.Primitive { return euler.Primitive{Density: 2, Velocity: -0.7, Pressure: 3} })
		flux := fluxOf(cells)
		want := euler.At(&cells.Flux, 0)
		AllNear(t, "flux", flux[:], want[:], 1e-14)
	})
}

func TestAContactIsTakenFromUpwind(t *testing.T) {
	atEveryWidth(t, func(t *testing.T) {
		for velocity, upwind := range map[float64]int{0.5: 2, 0: 2, -0.5: 3} {
			cells := cellsOf(1, func(i int) euler.Primitive {
				return euler.Primitive{Density: float64(1 + i/Reach), Velocity: velocity, Pressure: 1}
			})
			flux := fluxOf(cells)
			want := euler.At(&cells.Flux, upwind)
			AllNear(t, "flux", flux[:], want[:], 1e-14)
		}
	})
}

func TestAMirrorImageHasTheMirroredFlux(t *testing.T) {
	atEveryWidth(t, func(t *testing.T) {
		rapid.Check(t, func(t *rapid.T) {
			cells := cellsOf(1, func(int) euler.Primitive {
				v := rapid.SliceOfN(rapid.Float64Range(0.5, 2), 3, 3).Draw(t, "gas")
				return euler.Primitive{Density: v[0], Velocity: v[1] - 1, Pressure: v[2]}
			})
			flux := fluxOf(cells)
			mirrored := fluxOf(cellsOf(1, func(i int) euler.Primitive {
				return cells.Primitive(stencil - 1 - i).Mirror()
			}))
			AllNear(t, "flux", mirrored[:], []float64{-flux[0], flux[1], -flux[2]}, 1e-11)
		})
	})
}

// Roe's property: ΔF = Σ λₖ αₖ Rₖ, where Δq = Σ αₖ Rₖ.
func TestRoeWavesCarryAnyJump(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		gas := euler.Gas{Gamma: rapid.Float64Range(1.1, 3).Draw(t, "gamma")}
		cells := euler.NewStates(2)
		for i := range 2 {
			euler.Put(&cells.Conserved, i, gas.Conserved(euler.Primitive{
				Density:  rapid.Float64Range(0.1, 10).Draw(t, "density"),
				Velocity: rapid.Float64Range(-3, 3).Draw(t, "velocity"),
				Pressure: rapid.Float64Range(0.1, 10).Draw(t, "pressure"),
			}))
		}
		gas.Complete(&cells, 0, 2)
		jump := func(q euler.Rows) []float64 {
			return []float64{q[0][1] - q[0][0], q[1][1] - q[1][0], q[2][1] - q[2][0]}
		}
		dq := jump(cells.Conserved)

		var w waves
		u, soundSquared := roe(gas, &cells, 0)
		w.set(gas, u, soundSquared)
		slow, entropy, fast := w.split(dq[0], dq[1], dq[2])
		mass, momentum, energy := w.join(slow, entropy, fast)
		AllNear(t, "conserved", []float64{mass, momentum, energy}, dq, 1e-10)
		mass, momentum, energy = w.join((u-w.sound)*slow, u*entropy, (u+w.sound)*fast)
		AllNear(t, "flux", []float64{mass, momentum, energy}, jump(cells.Flux), 1e-9)
	})
}
