package dirac

import "github.com/mollify/mollify/internal/simd"

// A worker builds and sums a tree's blocks, with one goroutine's scratch space.
type worker struct {
	*tree
	engine           *simd.Moments
	moments, weights []float64
	buf              masses
}

// worker returns an idle worker, to be handed back with release.
func (t *tree) worker() *worker {
	if w, ok := t.workers.Get().(*worker); ok {
		return w
	}
	size := len(t.nodes)
	return &worker{
		tree:    t,
		engine:  simd.NewMoments(size),
		moments: make([]float64, size),
		weights: make([]float64, size),
	}
}

func (t *tree) release(w *worker) { t.workers.Put(w) }

// build sets the proxies' weights for block b of the level under construction,
// and returns its extent.
func (w *worker) build(b int, weights []float64) Interval {
	if len(w.levels) == 0 {
		return w.buildLeaf(b, weights)
	}
	below := &w.levels[len(w.levels)-1]
	first := fanIn * b
	last := first + fanIn - 1
	extent := Interval{below.extents[first].Lo, below.extents[last].Hi}
	w.buf.reset(extent.Lo)
	for child := first; child <= last; child++ {
		w.addProxies(below.extents[child], w.block(below, child))
	}
	w.collapse(weights, w.buf, extent)
	return extent
}

// buildLeaf is build for the lowest level. It reads the items only if the moments
// at hand are too few.
func (w *worker) buildLeaf(leaf int, weights []float64) Interval {
	extent, known := w.measure.known(leaf)
	needed := w.orders(extent)
	if needed <= len(known) {
		w.weighNodes(weights, known[:needed])
		return extent
	}
	run := w.measure.masses(w.leaves.start(leaf), w.leaves.start(leaf+1), needed, &w.buf)
	w.collapse(weights, run, extent)
	return extent
}

// addProxies appends one block's proxies to the buffer.
func (w *worker) addProxies(extent Interval, weights []float64) {
	start := extent.Lo - w.buf.origin
	length := extent.length()
	for _, node := range w.nodes {
		w.buf.x = append(w.buf.x, start+length*node)
	}
	w.buf.w = append(w.buf.w, weights...)
}

// collapse sets the weights of the proxies that stand for run.
func (w *worker) collapse(weights []float64, run masses, extent Interval) {
	moments := w.moments[:w.orders(extent)]
	w.engine.Of(moments, run.x, run.w, extent.Lo-run.origin, toUnit(extent))
	w.weighNodes(weights, moments)
}

// at returns the source at x, Σ w·Shape((x − ξ)/ε)/ε, a piece of the kernel at a time.
func (w *worker) at(x float64) float64 {
	sum := 0.0
	for piece := 1; piece < len(w.breaks); piece++ {
		i, j, ends := w.measure.window(w.delta, x, w.breaks[piece-1], w.breaks[piece], &w.buf)
		sum += ends + w.sumItems(x, i, j)
	}
	return sum / w.delta.Epsilon
}

// gather appends to out a few masses that stand for the part of a cloud between
// two offsets from out's origin.
func (w *worker) gather(out *masses, cloud span, from, to float64) {
	i, j := w.measure.cut(cloud, from, to, out)
	lo, hi := w.leaves.among(i, j)
	if lo >= hi {
		out.join(w.run(out.origin, i, j))
		return
	}
	out.join(w.run(out.origin, i, w.leaves.start(lo)))
	out.join(w.run(out.origin, w.leaves.start(hi), j))
	w.buf.reset(out.origin)
	w.addLeaves(lo, hi)
	out.join(w.buf)
}

// sumItems covers the items i ≤ · < j with the largest blocks that fit.
func (w *worker) sumItems(x float64, i, j int) float64 {
	lo, hi := w.leaves.among(i, j)
	if lo >= hi {
		return w.run(x, i, j).sum(w.delta, x)
	}
	sum := w.run(x, i, w.leaves.start(lo)).sum(w.delta, x)
	sum += w.run(x, w.leaves.start(hi), j).sum(w.delta, x)
	w.buf.reset(x)
	w.addLeaves(lo, hi)
	return sum + w.buf.sum(w.delta, x)
}

// addLeaves appends the proxies of the fewest blocks that cover the leaves lo ≤ · < hi.
func (w *worker) addLeaves(lo, hi int) {
	for depth := 0; lo < hi; depth++ {
		// Take the blocks at each end that fill no parent, and go up for the rest.
		l := &w.levels[depth]
		for lo < hi && lo%fanIn != 0 {
			w.addProxies(l.extents[lo], w.block(l, lo))
			lo++
		}
		for lo < hi && hi%fanIn != 0 {
			hi--
			w.addProxies(l.extents[hi], w.block(l, hi))
		}
		lo /= fanIn
		hi /= fanIn
	}
}

// run returns masses, near x, for items that fill no leaf. They last until the
// buffer's next use. A moment costs far less than a value of the kernel, so all
// but the shortest runs are collapsed.
func (w *worker) run(x float64, i, j int) masses {
	if i >= j {
		return masses{}
	}
	extent := w.measure.extent(i, j)
	run := w.measure.masses(i, j, w.orders(extent), &w.buf)
	if len(run.x) <= 4*len(w.nodes) {
		return run
	}
	w.collapse(w.weights, run, extent)
	w.buf.reset(x)
	w.addProxies(extent, w.weights)
	return w.buf
}
