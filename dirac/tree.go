package dirac

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/parallel"
	"github.com/mollify/mollify/internal/simd"
)

// A tree sums the kernel over long runs of particles in a few terms.
//
// On one of its pieces the kernel is a polynomial of degree d, so it sees only
// the first d+1 moments of a run. The run can therefore be replaced, exactly, by
// d+1 proxies: weights at the Chebyshev points of its extent that have the same
// moments. Leaves stand for runs of items, and each higher block for fanIn
// blocks below it. A block is used only when it lies wholly inside a piece, so
// no polynomial is extrapolated and the sum is as well conditioned as the direct one.
type tree struct {
	delta    Delta
	breaks   []float64
	shortest float64 // the length of the kernel's shortest piece, in units of ε
	measure  measure
	leaves   leaves
	// source gives the source at x. It is the plain sum, unless the ends change it.
	source func(w *worker, x float64) float64

	nodes   []float64   // Chebyshev points of [0, 1]
	weigh   [][]float64 // row j turns moments into the weight at node j
	levels  []level
	workers sync.Pool
}

const fanIn = 4

// negligible is the share of the kernel's peak that is lost to rounding.
const negligible = 1e-16

// A level lists its blocks' extents, and their proxies' weights end to end.
type level struct {
	extents []Interval
	weights []float64
}

// newTree returns the tree that sums d over m.
func newTree(ctx context.Context, d Delta, m measure) (*tree, error) {
	_, degree := d.Shape.Pieces()
	return growTree(ctx, d, m, degree, 2)
}

// growTree builds the levels of m's tree, from the leaves up. Besides d, it can sum
// any polynomial of the given degree over a stretch of at least shortest·ε.
func growTree(ctx context.Context, d Delta, m measure, degree int, shortest float64) (*tree, error) {
	breaks, _ := d.Shape.Pieces()
	t := &tree{delta: d, breaks: slices.Clone(breaks), shortest: shortest, measure: m, leaves: m.leaves(), source: (*worker).at}
	for i := 1; i < len(breaks); i++ {
		t.shortest = min(t.shortest, breaks[i]-breaks[i-1])
	}
	size := degree + 1
	t.nodes, t.weigh = chebyshevProxies(size)
	for blocks := t.leaves.count; blocks > 0; blocks /= fanIn {
		next := level{extents: make([]Interval, blocks), weights: make([]float64, blocks*size)}
		err := parallel.Chunks(ctx, blocks, 64, func(lo, hi int) error {
			w := t.worker()
			defer t.release(w)
			for b := lo; b < hi; b++ {
				next.extents[b] = w.build(b, t.block(&next, b))
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
		t.levels = append(t.levels, next)
	}
	return t, ctx.Err()
}

// chebyshevProxies returns the Chebyshev points of [0, 1], and the matrix that
// turns the moments μₙ = Σ w·Tₙ of a run into weights there:
//
//	θⱼ = π (2j + 1)/(2·size),  nodeⱼ = (1 + cos θⱼ)/2,
//	weightⱼ = (μ₀ + 2 Σ μₙ cos nθⱼ)/size,  over 1 ≤ n < size.
func chebyshevProxies(size int) (nodes []float64, weigh [][]float64) {
	for j := range size {
		theta := math.Pi * (float64(j) + 0.5) / float64(size)
		nodes = append(nodes, (1+math.Cos(theta))/2)
		row := make([]float64, size)
		for n := range row {
			// Whole turns are taken out of nθⱼ in integers, where that is exact.
			steps := n * (2*j + 1) % (4 * size)
			angle := math.Pi * float64(steps) / float64(2*size)
			row[n] = 2 * math.Cos(angle) / float64(size)
		}
		row[0] /= 2
		weigh = append(weigh, row)
	}
	return nodes, weigh
}

// block returns the weights of the proxies of block b.
func (t *tree) block(l *level, b int) []float64 {
	size := len(t.nodes)
	return l.weights[b*size : (b+1)*size]
}

// weighNodes sets the weights of the proxies that have the given moments.
func (t *tree) weighNodes(weights, moments []float64) {
	for j, row := range t.weigh {
		weights[j] = simd.Dot(moments, row)
	}
}

// orders returns how many moments matter on a run of the given extent.
//
// Moment n multiplies the kernel's Chebyshev coefficient aₙ on the run. Let p be
// the kernel's piece, of degree d, stretched to [−1, 1], and let the run cover a
// share s of it. Then
//
//	|aₙ| ≤ 2 (s/2)ⁿ max|p⁽ⁿ⁾|/n!,
//
// and Markov's inequality for derivatives is
//
//	max|p⁽ⁿ⁾| ≤ max|p| · Π (d² − j²)/(2j + 1),  over 0 ≤ j < n.
//
// The result is the first n at which these make |aₙ|/max|p| negligible.
func (t *tree) orders(extent Interval) int {
	share := extent.length() / t.delta.Epsilon / t.shortest
	degree := len(t.nodes) - 1
	bound := 2.0 // on |a₀|/max|p|
	for n := 1; n <= degree; n++ {
		j := n - 1
		taylor := share / 2 / float64(n)
		markov := float64(degree*degree-j*j) / float64(2*j+1)
		bound *= taylor * markov
		if bound < negligible {
			return n
		}
	}
	return degree + 1
}

// toUnit returns the factor that stretches extent to the length of [−1, 1].
func toUnit(extent Interval) float64 {
	scale := 2 / extent.length()
	if !check.IsFinite(scale) {
		return 0 // the run is one point, and so are its proxies
	}
	return scale
}
