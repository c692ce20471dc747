package psic

import (
	"math"

	"github.com/mollify/mollify/dirac"
	"github.com/mollify/mollify/internal/euler"
)

// An exterior is what lies beyond an Outflow end: more of what was at that end at
// first. The ghost cells hold the gas at its face.
type exterior struct {
	euler.Outlet
	// box, if dust reaches the end, is a uniform sample of the exterior, in which gas
	// and dust relax as they do inside.
	box *solver
}

// openEnds sets up the exterior of each Outflow end.
func (s *solver) openEnds() error {
	m := s.gas
	for side, end := range []End{m.Left, m.Right} {
		if end != Outflow {
			continue
		}
		last := side * (m.cells - 1)
		e := &exterior{Outlet: euler.Outlet{Right: side == 1, Beyond: euler.Primitive(m.Initial(m.centre(last)))}}
		m.outside[side] = e
		sample, dusty := m.sampleEnd(e)
		if !dusty {
			continue
		}
		var err error
		e.box, err = newSolver(sample, Options{Cells: MinCells, Shape: dirac.Hat()})
		if err != nil {
			return err
		}
		s.all = append(s.all, e.box)
	}
	return nil
}

// sampleEnd returns a periodic box of uniform gas and dust like those at an end, and
// false if no dust reaches it. The dust is a mean over the last few cells.
func (m *mesh) sampleEnd(e *exterior) (box Problem, dusty bool) {
	width := MinCells * m.dx
	edge, start := m.Domain.Lo, m.Domain.Lo
	if e.Right {
		edge, start = m.Domain.Hi, m.Domain.Hi-width
	}
	var mass, count, velocity float64
	var grain Grain
	nearest := width
	for i, p := range m.Particles {
		distance := math.Abs(p.Position - edge)
		if distance >= width {
			continue
		}
		weight := 2 * (1 - distance/width) // averages 1 over the width
		nearest = min(nearest, distance)
		count += weight
		mass += weight * p.Mass
		velocity += weight * p.Mass * p.Velocity
		if m.hasGrains() {
			grain.Diameter += weight * p.Mass * m.Grains[i].Diameter
			grain.Temperature += weight * p.Mass * m.Grains[i].Temperature
		}
	}
	// A cloud reaches the end if it stops within three of its spacings.
	if mass == 0 || count <= 2 || nearest > 3*width/count {
		return Problem{}, false
	}
	box = Problem{
		Domain:    dirac.Interval{Lo: start, Hi: start + width},
		Gamma:     m.Gamma,
		Initial:   func(float64) Gas { return Gas(e.Beyond) },
		Drag:      m.Drag,
		Materials: m.Materials,
	}
	box.Particles = Cloud(box.Domain, MinCells, mass/width)
	for i := range box.Particles {
		box.Particles[i].Velocity = velocity / mass
		if m.hasGrains() {
			box.Grains = append(box.Grains, Grain{Diameter: grain.Diameter / mass, Temperature: grain.Temperature / mass})
		}
	}
	if _, constant := m.Drag.(Stokes); !constant && m.Drag != nil {
		// The law may go by a particle's place or mass, so it is shown a typical one.
		box.Drag = DragFunc(func(gas Gas, p Particle) float64 {
			return m.Drag.Rate(gas, Particle{Position: edge, Velocity: p.Velocity, Mass: mass / count})
		})
	}
	return box, true
}

// meet sets the face from the gas in the last cell.
func (e *exterior) meet(m *mesh, last euler.Primitive) {
	inertia := 1.0
	if e.box != nil {
		e.Beyond = e.box.gas.at.Primitive(ghosts)
		inertia = e.inertia(m)
	}
	e.Meet(m.ideal, last, inertia)
}

// inertia returns the factor by which the dust makes the gas heavier to a wave. Dust
// counts if it follows the gas within the time that sound takes over a tenth of the domain.
func (e *exterior) inertia(m *mesh) float64 {
	gas := e.box.gas.at.At(ghosts)
	ratio := e.box.dust.mass[0] / (gas.Density * m.dx)
	relaxations := e.box.dust.stiffness * (m.Domain.Hi - m.Domain.Lo) / (10 * gas.Sound)
	return 1 + ratio*(1-1/(1+relaxations))
}

// lookOut ends a step at the Outflow ends.
func (m *mesh) lookOut() {
	for _, e := range m.outside {
		if e != nil {
			e.Settle()
		}
	}
}
