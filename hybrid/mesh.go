package hybrid

import (
	"fmt"
	"math"

	"github.com/mollify/mollify/dirac"
	"github.com/mollify/mollify/internal/weno"
)

// ghosts is the number of cells kept beyond each end. Cell j is element j + ghosts, and
// face j lies between cells j−1 and j.
const ghosts = weno.Reach

// A field holds each unknown at a row of points: field[k][i].
type field [][]float64

// newField lays the rows end to end. Apart, they may each start a page of memory, and
// then compete for the same places in the cache.
func newField(unknowns, points int) field {
	f := make(field, unknowns)
	all := make([]float64, unknowns*points)
	for k := range f {
		f[k] = all[k*points:][:points:points]
	}
	return f
}

// get copies the state at point i to u.
func (f field) get(u []float64, i int) {
	for k := range f {
		u[k] = f[k][i]
	}
}

// set copies u to point i.
func (f field) set(i int, u []float64) {
	for k := range f {
		f[k][i] = u[k]
	}
}

// copyPoint copies point j of another field to point i.
func (f field) copyPoint(i int, from field, j int) {
	for k := range f {
		f[k][i] = from[k][j]
	}
}

// values are a solution or its rate of change. Each subdomain uses one of the two fields.
type values struct{ cells, nodes field }

// A mesh is the places of the cells and the nodes.
type mesh struct {
	*basis
	domain            dirac.Interval
	subdomains, cells int
	width, dx         float64 // of a subdomain, and of a cell
	faceX, nodeX      []float64
	cellX             []float64 // of the centres, with ghosts
}

func newMesh(domain dirac.Interval, o Options) (*mesh, error) {
	b, err := newBasis(o.Degree, !o.Spectral)
	if err != nil {
		return nil, err
	}
	length := domain.Hi - domain.Lo
	m := &mesh{basis: b, domain: domain, subdomains: o.Subdomains, cells: o.Subdomains * b.cellsEach}
	m.width = length / float64(m.subdomains)
	m.dx = length / float64(m.cells)
	if !(m.dx > 1e-13*max(math.Abs(domain.Lo), math.Abs(domain.Hi)) && m.dx > 1e-300) {
		return nil, fmt.Errorf("the domain [%g, %g] is too short for %d cells: measure x from a nearer origin", domain.Lo, domain.Hi, m.cells)
	}
	for j := range m.cells + 1 {
		m.faceX = append(m.faceX, min(domain.Lo+length*(float64(j)/float64(m.cells)), domain.Hi))
	}
	for j := -ghosts; j < m.cells+ghosts; j++ {
		m.cellX = append(m.cellX, domain.Lo+(float64(j)+0.5)*m.dx)
	}
	for sub := range m.subdomains {
		for _, xi := range b.unitNodes {
			m.nodeX = append(m.nodeX, min(m.faceX[sub*b.cellsEach]+m.width*(1+xi)/2, domain.Hi))
		}
	}
	return m, nil
}

func (m *mesh) newValues(unknowns int) *values {
	return &values{cells: newField(unknowns, m.cells+2*ghosts), nodes: newField(unknowns, len(m.nodeX))}
}

// cellsOf and nodesOf return one subdomain's part of a row.
func (m *mesh) cellsOf(row []float64, sub int) []float64 {
	return row[ghosts+sub*m.cellsEach:][:m.cellsEach]
}

func (m *mesh) nodesOf(row []float64, sub int) []float64 {
	return row[sub*(m.degree+1):][:m.degree+1]
}

// A run is neighbouring subdomains of one kind, with the ranges of their cells and nodes.
type run struct {
	weno        bool
	first, stop int // subdomains
	cells       span
	nodes       span
	joints      span // of polynomials, both ends included: see solver.joints
}

// A span is the indices lo ≤ i < hi.
type span struct{ lo, hi int }

// faces returns those of the run's cells, both ends included.
func (r *run) faces() span { return span{r.cells.lo, r.cells.hi + 1} }

// points returns the field that the run uses, and its part of that.
func (r *run) points(v *values) (field, span) {
	if r.weno {
		return v.cells, span{r.cells.lo + ghosts, r.cells.hi + ghosts}
	}
	return v.nodes, r.nodes
}

// places returns the positions of the points of a run's field.
func (m *mesh) places(r *run) []float64 {
	if r.weno {
		return m.cellX
	}
	return m.nodeX
}

// group returns the runs of the given kinds.
func (m *mesh) group(weno []bool) (runs []*run) {
	joints := 0
	for first := 0; first < len(weno); {
		stop := first + 1
		for stop < len(weno) && weno[stop] == weno[first] {
			stop++
		}
		r := &run{
			weno: weno[first], first: first, stop: stop,
			cells: span{first * m.cellsEach, stop * m.cellsEach},
			nodes: span{first * (m.degree + 1), stop * (m.degree + 1)},
		}
		if !r.weno {
			r.joints = span{joints, joints + stop - first + 1}
			joints = r.joints.hi
		}
		runs = append(runs, r)
		first = stop
	}
	return runs
}
