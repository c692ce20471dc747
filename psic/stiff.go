package psic

import (
	"math"

	"github.com/mollify/mollify/dirac"
	"github.com/mollify/mollify/internal/euler"
)

// Where a particle relaxes within a step, only a share of its drag and heating enters
// the Runge–Kutta stage. The rest follows the stage, as a backward Euler step. That
// keeps a steady slip exact at any stiffness. In the stiff limit it leaves the
// third-order method on the mixture, whose sound speed it therefore gets right.

// stiffScratch is what the implicit scheme keeps. Its slices grow on first use.
type stiffScratch struct {
	// For each particle, from the start of the stage: the share that was taken
	// explicitly, and one plus the ratio of dust to gas around it.
	share, loading []float64
	// For each particle: how much of the way it goes to the gas's velocity and temperature.
	grip []rates
	// For each cell: the mass of the particles from its centre to the next.
	held []float64

	exchange      exchange
	smooth, blunt *relaxation // through the run's kernel, and to the nearest cell
}

// explicitShare returns the share of an exchange that a stage can take, if it would
// relax that many times in the step. It is all of one that the step resolves.
func explicitShare(relaxations float64) float64 {
	if relaxations <= 1 {
		return 1
	}
	return 1 / (relaxations * relaxations)
}

// weigh sets each particle's loading.
func (d *dust) weigh(position []float64) {
	d.share = resize(d.share, len(d.mass))
	d.loading = resize(d.loading, len(d.mass))
	d.held = resize(d.held, d.cells)
	clear(d.held)
	for i, mass := range d.mass {
		left, _, _ := d.between(position[i])
		d.held[left] += mass
	}
	for i := range d.mass {
		left, right, _ := d.between(position[i])
		gasMass := d.dx * min(d.density(left), d.density(right))
		d.loading[i] = 1 + d.held[left]/gasMass
	}
}

// fastest returns the faster of a particle's two exchanges, from either side of it.
func (d *dust) fastest(r rates) float64 { return max(r.drag, r.heat, r.heat*d.capacityRatio) }

// returnMixedEnergy heats the gas by what a stage's mean loses of the particles'
// kinetic energy. For v = (1−b)v₀ + b·v₁ that is ½m·b(1−b)(v₀ − v₁)², and
// v₀ − v = b(v₀ − v₁).
func (d *dust) returnMixedEnergy(mixed, start *unknowns, b float64) {
	if b == 1 {
		return
	}
	for i, mass := range d.mass {
		shift := start.velocity[i] - mixed.velocity[i]
		d.heat(&mixed.gas, mixed.position[i], mass*shift*shift*(1-b)/(2*b))
	}
}

// heat adds energy to the two cells around x, with weights that are not negative.
func (m *mesh) heat(gas *euler.Rows, x, energy float64) {
	left, right, f := m.between(x)
	gas[2][left] += (1 - f) * energy / m.dx
	gas[2][right] += f * energy / m.dx
}

// relax applies the implicit share of drag and heating to u, over dt.
func (d *dust) relax(u *unknowns, t, dt float64) error {
	if len(d.mass) == 0 {
		return nil
	}
	if err := d.prepare(); err != nil {
		return err
	}
	e := &d.exchange
	e.resize(d.cells, len(d.mass))
	e.odd = true
	for j := range d.cells {
		q := euler.At(&u.gas, j)
		if !euler.Positive(q) {
			return d.unphysical(j, q, t)
		}
		e.capacity[j] = q[0] * d.dx
		e.field[j] = q[1] / q[0]
	}
	if err := d.findGrips(u, t, dt); err != nil {
		return err
	}
	if err := d.relaxVelocity(u); err != nil || !d.grainy {
		return err
	}
	return d.relaxTemperature(u)
}

// prepare makes the linear solvers, once.
func (d *dust) prepare() (err error) {
	if d.smooth != nil {
		return nil
	}
	nearest, err := newSpreader(dirac.Delta{Shape: dirac.TopHat(), Epsilon: 0.5})
	if err != nil {
		return err
	}
	d.blunt, err = newRelaxation(d.mesh, nearest)
	if err != nil {
		return err
	}
	d.smooth, err = newRelaxation(d.mesh, d.spreader)
	return err
}

// findGrips sets how far each particle relaxes in dt: z/(1 + z), for z = rate·dt.
func (d *dust) findGrips(u *unknowns, t, dt float64) error {
	d.grip = resize(d.grip, len(d.mass))
	for i := range d.mass {
		r, err := d.settledRates(i, u, t, dt)
		if err != nil {
			return err
		}
		// A drag that grows with the slip may have been mild at the start of the stage.
		span := dt * (1 - min(d.share[i], explicitShare(dt*d.fastest(r)*d.loading[i])))
		d.grip[i] = rates{drag: 1 - 1/(1+span*r.drag), heat: 1 - 1/(1+span*r.heat)}
	}
	return nil
}

// settledRates returns particle i's rates at the slip that relaxing will leave, which
// is about slip/(1 + dt·rate·loading). It iterates with geometric means, which settle
// a stiff quadratic drag at once.
func (d *dust) settledRates(i int, u *unknowns, t, dt float64) (rates, error) {
	if d.constant {
		return rates{drag: d.Drag.Rate(Gas{}, Particle{})}, nil
	}
	p := d.particle(u, i)
	left, right, f := d.between(p.Position)
	a, b := euler.At(&u.gas, left), euler.At(&u.gas, right)
	gas := Gas{
		Density:  (1-f)*a[0] + f*b[0],
		Velocity: d.smooth.interpolate(&d.exchange, p.Position),
		Pressure: (d.Gamma - 1) * ((1-f)*euler.InternalEnergy(a) + f*euler.InternalEnergy(b)),
	}
	slip := gas.Velocity - p.Velocity
	r, err := d.ratesOf(i, gas, p, t)
	for round := 0; round < 3 && err == nil; round++ {
		guess := r.drag
		p.Velocity = gas.Velocity - slip/(1+dt*guess*d.loading[i])
		r, err = d.ratesOf(i, gas, p, t)
		if math.Abs(r.drag-guess) <= 0.01*guess {
			break
		}
		r.drag = math.Sqrt(r.drag) * math.Sqrt(guess)
	}
	return r, err
}

// relaxVelocity exchanges momentum. The kinetic energy that is lost comes in parts that
// are none of them negative, and each heats the gas where it arises: ½ρΔu² in a cell,
// and mΔv·(u − v − Δv/2) at a particle. So no pressure falls, whatever the kernel.
func (d *dust) relaxVelocity(u *unknowns) error {
	e := &d.exchange
	for i, mass := range d.mass {
		e.coupling[i] = mass * d.grip[i].drag
		e.value[i] = u.velocity[i]
	}
	if err := d.smooth.solve(e, u.position); err != nil {
		return err
	}
	for i, mass := range d.mass {
		slip := e.met[i] - e.value[i]
		gain := d.grip[i].drag * slip
		u.velocity[i] += gain
		d.heat(&u.gas, u.position[i], mass*gain*(slip-gain/2))
	}
	for j, momentum := range e.gained {
		u.gas[1][j] += momentum / d.dx
		u.gas[2][j] += momentum / d.dx * e.field[j] // the change in ½ρu², plus ½ρΔu²
	}
	return nil
}

// relaxTemperature exchanges heat. If negative lobes would take a temperature near
// zero, each grain exchanges with its nearest cell alone, which cannot.
func (d *dust) relaxTemperature(u *unknowns) error {
	e := &d.exchange
	e.odd = false
	for i, mass := range d.mass {
		e.coupling[i] = mass * d.Materials.GrainHeatCapacity * d.grip[i].heat
		e.value[i] = u.temperature[i]
	}
	for _, through := range []*relaxation{d.smooth, d.blunt} {
		coldest := math.Inf(1)
		for j := range d.cells {
			q := euler.At(&u.gas, j)
			e.capacity[j] = q[0] * d.gasHeatCapacity() * d.dx
			e.field[j] = euler.InternalEnergy(q) * d.dx / e.capacity[j]
			coldest = min(coldest, e.field[j])
		}
		for _, temperature := range e.value {
			coldest = min(coldest, temperature)
		}
		if err := through.solve(e, u.position); err != nil {
			return err
		}
		if e.lowest() > coldest/2 {
			break
		}
	}
	for i := range d.mass {
		u.temperature[i] += d.grip[i].heat * (e.met[i] - e.value[i])
	}
	for j, energy := range e.gained {
		u.gas[2][j] += energy / d.dx
	}
	return nil
}
