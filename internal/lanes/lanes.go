package lanes

import "github.com/mollify/mollify/internal/simd"

// Width returns how many rows are transformed at once.
func Width() int { return active.width }

// Supports reports whether there are operators of degree n. There are if n is a
// product of twos, threes and fives, and of 7, 11 and 13 at most once each, with
// at least one factor of the first kind.
func Supports(n int) bool {
	const most = 1 << 20 // keeps the places within 32 bits
	_, found := shapeOf(n)
	return found && n <= most
}

// Worthwhile reports whether that many rows of degree n go faster here than one
// by one through package toeplitz.
func Worthwhile(n, rows int) bool { return Supports(n) && active.width > 1 && rows > 1 }

// A Derivative differentiates rows of values at the nodes. It owns scratch space,
// so it serves one goroutine.
type Derivative struct {
	*transform
	factors  []float64 // the modes' indices, doubled for those that count twice
	scale    []float64 // takes the lanes to du/dx between the ends
	endScale float64
	sums     []float64
	from, to [][]float64
}

// NewDerivative returns d/dx at the nodes xⱼ = middle − half·cos(jπ/n), for a
// degree n that [Supports] accepts.
func NewDerivative(n int, half float64) *Derivative { return newDerivative(active, n, half) }

func newDerivative(p *path, n int, half float64) *Derivative {
	d := &Derivative{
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

// Apply sets each y[i] to the derivative of u[i], which may be the same slice.
// It skips a row whose u[i] is nil.
func (d *Derivative) Apply(y, u [][]float64) {
	for first := 0; first < len(u); first += d.width {
		if d.group(d.from, u, u, first) {
			d.group(d.to, y, u, first)
			d.applyToGroup()
		}
	}
}

func (d *Derivative) applyToGroup() {
	width, split := d.width, d.firstRing()
	derive, places := d.derive[d.innermost.radix], d.innermost.places
	once, twice := d.sums[:2*width], d.sums[2*width:]

	d.forward(d.from)
	derive(d.re, d.im, places[:split], d.factors, once)
	derive(d.re, d.im, places[split:], d.factors[2*split:], twice)
	d.backward(d.unfoldOdd[d.planes])

	tiled := d.tiled()
	d.scatterScaled(d.to, d.work[:tiled*width], d.scale)
	for lane, row := range d.to {
		for j := tiled; j < d.n; j++ {
			row[j] = d.scale[j] * d.work[j*width+lane]
		}
		// At the ends sin θ = 0, and du/dx = ±(d²u/dθ²)/half is a sum of k²·mode.
		// Doubled factors have counted their modes four times.
		even := once[lane] + twice[lane]/2
		odd := once[width+lane] + twice[width+lane]/2
		row[0] = -(even + odd) * d.endScale
		row[d.n] = (even - odd) * d.endScale
	}
}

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
func NewFilter(n, rows int) *Filter { return newFilter(active, n, rows) }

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

	tiled := f.tiled()
	f.scatterAdded(f.rows, f.work[:tiled*f.width])
	for j := tiled; j <= f.n; j++ {
		for lane, row := range f.rows {
			row[j] += f.work[j*f.width+lane]
		}
	}
}
