//go:build !book

package nb

import (
	_ "embed"
	"fmt"
	"html"
	"strings"
)

const connecting = "Connecting the sliders…"

// controlsHTML returns the sliders and buttons, disabled until the cell has
// answered their script. They report to address, and view is the picture's display.
func controlsHTML(address, view string, knobs []*Knob) string {
	const row = "display:flex;flex-wrap:wrap;align-items:center"
	var page strings.Builder
	fmt.Fprintf(&page, `<div data-kernel="%s" data-address="%s" data-view="%s">`,
		html.EscapeString(kernelID()), address, view)
	fmt.Fprintf(&page, `<fieldset disabled style="%s;gap:.5em 2em;border:0;margin:0;padding:0">`, row)
	for _, k := range knobs {
		fmt.Fprintf(&page, `<span style="%s;gap:.5em"><label style="%[1]s;gap:.5em"><span>%s</span><input type="range" min="0" max="%d" value="%d"></label>`,
			row, escape(k.label), k.steps, k.position)
		if k.plays {
			page.WriteString(`<button name="play" style="min-width:4.5em">Play</button>`)
		}
		page.WriteString("</span>")
	}
	page.WriteString(`<button name="done">Done</button>`)
	fmt.Fprintf(&page, `<span role="status">%s</span></fieldset><p hidden>%s</p>`, connecting, bookAdvice)
	return page.String() + "<script>" + controlsScript + "</script></div>"
}

// controlsScript works the controls.
//
//go:embed controls.js
var controlsScript string
