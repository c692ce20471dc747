package particlefile_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/mollify/mollify/particlefile"
)

func ExampleRead() {
	const file = "Probe 3\nid;value;x (mm)\n1;0,5;10\n2;0,75;12,5\n"
	table, err := particlefile.Read(context.Background(), strings.NewReader(file), particlefile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%q %v\n%s\n", table.Names, table.Columns, table.Notes[0])
	// Output:
	// ["x (mm)" "value"] [[10 12.5] [0.5 0.75]]
	// lines of text above the data: 1, the first at line 1: "Probe 3"
}
