package psic

import (
	"fmt"
	"testing"

	. "github.com/mollify/mollify/internal/testutil"
)

// BenchmarkWave is for profiling. bench/run has the comparison with numba.
func BenchmarkWave(b *testing.B) {
	for _, size := range [][2]int{{1000, 4000}, {10000, 40000}, {1000, 100000}} {
		cells, particles := size[0], size[1]
		b.Run(fmt.Sprint(cells, "x", particles), func(b *testing.B) {
			c := Wave(cells)
			c.Particles = Cloud(unit, particles, 1)
			c.CFL = 0.4
			c.Time = 20 / float64(cells) // 50 steps
			for b.Loop() {
				Must(c.Solve(b.Context()))
			}
		})
	}
}
