package euler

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

// PositiveAt is [Positive] for the vector at i.
func PositiveAt(q *Rows, i int) bool {
	return q[0][i] > 0 && internalEnergy(q[0][i], q[1][i], q[2][i]) > 0
}

// MustHold panics unless q has the places lo ≤ i < hi, of which there is at least one.
// The vector loops check no index themselves.
func MustHold(q *Rows, lo, hi int) { _, _, _, _ = q[0][lo], q[0][hi-1], q[1][hi-1], q[2][hi-1] }

// cut returns the places lo ≤ i < hi of each row.
func cut(q *Rows, lo, hi int) (mass, momentum, energy []float64) {
	return q[0][lo:hi], q[1][lo:hi], q[2][lo:hi]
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

// MustHold is [MustHold] for every row of s.
func (s *States) MustHold(lo, hi int) {
	MustHold(&s.Conserved, lo, hi)
	MustHold(&s.Flux, lo, hi)
	_, _, _ = s.Velocity[hi-1], s.Pressure[hi-1], s.Sound[hi-1]
}
