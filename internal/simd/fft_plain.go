package simd

func parts(z complex128) (re, im float64) { return real(z), imag(z) }

func timesI(z complex128) complex128 { return complex(-imag(z), real(z)) }

func scaled(a float64, z complex128) complex128 { return complex(a*real(z), a*imag(z)) }

// turnBack returns z times the conjugate of r.
func turnBack(z, r complex128) complex128 {
	return complex(real(z)*real(r)+imag(z)*imag(r), imag(z)*real(r)-real(z)*imag(r))
}

// enterGo is the first split, of radix 4 or 5. Block k becomes Σ rₖᵐ uₘ, where u₋₂, u₋₁, …
// are the runs of re. An odd block has the opposite root of the one before, so the two
// share the sums over even and odd m.
func enterGo(p *pass) {
	re, im, s := p.re, p.im[:len(p.re)], p.stride
	five := len(re) == 5*s
	a, b := (*[4]float64)(p.roots), (*[4]float64)(p.roots[8:]) // r and r² of blocks 0 and 2
	for i := range s {
		j, k, l, m := i+s, i+2*s, i+3*s, i+4*s
		top := 0.0
		if five {
			top = re[m]
		}
		middle := re[k]
		sum1, diff1 := re[l]+re[j], re[l]-re[j]
		sum2, diff2 := top+re[i], top-re[i]

		even, odd := complex(middle+a[2]*sum2, a[3]*diff2), complex(a[0]*sum1, a[1]*diff1)
		re[i], im[i] = parts(even + odd)
		re[j], im[j] = parts(even - odd)
		even, odd = complex(middle+b[2]*sum2, b[3]*diff2), complex(b[0]*sum1, b[1]*diff1)
		re[k], im[k] = parts(even + odd)
		re[l], im[l] = parts(even - odd)
		if five {
			re[m], im[m] = middle-sum2, diff1 // its root is i
		}
	}
}

// leaveGo undoes enterGo, but for the factor radix, and multiplies by the factors. Before
// that, uₘ is Σ Re(zₖ conj rₖᵐ).
func leaveGo(p *pass) {
	re, im, factors, s := p.re, p.im[:len(p.re)], p.factors[:len(p.re)], p.stride
	five := len(re) == 5*s
	a, b := (*[4]float64)(p.roots), (*[4]float64)(p.roots[8:])
	for i := range s {
		j, k, l, m := i+s, i+2*s, i+3*s, i+4*s
		z0, z1 := complex(re[i], im[i]), complex(re[j], im[j])
		z2, z3 := complex(re[k], im[k]), complex(re[l], im[l])
		evenA, oddA := z0+z1, z0-z1
		evenB, oddB := z2+z3, z2-z3

		middle := real(evenA) + real(evenB)
		cos1, sin1 := a[0]*real(oddA)+b[0]*real(oddB), a[1]*imag(oddA)+b[1]*imag(oddB)
		cos2, sin2 := a[2]*real(evenA)+b[2]*real(evenB), a[3]*imag(evenA)+b[3]*imag(evenB)
		if five {
			middle += re[m]
			sin1 += im[m]
			cos2 -= re[m]
			re[m] = factors[m] * (cos2 + sin2)
		}
		re[i] = factors[i] * (cos2 - sin2)
		re[j] = factors[j] * (cos1 - sin1)
		re[k] = factors[k] * middle
		re[l] = factors[l] * (cos1 + sin1)
	}
}

// enter2Go is enterGo for radix 2: the blocks are u₀ ± u₋₁/r.
func enter2Go(p *pass) {
	re, im, s := p.re, p.im[:len(p.re)], p.stride
	cos, sin := p.roots[0], p.roots[1]
	for i := range s {
		j := i + s
		even, odd := complex(re[j], 0), complex(cos*re[i], -sin*re[i])
		re[i], im[i] = parts(even + odd)
		re[j], im[j] = parts(even - odd)
	}
}

// leave2Go is leaveGo for radix 2.
func leave2Go(p *pass) {
	re, im, factors, s := p.re, p.im[:len(p.re)], p.factors[:len(p.re)], p.stride
	cos, sin := p.roots[0], p.roots[1]
	for i := range s {
		j := i + s
		z0, z1 := complex(re[i], im[i]), complex(re[j], im[j])
		even, odd := z0+z1, z0-z1
		re[i] = factors[i] * (cos*real(odd) - sin*imag(odd))
		re[j] = factors[j] * real(even)
	}
}

// split2Go splits each block of two runs of s numbers.
func split2Go(p *pass) {
	re, im, roots, s := p.re, p.im, p.roots, p.stride
	im = im[:len(re)]
	for at := 0; at < len(re); at += 2 * s {
		r := (*[2]float64)(roots)
		roots = roots[2:]
		for i := at; i < at+s; i++ {
			j := i + s
			z0 := complex(re[i], im[i])
			z1 := complex(re[j], im[j]) * complex(r[0], r[1])
			re[i], im[i] = parts(z0 + z1)
			re[j], im[j] = parts(z0 - z1)
		}
	}
}

// merge2Go undoes split2Go, but for a factor 2.
func merge2Go(p *pass) {
	re, im, roots, s := p.re, p.im, p.roots, p.stride
	im = im[:len(re)]
	for at := 0; at < len(re); at += 2 * s {
		r := (*[2]float64)(roots)
		roots = roots[2:]
		for i := at; i < at+s; i++ {
			j := i + s
			z0 := complex(re[i], im[i])
			z1 := complex(re[j], im[j])
			re[i], im[i] = parts(z0 + z1)
			re[j], im[j] = parts(turnBack(z0-z1, complex(r[0], r[1])))
		}
	}
}

// split3Go splits each block of three runs of s numbers.
func split3Go(p *pass) {
	re, im, roots, s := p.re, p.im, p.roots, p.stride
	sin := p.cosines[1] // of 2π/3
	im = im[:len(re)]
	for at := 0; at < len(re); at += 3 * s {
		r := (*[4]float64)(roots)
		roots = roots[4:]
		for i := at; i < at+s; i++ {
			j, k := i+s, i+2*s
			z0 := complex(re[i], im[i])
			z1 := complex(re[j], im[j]) * complex(r[0], r[1])
			z2 := complex(re[k], im[k]) * complex(r[2], r[3])
			sum := z1 + z2
			even := z0 - scaled(0.5, sum)
			odd := timesI(scaled(sin, z1-z2))
			re[i], im[i] = parts(z0 + sum)
			re[j], im[j] = parts(even + odd)
			re[k], im[k] = parts(even - odd)
		}
	}
}

// merge3Go undoes split3Go, but for a factor 3.
func merge3Go(p *pass) {
	re, im, roots, s := p.re, p.im, p.roots, p.stride
	sin := p.cosines[1] // of 2π/3
	im = im[:len(re)]
	for at := 0; at < len(re); at += 3 * s {
		r := (*[4]float64)(roots)
		roots = roots[4:]
		for i := at; i < at+s; i++ {
			j, k := i+s, i+2*s
			z0 := complex(re[i], im[i])
			z1 := complex(re[j], im[j])
			z2 := complex(re[k], im[k])
			sum := z1 + z2
			even := z0 - scaled(0.5, sum)
			odd := timesI(scaled(sin, z1-z2))
			re[i], im[i] = parts(z0 + sum)
			re[j], im[j] = parts(turnBack(even-odd, complex(r[0], r[1])))
			re[k], im[k] = parts(turnBack(even+odd, complex(r[2], r[3])))
		}
	}
}

// split4Go splits each block of four runs of s numbers.
func split4Go(p *pass) {
	re, im, roots, s := p.re, p.im, p.roots, p.stride
	im = im[:len(re)]
	for at := 0; at < len(re); at += 4 * s {
		r := (*[6]float64)(roots)
		roots = roots[6:]
		for i := at; i < at+s; i++ {
			j, k, l := i+s, i+2*s, i+3*s
			z0 := complex(re[i], im[i])
			z1 := complex(re[j], im[j]) * complex(r[0], r[1])
			z2 := complex(re[k], im[k]) * complex(r[2], r[3])
			z3 := complex(re[l], im[l]) * complex(r[4], r[5])
			sum02, diff02 := z0+z2, z0-z2
			sum13, diff13 := z1+z3, timesI(z1-z3)
			re[i], im[i] = parts(sum02 + sum13)
			re[j], im[j] = parts(diff02 + diff13)
			re[k], im[k] = parts(sum02 - sum13)
			re[l], im[l] = parts(diff02 - diff13)
		}
	}
}

// merge4Go undoes split4Go, but for a factor 4.
func merge4Go(p *pass) {
	re, im, roots, s := p.re, p.im, p.roots, p.stride
	im = im[:len(re)]
	for at := 0; at < len(re); at += 4 * s {
		r := (*[6]float64)(roots)
		roots = roots[6:]
		for i := at; i < at+s; i++ {
			j, k, l := i+s, i+2*s, i+3*s
			z0 := complex(re[i], im[i])
			z1 := complex(re[j], im[j])
			z2 := complex(re[k], im[k])
			z3 := complex(re[l], im[l])
			sum02, diff02 := z0+z2, z0-z2
			sum13, diff13 := z1+z3, timesI(z1-z3)
			re[i], im[i] = parts(sum02 + sum13)
			re[j], im[j] = parts(turnBack(diff02-diff13, complex(r[0], r[1])))
			re[k], im[k] = parts(turnBack(sum02-sum13, complex(r[2], r[3])))
			re[l], im[l] = parts(turnBack(diff02+diff13, complex(r[4], r[5])))
		}
	}
}

// split5Go splits each block of five runs of s numbers.
func split5Go(p *pass) {
	re, im, roots, s := p.re, p.im, p.roots, p.stride
	cos1, sin1 := p.cosines[4], p.cosines[1]  // of 2π/5
	cos2, sin2 := -p.cosines[2], p.cosines[3] // of 4π/5
	im = im[:len(re)]
	for at := 0; at < len(re); at += 5 * s {
		r := (*[8]float64)(roots)
		roots = roots[8:]
		for i := at; i < at+s; i++ {
			j, k, l, m := i+s, i+2*s, i+3*s, i+4*s
			z0 := complex(re[i], im[i])
			z1 := complex(re[j], im[j]) * complex(r[0], r[1])
			z2 := complex(re[k], im[k]) * complex(r[2], r[3])
			z3 := complex(re[l], im[l]) * complex(r[4], r[5])
			z4 := complex(re[m], im[m]) * complex(r[6], r[7])
			sum14, diff14 := z1+z4, timesI(z1-z4)
			sum23, diff23 := z2+z3, timesI(z2-z3)
			even1 := z0 + scaled(cos1, sum14) + scaled(cos2, sum23)
			even2 := z0 + scaled(cos2, sum14) + scaled(cos1, sum23)
			odd1 := scaled(sin1, diff14) + scaled(sin2, diff23)
			odd2 := scaled(sin2, diff14) - scaled(sin1, diff23)
			re[i], im[i] = parts(z0 + sum14 + sum23)
			re[j], im[j] = parts(even1 + odd1)
			re[k], im[k] = parts(even2 + odd2)
			re[l], im[l] = parts(even2 - odd2)
			re[m], im[m] = parts(even1 - odd1)
		}
	}
}

// merge5Go undoes split5Go, but for a factor 5.
func merge5Go(p *pass) {
	re, im, roots, s := p.re, p.im, p.roots, p.stride
	cos1, sin1 := p.cosines[4], p.cosines[1]  // of 2π/5
	cos2, sin2 := -p.cosines[2], p.cosines[3] // of 4π/5
	im = im[:len(re)]
	for at := 0; at < len(re); at += 5 * s {
		r := (*[8]float64)(roots)
		roots = roots[8:]
		for i := at; i < at+s; i++ {
			j, k, l, m := i+s, i+2*s, i+3*s, i+4*s
			z0 := complex(re[i], im[i])
			z1 := complex(re[j], im[j])
			z2 := complex(re[k], im[k])
			z3 := complex(re[l], im[l])
			z4 := complex(re[m], im[m])
			sum14, diff14 := z1+z4, timesI(z1-z4)
			sum23, diff23 := z2+z3, timesI(z2-z3)
			even1 := z0 + scaled(cos1, sum14) + scaled(cos2, sum23)
			even2 := z0 + scaled(cos2, sum14) + scaled(cos1, sum23)
			odd1 := scaled(sin1, diff14) + scaled(sin2, diff23)
			odd2 := scaled(sin2, diff14) - scaled(sin1, diff23)
			re[i], im[i] = parts(z0 + sum14 + sum23)
			re[j], im[j] = parts(turnBack(even1-odd1, complex(r[0], r[1])))
			re[k], im[k] = parts(turnBack(even2-odd2, complex(r[2], r[3])))
			re[l], im[l] = parts(turnBack(even2+odd2, complex(r[4], r[5])))
			re[m], im[m] = parts(turnBack(even1+odd1, complex(r[6], r[7])))
		}
	}
}

// coreGo splits each block of four numbers, multiplies each value by its 2×2 matrix,
// and merges the block again.
func coreGo(p *pass) {
	re, im, roots, factors := p.re, p.im, p.roots, p.factors
	for block := range len(re) / 4 {
		x, y := (*[4]float64)(re[4*block:]), (*[4]float64)(im[4*block:])
		r := (*[6]float64)(roots[6*block:])
		f := (*[16]float64)(factors[16*block:])

		z0 := complex(x[0], y[0])
		z1 := complex(x[1], y[1]) * complex(r[0], r[1])
		z2 := complex(x[2], y[2]) * complex(r[2], r[3])
		z3 := complex(x[3], y[3]) * complex(r[4], r[5])
		sum02, diff02 := z0+z2, z0-z2
		sum13, diff13 := z1+z3, timesI(z1-z3)

		z0 = mapped(f[0:], sum02+sum13)
		z2 = mapped(f[8:], sum02-sum13)
		z1 = mapped(f[4:], diff02+diff13)
		z3 = mapped(f[12:], diff02-diff13)

		sum02, diff02 = z0+z2, z0-z2
		sum13, diff13 = z1+z3, timesI(z1-z3)
		x[0], y[0] = parts(sum02 + sum13)
		x[1], y[1] = parts(turnBack(diff02-diff13, complex(r[0], r[1])))
		x[2], y[2] = parts(turnBack(sum02-sum13, complex(r[2], r[3])))
		x[3], y[3] = parts(turnBack(diff02+diff13, complex(r[4], r[5])))
	}
}

// mapped applies the 2×2 matrix at the start of f to the parts of z.
func mapped(f []float64, z complex128) complex128 {
	return complex(f[0]*real(z)+f[1]*imag(z), f[2]*real(z)+f[3]*imag(z))
}
