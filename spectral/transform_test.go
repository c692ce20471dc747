package spectral

import (
	"fmt"
	"math"
	"testing"

	. "github.com/mollify/mollify/internal/testutil"
)

func TestCosineSumsAgreeWithTheChirpTransform(t *testing.T) {
	for _, n := range []int{1, 2, 3, 4, 5, 53, 100, 128, 599, 600} {
		g := Must(NewGrid(n, -1, 1))
		u := g.Sample(func(x float64) float64 { return math.Sin(1e3*x*x + x) })
		AllNear(t, fmt.Sprint("N = ", n), g.directSums(u), chirpSums(u), 1e-15*float64(n+8))
		AllNear(t, fmt.Sprint("rough sums, N = ", n), newSpectrum(g).roughSums(u), chirpSums(u), 1e-15*float64(n*n+8))
	}
}
