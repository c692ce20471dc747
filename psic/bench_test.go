package psic

import (
	"fmt"
	"testing"

	. "github.com/mollify/mollify/internal/testutil"
)

// BenchmarkWave is for profiling. bench/run has the comparison with numba.
func BenchmarkWave(b *testing.B) {
	for _, particles := range []int{4000, 100000} {
		b.Run(fmt.Sprint(particles), func(b *testing.B) {
			c := Wave(1000)
			c.Particles, c.Time = Cloud(unit, particles, 1), 0.005
			for b.Loop() {
				Must(c.Solve(b.Context()))
			}
		})
	}
}
