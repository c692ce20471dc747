//go:build !amd64 || purego

package weno

import "github.com/mollify/mollify/internal/euler"

// Without assembly the width is 1, and nothing calls these.

const noVectors = "weno: no vector loops in this build"

func sidesVector(_ int, _, _, _ []float64, _, _ int) { panic(noVectors) }

func gasSidesVector(_ int, _ float64, _, _, _ *euler.Rows, _, _ int) bool { panic(noVectors) }

func gasFluxesVector(_ int, _ float64, _, _, _ *euler.Rows, _, _ []float64, _, _, _ int) {
	panic(noVectors)
}
