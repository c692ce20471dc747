package figure

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"github.com/mollify/mollify/internal/check"
)

type axis struct {
	label      string
	log, fixed bool
	lo, hi     float64
}

// A scale maps data onto [0, 1]. gonum/plot only ever sees that interval, so its
// own logarithmic axes, which panic on zero and on a range of one value, are not used.
type scale struct {
	log    bool
	lo, hi float64 // logarithms, if log
}

// warp returns v or its logarithm, and NaN if v has no place on the axis.
func (s scale) warp(v float64) float64 {
	if s.log {
		v = math.Log10(v)
	}
	if !check.IsFinite(v) {
		return math.NaN()
	}
	return v
}

// unit halves before it subtracts, so that the widest ranges do not overflow.
func (s scale) unit(warped float64) float64 { return (warped/2 - s.lo/2) / (s.hi/2 - s.lo/2) }

func (s scale) at(v float64) float64 { return s.unit(s.warp(v)) }

// scale fits the axis around the data, with a margin as a share of their range.
func (a axis) scale(data [][]float64, margin float64) scale {
	s := scale{log: a.log, lo: math.Inf(1), hi: math.Inf(-1)}
	if a.fixed {
		data, margin = [][]float64{{a.lo, a.hi}}, 0
	}
	for _, values := range data {
		for _, v := range values {
			if w := s.warp(v); !math.IsNaN(w) {
				s.lo, s.hi = min(s.lo, w), max(s.hi, w)
			}
		}
	}
	if s.lo > s.hi {
		s.lo, s.hi = 0, 1
	}
	pad := 2 * margin * (s.hi/2 - s.lo/2)
	if size := max(math.Abs(s.lo), math.Abs(s.hi)); s.hi-s.lo <= max(1e-13*size, 1e-300) {
		pad = 0.5
		if !a.log && size > 1e-290 {
			pad = size / 10
		}
	}
	s.lo, s.hi = max(s.lo-pad, -math.MaxFloat64), min(s.hi+pad, math.MaxFloat64)
	return s
}

// Ticks implements plot.Ticker.
func (s scale) Ticks(_, _ float64) []plot.Tick {
	var ticks []plot.Tick
	add := func(v float64, label string) {
		if at := s.at(v); at > -1e-9 && at < 1+1e-9 {
			ticks = append(ticks, plot.Tick{Value: min(1, max(0, at)), Label: label})
		}
	}
	switch span := s.hi - s.lo; {
	case !s.log:
		evenTicks(s.lo, s.hi, add)
	case span < 0.9: // perhaps no power of ten in range
		evenTicks(math.Pow(10, s.lo), min(math.Pow(10, s.hi), math.MaxFloat64), add)
	default:
		every := int(span/8) + 1
		for e := int(math.Floor(s.lo)); e <= int(s.hi)+1; e++ {
			for digit := 1.0; digit < 10 && (digit == 1 || span < 7); digit++ {
				v, label := digit*math.Pow10(e), ""
				if span < 2.2 && (digit == 1 || digit == 2 || digit == 5) {
					label = number(v, v)
				} else if digit == 1 && e%every == 0 {
					label = minus(fmt.Sprintf("10^{%d}", e))
				}
				add(v, label)
			}
		}
	}
	return ticks
}

// evenTicks calls add at the multiples of a round step that lie in [lo, hi].
func evenTicks(lo, hi float64, add func(v float64, label string)) {
	rough := hi/6.5 - lo/6.5
	if !(rough > 0) {
		return
	}
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if factor*step >= rough {
			step *= factor
			break
		}
	}
	first := math.Floor(lo / step)
	for i := range 9 {
		v := (first + float64(i)) * step
		add(v, number(v, step))
	}
}

// number writes v with just the digits that tell multiples of step apart.
func number(v, step float64) string {
	if v == 0 || !check.IsFinite(v) {
		return "0"
	}
	last := int(math.Floor(math.Log10(step) + 1e-9))
	lead := int(math.Floor(math.Log10(math.Abs(v)) + 1e-9))
	if last >= -4 && last < 5 || lead >= -3 && lead < 5 {
		return minus(strconv.FormatFloat(v, 'f', max(0, -last), 64))
	}
	mantissa, _, _ := strings.Cut(strconv.FormatFloat(v, 'e', max(0, lead-last), 64), "e")
	return minus(fmt.Sprintf("%s×10^{%d}", mantissa, lead))
}

func minus(s string) string { return strings.ReplaceAll(s, "-", "−") }
