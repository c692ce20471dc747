package hybrid

import "math"

// An averager takes the mean of a function with several components over a cell. It
// halves the cell wherever the halves disagree with the whole, so it finds a jump or a
// narrow peak that any of its Gauss points meets.
type averager struct {
	f      func(u []float64, x float64)
	x, w   []float64
	point  []float64
	stack  field // two means for each depth
	budget int   // of halvings, for one cell
}

const (
	averagerPoints = 5
	deepest        = 40
)

func newAverager(components int, f func(u []float64, x float64)) *averager {
	a := &averager{f: f, point: make([]float64, components), stack: newField(2*deepest, components)}
	a.x, a.w = gaussRule(averagerPoints)
	return a
}

// average sets mean to that over [lo, hi].
func (a *averager) average(mean []float64, lo, hi float64) {
	a.budget = 3 * deepest
	a.gauss(mean, lo, hi)
	a.refine(mean, lo, hi, 0)
}

// gauss applies the rule to the deviations from one value, so that a constant is exact.
func (a *averager) gauss(mean []float64, lo, hi float64) {
	clear(mean)
	a.f(mean, (lo+hi)/2)
	var sums [maxUnknowns]float64
	for g, x := range a.x {
		clear(a.point)
		a.f(a.point, lo+(hi-lo)*x)
		for k, v := range a.point {
			sums[k] += a.w[g] * (v - mean[k])
		}
	}
	for k := range mean {
		mean[k] += sums[k]
	}
}

// refine improves the mean over [lo, hi].
func (a *averager) refine(mean []float64, lo, hi float64, depth int) {
	left, right, middle := a.stack[2*depth], a.stack[2*depth+1], (lo+hi)/2
	a.gauss(left, lo, middle)
	a.gauss(right, middle, hi)
	agree := true
	for k, whole := range mean {
		size := math.Abs(left[k]) + math.Abs(right[k])
		agree = agree && !(math.Abs((left[k]+right[k])/2-whole) > 1e-10*size)
	}
	a.budget--
	if !agree && depth+1 < deepest && a.budget > 0 {
		a.refine(left, lo, middle, depth+1)
		a.refine(right, middle, hi, depth+1)
	}
	for k := range mean {
		mean[k] = (left[k] + right[k]) / 2
	}
}

// sample sets v to the averages of f over the cells, and to its values at the nodes.
func (m *mesh) sample(v *values, f func(u []float64, x float64)) {
	u := make([]float64, len(v.cells))
	a := newAverager(len(u), f)
	for j := range m.cells {
		a.average(u, m.faceX[j], m.faceX[j+1])
		v.cells.set(ghosts+j, u)
	}
	for i, x := range m.nodeX {
		clear(u)
		f(u, x)
		v.nodes.set(i, u)
	}
}

// matchMeans gives each polynomial of v the mean of its cells.
func (m *mesh) matchMeans(v *values) {
	for k, row := range v.cells {
		for sub := range m.subdomains {
			cells := m.cellsOf(row, sub)
			deviation := 0.0
			for _, cell := range cells {
				deviation += cell - cells[0]
			}
			m.matchMean(m.nodesOf(v.nodes[k], sub), cells[0]+deviation/float64(len(cells)))
		}
	}
}
