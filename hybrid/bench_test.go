package hybrid_test

import (
	"testing"

	"github.com/mollify/mollify/hybrid"
)

func BenchmarkShuOsher(b *testing.B) {
	for _, name := range []string{"hybrid", "weno"} {
		b.Run(name, func(b *testing.B) {
			c := hybrid.ShuOsher()
			c.WENO = name == "weno"
			for b.Loop() {
				if _, err := c.Solve(b.Context()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
