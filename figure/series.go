package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// palette is Okabe and Ito's, with grey for its yellow, which is faint on white.
var palette = []color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x77, 0x77, 0x77, 0xff}, {0, 0, 0, 0xff},
}

var glyphs = []draw.GlyphDrawer{
	draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{},
	draw.SquareGlyph{}, draw.TriangleGlyph{}, draw.CrossGlyph{}, draw.PlusGlyph{},
}

// A frame is the data area of a panel.
type frame struct {
	draw.Canvas
	x, y scale
}

// place returns where a point goes. Far points are pulled in, since clipping
// them as they are would overflow.
func (f frame) place(x, y float64) (vg.Point, bool) {
	u, v := f.x.at(x), f.y.at(y)
	return vg.Point{X: f.X(min(1e6, max(-1e6, u))), Y: f.Y(min(1e6, max(-1e6, v)))}, !math.IsNaN(u + v)
}

func (s series) pen() draw.LineStyle {
	pen := draw.LineStyle{Color: palette[s.colour%len(palette)], Width: 1.3}
	switch {
	case s.style == guide:
		pen.Color, pen.Width = color.Black, 0.8
	case s.style == dashed, s.style == line && s.colour >= len(palette):
		pen.Dashes = []vg.Length{4, 2.5}
	case s.style == stems:
		pen.Width = 0.6
	case s.style != line, len(s.x) > 90 && s.rough():
		pen.Width = 0.9
	}
	return pen
}

// rough reports whether the series zigzags, so that a thick line would blot.
func (s series) rough() bool {
	turns := 0
	for i := 2; i < len(s.y); i++ {
		if rise := s.y[i] - s.y[i-1]; (rise > 0) != (s.y[i-1] > s.y[i-2]) && math.Abs(rise) > 1e-9*math.Abs(s.y[i]) {
			turns++
		}
	}
	return turns > 30
}

func (s series) glyph() draw.GlyphStyle {
	g := draw.GlyphStyle{Color: s.pen().Color, Radius: 2.5, Shape: glyphs[s.colour%len(glyphs)]}
	if len(s.x) > 25 || s.style == stems {
		g.Radius = 1.5
	}
	return g
}

func (s series) hasGlyphs() bool { return s.style >= markers }

func (s series) draw(f frame) {
	switch s.style {
	case line, dashed, guide, linked:
		f.StrokeLines(s.pen(), f.ClipLinesXY(s.strokes(f)...)...)
	case fitted:
		f.StrokeLines(s.pen(), f.ClipLinesXY(s.fit().strokes(f)...)...)
	case markers, stems:
	}
	if !s.hasGlyphs() {
		return
	}
	drawn, glyph, pen := map[[2]int]bool{}, s.glyph(), s.pen()
	for i := range s.x {
		at, ok := f.place(s.x[i], s.y[i])
		cell := [2]int{int(2 * at.X), int(2 * at.Y)}
		if !ok || drawn[cell] || !f.ContainsX(at.X) {
			continue
		}
		drawn[cell] = true
		if s.style == stems {
			foot, ok := f.place(s.x[i], 0)
			if !ok {
				foot = vg.Point{X: at.X, Y: f.Min.Y}
			}
			f.StrokeLines(pen, f.ClipLinesXY([]vg.Point{foot, at})...)
		}
		f.DrawGlyph(glyph, at)
	}
}

// strokes returns the unbroken stretches of the line. Of the points that share a
// hair's width of the page, only the first, the extremes and the last are kept.
func (s series) strokes(f frame) [][]vg.Point {
	var all [][]vg.Point
	var stroke []vg.Point
	start := 0 // of the points in the current hair's width
	for i := range s.x {
		at, ok := f.place(s.x[i], s.y[i])
		switch {
		case !ok:
			if len(stroke) > 1 {
				all = append(all, stroke)
			}
			stroke, start = nil, 0
			continue
		case len(stroke) > 0 && math.Abs(float64(at.X-stroke[start].X)) > 0.2:
			start = len(stroke)
		case len(stroke)-start == 4:
			a, b, c := stroke[start+1].Y, stroke[start+2].Y, stroke[start+3].Y
			stroke[start+1].Y, stroke[start+2].Y = min(a, b, c), max(a, b, c)
			stroke = stroke[:start+3]
		}
		stroke = append(stroke, at)
	}
	if len(stroke) > 1 {
		all = append(all, stroke)
	}
	return all
}

// fit returns the line of a fitted series, whose axes are logarithmic.
func (s series) fit() series {
	var sumX, sumY, count float64
	lo, hi, axis := math.Inf(1), math.Inf(-1), scale{log: true}
	for i := range s.x {
		if x, y := axis.warp(s.x[i]), axis.warp(s.y[i]); !math.IsNaN(x + y) {
			sumX, sumY, count, lo, hi = sumX+x, sumY+y, count+1, min(lo, x), max(hi, x)
		}
	}
	var ends series
	for _, x := range []float64{lo, hi} {
		ends.x = append(ends.x, math.Pow(10, x))
		ends.y = append(ends.y, math.Pow(10, sumY/count-s.order*(x-sumX/count)))
	}
	return ends
}

// sample draws the series' look into a legend's box.
func (s series) sample(c draw.Canvas) {
	if s.style != markers && s.style != stems {
		c.StrokeLine2(s.pen(), c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
	}
	if s.hasGlyphs() {
		c.DrawGlyph(s.glyph(), c.Center())
	}
}
