package lanes

import "github.com/mollify/mollify/internal/simd"

// A Derivative differentiates rows of values at the nodes. It owns scratch space,
// so it serves one goroutine.
type Derivative struct {
	wide   *groupDerivative
	narrow *groupDerivative // for a last few rows
}

// NewDerivative returns d/dx at the nodes xⱼ = middle − half·cos(jπ/n), for a
// degree n that [Supports] accepts.
func NewDerivative(n int, half float64) *Derivative {
	d := &Derivative{wide: newGroupDerivative(pathFor(Width()), n, half)}
	d.narrow = d.wide
	if p := pathFor(1); p != d.wide.path {
		d.narrow = newGroupDerivative(p, n, half)
	}
	return d
}

// Apply sets each y[i] to the derivative of u[i], which may be the same slice.
// It skips a row whose u[i] is nil.
func (d *Derivative) Apply(y, u [][]float64) {
	for first := 0; first < len(u); first += d.wide.width {
		g := d.wide
		if len(u)-first <= d.narrow.width {
			g = d.narrow
		}
		if g.group(g.from, u, u, first) {
			g.group(g.to, y, u, first)
			g.apply()
		}
	}
}

// A groupDerivative differentiates one row in each lane.
type groupDerivative struct {
	*transform
	factors  []float64 // the modes' indices, doubled for those that count twice
	scale    []float64 // takes the lanes to du/dx between the ends
	endScale float64
	sums     []float64
	from, to [][]float64
}

func newGroupDerivative(p *path, n int, half float64) *groupDerivative {
	d := &groupDerivative{
		transform: newTransform(p, n),
		scale:     simd.Aligned(n + 1),
		endScale:  1 / float64(2*n) / half,
		sums:      simd.Aligned(4 * p.width),
		from:      make([][]float64, p.width),
		to:        make([][]float64, p.width),
	}
	d.factors = make([]float64, len(d.modes))
	for i, mode := range d.modes {
		d.factors[i] = float64(mode)
		if i >= 2*d.firstRing() {
			d.factors[i] *= 2
		}
	}
	// du/dx = (du/dθ) / (half·sin θ).
	for j := 1; j < n; j++ {
		d.scale[j] = 1 / (float64(4*n) * sine(j, 2*n)) / half
	}
	return d
}

// apply sets the rows in to from those in from.
func (d *groupDerivative) apply() {
	width, split := d.width, d.firstRing()
	derive, places := d.derive[d.innermost.radix], d.innermost.places
	once, twice := d.sums[:2*width], d.sums[2*width:]

	d.forward(d.from)
	derive(d.re, d.im, places[:split], d.factors, once)
	derive(d.re, d.im, places[split:], d.factors[2*split:], twice)
	d.backward(d.unfoldOdd[d.planes])

	tiles, rest := d.nodes()
	d.scatterScaled(d.to, tiles, d.scale)
	for lane, row := range d.to {
		row = row[:d.n+1]
		tail := row[d.tiled:]
		for j, scale := range d.scale[d.tiled:] {
			tail[j] = scale * rest[j*width+lane]
		}
		// At the ends sin θ = 0, and du/dx = ±(d²u/dθ²)/half is a sum of k²·mode.
		// Doubled factors have counted their modes four times.
		even := once[lane] + twice[lane]/2
		odd := twice[width+lane] / 2
		if d.planes%2 == 0 {
			even += once[width+lane]
		} else {
			odd += once[width+lane]
		}
		row[0] = -(even + odd) * d.endScale
		row[d.n] = (even - odd) * d.endScale
	}
}
