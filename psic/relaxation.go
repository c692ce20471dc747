package psic

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// An exchange is a backward Euler step of momentum or heat between cells and particles.
// With wᵢⱼ the kernel's weights, the new field satisfies
//
//	capacityⱼ·Δfieldⱼ = gainedⱼ = Σᵢ wᵢⱼ·couplingᵢ·(valueᵢ − metᵢ),   metᵢ = Σⱼ wᵢⱼ·fieldⱼ.
//
// The same weights spread and interpolate, so the system is symmetric and positive
// definite, however heavy the dust.
type exchange struct {
	odd                     bool      // the field changes sign in a wall
	capacity, field, gained []float64 // for each cell
	coupling, value, met    []float64 // for each particle
}

func (e *exchange) resize(cells, particles int) {
	e.capacity = resize(e.capacity, cells)
	e.field = resize(e.field, cells)
	e.gained = resize(e.gained, cells)
	e.coupling = resize(e.coupling, particles)
	e.value = resize(e.value, particles)
	e.met = resize(e.met, particles)
}

// lowest returns the least value of the field, at a cell or a particle.
func (e *exchange) lowest() float64 { return min(slices.Min(e.field), slices.Min(e.met)) }

// A relaxation solves exchanges through one kernel, by banded Cholesky.
type relaxation struct {
	*mesh
	spreader *spreader
	matrix   blas64.SymmetricBand
	change   []float64 // the right-hand side and then the solution, by row

	// The latest particle's cells and weights.
	near    []int
	weights []float64
}

// maxBand is the most numbers that a relaxation's matrix may hold: 800 MB.
const maxBand = 100_000_000

func newRelaxation(m *mesh, s *spreader) (*relaxation, error) {
	width := 2 * s.reach
	band := width - 1
	if m.Left == Periodic {
		band *= 2 // see row
	}
	band = min(band, m.cells-1)
	if m.cells*(band+1) > maxBand {
		return nil, fmt.Errorf("a kernel of %d cells is too wide for stiff drag on %d cells: lower EpsilonCells", width, m.cells)
	}
	return &relaxation{
		mesh:     m,
		spreader: s,
		matrix:   blas64.SymmetricBand{Uplo: blas.Upper, N: m.cells, K: band, Stride: band + 1, Data: make([]float64, m.cells*(band+1))},
		change:   make([]float64, m.cells),
		near:     make([]int, width),
		weights:  make([]float64, s.width()),
	}, nil
}

// row returns cell j's place in the matrix. A periodic mesh is numbered from both
// ends in turn, which brings the cells on either side of the join together.
func (r *relaxation) row(j int) int {
	switch {
	case r.Left != Periodic:
		return j
	case 2*j < r.cells:
		return 2 * j
	}
	return 2*(r.cells-1-j) + 1
}

// locate sets near and weights for a particle at x.
func (r *relaxation) locate(x float64, odd bool) {
	left, f := r.place(x)
	r.spreader.fitted(r.weights, f)
	for n := range r.near {
		cell, sign := r.fold(left + 1 - r.spreader.reach + n)
		r.near[n] = cell
		if odd {
			r.weights[n] *= sign
		}
	}
}

// interpolate locates x, and returns the field there.
func (r *relaxation) interpolate(e *exchange, x float64) float64 {
	r.locate(x, e.odd)
	sum := 0.0
	for n, cell := range r.near {
		sum += r.weights[n] * e.field[cell]
	}
	return sum
}

// solve updates e.field, and sets e.met and e.gained. The gains are summed from the
// particles' losses, so the total is kept however the solve is rounded.
func (r *relaxation) solve(e *exchange, position []float64) error {
	r.assemble(e, position)
	factor, ok := lapack64.Pbtrf(r.matrix)
	if !ok {
		return tooLong{errors.New("the dust outweighs the gas by more than the arithmetic can hold")}
	}
	lapack64.Pbtrs(factor, blas64.General{Rows: r.cells, Cols: 1, Stride: 1, Data: r.change})
	for j := range e.field {
		e.field[j] += r.change[r.row(j)]
	}
	clear(e.gained)
	for i, coupling := range e.coupling {
		e.met[i] = r.interpolate(e, position[i])
		given := coupling * (e.value[i] - e.met[i])
		for n, cell := range r.near {
			e.gained[cell] += r.weights[n] * given
		}
	}
	return nil
}

// assemble forms (capacity + Σ couplingᵢ·wᵢwᵢᵀ) Δfield = Σ couplingᵢ·wᵢ (valueᵢ − wᵢ·field).
func (r *relaxation) assemble(e *exchange, position []float64) {
	entries, stride := r.matrix.Data, r.matrix.Stride
	clear(entries)
	clear(r.change)
	for j, capacity := range e.capacity {
		entries[r.row(j)*stride] = capacity
	}
	for i, coupling := range e.coupling {
		if coupling == 0 {
			continue
		}
		gap := e.value[i] - r.interpolate(e, position[i])
		rows := r.near
		for n, cell := range r.near {
			rows[n] = r.row(cell)
		}
		for a, row := range rows {
			pull := coupling * r.weights[a]
			r.change[row] += pull * gap
			for b, column := range rows {
				if column >= row {
					entries[row*stride+column-row] += pull * r.weights[b]
				}
			}
		}
	}
}

// place returns the cell whose centre is at or left of x, and the fraction 0 ≤ f < 1
// of the way to the next. That cell may be beyond an end.
func (m *mesh) place(x float64) (left int, f float64) {
	cells := (x-m.Domain.Lo)/m.dx - 0.5
	whole := math.Floor(cells)
	return int(whole), min(cells-whole, 1-0x1p-53)
}

// between is place with the two cells folded into the mesh.
func (m *mesh) between(x float64) (left, right int, f float64) {
	j, f := m.place(x)
	left, _ = m.fold(j)
	right, _ = m.fold(j + 1)
	return left, right, f
}
