package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// scales fits both axes to what the plot holds.
func (p *Plot) scales() (x, y scale) {
	var xs, ys [][]float64
	marginX, marginY := 0.0, 0.05
	for _, s := range p.series {
		visible := s.y
		if p.x.fixed {
			visible = nil
			for i, at := range s.x {
				if at >= p.x.lo && at <= p.x.hi {
					visible = append(visible, s.y[i])
				}
			}
		}
		xs, ys = append(xs, s.x), append(ys, visible)
		if s.style == stems {
			ys = append(ys, []float64{0})
		}
		if s.style == fitted {
			ys = append(ys, s.fit().y)
		}
		if s.hasGlyphs() {
			marginX = 0.04
		}
	}
	if p.field != nil {
		xs, ys, marginX, marginY = [][]float64{p.field.x}, [][]float64{p.field.y}, 0, 0
	}
	return p.x.scale(xs, marginX), p.y.scale(ys, marginY)
}

// draw lays out the panel, leaving room for the given number of legend rows.
func (p *Plot) draw(c draw.Canvas, legendRows int) {
	entries, _ := p.legend(c.Size().X - legendInset)
	x, y := p.scales()
	chart := plot.New()
	chart.BackgroundColor = nil
	setAxis(&chart.X, p.x.label, x)
	setAxis(&chart.Y, p.y.label, y)
	chart.Add(layer(func(data draw.Canvas) { p.drawData(frame{data, x, y}) }))

	corner := vg.Point{X: c.Min.X + legendInset, Y: c.Max.Y - titleHeight}
	c.FillText(textStyle(11), corner.Add(vg.Point{X: 0, Y: 3}), p.title)
	drawLegend(c, corner, entries)
	chart.Draw(draw.Crop(c, 0, 0, 0, -titleHeight-vg.Length(legendRows)*legendRow-4))
}

const (
	titleHeight vg.Length = 17
	legendInset vg.Length = 38
)

func setAxis(a *plot.Axis, label string, s scale) {
	a.Min, a.Max, a.Padding, a.Width = 0, 1, 0, 0.6
	a.Label.Text, a.Label.Padding = label, 4
	a.Tick.Marker, a.Tick.Length, a.Tick.Width = s, 4, 0.6
	large, small := textStyle(10.5), textStyle(9)
	a.Label.TextStyle.Font, a.Label.TextStyle.Handler = large.Font, large.Handler
	a.Tick.Label.Font, a.Tick.Label.Handler = small.Font, small.Handler
}

// layer makes a plot.Plotter of a function.
type layer func(draw.Canvas)

// Plot implements plot.Plotter.
func (l layer) Plot(c draw.Canvas, _ *plot.Plot) { l(c) }

func (p *Plot) drawData(f frame) {
	if p.field != nil {
		p.field.draw(f)
	}
	p.drawBands(f, false)
	if p.field == nil {
		rule := draw.LineStyle{Color: color.Gray{Y: 0xdd}, Width: 0.4}
		for _, t := range f.y.Ticks(0, 1) {
			if t.Label != "" {
				f.StrokeLine2(rule, f.Min.X, f.Y(t.Value), f.Max.X, f.Y(t.Value))
			}
		}
	}
	p.drawBands(f, true)
	for _, s := range p.series {
		s.draw(f)
	}
}

func (p *Plot) drawBands(f frame, marks bool) {
	unit := func(v float64) float64 {
		if math.IsInf(v, 0) {
			return v
		} else if f.x.log && v <= 0 {
			return math.Inf(-1)
		}
		return f.x.at(v)
	}
	for _, b := range p.bands {
		if lo, hi := max(0, unit(b.lo)), min(1, unit(b.hi)); lo <= hi && marks == (b.lo == b.hi) {
			strip := f.Canvas
			strip.Min.X, strip.Max.X = f.X(lo), f.X(hi)
			_, look := p.look(b)
			b.paint(strip, look)
		}
	}
}

// look returns the index of the first band like b, and how many other labels of
// its kind come before that one.
func (p *Plot) look(b band) (first, look int) {
	seen := map[string]bool{}
	for i, other := range p.bands {
		if (other.lo == other.hi) != (b.lo == b.hi) {
			continue
		}
		if other.label == b.label {
			return i, len(seen)
		}
		seen[other.label] = true
	}
	return 0, 0
}

var (
	tints      = []color.RGBA{{0xfc, 0xec, 0xd0, 0xff}, {0xe1, 0xef, 0xf9, 0xff}, {0xe0, 0xf2, 0xe8, 0xff}, {0xec, 0xec, 0xec, 0xff}}
	markDashes = [][]vg.Length{{3, 2}, {1, 1.5}, {5, 1.5, 1, 1.5}}
)

func (b band) paint(c draw.Canvas, look int) {
	if b.lo == b.hi {
		pen := draw.LineStyle{Color: color.Gray{Y: 0x44}, Width: 0.8, Dashes: markDashes[look%len(markDashes)]}
		c.StrokeLine2(pen, c.Min.X, c.Min.Y, c.Min.X, c.Max.Y)
		return
	}
	c.SetColor(tints[look%len(tints)])
	c.Fill(c.Path())
}
