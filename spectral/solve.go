package spectral

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// Solve integrates p on g from t = 0. It collocates the flux, steps with [RK3],
// and sets the inflow values after every stage and after the filter.
//
// Unless o fixes the step, each one is chosen from the present wave speeds and
// an estimate of the time error, and is redone if it fails. Solve first samples
// Forcing, Left and Right at 16,384 even intervals, so that no step passes over
// an event unseen. An event shorter than one interval may be missed: give it an
// [Options.Step] that resolves it.
//
// Bad arguments return a nil Solution. A run that fails on its way returns its
// error together with the last sound state and the snapshots so far. It fails on
// a [*BlowUpError], an [*InflowError], data that are not finite, cancellation, or
// the need for more than 4e11 steps times nodes.
func Solve(ctx context.Context, g *Grid, p Problem, o Options) (*Solution, error) {
	return solve(ctx, g, Case{Problem: p, Options: o}, nil)
}

// solve is [Solve], in a lane of a convoy unless that is nil.
func solve(ctx context.Context, g *Grid, c Case, l *lane) (*Solution, error) {
	p, o := c.Problem, c.Options
	if err := p.validate(g); err != nil {
		return nil, err
	}
	if err := o.validate(g); err != nil {
		return nil, err
	}
	steps, err := o.equalSteps(g.n)
	if err != nil {
		return nil, err
	}
	s, err := newScheme(g, p, o)
	if err != nil {
		return nil, err
	}
	r := &run{
		scheme:  s,
		options: o,
		filter:  newStepFilter(g, o),
		watch:   newWatch(s, o),
		sol:     &Solution{X: g.Nodes(), U: s.u},
		sound:   slices.Clone(s.u),
	}
	if l != nil {
		l.join(r)
	}
	if o.fixed() {
		err = r.marchEvenly(ctx, steps)
	} else {
		err = r.marchAdaptively(ctx)
	}
	if err != nil {
		copy(s.u, r.sound)
		r.watch.observe(r.sol.Time)
	}
	r.sol.Warnings = r.watch.warnings(r.sol.Time)
	return r.sol, err
}

// looks is the number of even times, after the start, at which the watch sees u.
const looks = 32

// A run is a scheme on its way to the final time.
type run struct {
	*scheme
	options  Options
	filter   *stepFilter
	watch    *watch
	sol      *Solution
	shortcut shortcut // nil if every step is taken at the nodes

	sound    []float64 // the state at sol.Time, the last to pass every test
	looks    int       // how many of the watch's even times have passed
	looked   bool      // whether the watch saw the latest state
	nextPoll int       // the step at which to report progress
}

// marchEvenly takes the given number of equal steps.
func (r *run) marchEvenly(ctx context.Context, steps int) error {
	o := r.options
	dt := o.Time / float64(max(steps, 1))
	r.filter.fixStep(dt)
	rk := RK3{balance: r.balance, Constrain: r.setInflow}
	// The paper's scheme needs the speeds only to check the ends.
	followsWaves := o.CFL == 0 || o.Damping > 0
	checkEvery := max(endCheckSteps, steps/128)
	if (Case{Problem: r.Problem, Options: o}).suitsModes(steps) {
		r.shortcut = newModalState(r.scheme, r.watch.spectrum)
		checkEvery = max(steps, 1) // its waves never turn
	}
	step := 0
	for {
		t := float64(step) * dt
		now := o.Time * (float64(step) / float64(max(steps, 1))) // t, but exact at the end
		last := step == steps
		if err := r.keep(step, now); err != nil {
			return err
		}
		if o.Snapshots > 0 && step%(steps/o.Snapshots) == 0 {
			r.snapshot()
		}
		checksEnds := step%checkEvery == 0 || r.looked
		if followsWaves || checksEnds {
			r.followWaves(t)
		}
		if checksEnds {
			if err := r.checkEnds(now); err != nil {
				return err
			}
		}
		if err := r.poll(ctx, last); err != nil || last {
			return err
		}
		if r.shortcut != nil {
			next := r.nextLook(steps, checkEvery)
			if r.takeShortcut(step, next, dt) {
				step = next
				continue
			}
		}
		if err := rk.Step(r.u, t, dt); err != nil {
			return err
		}
		r.filter.apply(r.u, dt, r.waves.fastest, step+1 == steps)
		r.setInflow(r.u, t+dt)
		step++
	}
}

// marchAdaptively takes the steps that a stepper chooses, and lands on the time
// of each snapshot.
func (r *run) marchAdaptively(ctx context.Context) error {
	o := r.options
	stepper := newStepper(r.scheme, o)
	t := 0.0
	for step := 0; ; step++ {
		last := t == o.Time
		if err := r.keep(step, t); err != nil {
			return err
		}
		for o.Snapshots > 0 && len(r.sol.Times) <= o.Snapshots && t == r.nextStop() {
			r.snapshot()
		}
		r.followWaves(t)
		if step%endCheckSteps == 0 || r.looked {
			if err := r.checkEnds(t); err != nil {
				return err
			}
		}
		if err := r.poll(ctx, last); err != nil || last {
			return err
		}
		if step == 0 {
			if err := stepper.ahead.scan(ctx, r.scheme); err != nil {
				return err
			}
		}
		next, err := stepper.advance(t, r.nextStop())
		if err != nil {
			return err
		}
		r.filter.apply(r.u, next-t, r.waves.fastest, next == o.Time)
		r.setInflow(r.u, next)
		t = next
	}
}

// nextStop returns the time of the next snapshot, or else the final time.
func (r *run) nextStop() float64 {
	o := r.options
	if o.Snapshots == 0 {
		return o.Time
	}
	return o.Time * (float64(len(r.sol.Times)) / float64(o.Snapshots))
}

// keep tests the state that the given step led to and, if it is sound, makes it
// the solution so far.
func (r *run) keep(step int, t float64) error {
	if r.err != nil {
		return r.err
	}
	if r.blownUp(t) {
		return r.options.blowUp(r.grid.n, t)
	}
	copy(r.sound, r.u)
	r.sol.Time = t
	r.sol.Steps = step

	passed := int(looks * r.done())
	r.looked = passed >= r.looks
	if r.looked {
		r.watch.observe(t)
		r.looks = passed + 1
	}
	return nil
}

// done returns the fraction of the time that has been covered.
func (r *run) done() float64 {
	if r.end == 0 {
		return 1
	}
	return r.sol.Time / r.end
}

func (r *run) snapshot() {
	r.sol.Times = append(r.sol.Times, r.sol.Time)
	r.sol.Snapshots = append(r.sol.Snapshots, slices.Clone(r.u))
}

// poll looks for cancellation and reports progress, now and then.
func (r *run) poll(ctx context.Context, last bool) error {
	if r.sol.Steps < r.nextPoll && !last {
		return nil
	}
	const nodesPerPoll = 1 << 18 // a step's fixed cost counts as 64 nodes
	r.nextPoll += max(1, nodesPerPoll/(r.grid.n+64))
	if err := ctx.Err(); err != nil {
		return err
	}
	if r.options.Progress != nil {
		r.options.Progress(r.done())
	}
	return nil
}

// equalSteps returns the number of steps that CFL or Step asks for, or refuses
// a run beyond maxWork. It returns zero if neither is set.
func (o Options) equalSteps(n int) (int, error) {
	if !o.fixed() {
		return 0, nil
	}
	name, value := "CFL number", o.CFL
	steps := math.Ceil(o.Time * float64(n) * float64(n) / o.CFL)
	if o.Step > 0 {
		name, value = "step", o.Step
		// A step that divides the time but for rounding adds no further one.
		steps = math.Ceil(o.Time / o.Step * (1 - 4*epsilon))
	}
	if o.Time > 0 {
		steps = max(steps, 1)
	}
	if o.Snapshots > 0 {
		snapshots := float64(o.Snapshots)
		steps = max(1, math.Ceil(steps/snapshots)) * snapshots
	}
	if limit := maxSteps(n); !(steps <= limit) {
		return 0, fmt.Errorf("time %g with %s %g takes %.3g steps, and the limit at N = %d is %.3g: "+
			"raise the %[2]s, or lower N or the time", o.Time, name, value, steps, n, limit)
	}
	return int(steps), nil
}

// maxSteps is the most steps that a run of degree n may take.
func maxSteps(n int) float64 { return math.Floor(maxWork / float64(max(n+1, 64))) }
