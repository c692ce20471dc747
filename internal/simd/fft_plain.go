package simd

// split returns a + r·b and a − r·b.
func split(a, b, r complex128) (complex128, complex128) {
	t := r * b
	return a + t, a - t
}

// merge undoes split, but for a factor 2.
func merge(a, b, r complex128) (complex128, complex128) {
	return a + b, (a - b) * complex(real(r), -imag(r))
}

func split1Go(re, im, roots []float64, s int) {
	for at := 0; at < len(re); at, roots = at+2*s, roots[2:] {
		r := complex(roots[0], roots[1])
		for j := at; j < at+s; j++ {
			a, b := split(complex(re[j], im[j]), complex(re[j+s], im[j+s]), r)
			re[j], im[j], re[j+s], im[j+s] = real(a), imag(a), real(b), imag(b)
		}
	}
}

func merge1Go(re, im, roots []float64, s int) {
	for at := 0; at < len(re); at, roots = at+2*s, roots[2:] {
		r := complex(roots[0], roots[1])
		for j := at; j < at+s; j++ {
			a, b := merge(complex(re[j], im[j]), complex(re[j+s], im[j+s]), r)
			re[j], im[j], re[j+s], im[j+s] = real(a), imag(a), real(b), imag(b)
		}
	}
}

func split2Go(re, im, roots []float64, s int) {
	im = im[:len(re)]
	for at := 0; at < len(re); at, roots = at+4*s, roots[6:] {
		r := (*[6]float64)(roots)
		for i := at; i < at+s; i++ {
			j, k, l := i+s, i+2*s, i+3*s
			a, c := split(complex(re[i], im[i]), complex(re[k], im[k]), complex(r[0], r[1]))
			b, d := split(complex(re[j], im[j]), complex(re[l], im[l]), complex(r[0], r[1]))
			a, b = split(a, b, complex(r[2], r[3]))
			re[i], im[i], re[j], im[j] = real(a), imag(a), real(b), imag(b)
			c, d = split(c, d, complex(r[4], r[5]))
			re[k], im[k], re[l], im[l] = real(c), imag(c), real(d), imag(d)
		}
	}
}

func merge2Go(re, im, roots []float64, s int) {
	im = im[:len(re)]
	for at := 0; at < len(re); at, roots = at+4*s, roots[6:] {
		r := (*[6]float64)(roots)
		for i := at; i < at+s; i++ {
			j, k, l := i+s, i+2*s, i+3*s
			a, b := merge(complex(re[i], im[i]), complex(re[j], im[j]), complex(r[2], r[3]))
			c, d := merge(complex(re[k], im[k]), complex(re[l], im[l]), complex(r[4], r[5]))
			a, c = merge(a, c, complex(r[0], r[1]))
			re[i], im[i], re[k], im[k] = real(a), imag(a), real(c), imag(c)
			b, d = merge(b, d, complex(r[0], r[1]))
			re[j], im[j], re[l], im[l] = real(b), imag(b), real(d), imag(d)
		}
	}
}

func coreGo(re, im, _, factors []float64) {
	im = im[:len(re)]
	for j := range re {
		f := (*[4]float64)(factors[4*j:])
		re[j], im[j] = f[0]*re[j]+f[1]*im[j], f[2]*re[j]+f[3]*im[j]
	}
}
