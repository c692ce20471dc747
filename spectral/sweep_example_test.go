package spectral_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/mollify/mollify/spectral"
)

// How much traffic can an on-ramp add? The road carries at most u(1−u) = 0.25.
func ExampleSweep() {
	grid, err := spectral.NewGrid(24, 0, 1)
	if err != nil {
		log.Fatal(err)
	}
	ramps := []float64{0.0375, 0.07, 0.0975, 0.12}
	var cases []spectral.Case
	for _, ramp := range ramps {
		traffic := spectral.Problem{
			Flux:    spectral.Pointwise(func(u float64) float64 { return u * (1 - u) }),
			Initial: func(float64) float64 { return 0.1 },
			Left:    func(float64) float64 { return 0.1 },
			Source:  grid.Sample(func(x float64) float64 { return 2 * ramp * math.Pow(math.Sin(math.Pi*x), 2) }),
		}
		cases = append(cases, spectral.Case{Problem: traffic, Options: spectral.Options{Time: 5, Damping: 0.01}})
	}
	solutions, err := spectral.Sweep(context.Background(), grid, cases)
	if err != nil {
		log.Fatal(err)
	}
	for i, sol := range solutions {
		fmt.Printf("ramp %.4f: density %.4f at the exit\n", ramps[i], sol.U[grid.N()])
	}
	// Output:
	// ramp 0.0375: density 0.1500 at the exit
	// ramp 0.0700: density 0.2000 at the exit
	// ramp 0.0975: density 0.2500 at the exit
	// ramp 0.1200: density 0.3000 at the exit
}
