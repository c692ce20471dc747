package figure

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"strings"

	"github.com/mollify/mollify/internal/check"
)

// Description says in words what the plot shows, for a reader who cannot see it:
// its title and axes, and the span of each series. [PNG] stores it in the picture.
func (p *Plot) Description() string {
	subject := p.y.describe("y") + " against " + p.x.describe("x")
	sentences := []string{subject}
	if p.title != "" {
		sentences[0] = p.title + ": " + subject
	}
	if f := p.field; f != nil {
		sentences = append(sentences, fmt.Sprintf("Colours show %s, from %.3g to %.3g", cmp.Or(f.label, "values"), f.least, f.greatest))
	}
	const mostSeries = 8 // more would only tire the listener
	for _, s := range p.series[:min(mostSeries, len(p.series))] {
		sentences = append(sentences, s.describe(p.x))
	}
	if len(p.series) > mostSeries {
		sentences = append(sentences, fmt.Sprintf("There are %d series in all", len(p.series)))
	}
	for i, b := range p.bands {
		first, _ := p.look(b)
		if b.label != "" && first == i {
			sentences = append(sentences, "Marked: "+b.label)
		}
	}
	return plainLabel(strings.Join(sentences, ". ")) + "."
}

// describe names the axis, by the fallback if it has no label.
func (a axis) describe(fallback string) string {
	name := cmp.Or(a.label, fallback)
	if a.log {
		return name + " (logarithmic)"
	}
	return name
}

// describe gives the least and greatest of the series' values within the x axis.
func (s series) describe(x axis) string {
	name := "A curve"
	if s.style == markers || s.style == stems {
		name = "Points"
	}
	if s.label != "" {
		name += ", " + s.label + ","
	}
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, y := range s.visible(x) {
		if check.IsFinite(y) {
			lo = min(lo, y)
			hi = max(hi, y)
		}
	}
	if lo > hi {
		return name + " with nothing to draw"
	}
	return fmt.Sprintf("%s between %.3g and %.3g", name, lo, hi)
}

// withDescription returns the PNG with the plots' descriptions in an iTXt chunk
// under the standard keyword Description. Package png writes no text chunks.
func withDescription(picture []byte, plots []*Plot) []byte {
	var descriptions []string
	for _, p := range plots {
		descriptions = append(descriptions, p.Description())
	}
	text := strings.ToValidUTF8(strings.Join(descriptions, " "), "?")
	text = strings.ReplaceAll(text, "\x00", " ")

	// The five zeros end the keyword, say twice that the text is not compressed,
	// and end an empty language and an empty translation of the keyword.
	const chunkType = "iTXt"
	body := []byte(chunkType + "Description\x00\x00\x00\x00\x00" + text)
	length := binary.BigEndian.AppendUint32(nil, uint32(len(body)-len(chunkType)))
	checksum := binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(body))

	const headerSize = 8 + 25 // the signature and the IHDR chunk, which must come first
	return slices.Concat(picture[:headerSize], length, body, checksum, picture[headerSize:])
}
