package figure_test

import (
	"bytes"
	"image/png"
	"math"
	"testing"

	"github.com/mollify/mollify/figure"
)

func TestDescription(t *testing.T) {
	x := []float64{1, 2, 3}
	cases := map[string]*figure.Plot{
		"y against x.": figure.New("", "", ""),
		"Errors: δ_ε (logarithmic) against N. A curve, m = 7, between 1e-09 and 0.5. Points between 1 and 3. Marked: zone.": figure.
			New("Errors", "N", "δ_{ε}").LogY().Line("m = 7", x, []float64{0.5, math.NaN(), 1e-9}).Points("", x, x).
			Shade("zone", 1, 1.5).Shade("zone", 2, 2.5),
		"u against x. A curve between 2 and 3.":        figure.New("", "x", "u").Line("", x, x).XRange(1.5, 4),
		"u against x. A curve with nothing to draw.":   figure.New("", "x", "u").Line("", nil, nil),
		"t against x. Colours show heat, from 1 to 3.": figure.New("", "x", "t").Field("heat", x, x, [][]float64{x, x, x}),
	}
	for want, plot := range cases {
		if got := plot.Description(); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestPNGCarriesTheDescriptions(t *testing.T) {
	picture, err := figure.PNG(figure.New("ε", "x", "u"), figure.New("Two", "t", "v"))
	if err != nil {
		t.Fatal(err)
	}
	// Decoding checks each chunk's length and checksum.
	if _, err := png.Decode(bytes.NewReader(picture)); err != nil {
		t.Fatal(err)
	}
	const chunk = "iTXtDescription\x00\x00\x00\x00\x00ε: u against x. Two: v against t."
	if !bytes.Contains(picture, []byte(chunk)) {
		t.Errorf("the picture lacks %q", chunk)
	}
}

func BenchmarkPNG(b *testing.B) {
	x := figure.Span(200, -1, 1)
	y := figure.Map(x, func(x float64) float64 { return math.Sin(9 * x) })
	plot := figure.New("The wake of one particle, ε = 0.03", "x", "u").LinePoints("computed", x, y).Curve("exact", math.Cos, -1, 1)
	for b.Loop() {
		if _, err := figure.PNG(plot); err != nil {
			b.Fatal(err)
		}
	}
}
