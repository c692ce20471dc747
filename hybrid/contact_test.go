package hybrid_test

import (
	"testing"

	"github.com/mollify/mollify/hybrid"
)

// The momentum of a contact at rest is rounding error, whose peaks mean nothing.
func TestAContactAtRestGivesNoWarning(t *testing.T) {
	for _, pressure := range []float64{0.1, 0.3, 0.7, 1e5} {
		for _, density := range []float64{0.3, 1, 2.7} {
			tube := hybrid.Tube(hybrid.Gas{Density: density, Pressure: pressure}, hybrid.Gas{Density: 0.125, Pressure: pressure})
			tube.Subdomains = 10
			tube.Time = 0.05 / max(1, pressure/100)
			sol, err := tube.Solve(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			if len(sol.Warnings) > 0 {
				t.Errorf("density %g, pressure %g: %v", density, pressure, sol.Warnings)
			}
		}
	}
}
