package psic

import (
	"cmp"
	"fmt"

	"github.com/mollify/mollify/dirac"
	"github.com/mollify/mollify/internal/euler"
	"github.com/mollify/mollify/internal/pic"
)

// overhang is how many slots lie beyond each end, for particles that a stage has
// carried outside.
const overhang = 3

// The fields of the gas that are interpolated to the particles.
const (
	velocityField = iota
	densityField
	pressureField
	fieldCount
)

// dust is the particles' side of the coupling.
type dust struct {
	*mesh
	mass     []float64
	diameter []float64 // of the grains, if grainy
	grainy   bool      // the particles have a size and a temperature
	constant bool      // all particles have one rate, whatever the gas
	// capacityRatio is the grains' heat capacity over the gas's, per unit mass.
	capacityRatio float64

	spreader *spreader
	// A slot is the stretch from one cell centre to the next. Slot j starts at the centre
	// of cell j − overhang.
	slots    pic.Ruler
	occupied int                // the slots that had a load in the latest stage
	fields   []*pic.Interpolant // Stokes drag needs only the first
	batch    pic.Batch
	met      [fieldCount][pic.BatchSize]float64 // each field at the batch's particles
	totals   *pic.Totals
	taken    euler.Rows // from each cell by the particles, in unit time

	// keepsEnergy makes this step keep the total energy exactly. Otherwise it is kept to
	// third order in the step, which is quicker.
	keepsEnergy bool
	implicit    bool // this step relaxes the stiff particles after each stage
	stiffScratch
	handedOver    []bool // by cell: its particles are wholly implicit
	anyHandedOver bool
	// entered is how far the stream at each end has come in past its last whole parcel.
	entered [2]float64

	// From the latest stage: the fastest particle, and the fastest relaxation.
	speed, stiffness float64
}

// newDust sets up the coupling. It checks the kernel even if there are no particles.
func newDust(p Problem, o Options, gas *mesh) (*dust, error) {
	delta, err := o.delta()
	if err != nil {
		return nil, err
	}
	_, stokes := p.Drag.(Stokes)
	d := &dust{
		mesh:     gas,
		mass:     make([]float64, 0, len(p.Particles)),
		grainy:   p.hasGrains(),
		constant: stokes && !p.hasGrains(),
	}
	none := make([]float64, o.Cells)
	d.taken = euler.Rows{none, none, none}
	if len(p.Particles) == 0 && p.InflowDust == nil {
		return d, nil
	}
	if d.grainy {
		d.capacityRatio = p.Materials.GrainHeatCapacity / p.gasHeatCapacity()
	}
	d.handedOver = make([]bool, o.Cells)
	d.spreader, err = newSpreader(delta)
	if err != nil {
		return nil, err
	}
	slots := o.Cells - 1 + 2*overhang
	d.slots = pic.Ruler{Origin: gas.centre(-overhang), PerUnit: 1 / gas.dx, Count: slots, Span: 1}
	d.occupied = slots
	d.fields = make([]*pic.Interpolant, fieldCount)
	if d.constant {
		d.fields = d.fields[:1]
	}
	for i := range d.fields {
		d.fields[i] = pic.NewInterpolant(slots)
	}
	d.totals = pic.NewTotals(slots, len(d.spreader.bins), d.spreader.table)
	d.taken[1] = d.totals.Force[d.margin():][:o.Cells]
	d.taken[2] = d.totals.Work[d.margin():][:o.Cells]
	return d, nil
}

// margin is the index of cell 0 in the totals' Force and Work.
func (d *dust) margin() int { return overhang + d.spreader.reach - 1 }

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
	limit := float64(min(o.Cells, 1000))
	if d.Epsilon > limit {
		return d, fmt.Errorf("the kernel's half-width is %g cells, and the limit here is %g", d.Epsilon, limit)
	}
	return d, d.Validate()
}

// add appends a particle.
func (d *dust) add(u *unknowns, p Particle, g Grain) {
	d.mass = append(d.mass, p.Mass)
	u.position = append(u.position, p.Position)
	u.velocity = append(u.velocity, p.Velocity)
	if d.grainy {
		d.diameter = append(d.diameter, g.Diameter)
		u.temperature = append(u.temperature, g.Temperature)
	}
}

// applyEnds wraps, bounces or removes the particles that have crossed an end.
func (d *dust) applyEnds(u *unknowns) {
	lo, hi := d.Domain.Lo, d.Domain.Hi
	kept := 0
	for i, x := range u.position {
		if kept == i && x >= lo && x <= hi { // already in its place
			kept++
			continue
		}
		v, stays := u.velocity[i], true
		switch {
		case x < lo:
			x, v, stays = d.Left.cross(x, v, lo, hi)
		case x > hi:
			x, v, stays = d.Right.cross(x, v, hi, lo)
		}
		if !stays {
			continue
		}
		u.position[kept], u.velocity[kept] = x, v
		d.mass[kept] = d.mass[i]
		if d.grainy {
			d.diameter[kept] = d.diameter[i]
			u.temperature[kept] = u.temperature[i]
		}
		kept++
	}
	d.mass = d.mass[:kept]
	u.position = u.position[:kept]
	u.velocity = u.velocity[:kept]
	if d.grainy {
		d.diameter = d.diameter[:kept]
		u.temperature = u.temperature[:kept]
	}
}

// cross returns what becomes of a particle at x, with velocity v, that has passed
// this end at edge. The domain's other end is at opposite.
func (e End) cross(x, v, edge, opposite float64) (position, velocity float64, stays bool) {
	overshoot := x - edge
	switch e {
	case Periodic:
		return opposite + overshoot, v, true
	case Wall:
		return edge - overshoot, -v, true
	default:
		return x, v, false
	}
}
