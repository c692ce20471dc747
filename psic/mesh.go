package psic

import (
	"github.com/mollify/mollify/internal/euler"
	"github.com/mollify/mollify/internal/simd"
	"github.com/mollify/mollify/internal/weno"
)

// ghosts is the number of cells kept beyond each end: enough for the ENO stencil
// of a particle that a stage has carried outside.
const ghosts = 8

// A mesh is the gas on its cells.
type mesh struct {
	Problem
	ideal euler.Gas
	cells int
	dx    float64
	at    euler.States // cell j is at index j + ghosts
	speed float64      // of the fastest wave

	fluxes  euler.Rows   // face j is between cells j−1 and j
	outside [2]*exterior // beyond the left and the right end, if that is an Outflow
}

// newMesh returns a mesh whose cells are yet to be loaded.
func newMesh(p Problem, cells int) *mesh {
	m := &mesh{
		Problem: p,
		ideal:   euler.Gas{Gamma: p.Gamma},
		cells:   cells,
		dx:      (p.Domain.Hi - p.Domain.Lo) / float64(cells),
		at:      euler.NewStates(cells + 2*ghosts),
		fluxes:  euler.NewRows(cells + 1),
	}
	if m.Inflow == nil {
		m.Inflow = func(x, _ float64) Gas {
			nearestEnd := min(max(x, p.Domain.Lo), p.Domain.Hi)
			return p.Initial(nearestEnd)
		}
	}
	return m
}

func (m *mesh) centre(j int) float64 { return m.Domain.Lo + (float64(j)+0.5)*m.dx }

// density returns ρ in cell j, which may be a ghost.
func (m *mesh) density(j int) float64 { return m.at.Conserved[0][j+ghosts] }

// conserved returns the conserved variables of the cells, without their ghosts.
func (m *mesh) conserved() (q euler.Rows) {
	for k, row := range m.at.Conserved {
		q[k] = row[ghosts:][:m.cells]
	}
	return q
}

func (m *mesh) contains(j int) bool { return j >= 0 && j < m.cells }

// image maps any index to the cell that stands for it, across periodic ends and
// walls. The sign is −1 after an odd number of reflections. Beyond an open end
// the result is still outside the mesh.
func (m *mesh) image(j int) (inside int, sign float64) {
	sign = 1
	for !m.contains(j) {
		switch {
		case m.Left == Periodic:
			j = (j%m.cells + m.cells) % m.cells
		case j < 0 && m.Left == Wall:
			j = -1 - j
			sign = -sign
		case j >= m.cells && m.Right == Wall:
			j = 2*m.cells - 1 - j
			sign = -sign
		default:
			return j, sign
		}
	}
	return j, sign
}

// fold is image with an open end folding back too, though with no change of sign. It
// says which cell takes a particle's weight, so that none is lost.
func (m *mesh) fold(j int) (inside int, sign float64) {
	if m.contains(j) {
		return j, 1
	}
	j, sign = m.image(j)
	for !m.contains(j) {
		turned := -1 - j
		if j > 0 {
			turned += 2 * m.cells
		}
		var again float64
		j, again = m.image(turned)
		sign *= again
	}
	return j, sign
}

// load fills the cells and their ghosts from the conserved variables.
func (m *mesh) load(q *euler.Rows, t float64) error {
	for k, row := range m.conserved() {
		copy(row, q[k])
	}
	var bad int
	m.speed, bad = m.ideal.Complete(&m.at, ghosts, ghosts+m.cells)
	if bad >= 0 {
		return m.unphysical(bad-ghosts, euler.At(&m.at.Conserved, bad), t)
	}
	for side, e := range m.outside {
		if e != nil {
			e.meet(m, m.at.Primitive(ghosts+side*(m.cells-1)))
		}
	}
	return m.loadGhosts(t)
}

// loadGhosts fills the cells beyond both ends.
func (m *mesh) loadGhosts(t float64) error {
	for depth := range ghosts {
		for _, j := range [2]int{-1 - depth, m.cells + depth} {
			euler.Put(&m.at.Conserved, j+ghosts, m.ghost(j, t))
		}
	}
	leftSpeed, leftBad := m.ideal.Complete(&m.at, 0, ghosts)
	rightSpeed, rightBad := m.ideal.Complete(&m.at, m.cells+ghosts, m.cells+2*ghosts)
	if leftBad >= 0 || rightBad >= 0 {
		return m.unphysicalGhost(t)
	}
	m.speed = max(m.speed, leftSpeed, rightSpeed)
	return nil
}

// ghost returns the conserved variables of cell j, which lies beyond an end.
func (m *mesh) ghost(j int, t float64) euler.Vector {
	from, sign := m.image(j)
	switch {
	case m.contains(from):
		q := euler.At(&m.at.Conserved, from+ghosts)
		q[1] *= sign
		return q
	case from < 0 && m.Left == Outflow:
		return m.ideal.Conserved(m.outside[0].Face)
	case from > 0 && m.Right == Outflow:
		return m.ideal.Conserved(m.outside[1].Face)
	default:
		return m.ideal.Conserved(euler.Primitive(m.Inflow(m.centre(j), t)))
	}
}

// unphysicalGhost returns the error for the unphysical ghost that is nearest to an end.
func (m *mesh) unphysicalGhost(t float64) error {
	for depth := range ghosts {
		for _, j := range [2]int{-1 - depth, m.cells + depth} {
			if gas := m.at.Primitive(j + ghosts); !gas.Physical() {
				return &UnphysicalError{X: m.centre(j), Time: t, Gas: Gas(gas)}
			}
		}
	}
	return nil
}

// findFluxes sets the flux through every face.
func (m *mesh) findFluxes() { weno.GasFluxes(m.ideal, &m.fluxes, &m.at, ghosts-weno.Reach) }

// transport returns what flows into cell j in unit time, less what flows out.
func (m *mesh) transport(j int) euler.Vector {
	in, out := euler.At(&m.fluxes, j), euler.At(&m.fluxes, j+1)
	return euler.Vector{in[0] - out[0], in[1] - out[1], in[2] - out[2]}
}

// setGain sets what each cell gains in unit time: its transport, less what the
// particles take. That is dx times its rate of change.
func (m *mesh) setGain(gain, taken *euler.Rows) {
	for k, flux := range m.fluxes {
		simd.Combine(gain[k], 1, flux, -1, flux[1:], -1, taken[k])
	}
}
