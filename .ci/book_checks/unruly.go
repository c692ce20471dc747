//go:build book

// This program has the cells that the course does not: ones that fail, exit, hang,
// or print markup. unruly.py runs it in a page.
package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/mollify/mollify/figure"
	"github.com/mollify/mollify/notebooks/nb"
)

func main() {
	nb.Serve(map[string]func(){"moods": moods, "counter": counter})
}

// moods misbehaves in another way at each step.
func moods() {
	fmt.Println(string(nb.Must(os.ReadFile("data/greeting.txt"))))
	mood := nb.Slider("<i>mood</i>", 0, 5, 1, 0)
	nb.Explore(func() {
		switch mood.Int() {
		case 1:
			fmt.Print("<b>printed</b>")
			nb.Table(figure.NewTable("name").Add("<b>tabled</b>"))
		case 2:
			nb.Check(errors.New("<b>refused</b>"))
		case 3:
			os.Exit(3)
		case 4:
			for turns := 0; ; turns++ {
			}
		default:
			fmt.Println("calm")
		}
	}, mood)
}

// counter says how many times it has drawn.
func counter() {
	draws := 0
	frame := nb.Player("frame", -0.3, 1.7, 0.1, -0.3)
	nb.Explore(func() {
		draws++
		fmt.Printf("step %d, draw %d", frame.Step(), draws)
	}, frame)
}
