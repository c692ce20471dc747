package figure

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	legendRow  vg.Length = 13
	sampleSize vg.Length = 16
	legendSize vg.Length = 9
)

// An entry is one item of a legend: a sample of the given width, then its label.
type entry struct {
	label  string
	sample func(draw.Canvas)
	width  vg.Length
	tight  bool // with no space after it

	x   vg.Length
	row int
}

// legend flows the plot's entries into rows of the given width.
func (p *Plot) legend(width vg.Length) (entries []entry, rows int) {
	if p.field != nil {
		entries = p.field.entries()
	}
	for _, s := range p.series {
		if s.label != "" {
			entries = append(entries, entry{label: s.label, sample: s.sample, width: sampleSize})
		}
	}
	for i, b := range p.bands {
		if first, look := p.look(b); first == i && b.label != "" {
			entries = append(entries, entry{label: b.label, sample: func(c draw.Canvas) {
				if b.lo == b.hi {
					c.Min.X = c.Center().X
				}
				b.paint(c, look)
			}, width: sampleSize})
		}
	}
	var x vg.Length
	for i := range entries {
		e := &entries[i]
		size := e.width + 3 + textStyle(legendSize).Width(e.label)
		if i == 0 || x+size > width {
			x, rows = 0, rows+1
		}
		e.x, e.row = x, rows-1
		if x += size + 4; !e.tight {
			x += 6
		}
	}
	return entries, rows
}

// drawLegend writes the entries downwards from corner.
func drawLegend(c draw.Canvas, corner vg.Point, entries []entry) {
	for _, e := range entries {
		at := vg.Point{X: corner.X + e.x, Y: corner.Y - vg.Length(e.row+1)*legendRow}
		if e.sample != nil {
			box := vg.Rectangle{Min: at.Add(vg.Point{Y: 2}), Max: at.Add(vg.Point{X: e.width, Y: 10})}
			e.sample(draw.Canvas{Canvas: c.Canvas, Rectangle: box})
		}
		c.FillText(textStyle(legendSize), at.Add(vg.Point{X: e.width + 3, Y: 2}), e.label)
	}
}
