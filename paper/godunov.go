package paper

import (
	"context"
	"errors"

	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/godunov"
	"github.com/mollify/mollify/internal/samples"
)

// Godunov solves a [Burgers] problem by Godunov's first-order finite-volume
// method, and returns the cell centres and averages at the final time. It has no
// code in common with the spectral solver, and it treats shocks correctly.
// It takes from 10 to 100,000 cells and a time of at most 10.
func (p Problem) Godunov(ctx context.Context, cells int) (x, u []float64, err error) {
	e := p.equation()
	if e.finiteVolume == nil {
		return nil, nil, errors.New("only the Burgers problem has a Godunov solver: advection has AdvectionExact")
	}
	if err := errors.Join(check.Range("cells", cells, 10, 100_000), check.NonNegative("time", p.Time)); err != nil {
		return nil, nil, err
	}
	if p.Time > 10 {
		return nil, nil, errors.New("the time of a Godunov run must be at most 10")
	}
	width := (e.domain.Hi - e.domain.Lo) / float64(cells)
	x = samples.Span(cells, e.domain.Lo+width/2, e.domain.Hi-width/2)
	source, err := p.Source(ctx)
	if err != nil {
		return nil, nil, err
	}
	values, err := p.sourceOn(ctx, x, source)
	if err != nil {
		return nil, nil, err
	}
	u, err = e.finiteVolume(ctx, godunov.Problem{
		Initial: samples.Map(x, e.initial),
		Source:  values,
		Width:   width,
		Left:    e.inflow,
		Speed:   e.initial(e.domain.Hi), // u rises from 0 at first
	}, p.Time)
	if err != nil {
		return nil, nil, err
	}
	return x, u, nil
}

// A Drop is a fall in u across a few cells.
type Drop struct {
	X     float64 `json:"x"`
	Left  float64 `json:"left"`
	Right float64 `json:"right"`
}

// SteepestDrop finds the neighbours between which u falls most, and reads u three
// cells to either side, beyond the smear of a captured shock. The drop at a
// shock keeps its height as the cells shrink, and any other fades with them.
func SteepestDrop(x, u []float64) (Drop, error) {
	if err := errors.Join(check.Values("u", u, len(x)), check.Finite("x", x)); err != nil {
		return Drop{}, err
	}
	if len(u) < 2 {
		return Drop{}, errors.New("a drop needs at least 2 cells")
	}
	at := 0
	for i := range len(u) - 1 {
		if u[i]-u[i+1] > u[at]-u[at+1] {
			at = i
		}
	}
	const smear = 3
	left := max(0, at-smear)
	right := min(len(u)-1, at+1+smear)
	return Drop{X: (x[at] + x[at+1]) / 2, Left: u[left], Right: u[right]}, nil
}
