// Package spectral solves one-dimensional conservation laws
//
//	u_t + f(u)_x = s(x, t)
//
// by Chebyshev collocation.
//
// A [Grid] holds the Gauss–Lobatto nodes of an interval. A function is a slice
// of its values there, from left to right, and the grid's methods transform,
// differentiate, interpolate, filter and measure such slices. [Solve] marches a
// [Problem] in time with [RK3], by steps that it chooses or that the [Options] fix.
// [Sweep] solves many problems on one grid at once, and [Order] fits a rate of convergence.
//
// No function changes the slices it is given unless its comment says so. Values
// that are not finite, and slices of the wrong length, are errors.
package spectral
