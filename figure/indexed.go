package figure

import (
	"cmp"
	"encoding/binary"
	"image"
	"image/color"
	"slices"
)

// indexed redraws an opaque picture in 256 colours, which makes its PNG a third
// of the size and quicker to write. Colours are grouped to five bits a channel,
// and the commonest groups each keep their commonest member, so flat areas are
// exact and only anti-aliased edges move.
func indexed(src *image.RGBA) *image.Paletted {
	type group struct {
		colour       color.RGBA
		count, votes int
		index        uint8
	}
	groups := make([]group, 1<<15)
	groupOf := func(c color.RGBA) *group {
		red := int(c.R >> 3)
		green := int(c.G >> 3)
		blue := int(c.B >> 3)
		return &groups[red<<10|green<<5|blue]
	}
	stretches := flatStretches(src.Pix)
	var used []*group
	for _, s := range stretches {
		g := groupOf(s.colour)
		if g.count == 0 {
			used = append(used, g)
		}
		g.count += s.length
		// The majority vote of Boyer and Moore, a stretch at a time.
		switch {
		case g.colour == s.colour:
			g.votes += s.length
		case g.votes < s.length:
			g.colour = s.colour
			g.votes = s.length - g.votes
		default:
			g.votes -= s.length
		}
	}
	slices.SortStableFunc(used, func(a, b *group) int { return cmp.Compare(b.count, a.count) })
	var colours color.Palette
	for _, g := range used[:min(256, len(used))] {
		colours = append(colours, g.colour)
	}
	for _, g := range used {
		g.index = uint8(colours.Index(g.colour))
	}
	dst := image.NewPaletted(src.Rect, colours)
	rest := dst.Pix
	for _, s := range stretches {
		index := groupOf(s.colour).index
		for i := range rest[:s.length] {
			rest[i] = index
		}
		rest = rest[s.length:]
	}
	return dst
}

// A stretch is a number of consecutive pixels of one colour.
type stretch struct {
	colour color.RGBA
	length int
}

// flatStretches divides opaque pixels of four bytes each into stretches. A plot is
// mostly background, so there are few.
func flatStretches(pixels []uint8) []stretch {
	var stretches []stretch
	for len(pixels) > 0 {
		first := binary.LittleEndian.Uint32(pixels)
		end := 4
		for end < len(pixels) && binary.LittleEndian.Uint32(pixels[end:]) == first {
			end += 4
		}
		stretches = append(stretches, stretch{color.RGBA{pixels[0], pixels[1], pixels[2], 0xff}, end / 4})
		pixels = pixels[end:]
	}
	return stretches
}
