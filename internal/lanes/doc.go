// Package lanes applies the Chebyshev derivative and modal filters to several rows
// of nodal values at once. Each row has a lane of the vectors to itself, so the
// transform needs no shuffles, and no row's result depends on another row. A
// [Stepper] keeps the rows in the lanes through whole time steps.
//
// With x = −cos θ, a row is half of an even sequence of period 2N, whose DFT is
// real and holds the Chebyshev modes. Write N = hM, where h is 5, 3 or 4, and
// think of the row as h planes of M nodes.
//
//  1. The fold sorts the modes by their residue r modulo 2h, with a real DFT of 2h
//     points across the planes. Residue −r repeats residue r, so h+1 are kept.
//  2. Each residue is a sequence of M points with a real DFT, so two share one
//     complex FFT, as the real and the imaginary part of a ring. The rings have
//     0.6 N points in all for h = 5, 0.67 N for h = 3, and 0.75 N for h = 4.
//  3. The FFT works in place and leaves the modes scrambled. Coprime factors of M
//     need no roots between their passes (Good and Thomas). The innermost pass
//     also multiplies the modes, and is the first of the way back.
//
// No step divides by a small sine, as the shortest cosine transforms do, so the
// rounding error is that of an ordinary FFT.
package lanes

//go:generate go run -C ../simd/gen . -family lanes -out ../../lanes/lanes_amd64.s -stubs ../../lanes/lanes_amd64.go -pkg lanes
