package paper_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mollify/mollify/paper"
)

// The study behind the paper's Figure 5.
func ExampleProblem_Converge() {
	study, err := paper.Advection(7).Converge(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("ε = %.4f, order %.2f on P and %.2f on Q\n", study.Epsilon, study.OrderP, study.OrderQ)
	// Output: ε = 0.0664, order 7.38 on P and 7.73 on Q
}
