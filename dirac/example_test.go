package dirac_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/mollify/mollify/dirac"
)

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

// This is the snippet in the README.
func Example() {
	var xi, values []float64 // 200 unevenly spaced samples of sin x
	for i := range 200 {
		x := 3 * math.Pow(float64(i)/199, 1.5)
		xi, values = append(xi, x), append(values, math.Sin(x))
	}
	particles := must(dirac.FromValues(xi, values, dirac.Options{}))
	delta := dirac.Delta{Shape: must(dirac.NewKernel(7, 4)), Epsilon: 0.25}
	source := must(particles.Regularize(context.Background(), delta))
	fmt.Printf("%.10f %.10f\n", source.At(1), math.Sin(1))
	// Output: 0.8414709848 0.8414709848
}

func ExampleNewKernel() {
	kernel := must(dirac.NewKernel(5, 4))
	fmt.Printf("peak %.6f, lobe %.6f, mass %.6f\n", kernel.At(0), kernel.At(0.5), dirac.Moment(kernel, 0))
	// Output: peak 2.945709, lobe -0.340777, mass 1.000000
}

// The paper's rule, for a source that is known between the particles too.
func ExampleRule_Particles() {
	xi := make([]float64, 1001)
	for i := range xi {
		xi[i] = float64(i) / 1000
	}
	delta := dirac.Delta{Shape: must(dirac.NewKernel(7, 4)), Epsilon: must(dirac.OptimalEpsilon(7, dirac.Simpson, xi))}
	source := must(must(dirac.Simpson.Particles(xi, math.Exp)).Regularize(context.Background(), delta))
	for _, x := range []float64{-0.5, 0, 0.5} {
		fmt.Printf("x = %4.1f in %v: %.4f\n", x, source.Zones().At(x), source.At(x))
	}
	// Output:
	// x = -0.5 in Q: 0.0000
	// x =  0.0 in R: 0.5036
	// x =  0.5 in P: 1.6487
}
