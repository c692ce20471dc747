package lanes

import "github.com/mollify/mollify/internal/simd"

// A Filter multiplies the Chebyshev modes of each row by that row's own factors σ.
// It owns scratch space, so it serves one goroutine.
//
// It transforms only the change, (σ − 1)·mode, and adds that to the row. Modes
// that it keeps therefore do not drift, however often it is applied.
type Filter struct {
	*transform
	factors [][]float64 // for each group of rows, a vector for each of the modes
	rows    [][]float64
}

// NewFilter returns a filter for that many rows, with every factor 1, for a
// degree n that [Supports] accepts.
func NewFilter(n, rows int) *Filter { return newFilter(pathFor(rows), n, rows) }

func newFilter(p *path, n, rows int) *Filter {
	f := &Filter{transform: newTransform(p, n), rows: make([][]float64, p.width)}
	for first := 0; first < rows; first += p.width {
		f.factors = append(f.factors, simd.Aligned(len(f.modes)*p.width))
	}
	return f
}

// Set gives a row the factors sigma, one for each mode from 0 to n.
func (f *Filter) Set(row int, sigma []float64) {
	factors := f.factors[row/f.width][row%f.width:]
	weight := 1 / float64(4*f.n)
	for i, mode := range f.modes {
		if i == 2*f.firstRing() {
			weight *= 2
		}
		factors[i*f.width] = weight * (sigma[max(mode, -mode)] - 1)
	}
}

// Apply filters each u[i] in place, with the factors of row i. It skips a nil row.
func (f *Filter) Apply(u [][]float64) {
	for first := 0; first < len(u); first += f.width {
		if f.group(f.rows, u, u, first) {
			f.applyToGroup(f.factors[first/f.width])
		}
	}
}

func (f *Filter) applyToGroup(factors []float64) {
	f.forward(f.rows)
	f.filter[f.innermost.radix](f.re, f.im, f.innermost.places, factors)
	f.backward(f.unfoldEven[f.planes])

	tiles, rest := f.nodes()
	f.scatterAdded(f.rows, tiles)
	for lane, row := range f.rows {
		tail := row[f.tiled : f.n+1]
		for j := range tail {
			tail[j] += rest[j*len(f.rows)+lane]
		}
	}
}
