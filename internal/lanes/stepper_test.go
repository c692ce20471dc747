package lanes

import (
	"fmt"
	"math"
	"slices"
	"testing"

	. "github.com/mollify/mollify/internal/testutil"
)

// A trial is a run on [−1, 1] with rough data, so that every mode counts.
type trial struct {
	start, source, sigma []float64
	inflow               [2][]Inflow
	steps                int
	dt                   float64
}

// newTrials returns runs with data at no end, at either, and at both, in turn.
func newTrials(count, n int) []trial {
	rows := randomRows(4*count, n)
	trials := make([]trial, count)
	for i := range trials {
		t := trial{start: rows[4*i], source: rows[4*i+1], sigma: rows[4*i+2], steps: 3 - i%3, dt: 0.5 / float64((n+i)*n)}
		for side := range t.inflow {
			for step := range t.steps * (i >> side & 1) {
				t.inflow[side] = append(t.inflow[side], Inflow{Middle: rows[4*i+3][step+side], End: rows[4*i+3][n-step-side]})
			}
		}
		trials[i] = t
	}
	return trials
}

// impose gives u the data of a step: those of its middle, or else of its end.
func (t trial) impose(u []float64, step int, middle bool) {
	for side, inflow := range t.inflow {
		if inflow != nil && middle {
			u[side*(len(u)-1)] = inflow[step].Middle
		} else if inflow != nil {
			u[side*(len(u)-1)] = inflow[step].End
		}
	}
}

// atTheNodes takes the steps as the method states them.
func (t trial) atTheNodes(linear bool) []float64 {
	u := slices.Clone(t.start)
	d, f := NewDerivative(len(u)-1, 1), NewFilter(len(u)-1, 1)
	f.Set(0, t.sigma)
	for step := range t.steps {
		v := slices.Clone(u)
		for stage, weight := range []float64{1, 0.25, 2.0 / 3} {
			slope := slices.Clone(v)
			if !linear {
				slope = Map(v, func(v float64) float64 { return v * v / 2 })
			}
			d.Apply([][]float64{slope}, [][]float64{slope})
			for j := range v {
				v[j] = (1-weight)*u[j] + weight*(v[j]+t.dt*(t.source[j]-slope[j]))
			}
			t.impose(v, step, stage == 1)
		}
		u = v
		f.Apply([][]float64{u})
		t.impose(u, step, false)
	}
	return u
}

// inLanes takes the steps of all trials in one stepper.
func inLanes(p *path, trials []trial, linear bool) (results [][]float64) {
	s := newStepper(p, len(trials[0].start)-1, 1, linear)
	for lane, t := range trials {
		r := &Run{U: slices.Clone(t.start), Steps: t.steps, Inflow: t.inflow}
		s.Set(lane, r, t.source, t.sigma, t.dt)
		results = append(results, r.U)
	}
	for range trials {
		s.Advance()
	}
	for lane, t := range trials {
		t.impose(results[lane], t.steps-1, false)
	}
	return results
}

func TestStepperTakesTheStepsOfTheNodes(t *testing.T) {
	for _, n := range slices.DeleteFunc(degrees(), func(n int) bool { return n%2 == 1 }) {
		trials := newTrials(4, n)
		for _, linear := range []bool{false, true} {
			var want [][]float64
			for _, trial := range trials {
				want = append(want, trial.atTheNodes(linear))
			}
			for _, p := range []*path{paths[0], pathFor(StepperWidth)} {
				var got [][]float64
				for group := range slices.Chunk(trials, p.width) {
					got = append(got, inLanes(p, group, linear)...)
				}
				AllNear(t, fmt.Sprintf("%s, N = %d, linear %t", p.name, n, linear), slices.Concat(got...), slices.Concat(want...), 100*epsilon)
			}
		}
	}
}

func TestARunDependsOnNeitherItsLaneNorItsNeighbours(t *testing.T) {
	p := pathFor(StepperWidth)
	for _, n := range []int{16, 42, 100} {
		trials := newTrials(4, n)
		run := trials[3]
		trials[1].start[2] = math.NaN()
		trials[2].source[2] = math.Inf(1)
		alone := inLanes(p, []trial{run}, false)[0]
		for lane := range p.width {
			group := slices.Clone(trials[:p.width])
			group[lane] = run
			AllNear(t, fmt.Sprintf("N = %d, lane %d", n, lane), inLanes(p, group, false)[lane], alone, 0)
		}
	}
}
