package simd

// plainFirst is the largest first radix of the plain path.
const plainFirst = 7

func parts(z complex128) (re, im float64) { return real(z), imag(z) }

func timesI(z complex128) complex128 { return complex(-imag(z), real(z)) }

func scaled(a float64, z complex128) complex128 { return complex(a*real(z), a*imag(z)) }

// turnBack returns z times the conjugate of r.
func turnBack(z, r complex128) complex128 {
	return complex(real(z)*real(r)+imag(z)*imag(r), imag(z)*real(r)-real(z)*imag(r))
}

// enterGo is the first split: block k becomes Σ rₖᑫ times run q of re. An odd block has
// the opposite root of the one before, so the two share the sums over even and odd q.
func enterGo(re, im, roots, _ []float64, s int) {
	radix := len(re) / s
	var room [plainFirst + 1]float64
	u := room[:radix]
	for j := range s {
		for q := range u {
			u[q] = re[j+q*s]
		}
		for k := 0; k < radix; k += 2 {
			r := roots[2*k*radix:][:2*radix]
			even, odd := complex(u[0], 0), 0i
			for q := 1; q < radix; q += 2 {
				odd += scaled(u[q], complex(r[2*q], r[2*q+1]))
				if q+1 < radix {
					even += scaled(u[q+1], complex(r[2*q+2], r[2*q+3]))
				}
			}
			at := j + k*s
			re[at], im[at] = parts(even + odd)
			if k+1 < radix {
				re[at+s], im[at+s] = parts(even - odd)
			}
		}
	}
}

// leaveGo undoes enterGo, but for a factor radix: run q of re becomes Σ Re(zₖ conj rₖᑫ).
func leaveGo(re, im, roots, _ []float64, s int) {
	radix := len(re) / s
	for j := range s {
		var room [plainFirst + 1]float64
		u := room[:radix]
		for k := 0; k < radix; k += 2 {
			r := roots[2*k*radix:][:2*radix]
			at := j + k*s
			z, opposite := complex(re[at], im[at]), 0i
			if k+1 < radix {
				opposite = complex(re[at+s], im[at+s])
			}
			even, odd := z+opposite, z-opposite
			u[0] += real(even)
			for q := 1; q < radix; q += 2 {
				u[q] += real(odd)*r[2*q] + imag(odd)*r[2*q+1]
				if q+1 < radix {
					u[q+1] += real(even)*r[2*q+2] + imag(even)*r[2*q+3]
				}
			}
		}
		for q, v := range u {
			re[j+q*s] = v
		}
	}
}

// split2Go splits each block of two runs of s numbers.
func split2Go(re, im, roots, _ []float64, s int) {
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
func merge2Go(re, im, roots, _ []float64, s int) {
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
func split3Go(re, im, roots, cosines []float64, s int) {
	sin := cosines[1] // of 2π/3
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
func merge3Go(re, im, roots, cosines []float64, s int) {
	sin := cosines[1] // of 2π/3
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
func split4Go(re, im, roots, _ []float64, s int) {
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
func merge4Go(re, im, roots, _ []float64, s int) {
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
func split5Go(re, im, roots, cosines []float64, s int) {
	cos1, sin1 := cosines[4], cosines[1]  // of 2π/5
	cos2, sin2 := -cosines[2], cosines[3] // of 4π/5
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
func merge5Go(re, im, roots, cosines []float64, s int) {
	cos1, sin1 := cosines[4], cosines[1]  // of 2π/5
	cos2, sin2 := -cosines[2], cosines[3] // of 4π/5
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
func coreGo(re, im, roots, _, factors []float64) {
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
