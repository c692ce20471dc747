package psic_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mollify/mollify/dirac"
	"github.com/mollify/mollify/psic"
)

// A wind picks up a cloud of dust in a periodic tube.
func ExampleSolve() {
	sol, err := psic.Solve(context.Background(), psic.Problem{
		Domain:    dirac.Interval{Lo: 0, Hi: 1},
		Initial:   func(float64) psic.Gas { return psic.Gas{Density: 1, Velocity: 0.3, Pressure: 1} },
		Particles: psic.Cloud(dirac.Interval{Lo: 0.25, Hi: 0.75}, 128, 1),
		Drag:      psic.Stokes(0.1),
	}, psic.Options{Cells: 64, Time: 10})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("momentum %.12f, a particle's velocity %.2f\n", sol.Momentum, sol.Particles[0].Velocity)
	// Output: momentum 0.300000000000, a particle's velocity 0.20
}
