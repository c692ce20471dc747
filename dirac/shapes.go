package dirac

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/mollify/mollify/internal/check"
)

// A classic is a kernel from the literature. It is defined in its own unit, in
// which it is zero beyond reach and has a break at every whole step from −reach.
type classic struct {
	name   string
	reach  float64
	degree int
	at     func(r float64) float64 // for 0 ≤ r ≤ reach
}

func (c classic) String() string { return c.name }

func (c classic) At(xi float64) float64 {
	switch xi = math.Abs(xi); {
	case xi > 1:
		return 0
	case xi <= 1:
		return c.reach * c.at(c.reach*xi)
	}
	return math.NaN()
}

func (c classic) Pieces() (breaks []float64, degree int) {
	for step := 0.0; step <= 2*c.reach; step++ {
		breaks = append(breaks, step/c.reach-1)
	}
	return breaks, c.degree
}

// TopHat returns the box of nearest-grid-point weighting. At its two jumps it
// takes half its height.
func TopHat() Shape { return bSpline("top-hat", 1) }

// Hat returns the triangle 1 − |ξ| of cloud-in-cell weighting.
func Hat() Shape { return bSpline("hat", 2) }

const maxSplineOrder = 64

// NewBSpline returns the cardinal B-spline of an order from 1 to 64: that many
// boxes convolved. It has order−2 continuous derivatives, and one vanishing moment.
func NewBSpline(order int) (Shape, error) {
	if err := check.Range("B-spline order", order, 1, maxSplineOrder); err != nil {
		return nil, err
	}
	return bSpline(fmt.Sprint("B-spline ", order), order), nil
}

func bSpline(name string, order int) classic {
	return classic{name, float64(order) / 2, order - 1, func(r float64) float64 { return cardinal(order, r) }}
}

// cardinal evaluates the centred B-spline by the recurrence of Cox and de Boor,
// which adds only positive terms.
func cardinal(order int, r float64) float64 {
	x := float64(order)/2 - math.Abs(r)
	if x <= 0 {
		if x == 0 && order == 1 {
			return 0.5
		}
		return 0
	}
	piece := int(x)
	f := x - float64(piece)
	var b [maxSplineOrder]float64 // b[j] is the spline of the current order at f + j
	b[0] = 1
	for n := 1; n < order; n++ {
		for j := min(n, piece); j > 0; j-- {
			b[j] = ((f+float64(j))*b[j] + (float64(n+1-j)-f)*b[j-1]) / float64(n)
		}
		b[0] *= f / float64(n)
	}
	return b[piece]
}

// NewGaussian returns a Gaussian cut off at ±ε and rescaled to unit mass. sigma is
// σ/ε, from 0.05 to 1. The cut leaves a jump of exp(−1/(2·sigma²)) of the peak.
func NewGaussian(sigma float64) (Shape, error) {
	if !(sigma >= 0.05 && sigma <= 1) {
		return nil, fmt.Errorf("the Gaussian's σ/ε = %g is out of range: it must be from 0.05 to 1", sigma)
	}
	// On pieces no longer than σ, degree 20 is exact to rounding error.
	reach := math.Ceil(1 / sigma)
	width := sigma * reach * math.Sqrt2
	peak := 1 / (width * math.SqrtPi * math.Erf(reach/width))
	return classic{fmt.Sprintf("Gaussian σ/ε=%g", sigma), reach, 20, func(r float64) float64 {
		return peak * math.Exp(-r*r/(width*width))
	}}, nil
}

// Monaghan returns Monaghan's M′₄, the piecewise cubic with one continuous
// derivative and three vanishing moments.
func Monaghan() Shape {
	return classic{"Monaghan M′4", 2, 3, func(r float64) float64 {
		if r < 1 {
			return 1 + r*r*(1.5*r-2.5)
		}
		return (2 - r) * (2 - r) * (1 - r) / 2
	}}
}

// Peskin returns the four-point function of the immersed boundary method. It has
// one continuous derivative and one vanishing moment.
func Peskin() Shape {
	// The root's branch points are far enough off for degree 40 to reach rounding error.
	return classic{"Peskin", 2, 40, func(r float64) float64 {
		if r < 1 {
			return (3 - 2*r + math.Sqrt(1+4*r*(1-r))) / 8
		}
		return (5 - 2*r - math.Sqrt(1+4*(r-1)*(2-r))) / 8
	}}
}

// NewSIAC returns the symmetric smoothness-increasing, accuracy-conserving kernel
// of a degree p from 1 to 4: the sum of 2p+1 shifted B-splines of order p+1 that
// has 2p+1 vanishing moments. It has p−1 continuous derivatives.
func NewSIAC(degree int) (Shape, error) {
	if err := check.Range("SIAC degree", degree, 1, 4); err != nil {
		return nil, err
	}
	reach := float64(3*degree+1) / 2
	sum := func(weights []float64) classic {
		return classic{fmt.Sprint("SIAC ", degree), reach, degree, func(r float64) (v float64) {
			for shift, w := range weights {
				v += w * (cardinal(degree+1, r-float64(shift)) + cardinal(degree+1, r+float64(shift)))
			}
			return v
		}}
	}
	n := degree + 1
	moments, unit := mat.NewDense(n, n, nil), make([]float64, 2*n)
	unit[n] = 1
	for i := range n {
		for shift := range n {
			moments.Set(i, shift, Moment(sum(unit[n-shift:][:n]), 2*i))
		}
	}
	var weights mat.VecDense
	if err := weights.SolveVec(moments, mat.NewVecDense(n, slices.Clone(unit[n:]))); err != nil {
		return nil, err
	}
	return sum(weights.RawVector().Data), nil
}

// ParseShape returns the shape with the given name:
//
//	polynomial      P^{m,k}, the only one that uses m and k
//	top-hat, hat, monaghan (or m4), peskin
//	bspline[:ORDER] by default 4, the cubic
//	gaussian[:σ/ε]  by default 0.25
//	siac[:DEGREE]   by default 2
func ParseShape(name string, m, k int) (Shape, error) {
	kind, parameter, given := strings.Cut(strings.ToLower(name), ":")
	kind = strings.ReplaceAll(kind, "-", "")
	fixed := map[string]Shape{"tophat": TopHat(), "hat": Hat(), "monaghan": Monaghan(), "m4": Monaghan(), "peskin": Peskin()}
	if !given {
		parameter = map[string]string{"bspline": "4", "gaussian": "0.25", "siac": "2"}[kind]
	}
	whole, errWhole := strconv.Atoi(parameter)
	sigma, errSigma := strconv.ParseFloat(parameter, 64)
	switch {
	case kind == "polynomial" && !given:
		kernel, err := NewKernel(m, k)
		if err != nil {
			return nil, err
		}
		return kernel, nil
	case fixed[kind] != nil && !given:
		return fixed[kind], nil
	case kind == "bspline" && errWhole == nil:
		return NewBSpline(whole)
	case kind == "siac" && errWhole == nil:
		return NewSIAC(whole)
	case kind == "gaussian" && errSigma == nil:
		return NewGaussian(sigma)
	}
	return nil, fmt.Errorf("no kernel is called %q: choose polynomial, top-hat, hat, bspline[:ORDER], "+
		"gaussian[:SIGMA], monaghan, siac[:DEGREE] or peskin", name)
}

// GridEpsilon returns the ε, in cells, at which a shape is normally used on an
// even grid. For the kernels from the literature that puts their breaks a cell
// apart: 1 for the hat, 2 for Peskin's. For any other it is twice the peak value,
// rounded up: 6 for P^{5,4}. It is NaN for an invalid shape.
func GridEpsilon(s Shape) float64 {
	if c, ok := s.(classic); ok {
		return c.reach
	}
	if checkShape(s) != nil {
		return math.NaN()
	}
	return math.Ceil(2 * peak(s))
}

// peak returns the shape's height, whose inverse is the width of its main lobe.
// No shape of unit mass on [−1, 1] is lower than ½.
func peak(s Shape) float64 { return max(0.5, s.At(0)) }
