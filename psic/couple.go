package psic

import (
	"fmt"
	"math"

	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/simd"
)

// couple sets the particles' rates of change, and adds their reaction to the gas's.
func (d *dust) couple(gasChange, change, state []float64, t float64) error {
	for j := range d.at {
		c := &d.at[j]
		for k, v := range [3]float64{c.Velocity, c.Density, c.Pressure} {
			d.fields[k].differences[0][j] = v
		}
	}
	for _, field := range d.fields[:d.needed] {
		field.update()
	}
	d.speed, d.stiffness = 0, 0
	// Three short loops over a batch let the processor overlap many particles.
	for from := 0; from < len(d.mass); from += len(d.batch) {
		batch := d.batch[:min(len(d.batch), len(d.mass)-from)]
		if err := d.sample(batch, state[2*from:], t); err != nil {
			return err
		}
		if err := d.accelerate(batch, change[2*from:], state[2*from:], d.mass[from:], t); err != nil {
			return err
		}
		for i := range batch {
			batch[i].deposit(state[2*(from+i)+1])
		}
	}
	// A slip decays at the particle's own rate plus the rate at which it drags the gas.
	d.stiffness += d.react(gasChange)
	return nil
}

// A contact is one particle's meeting with the gas.
type contact struct {
	slot  *slot
	bin   int
	f, t  float64 // its place in the slot, and in the bin
	u     float64 // the gas's velocity there
	force float64
}

// sample finds each particle's slot, and the gas's velocity at it.
func (d *dust) sample(batch []contact, state []float64, t float64) error {
	origin, perCell, end := d.centre(-overhang), 1/d.dx, float64(len(d.slots))
	for i := range batch {
		place := (state[2*i] - origin) * perCell
		if !(place >= 0 && place < end) {
			return fmt.Errorf("at t = %g a particle has jumped to %g, far outside the domain: lower the CFL number", t, state[2*i])
		}
		j, c := int(place), &batch[i]
		if c.slot, c.f = &d.slots[j], place-float64(j); !c.slot.occupied {
			d.occupy(j)
		}
		c.u = c.slot.gas[0].at(c.f)
		c.bin, c.t = d.spreader.locate(c.f)
	}
	return nil
}

// occupy readies a slot for its first particle of this stage.
func (d *dust) occupy(j int) {
	s := &d.slots[j]
	s.occupied, s.load = true, 0
	clear(s.force)
	clear(s.work)
	for k, field := range d.fields[:d.needed] {
		field.fit(&s.gas[k], j-overhang+ghosts)
	}
}

func (d *dust) accelerate(batch []contact, change, state, mass []float64, t float64) error {
	rate := 0.0
	for i := range batch {
		c, p := &batch[i], Particle{state[2*i], state[2*i+1], mass[i]}
		if i == 0 || d.needed > 1 {
			rate = d.Drag.Rate(Gas{c.slot.gas[1].at(c.f), c.u, c.slot.gas[2].at(c.f)}, p)
			if !(rate >= 0 && rate <= math.MaxFloat64) {
				return fmt.Errorf("at x = %g, t = %g: %w", p.Position, t, check.NonNegative("the drag's rate", rate))
			}
			d.stiffness = max(d.stiffness, rate)
		}
		acceleration := rate * (c.u - p.Velocity)
		change[2*i], change[2*i+1] = p.Velocity, acceleration
		c.force = p.Mass * acceleration
		c.slot.load += p.Mass * rate
		if p.Velocity > d.speed || -p.Velocity > d.speed {
			d.speed = math.Abs(p.Velocity)
		}
	}
	return nil
}

// deposit adds the force, and its work at velocity v, to the moments of the bin.
func (c *contact) deposit(v float64) {
	t := c.t
	t2 := t * t
	t3, t4 := t2*t, t2*t2
	add := func(moments []float64, low float64) {
		m, high := (*[terms]float64)(moments[c.bin*terms:]), low*t4
		m[0], m[1], m[2], m[3] = m[0]+low, m[1]+low*t, m[2]+low*t2, m[3]+low*t3
		m[4], m[5], m[6], m[7] = m[4]+high, m[5]+high*t, m[6]+high*t2, m[7]+high*t3
	}
	add(c.slot.force, c.force)
	add(c.slot.work, c.force*v)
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
