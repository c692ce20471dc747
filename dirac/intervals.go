package dirac

import "sort"

// intervals is the measure of particles with values. Item i is the interpolant
// from particle i to the next, or nothing if a gap lies between them.
type intervals struct {
	*Particles
	// remainder replaces the interpolant by the next two terms of its Newton
	// series, which estimate its error.
	remainder bool
	// Of the intervals shorter than fine, one in thinning stands for them all.
	fine        float64
	pieceDegree int     // the kernel's
	rules       []gauss // by half the degree that they integrate
}

const thinning = 8

func newIntervals(p *Particles, d Delta, remainder bool) *intervals {
	m := &intervals{Particles: p, remainder: remainder}
	if remainder {
		// An estimate needs one digit, and thousands of these lie under the kernel.
		m.fine = d.Epsilon / 1e4
	}
	_, m.pieceDegree = d.Shape.Pieces()
	for half := range (m.pieceDegree+m.nodes()-1)/2 + 1 {
		m.rules = append(m.rules, newGauss(2*half))
	}
	return m
}

// nodes is the size of a full stencil.
func (m *intervals) nodes() int {
	if m.remainder {
		return m.degree + 3
	}
	return m.degree + 1
}

func (m *intervals) items() (count, perLeaf int) { return len(m.x) - 1, 64 }

func (m *intervals) extent(i, j int) Interval { return Interval{m.x[i], m.x[j]} }

func (*intervals) known(int) []float64 { return nil }

// fit sets s for interval i, and reports false in a gap.
func (m *intervals) fit(s *stencil, i int) bool {
	clouds := m.clouds()
	cloud := clouds[0]
	if len(clouds) > 1 {
		cloud = clouds[sort.Search(len(clouds), func(c int) bool { return clouds[c].last >= i })]
	}
	if i == cloud.last {
		return false
	}
	s.fit(m.x, m.y, i, cloud, m.nodes())
	if m.remainder {
		// Where the nodes run out, the last terms stand in for the next ones.
		clear(s.c[:max(1, s.size-2)])
	}
	return true
}

// add appends the Gauss points of the part of interval i from t = lo to hi.
func (m *intervals) add(buf *masses, i int, lo, hi float64, orders int) {
	start, h := m.x[i]-buf.origin, m.x[i+1]-m.x[i]
	mass := (hi - lo) * h
	if h < m.fine {
		mass *= float64(thinning * count(i%thinning == 0))
	}
	var s stencil
	if mass <= 0 || !m.fit(&s, i) {
		return
	}
	rule := m.rules[(orders+m.nodes()-2)/2]
	for n, node := range rule.x {
		t := lo + (hi-lo)*node
		buf.x, buf.w = append(buf.x, start+h*t), append(buf.w, mass*rule.w[n]*s.at(t))
	}
}

func (m *intervals) masses(i, j, orders int, buf *masses) masses {
	buf.reset(m.x[i])
	for ; i < j; i++ {
		m.add(buf, i, 0, 1, orders)
	}
	return *buf
}

func (m *intervals) window(d Delta, x, a, b float64, buf *masses) (i, j int, ends float64) {
	from, to := -b*d.Epsilon, -a*d.Epsilon // the piece, measured from x
	i = sort.Search(len(m.x), func(i int) bool { return m.x[i]-x >= from })
	j = sort.Search(len(m.x), func(j int) bool { return m.x[j]-x > to }) - 1
	buf.reset(x)
	clip := func(n int) {
		if n >= 0 && n < len(m.x)-1 {
			start, h := m.x[n]-x, m.x[n+1]-m.x[n]
			m.add(buf, n, max(0, (from-start)/h), min(1, (to-start)/h), m.pieceDegree+1)
		}
	}
	if clip(i - 1); j >= i {
		clip(j)
	}
	return i, max(i, j), buf.sum(d, x)
}

// interpolate returns the interpolant at x, which lies inside a cloud.
func (m *intervals) interpolate(x float64) float64 {
	var s stencil
	i := sort.SearchFloat64s(m.x, x) - 1
	m.fit(&s, i)
	return s.at((x - m.x[i]) / (m.x[i+1] - m.x[i]))
}
