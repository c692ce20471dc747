package spectral

import (
	"fmt"
	"math"

	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/simd"
)

const (
	defaultTolerance = 1e-6
	// The shares of the stable step that a run may take. The default's is small
	// so that the time error of a smooth solution falls as N⁻⁶, below any fixed
	// tolerance.
	defaultShare   = 0.25
	toleranceShare = 0.7
)

// A stepper advances a scheme by steps that keep to a tolerance.
type stepper struct {
	*scheme
	tolerance, share float64
	rk               RK3
	ahead            lookahead

	start    []float64 // the state before the step
	covered  extent    // of u over the run
	proposal float64   // the next step, as far as accuracy goes
	// The attempts so far, and the time when their pace was last judged.
	attempts int
	pacedAt  float64

	// The attempt under way: the stages done, and what it sees of the data.
	stage      int
	seenEnds   [2]glimpse
	seenForced [3]float64 // at each stage
}

func newStepper(s *scheme, o Options) *stepper {
	p := &stepper{
		scheme:    s,
		tolerance: defaultTolerance,
		share:     defaultShare,
		start:     simd.Aligned(len(s.u)),
		covered:   extentOf(s.u),
		proposal:  s.end,
	}
	if o.Tolerance > 0 {
		p.tolerance = o.Tolerance
		p.share = toleranceShare
	}
	p.rk = RK3{balance: p.stageBalance, Constrain: p.stageInflow}
	return p
}

// advance takes one step from t, no farther than stop, and returns the time that
// it reached. The speeds must be those of the present state.
func (p *stepper) advance(t, stop float64) (float64, error) {
	copy(p.start, p.u)
	p.covered.include(p.waves.values.low)
	p.covered.include(p.waves.values.high)
	// The steps must stay apart in float64, even at a jump in the data.
	shortest := 16 * epsilon * max(t, epsilon*p.end)
	// The watch and the checks of the ends need some states to look at.
	longest := min(p.share*p.waves.stableStep, p.end/32)
	for {
		if err := p.checkPace(t); err != nil {
			return t, err
		}
		dt := max(min(p.proposal, longest), shortest, math.SmallestNonzeroFloat64)
		next := t + dt
		if next >= stop-shortest {
			next = stop
		}
		excess, err := p.attempt(t, next)
		if err != nil {
			return t, err
		}
		// The estimate goes as Δt³.
		factor := 0.9 / math.Cbrt(excess)
		if excess <= 1 || (dt <= shortest && check.IsFinite(excess)) {
			p.proposal = min(factor*(next-t), 4*dt)
			return next, nil
		}
		if dt <= shortest {
			return t, fmt.Errorf("no step from t = %.4g gives finite values: u covers [%.4g, %.4g], "+
				"and Flux must be finite there and a little beyond", t, p.waves.values.low, p.waves.values.high)
		}
		p.proposal = max(factor, 0.1) * min(dt, next-t)
		copy(p.u, p.start)
	}
}

// checkPace counts an attempt, and refuses a run that would exceed maxWork at
// the stable step or at its recent pace.
func (p *stepper) checkPace(t float64) error {
	const window = 1 << 18
	p.attempts++
	pace := p.share * p.waves.stableStep
	if p.attempts%window == 0 {
		pace = min(pace, (t-p.pacedAt)/window)
		p.pacedAt = t
	}
	steps := float64(p.attempts) + (p.end-t)/pace
	if limit := maxSteps(p.grid.n); steps > limit {
		return fmt.Errorf("at the pace of t = %.4g, with waves as fast as %.3g, time %g takes %.3g steps, and the limit at N = %d is %.3g: "+
			"lower N or the time, or raise the tolerance", t, p.waves.fastest, p.end, steps, p.grid.n, limit)
	}
	return nil
}

// attempt steps from t to next, and returns the estimated error over the error
// allowed. That is infinite if the result is not finite.
func (p *stepper) attempt(t, next float64) (float64, error) {
	dt := next - t
	for side, b := range p.ends {
		if b.data != nil {
			at := func(t float64) float64 { return p.accept(b.name, b.data(t), t) }
			p.seenEnds[side] = glimpse{at(t), at(t + dt/2), at(next)}
		}
	}
	p.stage = 0
	if err := p.rk.Step(p.u, t, dt); err != nil {
		return 0, err
	}
	if p.err != nil {
		return 0, p.err
	}

	// Heun's second-order result is 2u₂ − u, so the estimate needs no further stage.
	difference := p.probe
	simd.Combine(difference, 1, p.u, -2, p.rk.stage, 1, p.start)
	for _, b := range p.ends {
		if b.imposed() {
			difference[b.node] = 0
		}
	}
	estimate := max(largest(difference), p.overlooked(t, dt))
	if !check.IsFinite(estimate) {
		return math.Inf(1), nil
	}
	if estimate == 0 {
		return 0, nil
	}
	n := float64(p.grid.n)
	rounding := 16 * epsilon * (p.covered.magnitude() + dt*n*n*p.waves.fluxSize/p.grid.half)
	scale := max(p.scale(), extentOf(p.u).width())
	return estimate / (p.tolerance*scale + rounding), nil
}

// scale is the range of u so far. A small share of what the data will bring
// stands in for it in a quiet state, or the far tail of a pulse would be followed
// to full relative accuracy.
func (p *stepper) scale() float64 { return max(p.covered.width(), 1e-3*p.ahead.reach) }

// overlooked returns the effect on u of what the data do between the step's stages.
func (p *stepper) overlooked(t, dt float64) float64 {
	forced := glimpse{start: p.seenForced[0], end: p.seenForced[1], middle: p.seenForced[2]}
	effect := dt * p.ahead.unseen(p.ahead.forcing, forced, t, dt)
	for side, samples := range p.ahead.ends {
		effect = max(effect, p.ahead.unseen(samples, p.seenEnds[side], t, dt))
	}
	return effect
}

// stageBalance is the scheme's balance, and notes the forcing that went into it.
func (p *stepper) stageBalance(u []float64, t float64) (source, sink []float64) {
	source, sink = p.balance(u, min(t, p.end))
	if p.Forcing != nil {
		p.seenForced[p.stage] = simd.Dot(p.ahead.weights, p.forcing)
	}
	return source, sink
}

// stageInflow sets the boundary values g of a stage. The first two stages are not
// the solution at their times but g + Δt g′ and g + Δt g′/2 + Δt² g″/4. Giving
// them g itself would lower the order near the end to two, so that is done only
// where the data are too rough to have derivatives.
func (p *stepper) stageInflow(u []float64, _ float64) {
	for side, b := range p.ends {
		if !b.imposed() {
			continue
		}
		g := p.seenEnds[side]
		bend := g.bend()
		if math.Abs(bend) > 1e-2*p.scale() {
			bend = 0
		}
		stages := [3]float64{g.end - 2*bend, g.middle + bend/2, g.end}
		u[b.node] = stages[p.stage]
	}
	p.stage++
}
