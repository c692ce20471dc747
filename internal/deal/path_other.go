//go:build !amd64 || purego

package deal

// Without assembly the vector loops do no part of the work, and nothing is staged.

func lookUpVector([]int32, []float64, float64, float64, float64) (done int) { return 0 }

func extentVector(x []float64) (lo, hi float64, done int) { return x[0], x[0], 1 }

func canStage(Pairs) bool { return false }

func stageVector(Pairs, []float64, []float64, []int32, []int, []line) {}

func fence() {}
