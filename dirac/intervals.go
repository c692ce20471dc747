package dirac

import "sort"

// intervals is the measure of particles with values. Item i is the interpolant
// from particle i to the next, or nothing if a gap lies between them.
type intervals struct {
	*Particles
	// remainder replaces the interpolant by the next two terms of its Newton
	// series, which estimate its error.
	remainder bool
	// This many particles at each end lend their values to stencils, but the
	// intervals between them hold nothing.
	ghosts int
	// Of the intervals shorter than fine, one in thinning stands for them all.
	fine        float64
	pieceDegree int     // the kernel's
	rules       []gauss // by half the degree that they integrate
}

const (
	thinning         = 8
	intervalsPerLeaf = 64
)

// newIntervals returns the measure of the interpolant of p, or of its remainder.
func newIntervals(p *Particles, d Delta, remainder bool) *intervals {
	m := &intervals{Particles: p, remainder: remainder}
	if remainder {
		// An estimate needs one digit, and thousands of these lie under the kernel.
		m.fine = d.Epsilon / 1e4
	}
	_, degree := d.Shape.Pieces()
	m.integrateTo(degree)
	return m
}

// integrateTo makes m exact against kernels of the given degree.
func (m *intervals) integrateTo(degree int) {
	m.pieceDegree = degree
	highest := m.pieceDegree + m.nodes() - 1 // the degree of kernel × interpolant
	for half := len(m.rules); half <= highest/2; half++ {
		m.rules = append(m.rules, newGauss(2*half))
	}
}

// nodes is the size of a full stencil.
func (m *intervals) nodes() int {
	if m.remainder {
		return m.degree + 3
	}
	return m.degree + 1
}

func (m *intervals) leaves() leaves { return evenLeaves(len(m.x)-1, intervalsPerLeaf) }

func (m *intervals) extent(i, j int) Interval { return Interval{m.x[i], m.x[j]} }

func (m *intervals) known(leaf int) (Interval, []float64) {
	return m.extent(leaf*intervalsPerLeaf, (leaf+1)*intervalsPerLeaf), nil
}

// fit sets s for interval i, and reports false in a gap.
func (m *intervals) fit(s *stencil, i int) bool {
	clouds := m.clouds()
	cloud := clouds[0]
	if len(clouds) > 1 {
		holder := sort.Search(len(clouds), func(c int) bool { return clouds[c].last >= i })
		cloud = clouds[holder]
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

// add appends the Gauss points of the part of interval i from t = lo to hi. They
// are enough for that many orders of the interpolant's moments to be exact.
func (m *intervals) add(buf *masses, i int, lo, hi float64, orders int) {
	start := m.x[i] - buf.origin
	h := m.x[i+1] - m.x[i]
	length := (hi - lo) * h
	if h < m.fine {
		if i%thinning != 0 {
			return
		}
		length *= thinning
	}
	if length <= 0 || i < m.ghosts || i >= len(m.x)-1-m.ghosts {
		return
	}
	var s stencil
	inCloud := m.fit(&s, i)
	if !inCloud {
		return
	}
	degree := (orders - 1) + (m.nodes() - 1) // of the highest power × the interpolant
	rule := m.rules[degree/2]
	for n, node := range rule.x {
		t := lo + (hi-lo)*node
		buf.x = append(buf.x, start+h*t)
		buf.w = append(buf.w, length*rule.w[n]*s.at(t))
	}
}

func (m *intervals) masses(i, j, orders int, buf *masses) masses {
	buf.reset(m.x[i])
	for n := i; n < j; n++ {
		m.add(buf, n, 0, 1, orders)
	}
	return *buf
}

func (m *intervals) window(d Delta, x, a, b float64, buf *masses) (i, j int, ends float64) {
	// The piece covers the offsets from x in [from, to], and holds particles i to j.
	from := -b * d.Epsilon
	to := -a * d.Epsilon
	i = sort.Search(len(m.x), func(n int) bool { return m.x[n]-x >= from })
	j = sort.Search(len(m.x), func(n int) bool { return m.x[n]-x > to }) - 1

	// Its ends cut intervals i−1 and j, which are the same if it holds no particle.
	buf.reset(x)
	m.addPart(buf, i-1, from, to)
	if j >= i {
		m.addPart(buf, j, from, to)
	}
	return i, max(i, j), buf.sum(d, x)
}

func (m *intervals) cut(cloud span, from, to float64, buf *masses) (i, j int) {
	x := m.x[cloud.first : cloud.last+1]
	i = cloud.first + sort.Search(len(x), func(n int) bool { return x[n]-buf.origin >= from })
	j = cloud.first + sort.Search(len(x), func(n int) bool { return x[n]-buf.origin > to }) - 1
	if i > cloud.first && i <= cloud.last {
		m.addPart(buf, i-1, from, to)
	}
	if j >= i && j < cloud.last {
		m.addPart(buf, j, from, to)
	}
	return i, max(i, j)
}

// addPart appends what lies of interval i, if there is one, between two offsets
// from the buffer's origin.
func (m *intervals) addPart(buf *masses, i int, from, to float64) {
	if i < 0 || i >= len(m.x)-1 {
		return
	}
	start := m.x[i] - buf.origin
	h := m.x[i+1] - m.x[i]
	lo := max(0, (from-start)/h)
	hi := min(1, (to-start)/h)
	m.add(buf, i, lo, hi, m.pieceDegree+1)
}

// interpolate returns the interpolant at x: 0 outside the clouds, and the mean of
// the two sides at a jump.
func (m *intervals) interpolate(x float64) float64 {
	next := sort.SearchFloat64s(m.x, x)
	switch {
	case next == len(m.x):
		return 0
	case next+1 < len(m.x) && m.x[next+1] == x:
		return m.y[next]/2 + m.y[next+1]/2
	case m.x[next] == x:
		return m.y[next]
	}
	var s stencil
	if next == 0 || !m.fit(&s, next-1) {
		return 0
	}
	t := (x - m.x[next-1]) / (m.x[next] - m.x[next-1])
	return s.at(t)
}
