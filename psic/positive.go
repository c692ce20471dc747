package psic

import "github.com/mollify/mollify/internal/euler"

// Two things can take the gas's pressure or density to zero in an Euler step: its own
// fluxes, and the drag. Each has a conservative remedy, and neither is touched until
// a cell is about to collapse.

// stepped returns the conserved variables of cell j after dt at the given gain.
func (m *mesh) stepped(j int, gain euler.Vector, dt float64) euler.Vector {
	q := euler.At(&m.at.Conserved, j+ghosts)
	ratio := dt / m.dx
	return euler.Vector{q[0] + ratio*gain[0], q[1] + ratio*gain[1], q[2] + ratio*gain[2]}
}

// limit makes the gas's change safe, by limiting its fluxes. Where the drag is still
// too much, it hands the particles over to the implicit scheme, whose friction can
// only heat, and returns errCooled.
func (s *solver) limit(t, dt float64) error {
	m := s.gas
	for j := range m.cells + 1 {
		left, right := m.at.At(j+ghosts-1), m.at.At(j+ghosts)
		high := euler.At(&m.fluxes, j)
		euler.Put(&m.fluxes, j, euler.LimitFlux(&left, &right, high, dt/m.dx))
	}
	m.setGain(&s.change.gain, &s.dust.taken)
	var err error
	for j := range m.cells {
		carried := m.stepped(j, m.transport(j), dt)
		if !euler.Positive(carried) {
			return m.unphysical(j, carried, t+dt)
		}
		dragged := m.stepped(j, euler.At(&s.change.gain, j), dt)
		if !euler.Collapses(carried, dragged) {
			continue
		}
		if !s.dust.handOver(j) && err == nil {
			return m.unphysical(j, dragged, t+dt)
		}
		err = errCooled
	}
	return err
}

// unphysical asks for a shorter step, because cell j would hold q at time t.
func (m *mesh) unphysical(j int, q euler.Vector, t float64) error {
	var cell euler.State
	m.ideal.Set(&cell, q[0], q[1], q[2])
	return tooLong{&UnphysicalError{X: m.centre(j), Time: t, Gas: Gas(cell.Primitive)}}
}

// handOver gives every particle that can reach cell j to the implicit scheme, for the
// rest of this step. It reports whether any were not there already.
func (d *dust) handOver(j int) (changed bool) {
	if len(d.mass) == 0 {
		return false
	}
	reach := d.spreader.reach + overhang
	for near := j - reach; near <= j+reach; near++ {
		cell, _ := d.fold(near)
		changed = changed || !d.handedOver[cell]
		d.handedOver[cell] = true
	}
	d.anyHandedOver = true
	return changed
}

// takeBack undoes handOver.
func (d *dust) takeBack() {
	if d.anyHandedOver {
		clear(d.handedOver)
		d.anyHandedOver = false
	}
}
