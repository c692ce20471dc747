// Package nb shows figures, tables, progress and sliders in a notebook. It
// computes nothing, and only notebook cells build it.
//
// It has two sides, which both supply showPlots, showTable, progressBar and
// explore. The files named kernel*.go talk to GoNB, and are the only Go code here
// that imports gonbui. Those named book*.go, under the build tag "book", talk to
// a page of the book.
package nb

import (
	"fmt"

	"github.com/mollify/mollify/figure"
)

// Must returns v, or ends the cell with the error.
func Must[T any](v T, err error) T {
	Check(err)
	return v
}

// Check ends the cell if err is not nil.
func Check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

// A failure is the panic of Check, which Explore recovers from.
type failure struct{ error }

// Show draws the plots as one PNG, the format that every notebook viewer shows.
func Show(plots ...*figure.Plot) { showPlots(plots) }

// Table shows a table.
func Table(t *figure.Table) { showTable(t) }

// Warnings prints each warning on a line, or says that there are none.
func Warnings[W fmt.Stringer](warnings []W) {
	if len(warnings) == 0 {
		fmt.Println("no warnings")
	}
	for _, w := range warnings {
		fmt.Println("warning:", w)
	}
}

// Progress returns a function that draws a bar for a fraction from 0 to 1, and
// removes the bar when the fraction reaches 1.
func Progress(label string) func(done float64) { return progressBar(label) }

// Explore calls draw, and again whenever a slider moves; what draw shows and prints
// replaces what it did last. An error from [Must] is shown in the picture's place,
// and the sliders stay.
//
// In Jupyter it returns when the reader presses Done or leaves the sliders alone
// for 45 seconds, with the last picture left as an ordinary output. Where
// sliders cannot work it says why, and leaves the starting picture. With
// MOLLIFY_HEADLESS set it just draws once.
func Explore(draw func(), knobs ...*Knob) { explore(draw, knobs) }
