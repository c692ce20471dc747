//go:build !amd64 || purego

package euler

// Without assembly the width is 1, and nothing calls these.

const noVectors = "euler: no vector loops in this build"

func completeVector(_ int, _ float64, _, _ *Rows, _, _, _ []float64, _, _ int) (float64, bool) {
	panic(noVectors)
}

func fluxesVector(_ int, _ float64, _, _ *Rows, _, _ int)       { panic(noVectors) }
func fastestVector(_ int, _ float64, _ *Rows, _, _ int) float64 { panic(noVectors) }
func skipPhysicalVector(_ int, _ *Rows, _, _ int) int           { panic(noVectors) }
func skipSafeVector(_ int, _, _ *Rows, _ float64, _, _ int) int { panic(noVectors) }
func hllcVector(_ int, _ float64, _, _, _ *Rows, _, _ int)      { panic(noVectors) }
