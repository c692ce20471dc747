package spectral

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const filterOrder = 12

// A stepFilter applies the filter that each step of a run is due.
//
// An operator is dear to build, and alpha changes with the step and the speed.
// But filters compose by adding their alphas. So it keeps operators for a ladder
// of alphas, applies the highest rung that is due, and carries the rest over.
type stepFilter struct {
	grid              *Grid
	strength, damping float64
	build             func(alpha float64) operator

	fixed operator // serves every step, if they all have one alpha
	rungs map[int]operator
	due   float64
}

func newStepFilter(g *Grid, o Options) *stepFilter {
	return &stepFilter{
		grid:     g,
		strength: o.FilterStrength,
		damping:  o.Damping,
		build:    func(alpha float64) operator { return g.filterOperator(alpha) },
		rungs:    map[int]operator{},
	}
}

// alpha returns strength · 52 ln 2 · Δt/(0.5/N²).
func (f *stepFilter) alpha(strength, dt float64) float64 {
	n := float64(f.grid.n)
	referenceStep := 0.5 / n / n
	return min(strength*52*math.Ln2*dt/referenceStep, math.MaxFloat64)
}

// fixStep says that every step will be dt.
func (f *stepFilter) fixStep(dt float64) {
	if f.strength > 0 {
		f.fixed = f.build(f.alpha(f.strength, dt))
	}
}

// apply filters u after a step of dt, in which the fastest wave had the given
// speed. The last step settles all that is due.
func (f *stepFilter) apply(u []float64, dt, speed float64, last bool) {
	const (
		rungsPerOctave = 8
		lowestRung     = 0x1p-10
		highestRung    = 0x1p1000
		mostRungs      = 64
	)
	if f.fixed != nil {
		f.fixed.Apply(u, u)
		return
	}
	strength := f.strength + f.damping*speed/f.grid.half
	f.due = min(f.due+f.alpha(strength, dt), highestRung)
	if last && f.due > 0 {
		applyAboutOffset(f.build(f.due), u)
		return
	}
	if f.due < lowestRung {
		return
	}
	rung := int(math.Floor(rungsPerOctave * math.Log2(f.due)))
	alpha := math.Exp2(float64(rung) / rungsPerOctave)
	if f.rungs[rung] == nil {
		if len(f.rungs) == mostRungs {
			clear(f.rungs)
		}
		f.rungs[rung] = f.build(alpha)
	}
	applyAboutOffset(f.rungs[rung], u)
	f.due -= alpha
}

// applyAboutOffset filters u less one of its values. The filter keeps a constant
// only to rounding error, which a large offset would repeat at every step.
func applyAboutOffset(filter operator, u []float64) {
	offset := u[len(u)/2]
	floats.AddConst(-offset, u)
	filter.Apply(u, u)
	floats.AddConst(offset, u)
}
