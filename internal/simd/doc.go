// Package simd holds the inner loops of the solvers and of the source.
//
// Each loop exists in plain Go and, on amd64, in AVX2 and AVX-512. The widest
// path that the processor has is picked at start-up. The purego build tag
// keeps to plain Go, and GODEBUG=cpu.avx512f=off keeps to AVX2. The paths
// agree to rounding error, not bit for bit.
//
// The assembly is written by the program in the gen directory, a module of its
// own so that users do not depend on avo.
package simd

//go:generate go run -C gen . -out ../kernels_amd64.s -stubs ../kernels_amd64.go -pkg simd
