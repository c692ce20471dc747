package psic

import (
	"cmp"
	"fmt"
	"math"

	"github.com/mollify/mollify/dirac"
	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/simd"
)

// overhang is how many slots lie beyond each end, for particles that a stage has
// carried outside.
const overhang = 3

// A slot is the stretch from one cell centre to the next.
type slot struct {
	occupied bool
	gas      [3]quintic // density, velocity and pressure
	// force and work are the moments, by bin, of Fᵢ and Fᵢvᵢ. load is Σ mᵢ·rate.
	force, work []float64
	load        float64
}

// dust is the particles' side of the coupling.
type dust struct {
	*mesh
	mass     []float64
	spreader *spreader
	fields   [3]*interpolant
	slots    []slot // slot j starts at the centre of cell j − overhang

	// From the latest stage: the fastest particle, and the fastest relaxation.
	speed, stiffness float64
}

func newDust(p Problem, o Options, gas *mesh) (*dust, error) {
	delta, err := o.delta()
	if err != nil {
		return nil, err
	}
	d := &dust{mesh: gas, mass: make([]float64, len(p.Particles))}
	if len(p.Particles) == 0 {
		return d, nil
	}
	if d.spreader, err = newSpreader(delta); err != nil {
		return nil, err
	}
	for i, q := range p.Particles {
		d.mass[i] = q.Mass
	}
	for i := range d.fields {
		d.fields[i] = newInterpolant(len(gas.at))
	}
	size := terms * len(d.spreader.bins)
	d.slots = make([]slot, o.Cells-1+2*overhang)
	moments := simd.Aligned(2 * size * len(d.slots))
	for j := range d.slots {
		d.slots[j].force, d.slots[j].work = moments[2*j*size:][:size], moments[(2*j+1)*size:][:size]
	}
	return d, nil
}

// delta returns the kernel, with ε in cells.
func (o Options) delta() (dirac.Delta, error) {
	if o.Shape == nil {
		kernel, err := dirac.NewKernel(5, 4)
		if err != nil {
			return dirac.Delta{}, err
		}
		o.Shape = kernel
	}
	d := dirac.Delta{Shape: o.Shape, Epsilon: cmp.Or(o.EpsilonCells, dirac.GridEpsilon(o.Shape))}
	if limit := float64(min(o.Cells, 1000)); d.Epsilon > limit {
		return d, fmt.Errorf("the kernel's half-width is %g cells, and the limit here is %g", d.Epsilon, limit)
	}
	return d, d.Validate()
}

// couple sets the particles' rates of change, and adds their reaction to the gas's.
func (d *dust) couple(gasChange, change, state []float64, t float64) error {
	for j := range d.at {
		c := &d.at[j]
		d.fields[0].differences[0][j], d.fields[1].differences[0][j], d.fields[2].differences[0][j] = c.Density, c.Velocity, c.Pressure
	}
	for _, field := range d.fields {
		field.update()
	}
	var speed, quickest float64
	origin, perCell := d.centre(-overhang), 1/d.dx
	for i, mass := range d.mass {
		p := Particle{state[2*i], state[2*i+1], mass}
		place := (p.Position - origin) * perCell
		if !(place >= 0 && place < float64(len(d.slots))) {
			return fmt.Errorf("at t = %g a particle has jumped to %g, far outside the domain: lower the CFL number", t, p.Position)
		}
		j := int(place)
		s, f := &d.slots[j], place-float64(j)
		if !s.occupied {
			d.occupy(j)
		}
		gas := Gas{s.gas[0].at(f), s.gas[1].at(f), s.gas[2].at(f)}
		rate := d.Drag(gas, p)
		if !(rate >= 0 && rate <= math.MaxFloat64) {
			return fmt.Errorf("at x = %g, t = %g: %w", p.Position, t, check.NonNegative("the drag's rate", rate))
		}
		acceleration := rate * (gas.Velocity - p.Velocity)
		change[2*i], change[2*i+1] = p.Velocity, acceleration

		bin, at := d.spreader.locate(f)
		addMoments((*[terms]float64)(s.force[bin*terms:]), (*[terms]float64)(s.work[bin*terms:]), at, mass*acceleration, p.Velocity)
		s.load += mass * rate
		if rate > quickest {
			quickest = rate
		}
		if math.Abs(p.Velocity) > speed {
			speed = math.Abs(p.Velocity)
		}
	}
	// A slip decays at the particle's own rate plus the rate at which it drags the gas.
	d.speed, d.stiffness = speed, quickest+d.react(gasChange)
	return nil
}

// occupy readies a slot for its first particle of this stage.
func (d *dust) occupy(j int) {
	s := &d.slots[j]
	s.occupied, s.load = true, 0
	clear(s.force)
	clear(s.work)
	for k, field := range d.fields {
		field.fit(&s.gas[k], j-overhang+ghosts)
	}
}

func addMoments(force, work *[terms]float64, t, f, v float64) {
	t2 := t * t
	for n := 0; n < terms; n += 2 {
		g := f * t
		force[n], force[n+1] = force[n]+f, force[n+1]+g
		work[n], work[n+1] = work[n]+f*v, work[n+1]+g*v
		f *= t2
	}
}

// react takes from the gas what the particles gained, and returns the fastest rate
// at which they drag it. At a wall the weights fold back, as a mirror image's would.
func (d *dust) react(gasChange []float64) (fastest float64) {
	for j := range d.slots {
		s := &d.slots[j]
		if !s.occupied {
			continue
		}
		s.occupied = false
		left := j - overhang
		fastest = max(fastest, s.load/(d.dx*min(d.at[left+ghosts].Density, d.at[left+ghosts+1].Density)))
		for i, row := range d.spreader.table {
			to, sign := left+1-d.spreader.reach+i, 1.0
			if to < 0 || to >= d.cells {
				if to, sign = d.image(to); to < 0 || to >= d.cells {
					continue
				}
			}
			gasChange[3*to+1] -= sign * simd.Dot(row, s.force) / d.dx
			gasChange[3*to+2] -= simd.Dot(row, s.work) / d.dx
		}
	}
	return fastest
}

// applyEnds wraps, bounces or removes the particles that have crossed an end, and
// returns the new length of their state.
func (d *dust) applyEnds(state []float64) int {
	kept, lo, hi := 0, d.Domain.Lo, d.Domain.Hi
	for i, mass := range d.mass {
		x, v := state[2*i], state[2*i+1]
		if x < lo || x > hi {
			end, crossed, opposite := d.Left, lo, hi
			if x > hi {
				end, crossed, opposite = d.Right, hi, lo
			}
			switch end {
			case Periodic:
				x = opposite + (x - crossed)
			case Wall:
				x, v = crossed-(x-crossed), -v
			case Inflow, Outflow:
				continue
			}
		}
		state[2*kept], state[2*kept+1], d.mass[kept] = x, v, mass
		kept++
	}
	d.mass = d.mass[:kept]
	return 2 * kept
}
