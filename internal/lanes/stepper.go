package lanes

import (
	"math"
	"slices"

	"github.com/mollify/mollify/internal/simd"
)

// StepperWidth is the number of runs that a [Stepper] takes on a vector path. Eight
// would gain little, as their arrays overflow the first cache, and would leave half
// as many groups to spread over the cores.
const StepperWidth = 4

// A Run is a solution of u_t + f(u)_x = s(x) on its way, in a lane of a [Stepper].
type Run struct {
	// U gets the values at the nodes whenever Steps comes down to zero.
	U []float64
	// Steps is the number of steps still to take.
	Steps int
	// Inflow has the data of each of those steps, at the left and at the right end.
	// It is empty for an end without data.
	Inflow [2][]Inflow
	// Inward is raised to the most that u, at an end without data, points into the
	// interval after any step: u on the left, and −u on the right.
	Inward float64

	ends [2]float64 // the data that the latest stage must take
}

// An Inflow holds the values of one end halfway through a step and after it.
type Inflow struct{ Middle, End float64 }

// A Stepper takes several runs through the steps of Shu and Osher's third-order
// Runge–Kutta method, with a filter after each. It serves one goroutine.
//
// It keeps the modes of u = Σ u[k]·cos kθ. There the derivative is a recurrence and
// the filter a product, so only the flux needs the transform. A value at an end is
// not set in the modes of a stage, since no other node feels it but through the
// flux and the filter. Their modes are shifted instead, all even and all odd ones
// alike, which is what a change at the ends does.
type Stepper struct {
	*transform
	linear    bool
	fluxScale float64 // of the flux's DFT, as it reaches the work space

	places, unused []uint32  // in the work space: that of each mode, and all others
	gains          []float64 // what each mode of the flux adds to the slope
	halves         []float64

	runs []*Run
	rows [][]float64
	// These have a vector for each mode,
	u, v, source, sigma []float64
	// these one for the even and one for the odd modes,
	shifts, sums []float64
	// and this is one vector.
	dt []float64
}

// NewStepper returns a stepper on the nodes of [NewDerivative], for a degree n
// that [WorthStepping] can accept. The flux is u if linear, and else u²/2.
func NewStepper(n int, half float64, linear bool) *Stepper {
	return newStepper(pathFor(StepperWidth), n, half, linear)
}

func newStepper(p *path, n int, half float64, linear bool) *Stepper {
	vectors := func(count int) []float64 { return simd.Aligned(count * p.width) }
	s := &Stepper{
		transform: newTransform(p, n),
		linear:    linear,
		fluxScale: 4,
		places:    make([]uint32, n+1),
		halves:    slices.Repeat([]float64{0.5}, n+1),
		runs:      make([]*Run, p.width),
		rows:      make([][]float64, p.width),
		u:         vectors(n + 1),
		v:         vectors(n + 1),
		source:    vectors(n + 1),
		sigma:     vectors(n + 1),
		shifts:    vectors(2),
		sums:      vectors(2),
		dt:        vectors(1),
	}
	if linear {
		s.fluxScale = 1 / float64(n)
	}
	for lane := range s.runs {
		s.runs[lane] = &Run{}
	}

	// The first ring holds most of its modes twice, and the first place serves.
	placed := make([]bool, n+1)
	for i, mode := range s.modes {
		k := max(mode, -mode)
		place := s.innermost.places[i/2] + uint32(i%2*s.m*s.width)
		if placed[k] {
			s.unused = append(s.unused, place)
		} else {
			s.places[k] = place
			placed[k] = true
		}
	}

	// With x = −half·cos θ, mode k − 1 of −df/dx is mode k + 1 plus 2k·f[k]/half.
	// The DFT holds N·f[k], and twice that at k = N.
	for k := range n + 1 {
		s.gains = append(s.gains, 2*float64(k)/(float64(n)*s.fluxScale)/half)
	}
	s.gains[n] /= 2
	return s
}

// Set puts a run in a lane, starting from its U. The source is at the nodes, and
// sigma has the filter's factor for each mode.
func (s *Stepper) Set(lane int, r *Run, source, sigma []float64, dt float64) {
	s.runs[lane] = r
	s.dt[lane] = dt
	r.ends = [2]float64{r.U[0], r.U[s.n]}
	s.setModes(s.u[lane:], r.U)
	s.setModes(s.source[lane:], source)
	for k, factor := range sigma {
		s.sigma[k*s.width+lane] = factor
	}
}

// setModes gives the first lane of modes those of a row.
func (s *Stepper) setModes(modes, row []float64) {
	for lane := range s.rows {
		s.rows[lane] = row[:s.n+1]
	}
	s.forward(s.rows)
	s.run(&s.innermost, s.re, s.im, nil)
	for k, place := range s.places {
		modes[k*s.width] = s.work[place] / float64(s.n)
	}
	modes[0] /= 2
	modes[s.n*s.width] /= 2
}

// Advance steps until a run that had steps to take has none. A run that had none
// is over: its lane holds nothing of use afterwards.
func (s *Stepper) Advance() {
	steps := math.MaxInt
	for lane, r := range s.runs {
		s.rows[lane] = s.spare
		if r.Steps > 0 {
			steps = min(steps, r.Steps)
		}
	}
	if steps == math.MaxInt {
		return
	}
	// A stage that changes nothing lays out u in the work space.
	clear(s.work)
	clear(s.shifts)
	s.combine(s.u, 1, 0, s.u, 0)
	for step := range steps {
		s.step(step)
	}

	for lane, r := range s.runs {
		if r.Steps == steps {
			s.rows[lane] = r.U[:s.n+1]
		}
		r.Steps = max(r.Steps-steps, 0)
		for side, inflow := range r.Inflow {
			r.Inflow[side] = inflow[min(steps, len(inflow)):]
		}
	}
	s.writeRows()
}

// step takes the step whose data have the given index.
func (s *Stepper) step(index int) {
	const twoThirds = float64(2.0 / 3) // as rounded, so that the weights add up to 1

	s.takeFlux(index, func(in Inflow) float64 { return in.End })
	s.combine(s.v, 1, 0, s.u, 1)
	s.takeFlux(index, func(in Inflow) float64 { return in.Middle })
	s.combine(s.v, 0.75, 0.25, s.v, 0.25)
	s.takeFlux(index, func(in Inflow) float64 { return in.End })
	s.combine(s.u, 1-twoThirds, twoThirds, s.v, twoThirds)
	s.applyFilter(index)
}

// combine sets dst = a·u + b·v + c·Δt·(s − df/dx), for the flux in the work space.
func (s *Stepper) combine(dst []float64, a, b float64, v []float64, c float64) {
	s.stage(s.work, s.places, s.shifts, s.sums, dst, s.u, v, s.source, s.gains, s.dt, a, b, c)
}

// endsOf returns the values that the latest modes give at the two ends of a lane.
func (s *Stepper) endsOf(lane int) (left, right float64) {
	even, odd := s.sums[lane], s.sums[s.width+lane]
	return even + odd, even - odd
}

// shift sets the shifts of a lane to the DFT of a change at the two ends.
func (s *Stepper) shift(lane int, left, right float64) {
	s.shifts[lane] = left + right
	s.shifts[s.width+lane] = left - right
}

// takeFlux turns the modes in the work space into the flux, and notes the data that
// next picks for the stage to come.
func (s *Stepper) takeFlux(index int, next func(Inflow) float64) {
	for lane, r := range s.runs {
		var changes [2]float64
		left, right := s.endsOf(lane)
		for side, value := range [2]float64{left, right} {
			if index >= len(r.Inflow[side]) {
				continue
			}
			changes[side] = s.fluxScale * (r.ends[side] - value)
			if !s.linear {
				changes[side] *= (r.ends[side] + value) / 2
			}
			r.ends[side] = next(r.Inflow[side][index])
		}
		s.shift(lane, changes[0], changes[1])
	}
	if s.linear {
		for lane := range s.width {
			s.work[int(s.places[s.n])+lane] *= 2 // as in a DFT
		}
		return
	}
	s.leaveModes(s.square[s.planes])
	s.inward()
	s.run(&s.innermost, s.re, s.im, nil)
}

// applyFilter gives u its data at the ends, and filters it.
func (s *Stepper) applyFilter(index int) {
	for lane, r := range s.runs {
		var changes [2]float64
		left, right := s.endsOf(lane)
		for side, value := range [2]float64{left, right} {
			if index < len(r.Inflow[side]) {
				changes[side] = (r.ends[side] - value) / float64(s.n)
			}
		}
		s.shift(lane, changes[0], changes[1])
		// The first and the last mode get only half of it.
		s.u[lane] -= s.shifts[lane] / 2
		s.u[s.n*s.width+lane] -= s.shifts[lane] / 2
	}
	s.damp(s.work, s.places, s.shifts, s.sums, s.u, s.sigma)
	for lane, r := range s.runs {
		left, right := s.endsOf(lane)
		for side, inward := range [2]float64{left, -right} {
			if len(r.Inflow[side]) == 0 && inward > r.Inward {
				r.Inward = inward
			}
		}
	}
}

// leaveModes takes the modes in the work space to the rings of 2u, and applies last.
func (s *Stepper) leaveModes(last foldFunc) {
	s.erase(s.work, s.unused)
	s.run(&s.innermost, s.im, s.re, nil)
	s.backward(last)
}

// writeRows gives the rows the values at the nodes. Those at an end with data are
// left to the caller.
func (s *Stepper) writeRows() {
	s.leaveModes(s.unfoldEven[s.planes])
	tiles, rest := s.nodes()
	s.scatterScaled(s.rows, tiles, s.halves)
	for lane, row := range s.rows {
		for j := range row[s.tiled:] {
			row[s.tiled+j] = rest[j*s.width+lane] / 2
		}
	}
}
