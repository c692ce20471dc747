package euler

import "math"

// Rows holds a [Vector] for each of many cells or faces: q[k][i] is component k at i.
// The functions on Rows work on the places lo ≤ i < hi. What they write must not
// share memory with what they read.
type Rows = [3][]float64

// NewRows returns rows of n zeros.
func NewRows(n int) Rows { return Rows{make([]float64, n), make([]float64, n), make([]float64, n)} }

// At returns the vector at i.
func At(q *Rows, i int) Vector { return Vector{q[0][i], q[1][i], q[2][i]} }

// Put sets the vector at i.
func Put(q *Rows, i int, v Vector) {
	q[0][i] = v[0]
	q[1][i] = v[1]
	q[2][i] = v[2]
}

// States holds a [State] for each of many cells.
type States struct {
	Conserved, Flux           Rows
	Velocity, Pressure, Sound []float64
}

// NewStates returns room for n cells.
func NewStates(n int) States {
	return States{
		Conserved: NewRows(n),
		Flux:      NewRows(n),
		Velocity:  make([]float64, n),
		Pressure:  make([]float64, n),
		Sound:     make([]float64, n),
	}
}

// Primitive returns ρ, u and p in cell i.
func (s *States) Primitive(i int) Primitive {
	return Primitive{Density: s.Conserved[0][i], Velocity: s.Velocity[i], Pressure: s.Pressure[i]}
}

// At returns cell i.
func (s *States) At(i int) State {
	return State{Primitive: s.Primitive(i), Conserved: At(&s.Conserved, i), Flux: At(&s.Flux, i), Sound: s.Sound[i]}
}

// Complete fills the other rows of s from s.Conserved. It returns the largest |u| + a,
// and the first cell that is not [Primitive.Physical], or −1. If there is such a
// cell, the speed has no meaning.
func (g Gas) Complete(s *States, lo, hi int) (fastest float64, unphysical int) {
	unphysical = -1
	var cell State
	for i := lo; i < hi; i++ {
		g.Set(&cell, s.Conserved[0][i], s.Conserved[1][i], s.Conserved[2][i])
		Put(&s.Flux, i, cell.Flux)
		s.Velocity[i] = cell.Velocity
		s.Pressure[i] = cell.Pressure
		s.Sound[i] = cell.Sound
		if unphysical < 0 && !cell.Physical() {
			unphysical = i
		}
		fastest = max(fastest, cell.Fastest())
	}
	return fastest, unphysical
}

// Fluxes sets f = F(q).
func (g Gas) Fluxes(f, q *Rows, lo, hi int) {
	for i := lo; i < hi; i++ {
		velocity := q[1][i] / q[0][i]
		pressure := g.Pressure(q[1][i], q[2][i], velocity)
		Put(f, i, Vector{q[1][i], q[1][i]*velocity + pressure, (q[2][i] + pressure) * velocity})
	}
}

// Fastest returns the largest |u| + a. It passes over cells where that is NaN.
func (g Gas) Fastest(q *Rows, lo, hi int) float64 {
	fastest := 0.0
	for i := lo; i < hi; i++ {
		volume := 1 / q[0][i]
		velocity := q[1][i] * volume
		sound := math.Sqrt(g.Gamma * g.Pressure(q[1][i], q[2][i], velocity) * volume)
		if speed := math.Abs(velocity) + sound; speed > fastest {
			fastest = speed
		}
	}
	return fastest
}

// FirstUnphysical returns the first place where q is not finite and [Positive], or −1.
func FirstUnphysical(q *Rows, lo, hi int) int {
	for i := lo; i < hi; i++ {
		internal := InternalEnergy(At(q, i))
		if !(q[0][i] > 0 && internal > 0 && q[0][i]+internal <= math.MaxFloat64) {
			return i
		}
	}
	return -1
}

// FirstCollapse returns the first place where the step from q to q + dt·rate
// [Collapses], or −1.
func FirstCollapse(q, rate *Rows, dt float64, lo, hi int) int {
	for i := lo; i < hi; i++ {
		after := Vector{q[0][i] + dt*rate[0][i], q[1][i] + dt*rate[1][i], q[2][i] + dt*rate[2][i]}
		if Collapses(At(q, i), after) {
			return i
		}
	}
	return -1
}

// HLLC sets the flux between the states on the left and the right of each face.
func (g Gas) HLLC(flux, left, right *Rows, lo, hi int) {
	var l, r State
	for i := lo; i < hi; i++ {
		g.Set(&l, left[0][i], left[1][i], left[2][i])
		g.Set(&r, right[0][i], right[1][i], right[2][i])
		flux[0][i], flux[1][i], flux[2][i] = HLLC(&l, &r)
	}
}
