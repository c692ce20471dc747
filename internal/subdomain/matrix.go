package subdomain

import "gonum.org/v1/gonum/mat"

// A Matrix is laid out for multiplying many short blocks of numbers.
type Matrix struct {
	rows, columns int
	bands         []band
}

// A band is the Width rows from top down, column by column. The last band of a matrix
// may overlap the one before.
type band struct {
	top     int
	columns [][Width]float64
}

// NewMatrix copies a, which has at least [Width] rows.
func NewMatrix(a mat.Matrix) *Matrix {
	m := new(Matrix)
	m.rows, m.columns = a.Dims()
	for row := 0; row < m.rows; row += Width {
		b := band{top: min(row, m.rows-Width), columns: make([][Width]float64, m.columns)}
		for j := range b.columns {
			for i := range Width {
				b.columns[j][i] = a.At(b.top+i, j)
			}
		}
		m.bands = append(m.bands, b)
	}
	return m
}

// Multiply sets each block of y to the matrix times that block of x. There is at least one.
func (m *Matrix) Multiply(y, x []float64) {
	blocks := len(x) / m.columns
	active.multiply(m, y[:blocks*m.rows], x[:blocks*m.columns])
}

// Differentiate is for a matrix of n rows and n + 1 columns that takes differences, and
// blocks of n. Block b lies between left = ends[b] and right = ends[b+1], and gets
//
//	y = scale · M·(x₀ − left, …, xₙ₋₁ − left, right − left).
//
// So the result is exactly zero if all those numbers are equal.
func (m *Matrix) Differentiate(y, x, ends []float64, scale float64) {
	n := (len(ends) - 1) * m.rows
	active.differentiate(m, y[:n], x[:n], ends, scale)
}

// multiplyGo keeps the sums of a band in variables, so that they stay in registers.
func multiplyGo(m *Matrix, y, x []float64) {
	for len(x) > 0 {
		block := x[:m.columns]
		for _, b := range m.bands {
			var s0, s1, s2, s3 float64
			columns := b.columns[:len(block)]
			for j, v := range block {
				c := &columns[j]
				s0, s1, s2, s3 = s0+c[0]*v, s1+c[1]*v, s2+c[2]*v, s3+c[3]*v
			}
			out := y[b.top:][:Width]
			out[0], out[1], out[2], out[3] = s0, s1, s2, s3
		}
		x = x[m.columns:]
		y = y[m.rows:]
	}
}

// differentiateGo is multiplyGo with the differences of [Matrix.Differentiate].
func differentiateGo(m *Matrix, y, x, ends []float64, scale float64) {
	n := m.rows
	for i, left := range ends[:len(ends)-1] {
		block := x[i*n:][:n]
		rise := ends[i+1] - left
		for _, b := range m.bands {
			c := &b.columns[n]
			s0, s1, s2, s3 := c[0]*rise, c[1]*rise, c[2]*rise, c[3]*rise
			columns := b.columns[:len(block)]
			for j, v := range block {
				v -= left
				c := &columns[j]
				s0, s1, s2, s3 = s0+c[0]*v, s1+c[1]*v, s2+c[2]*v, s3+c[3]*v
			}
			out := y[i*n+b.top:][:Width]
			out[0], out[1], out[2], out[3] = scale*s0, scale*s1, scale*s2, scale*s3
		}
	}
}
