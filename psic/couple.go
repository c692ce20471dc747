package psic

import (
	"fmt"
	"math"

	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/simd"
)

// couple sets the particles' rates of change, and adds their reaction to the gas's.
func (d *dust) couple(gasChange, change, state []float64, t float64) error {
	for k, field := range d.fields {
		for j := range d.at {
			c := &d.at[j]
			field.differences[0][j] = [3]float64{c.Velocity, c.Density, c.Pressure}[k]
		}
		field.update()
	}
	d.speed, d.stiffness = 0, 0
	// Three short loops over a batch let the processor overlap many particles.
	for from := 0; from < len(d.mass); from += batch {
		n := min(batch, len(d.mass)-from)
		if err := d.sample(state[2*from:][:2*n], t); err != nil {
			return err
		}
		if err := d.accelerate(change[2*from:], state[2*from:], d.mass[from:][:n], t); err != nil {
			return err
		}
		simd.AddPowers(d.points[:n])
	}
	// A slip decays at the particle's own rate plus the rate at which it drags the gas.
	d.stiffness += d.react(gasChange)
	return nil
}

// A contact is one particle's meeting with the gas.
type contact struct {
	slot *slot
	f    float64 // its place in the slot
	u    float64 // the gas's velocity there
}

// sample finds each particle's slot, and the gas's velocity at it.
func (d *dust) sample(state []float64, t float64) error {
	origin, perCell, end := d.centre(-overhang), 1/d.dx, float64(len(d.slots))
	for i := range len(state) / 2 {
		place := (state[2*i] - origin) * perCell
		if !(place >= 0 && place < end) {
			return fmt.Errorf("at t = %g a particle has jumped to %g, far outside the domain: lower the CFL number", t, state[2*i])
		}
		j := int(place)
		s, f := &d.slots[j], place-float64(j)
		if !s.occupied {
			d.occupy(j)
		}
		bin, within := d.spreader.locate(f)
		d.contacts[i] = contact{s, f, s.gas[0].at(f)}
		d.points[i].Sums, d.points[i].T = &s.moments[bin], within
	}
	return nil
}

// occupy readies a slot for its first particle of this stage.
func (d *dust) occupy(j int) {
	s := &d.slots[j]
	s.occupied, s.load = true, 0
	clear(s.moments)
	for k, field := range d.fields {
		field.fit(&s.gas[k], j-overhang+ghosts)
	}
}

// accelerate applies the drag law to the particles that were just sampled.
func (d *dust) accelerate(change, state, mass []float64, t float64) error {
	rate := 0.0
	for i := range mass {
		c, p := &d.contacts[i], Particle{state[2*i], state[2*i+1], mass[i]}
		if i == 0 || len(d.fields) > 1 {
			rate = d.Drag.Rate(Gas{c.slot.gas[1].at(c.f), c.u, c.slot.gas[2].at(c.f)}, p)
			if !(rate >= 0 && rate <= math.MaxFloat64) {
				return fmt.Errorf("at x = %g, t = %g: %w", p.Position, t, check.NonNegative("the drag's rate", rate))
			}
			d.stiffness = max(d.stiffness, rate)
		}
		acceleration := rate * (c.u - p.Velocity)
		change[2*i], change[2*i+1] = p.Velocity, acceleration
		d.points[i].A, d.points[i].B = p.Mass*acceleration, p.Mass*acceleration*p.Velocity
		c.slot.load += p.Mass * rate
		if p.Velocity > d.speed || -p.Velocity > d.speed {
			d.speed = math.Abs(p.Velocity)
		}
	}
	return nil
}

// react takes from the gas what the particles gained, and returns the fastest rate
// at which they drag it. At a wall the weights fold back, as a mirror image's would.
func (d *dust) react(gasChange []float64) (fastest float64) {
	clear(d.force)
	clear(d.work)
	for j := range d.slots {
		if s := &d.slots[j]; s.occupied {
			s.occupied = false
			left := j - overhang + ghosts
			fastest = max(fastest, s.load/(d.dx*min(d.at[left].Density, d.at[left+1].Density)))
			simd.Spread(d.force[j:], d.work[j:], d.spreader.table, s.moments)
		}
	}
	for i := range d.force {
		to, sign := i-overhang+1-d.spreader.reach, 1.0
		if to < 0 || to >= d.cells {
			if to, sign = d.image(to); to < 0 || to >= d.cells {
				continue
			}
		}
		gasChange[3*to+1] -= sign * d.force[i] / d.dx
		gasChange[3*to+2] -= d.work[i] / d.dx
	}
	return fastest
}
