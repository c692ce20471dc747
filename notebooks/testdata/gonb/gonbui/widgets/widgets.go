// Package widgets stands in for GoNB's package of that name, with no browser
// attached: Done never returns.
package widgets

// SliderBuilder is a slider, or a button.
type SliderBuilder struct {
	C chan int
}

// Slider returns a slider.
func Slider(_, _, _ int) *SliderBuilder { return new(SliderBuilder) }

// Button returns a button.
func Button(string) *SliderBuilder { return new(SliderBuilder) }

// AppendTo returns w.
func (w *SliderBuilder) AppendTo(string) *SliderBuilder { return w }

// Done waits for ever.
func (w *SliderBuilder) Done() *SliderBuilder { <-w.C; return w }

// Listen returns w, whose C stays silent.
func (w *SliderBuilder) Listen() *SliderBuilder { return w }

// Value returns 0.
func (w *SliderBuilder) Value() int { return 0 }
