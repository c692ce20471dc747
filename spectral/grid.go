package spectral

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mollify/mollify/internal/check"
)

// MaxN is the largest degree of a grid.
const MaxN = 10_000_000

// A Grid is the N+1 Chebyshev–Gauss–Lobatto nodes of an interval [a, b],
//
//	xⱼ = (a+b)/2 − (b−a)/2 · cos(jπ/N),  0 ≤ j ≤ N.
//
// Make one with [NewGrid]. It is safe for concurrent use.
type Grid struct {
	n    int
	half float64 // (b−a)/2
	x    []float64
	// sines[j] is sin(jπ/2N), through the first quadrant.
	sines []float64
}

// NewGrid returns the grid of degree n on [a, b], for 1 ≤ n ≤ [MaxN].
func NewGrid(n int, a, b float64) (*Grid, error) {
	if err := errors.Join(check.Range("N", n, 1, MaxN), check.Interval("domain", a, b)); err != nil {
		return nil, err
	}
	g := &Grid{n: n, half: (b - a) / 2, x: make([]float64, n+1), sines: make([]float64, n+1)}
	for j := range g.sines {
		g.sines[j] = math.Sin(math.Pi * float64(j) / float64(2*n))
	}
	middle := a + g.half
	for j := range g.x {
		// The form −cos θ = sin(θ − π/2) makes the nodes exactly symmetric about the middle.
		g.x[j] = middle + g.half*g.sine(2*j-n)
	}
	g.x[0], g.x[n] = a, b
	for j := range n {
		if g.x[j] >= g.x[j+1] {
			return nil, fmt.Errorf("domain [%g, %g] is too short for N = %d: neighbouring nodes round to one number", a, b, n)
		}
	}
	return g, nil
}

// N returns the degree, one less than the number of nodes.
func (g *Grid) N() int { return g.n }

// Nodes returns a copy of the nodes, in ascending order.
func (g *Grid) Nodes() []float64 { return slices.Clone(g.x) }

// Sample returns the values of f at the nodes, or nil if f is nil.
func (g *Grid) Sample(f func(x float64) float64) []float64 {
	if f == nil {
		return nil
	}
	u := make([]float64, len(g.x))
	for j, x := range g.x {
		u[j] = f(x)
	}
	return u
}

var errNoGrid = errors.New("the grid is empty: make it with NewGrid")

// fits requires one finite value for each node.
func (g *Grid) fits(name string, u []float64) error {
	if g == nil || g.n == 0 {
		return errNoGrid
	}
	return check.Values(name, u, g.n+1)
}

// endWeight is ½ at the two ends and 1 between them.
func (g *Grid) endWeight(j int) float64 {
	if j == 0 || j == g.n {
		return 0.5
	}
	return 1
}

// sine returns sin(jπ/2N) for |j| ≤ 2N. Reflecting the angle into the first
// quadrant keeps the small values near π accurate.
func (g *Grid) sine(j int) float64 {
	if j < 0 {
		return -g.sines[min(-j, 2*g.n+j)]
	}
	return g.sines[min(j, 2*g.n-j)]
}

// alternate returns (−1)ʲ.
func alternate(j int) float64 {
	if j%2 == 0 {
		return 1
	}
	return -1
}

// Interpolate evaluates the polynomial through u at the points x, which must
// lie in the grid's interval. It uses the barycentric formula, which is stable
// however close a point is to a node.
func (g *Grid) Interpolate(u, x []float64) ([]float64, error) {
	if err := g.fits("u", u); err != nil {
		return nil, err
	}
	out := make([]float64, len(x))
	for i, at := range x {
		if !(at >= g.x[0] && at <= g.x[g.n]) {
			return nil, fmt.Errorf("x[%d] = %g is outside the grid's interval [%g, %g]", i, at, g.x[0], g.x[g.n])
		}
		out[i] = g.barycentric(u, at)
	}
	return out, nil
}

// barycentric returns Σ wⱼuⱼ / Σ wⱼ, where wⱼ = (−1)ʲ/(x − xⱼ), halved at the ends.
func (g *Grid) barycentric(u []float64, x float64) float64 {
	above, onNode := slices.BinarySearch(g.x, x)
	if onNode {
		return u[above]
	}
	// Scaling the weights by the least distance rules out overflow.
	least := min(g.x[above]-x, x-g.x[above-1])
	var numerator, denominator float64
	for j, node := range g.x {
		w := alternate(j) * g.endWeight(j) * (least / (x - node))
		numerator += w * u[j]
		denominator += w
	}
	return numerator / denominator
}
