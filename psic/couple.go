package psic

import (
	"fmt"
	"math"

	"github.com/mollify/mollify/internal/pic"
)

// couple sets the particles' rates of change and what they take from the gas, for an
// Euler step of dt from u.
func (d *dust) couple(change *changes, u *unknowns, t, dt float64) error {
	d.speed, d.stiffness = 0, 0
	if len(d.mass) == 0 {
		clear(d.taken[1])
		clear(d.taken[2])
		return nil
	}
	if d.implicit {
		d.weigh(u.position)
	}
	values := [fieldCount][]float64{velocityField: d.at.Velocity, densityField: d.at.Conserved[0], pressureField: d.at.Pressure}
	for k, field := range d.fields {
		field.Load(values[k][ghosts-overhang-pic.Margin:])
	}
	d.totals.Start(len(d.mass), d.occupied)
	err := d.coupleBatches(change, u, t, dt)
	d.totals.Finish()
	if err != nil {
		return err
	}
	d.foldEnds()
	// A slip decays at the particle's own rate plus the rate at which it drags the gas.
	var onGas float64
	onGas, d.occupied = d.totals.Heaviest(d.at.Conserved[0][ghosts-overhang:])
	d.stiffness += onGas / d.dx
	return nil
}

// coupleBatches takes the particles through a few short loops, a batch at a time.
func (d *dust) coupleBatches(change *changes, u *unknowns, t, dt float64) error {
	for first := 0; first < len(d.mass); first += pic.BatchSize {
		end := min(first+pic.BatchSize, len(d.mass))
		if err := d.sample(u.position[first:end], t); err != nil {
			return err
		}
		var err error
		switch {
		case d.keepsEnergy:
			err = d.interact(change, u, first, end, t, dt)
		case d.constant:
			err = d.accelerateAlike(change, u, first, end, t)
		default:
			err = d.accelerate(change, u, first, end, t)
		}
		if err != nil {
			return err
		}
		d.totals.Add(&d.batch, end-first)
	}
	return nil
}

// sample starts a batch: it finds each particle's slot and bin, and the gas at it.
func (d *dust) sample(position []float64, t float64) error {
	b := &d.batch
	if lost := d.slots.Locate(b.Slot[:], b.Fraction[:], position); lost >= 0 {
		return tooLong{fmt.Errorf("at t = %g a particle has jumped to %g, far outside the domain", t, position[lost])}
	}
	d.spreader.locateAll(b, len(position))
	for k, field := range d.fields {
		field.Sample(d.met[k][:len(position)], b)
	}
	return nil
}

// gasAt returns the gas at the batch's k-th particle. Where the polynomials undershoot
// beside a shock, a straight line between the two cells keeps it physical.
func (d *dust) gasAt(k int) Gas {
	if d.constant {
		return Gas{} // not read
	}
	gas := Gas{Density: d.met[densityField][k], Velocity: d.met[velocityField][k], Pressure: d.met[pressureField][k]}
	left := int(d.batch.Slot[k]) - overhang + ghosts
	density, pressure := d.at.Conserved[0][left:left+2], d.at.Pressure[left:left+2]
	if gas.Density < min(density[0], density[1])/2 || gas.Pressure < min(pressure[0], pressure[1])/2 {
		f := d.batch.Fraction[k]
		gas.Density = (1-f)*density[0] + f*density[1]
		gas.Pressure = (1-f)*pressure[0] + f*pressure[1]
	}
	return gas
}

// particle returns particle i of u.
func (d *dust) particle(u *unknowns, i int) Particle {
	return Particle{Position: u.position[i], Velocity: u.velocity[i], Mass: d.mass[i]}
}

// accelerate applies the drag law to the batch, which is the particles first to end − 1.
func (d *dust) accelerate(change *changes, u *unknowns, first, end int, t float64) error {
	b := &d.batch
	for k := range end - first {
		i := first + k
		p, gas := d.particle(u, i), d.gasAt(k)
		r, err := d.ratesOf(i, gas, p, t)
		if err != nil {
			return err
		}
		acceleration := r.drag * (gas.Velocity - p.Velocity)
		change.acceleration[i] = acceleration
		b.Force[k] = p.Mass * acceleration
		b.Work[k] = p.Mass * acceleration * p.Velocity
		b.Load[k] = p.Mass * r.drag
		d.stiffness = max(d.stiffness, r.drag)
		if p.Velocity > d.speed || -p.Velocity > d.speed {
			d.speed = math.Abs(p.Velocity)
		}
	}
	return nil
}

// accelerateAlike is accelerate for particles that all have one rate.
func (d *dust) accelerateAlike(change *changes, u *unknowns, first, end int, t float64) error {
	r, err := d.ratesOf(first, Gas{}, d.particle(u, first), t)
	if err != nil {
		return err
	}
	speed := d.batch.Stokes(change.acceleration[first:], d.met[velocityField][:], u.velocity[first:], d.mass[first:end], r.drag)
	d.speed = max(d.speed, speed)
	d.stiffness = r.drag
	return nil
}

// interact is accelerate for particles that are grains or may be stiff. It charges the
// gas the exact change in their energy over the Euler step.
func (d *dust) interact(change *changes, u *unknowns, first, end int, t, dt float64) error {
	b := &d.batch
	for k := range end - first {
		i := first + k
		p, gas := d.particle(u, i), d.gasAt(k)
		r, err := d.ratesOf(i, gas, p, t)
		if err != nil {
			return err
		}
		d.speed = max(d.speed, math.Abs(p.Velocity))
		d.stiffness = max(d.stiffness, r.drag, r.heat)
		b.Load[k] = p.Mass * max(r.drag, r.heat*d.capacityRatio)

		share := 1.0
		if d.implicit {
			share = explicitShare(dt * d.fastest(r) * d.loading[i])
			if cell, _ := d.fold(int(b.Slot[k]) - overhang); d.handedOver[cell] {
				share = 0
			}
			d.share[i] = share
		}
		acceleration := share * r.drag * (d.met[velocityField][k] - p.Velocity)
		change.acceleration[i] = acceleration
		power := acceleration * (p.Velocity + dt*acceleration/2) // per unit mass
		if d.grainy {
			warming := share * r.heat * (d.Materials.temperature(gas) - u.temperature[i])
			change.warming[i] = warming
			power += d.Materials.GrainHeatCapacity * warming
		}
		b.Force[k] = p.Mass * acceleration
		b.Work[k] = p.Mass * power
	}
	return nil
}

// foldEnds hands what fell beyond the ends to the cells that stand for those places.
func (d *dust) foldEnds() {
	force, work, margin := d.totals.Force, d.totals.Work, d.margin()
	for _, beyond := range [2][2]int{{0, margin}, {margin + d.cells, len(force)}} {
		for i := beyond[0]; i < beyond[1]; i++ {
			to, sign := d.fold(i - margin)
			force[to+margin] += sign * force[i]
			work[to+margin] += work[i]
		}
	}
}
