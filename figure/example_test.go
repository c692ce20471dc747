package figure_test

import (
	"fmt"
	"log"
	"math"

	"github.com/mollify/mollify/figure"
)

func ExamplePNG() {
	waves := figure.New("Two waves", "ξ", "u_{0}").
		Curve("sin ξ", math.Sin, 0, 6).
		Curve("cos ξ", math.Cos, 0, 6).
		Shade("zone P", 2, 4)
	png, err := figure.PNG(waves)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n", png[1:4])
	// Output: PNG
}

func ExampleTable_Markdown() {
	fmt.Print(figure.NewTable("N", "error").Add(100, 1.4485e-4).Add(200, 2.09636e-6).Markdown())
	// Output:
	// | N | error |
	// | --: | --: |
	// | 100 | 1.45e-04 |
	// | 200 | 2.10e-06 |
}
