package nb

import (
	"fmt"
	"math"
)

// A Knob is a number that the reader sets with a slider. Make one with [Slider]
// or [Player].
type Knob struct {
	label           string
	lo, step        float64
	steps, position int
	plays           bool // whether it has a play button
}

// Slider returns a knob that moves from lo to hi in the given steps, and starts
// at the step nearest to start. It ends the cell unless lo ≤ start ≤ hi and there
// are at most a million steps.
func Slider(label string, lo, hi, step, start float64) *Knob {
	steps := math.Round((hi - lo) / step)
	if !(lo <= start && start <= hi && steps >= 1 && steps <= 1e6) {
		Check(fmt.Errorf("slider %q: it needs lo ≤ start ≤ hi, and from 1 to a million steps", label))
	}
	position := math.Round((start - lo) / step)
	return &Knob{label: label, lo: lo, step: step, steps: int(steps), position: int(position)}
}

// Player returns a [Slider] with a play button, which takes it through its steps
// in turn. For an animation, solve once before [Explore], and let each step pick
// a frame to draw.
func Player(label string, lo, hi, step, start float64) *Knob {
	k := Slider(label, lo, hi, step, start)
	k.plays = true
	return k
}

// Value returns the knob's setting.
func (k *Knob) Value() float64 { return k.lo + float64(k.position)*k.step }

// Int returns the setting, rounded.
func (k *Knob) Int() int { return int(math.Round(k.Value())) }

// Step returns how many steps the knob is above its lowest setting.
func (k *Knob) Step() int { return k.position }
