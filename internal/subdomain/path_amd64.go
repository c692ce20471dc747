//go:build !purego

package subdomain

var vector = &path{
	multiply:       multiplyVector,
	differentiate:  differentiateVector,
	combine:        combineAVX2,
	differences:    differencesAVX2,
	extremes:       extremesAVX2,
	geometricMeans: geometricMeansAVX2,
	clamp:          clampAVX2,
	firstRough:     firstRoughAVX2,
}

// together is how many bands the assembly takes at once.
const together = 3

// bandsFrom returns band i and the next two. The last band stands in for any beyond it.
func (m *Matrix) bandsFrom(i int) (a, b, c *band) {
	last := len(m.bands) - 1
	return &m.bands[i], &m.bands[min(i+1, last)], &m.bands[min(i+2, last)]
}

func multiplyVector(m *Matrix, y, x []float64) {
	if len(y) == Width { // one band and one block
		multiplyBandAVX2(&y[0], &m.bands[0].columns[0][0], x)
		return
	}
	for i := 0; i < len(m.bands); i += together {
		a, b, c := m.bandsFrom(i)
		multiplyAVX2(&y[a.top], &y[b.top], &y[c.top], &a.columns[0][0], &b.columns[0][0], &c.columns[0][0], x, m.rows, m.columns)
	}
}

func differentiateVector(m *Matrix, y, x, ends []float64, scale float64) {
	for i := 0; i < len(m.bands); i += together {
		a, b, c := m.bandsFrom(i)
		differentiateAVX2(&y[a.top], &y[b.top], &y[c.top], &a.columns[0][0], &b.columns[0][0], &c.columns[0][0], x, m.rows, m.rows, ends, scale)
	}
}
