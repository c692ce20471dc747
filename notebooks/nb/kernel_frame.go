//go:build !book

package nb

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"image/png"
	"io"
	"math"
	"os"
	"strings"

	"github.com/mollify/mollify/figure"
)

// drawing is the frame that collects the cell's output, while a live draw runs.
var drawing *frame

// A frame is what one draw shows and prints, in order, as one piece of HTML.
type frame struct {
	id      string // of the output that will show it
	page    strings.Builder
	printed io.Reader // what draw has printed and page does not yet hold
	bars    int       // how many progress bars draw has made
}

// render calls draw, and returns its output for the display with this id.
func render(id string, draw func()) string {
	// Unlike a pipe, a file holds all that was printed as soon as the print returns,
	// which keeps text and pictures in order.
	file := Must(os.CreateTemp("", "mollify-printed-"))
	defer func() {
		_ = file.Close()
		_ = os.Remove(file.Name())
	}()

	f := &frame{id: id, printed: io.NewSectionReader(file, 0, math.MaxInt64)}
	f.record(draw, file)
	f.add("")
	return f.page.String()
}

// record runs draw with its output sent to the frame, and its prints to file. A
// failure becomes part of the frame; any other panic goes on.
func (f *frame) record(draw func(), file *os.File) {
	stdout, stderr, outer := os.Stdout, os.Stderr, drawing
	os.Stdout, os.Stderr = file, file
	drawing = f
	defer func() {
		os.Stdout, os.Stderr = stdout, stderr
		drawing = outer
		switch problem := recover().(type) {
		case nil:
		case failure:
			f.add(textHTML(problem.Error()))
		default:
			_, _ = io.Copy(stdout, f.printed) // it may explain the panic
			panic(problem)
		}
	}()
	draw()
}

// add appends whatever has been printed, and then a piece of HTML.
func (f *frame) add(piece string) {
	if text := Must(io.ReadAll(f.printed)); len(text) > 0 {
		f.page.WriteString(textHTML(string(text)))
	}
	f.page.WriteString(piece)
}

// nextBar names the display of a progress bar. Every frame gives the same names,
// or each redraw would leave an empty output behind.
func (f *frame) nextBar() string {
	f.bars++
	return fmt.Sprintf("%s-bar-%d", f.id, f.bars)
}

// escape returns HTML for plain text. The span keeps $ from starting a formula.
func escape(text string) string {
	return strings.ReplaceAll(html.EscapeString(text), "$", "<span>$</span>")
}

// textHTML shows printed text.
func textHTML(text string) string {
	return `<pre style="margin:.5em 0;white-space:pre-wrap">` + html.EscapeString(text) + "</pre>"
}

// pictureHTML states the picture's size, so that the page holds still while it loads.
func pictureHTML(picture []byte, plots []*figure.Plot) string {
	var descriptions []string
	for _, p := range plots {
		descriptions = append(descriptions, p.Description())
	}
	alt := html.EscapeString(strings.Join(descriptions, " "))
	size := Must(png.DecodeConfig(bytes.NewReader(picture)))
	return fmt.Sprintf(`<img alt="%s" width="%d" height="%d" style="display:block" src="data:image/png;base64,%s">`,
		alt, size.Width, size.Height, base64.StdEncoding.EncodeToString(picture))
}

// tableHTML sets the table's first row as its heading.
func tableHTML(t *figure.Table) string {
	var page strings.Builder
	page.WriteString(`<table style="margin-left:0">`)
	tag := "th"
	for _, row := range t.Text() {
		page.WriteString("<tr>")
		for _, cell := range row {
			fmt.Fprintf(&page, "<%s>%s</%[1]s>", tag, escape(cell))
		}
		page.WriteString("</tr>")
		tag = "td"
	}
	return page.String() + "</table>"
}
