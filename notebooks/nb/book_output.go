//go:build book

package nb

import (
	"encoding/json"
	"fmt"
	"html"
	"strconv"
	"strings"

	"github.com/mollify/mollify/figure"
)

// A record is any output that is not printed text. Kind says which fields it has.
type record struct {
	Kind    string       `json:"kind"`
	Knobs   []knobRecord `json:"knobs,omitempty"`   // explore
	PNG     []byte       `json:"png,omitempty"`     // picture
	Alt     string       `json:"alt,omitempty"`     // picture
	Numbers string       `json:"numbers,omitempty"` // picture, if the request asks
	HTML    string       `json:"html,omitempty"`    // table
	Text    string       `json:"text,omitempty"`    // error
}

// A knobRecord is what the page needs to make a knob's slider.
type knobRecord struct {
	Label    string  `json:"label"`
	Lo       float64 `json:"lo"`
	Step     float64 `json:"step"`
	Steps    int     `json:"steps"`
	Position int     `json:"position"`
	Plays    bool    `json:"plays"`
}

// emit writes a record in one call, so that nothing printed can fall inside it.
func emit(r record) { fmt.Printf("\x1e%s\n", Must(json.Marshal(r))) }

func showPlots(plots []*figure.Plot) {
	picture := record{Kind: "picture", PNG: Must(figure.PNG(plots...))}
	var descriptions []string
	for _, p := range plots {
		descriptions = append(descriptions, p.Description())
	}
	picture.Alt = strings.Join(descriptions, " ")
	if serving.request.Numbers {
		picture.Numbers = string(Must(figure.CSV(plots...)))
	}
	emit(picture)
}

func showTable(t *figure.Table) {
	rows := t.Text()
	var out strings.Builder
	out.WriteString("<table>")
	for i, row := range rows {
		tag := "td"
		if i == 0 {
			tag = "th"
		}
		out.WriteString("<tr>")
		for j, cell := range row {
			fmt.Fprintf(&out, `<%s class="%s">%s</%[1]s>`, tag, alignment(rows[1:], j), html.EscapeString(cell))
		}
		out.WriteString("</tr>")
	}
	out.WriteString("</table>")
	emit(record{Kind: "table", HTML: out.String()})
}

// alignment returns the class of a column's cells: numbers go right, as they do
// in a stored table.
func alignment(rows [][]string, column int) string {
	for _, row := range rows {
		_, err := strconv.ParseFloat(row[column], 64)
		if err != nil && row[column] != "" {
			return "text-left"
		}
	}
	return "text-right"
}

// progressBar shows nothing, since the page says when it is waiting.
func progressBar(string) func(done float64) { return func(float64) {} }
