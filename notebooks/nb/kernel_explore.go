//go:build !book

package nb

import (
	"encoding/base64"
	"fmt"
	"html"
	"os"
	"strings"
	"time"

	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/widgets"
)

const (
	// connectWait is how long a browser has to answer before the run counts as headless.
	connectWait = 4 * time.Second
	// idleWait is how long untouched sliders keep the kernel busy.
	idleWait = 45 * time.Second
)

func explore(draw func(), knobs []*Knob) {
	if os.Getenv("MOLLIFY_HEADLESS") == "" {
		interact(draw, knobs)
	}
	draw()
}

// interact shows the sliders and a live picture, and removes both when it returns.
func interact(draw func(), knobs []*Knob) {
	controls := gonbui.UniqueId()
	view := gonbui.UniqueId()
	defer gonbui.UpdateHTML(controls, "")
	defer gonbui.UpdateHTML(view, "")

	var row strings.Builder
	for i, k := range knobs {
		fmt.Fprintf(&row, `<label id="knob-%s-%d" style="display:flex;gap:.5em;align-items:center">%s</label>`, controls, i, html.EscapeString(k.label))
	}
	gonbui.UpdateHTML(controls, fmt.Sprintf(`<div style="display:flex;gap:2em;align-items:center">%s<span id="done-%s"></span></div>`, &row, controls))
	gonbui.UpdateHTML(view, render(draw, knobs))

	// A widget's Done waits for the browser, for ever if there is none.
	sliders := make([]*widgets.SliderBuilder, len(knobs))
	connected := make(chan (<-chan int), 1)
	go func() {
		for i, k := range knobs {
			sliders[i] = widgets.Slider(0, k.steps, k.position).AppendTo(fmt.Sprintf("knob-%s-%d", controls, i)).Done()
		}
		connected <- widgets.Button("Done").AppendTo("done-" + controls).Done().Listen().C
	}()
	select {
	case done := <-connected:
		follow(knobs, sliders, done, func() { gonbui.UpdateHTML(view, render(draw, knobs)) })
	case <-time.After(connectWait):
	}
}

// follow calls redraw whenever a slider has moved, until done or idleWait.
// Polling skips the positions that a slider passed during a redraw.
func follow(knobs []*Knob, sliders []*widgets.SliderBuilder, done <-chan int, redraw func()) {
	touched := time.Now()
	for time.Since(touched) < idleWait {
		select {
		case <-done:
			return
		case <-time.After(10 * time.Millisecond):
		}
		moved := false
		for i, k := range knobs {
			position := sliders[i].Value()
			if position != k.position {
				k.position = position
				moved = true
			}
		}
		if moved {
			redraw()
			touched = time.Now()
		}
	}
}

// render returns the settings and what draw shows, as HTML.
func render(draw func(), knobs []*Knob) (page string) {
	var settings []string
	for _, k := range knobs {
		settings = append(settings, fmt.Sprintf("%s = %.6g", k.label, k.Value()))
	}
	page = "<p>" + html.EscapeString(strings.Join(settings, ", ")) + " (press Done to run other cells)</p>"
	plain := showPNG
	showPNG = func(png []byte) {
		page += `<img alt="figure" src="data:image/png;base64,` + base64.StdEncoding.EncodeToString(png) + `">`
	}
	defer func() {
		showPNG = plain
		switch problem := recover().(type) {
		case nil:
		case failure:
			page += "<pre>" + html.EscapeString(problem.Error()) + "</pre>"
		default:
			panic(problem)
		}
	}()
	draw()
	return page
}
