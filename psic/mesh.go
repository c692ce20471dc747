package psic

import "math"

// ghosts is the number of cells kept beyond each end: enough for the ENO stencil
// of a particle that a stage has carried outside.
const ghosts = 8

// A triple is mass, momentum and energy, or their fluxes, or three wave amplitudes.
type triple = [3]float64

type cell struct {
	Gas
	conserved, flux triple
	sound           float64
}

// A mesh is the gas on its cells.
type mesh struct {
	Problem
	cells int
	dx    float64
	at    []cell  // cell j is at[j+ghosts]
	speed float64 // of the fastest wave
}

func newMesh(p Problem, cells int) *mesh {
	m := &mesh{Problem: p, cells: cells, dx: (p.Domain.Hi - p.Domain.Lo) / float64(cells), at: make([]cell, cells+2*ghosts)}
	if m.Inflow == nil {
		m.Inflow = func(x, _ float64) Gas { return p.Initial(min(max(x, p.Domain.Lo), p.Domain.Hi)) }
	}
	return m
}

func (m *mesh) centre(j int) float64 { return m.Domain.Lo + (float64(j)+0.5)*m.dx }

func (m *mesh) conserve(g Gas) triple {
	momentum := g.Density * g.Velocity
	return triple{g.Density, momentum, g.Pressure/(m.Gamma-1) + momentum*g.Velocity/2}
}

// image maps any index to the cell that stands for it, across periodic ends and
// walls. The sign is −1 after an odd number of reflections. Beyond an open end
// the result is still outside the mesh.
func (m *mesh) image(j int) (inside int, sign float64) {
	if m.Left == Periodic {
		return (j%m.cells + m.cells) % m.cells, 1
	}
	for sign = 1; ; sign = -sign {
		switch {
		case j < 0 && m.Left == Wall:
			j = -1 - j
		case j >= m.cells && m.Right == Wall:
			j = 2*m.cells - 1 - j
		default:
			return j, sign
		}
	}
}

// load fills the cells and their ghosts from the conserved variables.
func (m *mesh) load(state []float64, t float64) error {
	m.speed = 0
	for j := -ghosts; j < m.cells+ghosts; j++ {
		c := &m.at[j+ghosts]
		from, sign := j, 1.0
		if j < 0 || j >= m.cells {
			from, sign = m.image(j)
		}
		if from < 0 && m.Left == Inflow || from >= m.cells && m.Right == Inflow {
			c.conserved = m.conserve(m.Inflow(m.centre(j), t))
		} else {
			from = min(max(from, 0), m.cells-1)
			c.conserved = triple{state[3*from], sign * state[3*from+1], state[3*from+2]}
		}
		density, momentum, energy := c.conserved[0], c.conserved[1], c.conserved[2]
		u := momentum / density
		p := (m.Gamma - 1) * (energy - momentum*u/2)
		if c.Gas = (Gas{density, u, p}); !c.physical() {
			return &UnphysicalError{X: m.centre(from), Time: t, Gas: c.Gas}
		}
		c.flux, c.sound = triple{momentum, momentum*u + p, (energy + p) * u}, math.Sqrt(m.Gamma*p/density)
		m.speed = max(m.speed, math.Abs(u)+c.sound)
	}
	return nil
}
