//go:build !amd64 || purego

package pic

// These stand in for the assembly, and are never called.

func locateAVX2([]int32, []float64, []float64, float64, float64, float64, float64, float64) bool {
	panic(noAssembly)
}

func stokesAVX2(_, _, _, _, _, _, _ []float64, _ float64) float64 { panic(noAssembly) }

func fitAVX2([][6]float64, *[6][]float64) { panic(noAssembly) }

func sampleAVX2([]float64, []int32, []float64, [][6]float64) { panic(noAssembly) }

func scatterAVX2(_, _, _ []float64, _ int, _ *[8][4]float64, _, _ int, _, _ []int32, _, _, _, _ []float64) {
	panic(noAssembly)
}

const noAssembly = "pic: this build has no assembly"
