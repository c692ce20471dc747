//go:build !book

package nb

import (
	"fmt"
	"html"

	"github.com/janpfeifer/gonb/gonbui"

	"github.com/mollify/mollify/figure"
)

func showPlots(plots []*figure.Plot) {
	png := Must(figure.PNG(plots...))
	if drawing != nil {
		drawing.add(pictureHTML(png, plots))
		return
	}
	gonbui.DisplayPng(png)
	gonbui.Sync() // or the cell may end before the picture is through
}

func showTable(t *figure.Table) {
	if drawing != nil {
		drawing.add(tableHTML(t))
		return
	}
	gonbui.DisplayMarkdown(t.Markdown())
	gonbui.Sync()
}

func progressBar(label string) func(done float64) {
	id := gonbui.UniqueId()
	if drawing != nil {
		id = drawing.nextBar()
	}
	shown := -1 // the percentage on the screen
	return func(done float64) {
		percent := int(100*done + 1e-6)
		if percent == shown {
			return
		}
		shown = percent
		bar := fmt.Sprintf(`<progress max="100" value="%d"></progress> %s`, percent, html.EscapeString(label))
		if percent >= 100 {
			bar = ""
		}
		gonbui.UpdateHTML(id, bar)
	}
}
