package figure

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"runtime"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

const dpi = 132

// A sheet arranges panels: up to three side by side, and more in rows of two.
type sheet struct {
	plots               []*Plot
	columns, legendRows int
	panel, size         vg.Point
}

const gutter vg.Length = 8

// newSheet sizes the panels alike, with room for the longest legend.
func newSheet(plots []*Plot) (sheet, error) {
	if err := validate(plots); err != nil {
		return sheet{}, err
	}
	s := sheet{plots: plots, columns: 2, panel: vg.Point{X: 320, Y: 235}}
	switch len(plots) {
	case 1:
		s.columns = 1
		s.panel = vg.Point{X: 470, Y: 255}
	case 3:
		s.columns = 3
		s.panel = vg.Point{X: 235, Y: 215}
	}
	s.suitProportions()
	for _, p := range plots {
		_, rows := p.legend(s.panel.X - 2*gutter - legendInset)
		s.legendRows = max(s.legendRows, rows)
	}
	s.panel.Y += vg.Length(s.legendRows) * legendRow
	rows := (len(plots) + s.columns - 1) / s.columns
	s.size = vg.Point{X: s.panel.X * vg.Length(s.columns), Y: s.panel.Y * vg.Length(rows)}
	return s, nil
}

// suitProportions reshapes a sheet whose plots are all in true proportions. Long
// strips stand one above the other, and the panels are as high as the tallest needs.
func (s *sheet) suitProportions() {
	var tallest vg.Length
	for _, p := range s.plots {
		if !p.proportional {
			return
		}
		tallest = max(tallest, p.aspect())
	}
	switch {
	case tallest < 0.35:
		s.columns = 1
		s.panel.X = 640
	case s.columns == 3:
		s.panel.X = 270
	}
	s.panel.Y = 0
	for _, p := range s.plots {
		s.panel.Y = max(s.panel.Y, p.proportionalHeight(s.panel.X))
	}
}

func (s sheet) draw(c vg.Canvas) {
	for i, p := range s.plots {
		column := vg.Length(i % s.columns)
		row := vg.Length(i / s.columns)
		corner := vg.Point{X: s.panel.X * column, Y: s.size.Y - s.panel.Y*(row+1)}
		box := draw.Canvas{Canvas: c, Rectangle: vg.Rectangle{Min: corner, Max: corner.Add(s.panel)}}
		p.draw(draw.Crop(box, gutter, -gutter, gutter/2, -gutter/2), s.legendRows)
	}
}

// PNG draws from 1 to 12 plots as the panels of one picture, which carries their
// descriptions as its text.
func PNG(plots ...*Plot) ([]byte, error) {
	s, err := newSheet(plots)
	if err != nil {
		return nil, err
	}
	c := vgimg.NewWith(vgimg.UseWH(s.size.X, s.size.Y), vgimg.UseDPI(dpi))
	s.draw(c)
	img := image.Image(c.Image())
	if rgba, ok := img.(*image.RGBA); ok {
		img = indexed(rgba)
	}
	var encoder png.Encoder
	if runtime.GOOS == "js" { // a slider's picture, which is never stored
		encoder.CompressionLevel = png.BestSpeed
	}
	var out bytes.Buffer
	if err := encoder.Encode(&out, img); err != nil {
		return nil, err
	}
	return withDescription(out.Bytes(), plots), nil
}

// SVG is [PNG] as vector graphics.
func SVG(plots ...*Plot) ([]byte, error) {
	s, err := newSheet(plots)
	if err != nil {
		return nil, err
	}
	c := vgsvg.New(s.size.X, s.size.Y)
	c.SetColor(color.White)
	c.Fill(vg.Rectangle{Max: s.size}.Path())
	s.draw(c)
	var out bytes.Buffer
	if _, err := c.WriteTo(&out); err != nil {
		return nil, err
	}
	// Arial and Helvetica have the metrics of the font that set the layout.
	svg := bytes.ReplaceAll(out.Bytes(), []byte(`style="font-family:Liberation Sans`), []byte(`style="font-family:Liberation Sans,Arial,Helvetica,sans-serif`))
	// gonum labels its embedded PNGs as JPEG.
	return bytes.ReplaceAll(svg, []byte(`href="data:image/jpg;`), []byte(`href="data:image/png;`)), nil
}
