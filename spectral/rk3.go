package spectral

import (
	"errors"
	"fmt"

	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/simd"
)

// RK3 advances du/dt = L(u, t) by the third-order TVD Runge–Kutta method of Shu
// and Osher. The state u is any vector, and its length may change between
// steps. An RK3 keeps scratch space, so it serves one goroutine, and it
// allocates only when u is longer than any before.
type RK3 struct {
	// Rate sets dudt to L(u, t).
	Rate func(dudt, u []float64, t float64)
	// Constrain, if not nil, may correct the result u of each stage, which
	// stands for time t. This is where boundary values are set.
	Constrain func(u []float64, t float64)

	// balance, if not nil, stands in for Rate and gives L as source − sink. A stage
	// then makes one trip through memory.
	balance func(u []float64, t float64) (source, sink []float64)

	stage, rate []float64
}

// Step takes u from time t to t + dt, in place. It does not look at the values
// in u: watching for a blow-up is the caller's part. The stages are
//
//	u₁ = u + Δt L(u, t),
//	u₂ = ¾u + ¼(u₁ + Δt L(u₁, t + Δt)),
//	u  ← ⅓u + ⅔(u₂ + Δt L(u₂, t + Δt/2)).
func (r *RK3) Step(u []float64, t, dt float64) error {
	if r.Rate == nil && r.balance == nil {
		return errors.New("RK3 has no Rate function")
	}
	if !check.IsFinite(t + dt) {
		return fmt.Errorf("a step of %g from t = %g: both must be finite", dt, t)
	}
	if len(u) > len(r.stage) {
		r.stage = simd.Aligned(len(u))
		r.rate = simd.Aligned(len(u))
	}
	v := r.stage[:len(u)] // u₁, then u₂

	r.combine(v, 1, u, 0, u, dt, t)
	r.constrain(v, t+dt)

	r.combine(v, 0.75, u, 0.25, v, dt/4, t+dt)
	r.constrain(v, t+dt/2)

	// Rounded on their own, ⅓ and ⅔ add up to less than 1, and a conserved
	// quantity would drain at every step.
	const twoThirds = float64(2.0 / 3)
	r.combine(u, 1-twoThirds, u, twoThirds, v, twoThirds*dt, t+dt/2)
	r.constrain(u, t+dt)
	return nil
}

// combine sets dst = a·u + b·v + c·L(v, t).
func (r *RK3) combine(dst []float64, a float64, u []float64, b float64, v []float64, c, t float64) {
	if r.balance != nil {
		source, sink := r.balance(v, t)
		simd.Update(dst, a, u, b, v, c, source, sink)
		return
	}
	rate := r.rate[:len(v)]
	r.Rate(rate, v, t)
	simd.Combine(dst, a, u, b, v, c, rate)
}

func (r *RK3) constrain(u []float64, t float64) {
	if r.Constrain != nil {
		r.Constrain(u, t)
	}
}
