// Package figure draws plots and formats tables. It returns bytes and text, and
// knows nothing of where they are shown.
//
// Build a [Plot] by chaining calls, then pass one or more to [PNG], [SVG] or
// [CSV]. A mistake in a call, such as slices of unequal length, is kept and
// returned as an error by those three.
//
// In any label, _{…} is a subscript and ^{…} a superscript. Series take their
// colours from the palette of Okabe and Ito, which stays distinct for readers
// with colour blindness, and the legend sits above the axes, clear of the data.
//
// A point that cannot be drawn leaves a gap: NaN, an infinity, and on a
// logarithmic axis zero or less.
package figure
