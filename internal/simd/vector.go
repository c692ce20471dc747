package simd

import "unsafe"

// Aligned returns n zeros that start on a cache line, so that no vector load
// straddles two lines.
func Aligned(n int) []float64 {
	const lineBytes, floatBytes = 64, 8
	buf := make([]float64, n+lineBytes/floatBytes-1)
	address := uintptr(unsafe.Pointer(&buf[0]))
	toNextLine := (lineBytes - address%lineBytes) % lineBytes
	skip := int(toNextLine / floatBytes)
	return buf[skip : skip+n : skip+n]
}

// Combine sets dst = a·x + b·y + c·z. Any of the slices may be the same.
func Combine(dst []float64, a float64, x []float64, b float64, y []float64, c float64, z []float64) {
	n := active.whole(len(dst))
	active.combine(dst[:n], x[:n], y[:n], z[:n], a, b, c)
	combineGo(dst[n:], x[n:], y[n:], z[n:], a, b, c)
}

// HalfSquare sets dst = x²/2. They may be the same slice.
func HalfSquare(dst, x []float64) {
	p := pathBesideFFT(len(dst))
	n := p.whole(len(dst))
	halfSquareGo(dst[n:], x[n:])
	p.halfSquare(dst[:n], x[:n])
}

// Dot returns Σ x[i]·y[i].
func Dot(x, y []float64) float64 {
	n := active.whole(len(x))
	return active.dot(x[:n], y[:n]) + dotGo(x[n:], y[n:])
}

// CopyDots copies x to dst, and returns its dot products with y and with z.
func CopyDots(dst, x, y, z []float64) (xy, xz float64) {
	p := pathBesideFFT(len(x))
	n := p.whole(len(x))
	tailY, tailZ := copyDotsGo(dst[n:], x[n:], y[n:], z[n:])
	xy, xz = p.copyDots(dst[:n], x[:n], y[:n], z[:n])
	return xy + tailY, xz + tailZ
}

// HalfSquareDots is [HalfSquare] and, in the same pass, the dot products of dst with y and with z.
func HalfSquareDots(dst, x, y, z []float64) (withY, withZ float64) {
	p := pathBesideFFT(len(x))
	n := p.whole(len(x))
	tailY, tailZ := halfSquareDotsGo(dst[n:], x[n:], y[n:], z[n:])
	withY, withZ = p.squareDots(dst[:n], x[:n], y[:n], z[:n])
	return withY + tailY, withZ + tailZ
}

// Update sets dst = a·x + b·y + c·(source − sink), a stage of a Runge–Kutta method.
// Any of the slices may be the same.
func Update(dst []float64, a float64, x []float64, b float64, y []float64, c float64, source, sink []float64) {
	p := pathBesideFFT(len(dst))
	n := p.whole(len(dst))
	updateGo(dst[n:], x[n:], y[n:], source[n:], sink[n:], a, b, c)
	p.update(dst[:n], x[:n], y[:n], source[:n], sink[:n], a, b, c)
}

// Tidy reports whether x, which is not empty, never falls, and x and y are finite.
// Near the limits of float64 it may say no when both hold.
func Tidy(x, y []float64) bool {
	n := active.whole(len(x) - 1)
	first := disorderGo(x, x[:1], y) // x[0] has nothing before it, so it meets itself
	body := active.disorder(x[:n], x[1:n+1], y[1:n+1])
	tail := disorderGo(x[n:], x[n+1:], y[n+1:])
	return first+body+tail == 0
}

// disorderGo sums the falls. Anything not finite turns the sum into NaN.
func disorderGo(before, x, y []float64) float64 {
	sum := 0.0
	for i := range x {
		step := x[i] - before[i]
		poison := 0 * (step + y[i]) // NaN unless both are finite
		if step < 0 || poison != 0 {
			sum += step + poison
		}
	}
	return sum
}

func combineGo(dst, x, y, z []float64, a, b, c float64) {
	x, y, z = x[:len(dst)], y[:len(dst)], z[:len(dst)]
	for i := range dst {
		dst[i] = a*x[i] + b*y[i] + c*z[i]
	}
}

func halfSquareGo(dst, x []float64) {
	x = x[:len(dst)]
	for i, v := range x {
		dst[i] = 0.5 * v * v
	}
}

func updateGo(dst, x, y, source, sink []float64, a, b, c float64) {
	x, y, source, sink = x[:len(dst)], y[:len(dst)], source[:len(dst)], sink[:len(dst)]
	for i := range dst {
		dst[i] = a*x[i] + b*y[i] + c*(source[i]-sink[i])
	}
}

func copyDotsGo(dst, x, y, z []float64) (xy, xz float64) {
	dst, y, z = dst[:len(x)], y[:len(x)], z[:len(x)]
	for i, v := range x {
		dst[i] = v
		xy += v * y[i]
		xz += v * z[i]
	}
	return xy, xz
}

func halfSquareDotsGo(dst, x, y, z []float64) (withY, withZ float64) {
	dst, y, z = dst[:len(x)], y[:len(x)], z[:len(x)]
	for i, v := range x {
		f := 0.5 * v * v
		dst[i] = f
		withY += f * y[i]
		withZ += f * z[i]
	}
	return withY, withZ
}

func dotGo(x, y []float64) float64 {
	y = y[:len(x)]
	sum := 0.0
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}
