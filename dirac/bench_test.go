package dirac

import (
	"math"
	"math/rand/v2"
	"testing"

	. "github.com/mollify/mollify/internal/testutil"
)

// BenchmarkShuffled sums ten million shuffled weights on 2,049 Chebyshev nodes.
func BenchmarkShuffled(b *testing.B) {
	xi := paperCloud(1e7)
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(xi), func(i, j int) { xi[i], xi[j] = xi[j], xi[i] })
	weights := Map(xi, paperS)
	x := Map(evenly(2049, -math.Pi, 0), math.Cos)
	d := Delta{Must(NewKernel(7, 4)), 0.066}
	for b.Loop() {
		sourceOn(Must(FromWeights(xi, weights, Options{})), d, x)
	}
}
