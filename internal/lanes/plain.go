package lanes

import (
	"math/cmplx"
	"slices"
)

// plainPath returns the loops in plain Go, for one lane. They state what the
// assembly computes, with each small DFT as the sum that defines it.
func plainPath() *path {
	p := &path{name: "plain Go", width: 1, gather: gatherGo, scatterScaled: scatterScaledGo, scatterAdded: scatterAddedGo}
	p.mixPrime = mixPrimeGo
	p.stage = stageGo
	p.damp = dampGo
	p.erase = eraseGo
	for planes := range residues {
		d := newDFT(2 * planes)
		p.fold[planes] = d.fold
		p.unfoldEven[planes] = func(work, roots []float64, m int) { d.unfold(work, roots, m, false) }
		p.unfoldOdd[planes] = func(work, roots []float64, m int) { d.unfold(work, roots, m, true) }
		p.square[planes] = d.square
	}
	for radix := 2; radix <= smallRadix; radix++ {
		d := newDFT(radix)
		p.mix[radix] = d.mix
		p.mixThenTurn[radix] = d.mixThenTurn
		p.turnThenMix[radix] = d.turnThenMix
		p.filter[radix] = d.filter
		p.derive[radix] = d.derive
	}
	return p
}

func gatherGo(work []float64, rows [][]float64) { copy(work, rows[0]) }

func scatterScaledGo(rows [][]float64, work, scale []float64) {
	for j, v := range work {
		rows[0][j] = scale[j] * v
	}
}

func scatterAddedGo(rows [][]float64, work []float64) {
	for j, v := range work {
		rows[0][j] += v
	}
}

// A dft of r points holds exp(2πi·k/r) for each k below r.
type dft []complex128

func newDFT(size int) dft {
	d := make(dft, size)
	for k := range d {
		d[k] = rootAt(appendRoot(nil, k, size), 0)
	}
	return d
}

func rootAt(roots []float64, i int) complex128 { return complex(roots[2*i], roots[2*i+1]) }

// columnRoots returns the roots of step j of a fold, one for each plane of the rings.
func columnRoots(roots []float64, j, planes int) (column [mostPlanes + 1]complex128) {
	column[0] = 1
	for plane := 1; plane < planes; plane++ {
		column[plane] = rootAt(roots, j*(planes-1)+plane-1)
	}
	return column
}

// fold takes the nodes, in planes of m, to the rings. With x the even sequence,
// residue r at j is exp(−2πi·jr/2N) Σ x[j+qm]·exp(−2πi·qr/2h), and at m − j it is
// the conjugate of that.
func (d dft) fold(work, roots []float64, m int) {
	h := len(d) / 2
	kept := residues[h]
	for j := range m/2 + 1 {
		var conjugates [mostPlanes + 1]complex128
		column := columnRoots(roots, j, len(kept))
		for plane, residue := range kept {
			for q := range 2 * h {
				node := min(j+q*m, (2*h-q)*m-j)
				conjugates[plane] += complex(work[node], 0) * d[q*residue%len(d)]
			}
			conjugates[plane] *= column[plane]
		}
		for plane := 0; plane < len(kept); plane += 2 {
			a, b := conjugates[plane], conjugates[plane+1]
			re, im := work[plane*m:], work[(plane+1)*m:]
			re[j], im[j] = real(a)+imag(b), real(b)-imag(a)
			re[(m-j)%m], im[(m-j)%m] = real(a)-imag(b), real(b)+imag(a)
		}
	}
}

// unfold takes the rings back to the nodes. For a sequence that is odd in θ, the
// rings hold its modes divided by i.
func (d dft) unfold(work, roots []float64, m int, odd bool) {
	h := len(d) / 2
	kept := residues[h]
	for j := range m/2 + 1 {
		var parts [mostPlanes + 1]complex128
		column := columnRoots(roots, j, len(kept))
		for plane := 0; plane < len(kept); plane += 2 {
			re, im := work[plane*m:], work[(plane+1)*m:]
			ahead := complex(re[j], im[j])
			behind := complex(re[(m-j)%m], -im[(m-j)%m])
			parts[plane] = column[plane] * (ahead + behind)
			parts[plane+1] = column[plane+1] * (ahead - behind) * -1i
		}
		for q := range 2 * h {
			var sum complex128
			for plane, residue := range kept {
				sum += parts[plane] * d[q*residue%len(d)]
			}
			value, mirrored := real(sum), real(sum)
			if odd {
				value, mirrored = -imag(sum), imag(sum)
			}
			if q < h {
				work[j+q*m] = value
			} else {
				work[(2*h-q)*m-j] = mirrored
			}
		}
	}
}

// square takes the rings of an even sequence to those of half its square.
func (d dft) square(work, roots []float64, m int) {
	d.unfold(work, roots, m, false)
	for j, v := range work[:len(d)/2*m+1] {
		work[j] = v * v / 2
	}
	d.fold(work, roots, m)
}

// mix replaces each r of the places by y[k] = Σ x[q]·exp(−2πi·qk/r).
func (d dft) mix(re, im []float64, places []uint32, _ []float64) {
	r := len(d)
	for first := 0; first < len(places); first += r {
		points := places[first : first+r]
		var y [largeRadix]complex128
		for q, at := range points {
			for k := range r {
				y[k] += complex(re[at], im[at]) * cmplx.Conj(d[q*k%r])
			}
		}
		for k, at := range points {
			re[at], im[at] = real(y[k]), imag(y[k])
		}
	}
}

func mixPrimeGo(re, im []float64, places []uint32, _, _ []float64, radix int) {
	newDFT(radix).mix(re, im, places, nil)
}

// turn multiplies the points of each DFT, but for its first, by the roots.
func (d dft) turn(re, im []float64, places []uint32, roots []float64) {
	next := 0
	for i, at := range places {
		if i%len(d) > 0 {
			z := complex(re[at], im[at]) * rootAt(roots, next)
			re[at], im[at] = real(z), imag(z)
			next++
		}
	}
}

func (d dft) mixThenTurn(re, im []float64, places []uint32, roots []float64) {
	d.mix(re, im, places, nil)
	d.turn(re, im, places, roots)
}

func (d dft) turnThenMix(re, im []float64, places []uint32, roots []float64) {
	d.turn(re, im, places, roots)
	d.mix(re, im, places, nil)
}

// filter mixes, multiplies each real and each imaginary part by a factor of its
// own, and mixes back.
func (d dft) filter(re, im []float64, places []uint32, factors []float64) {
	d.mix(re, im, places, nil)
	for i, at := range places {
		re[at] *= factors[2*i]
		im[at] *= factors[2*i+1]
	}
	d.mix(im, re, places, nil)
}

// derive does as filter, and also sets sums to Σ factor²·mode over the real parts
// and over the imaginary parts.
func (d dft) derive(re, im []float64, places []uint32, factors, sums []float64) {
	d.mix(re, im, places, nil)
	clear(sums)
	for i, at := range places {
		re[at] *= factors[2*i]
		im[at] *= factors[2*i+1]
		sums[0] += factors[2*i] * re[at]
		sums[1] += factors[2*i+1] * im[at]
	}
	d.mix(im, re, places, nil)
}

// stageGo sets dst = a·u + b·v + c·dt·(source + slope), mode by mode. The slope is
// the derivative of a flux whose mode k is at places[k] of work, but for the shift
// of its parity. Each mode of dst takes that place, and sums gets the totals of the
// even and of the odd ones.
func stageGo(work []float64, places []uint32, shifts, sums, dst, u, v, source, gains, dt []float64, a, b, c float64) {
	var slopes [2]float64 // of the next even and the next odd mode
	clear(sums)
	for k, at := range slices.Backward(places) {
		if k == 0 {
			slopes[0] /= 2
		}
		dst[k] = a*u[k] + b*v[k] + c*dt[0]*(source[k]+slopes[k%2])
		slopes[1-k%2] += gains[k] * (work[at] + shifts[k%2])
		work[at] = dst[k]
		sums[k%2] += dst[k]
	}
}

// dampGo sets u = sigma·(u + shift), and then work and sums as stageGo does.
func dampGo(work []float64, places []uint32, shifts, sums, u, sigma []float64) {
	clear(sums)
	for k, at := range slices.Backward(places) {
		u[k] = sigma[k] * (u[k] + shifts[k%2])
		work[at] = u[k]
		sums[k%2] += u[k]
	}
}

func eraseGo(work []float64, places []uint32) {
	for _, at := range places {
		work[at] = 0
	}
}
