package lanes

// A transform takes rows to their modes and back.
type transform struct {
	*path
	n, planes, m int
	tiled        int // how many nodes fill whole tiles of width by width

	foldRoots []float64
	passes    []pass // on the way to the innermost
	innermost pass
	// modes holds the index, in (−N, N], of the real and then of the imaginary part
	// at each of the innermost pass's places.
	modes []int

	work, re, im []float64
	scratch      []float64
	spare        []float64 // stands in for a missing row
}

// firstRing returns how many of the innermost pass's places lie in the first ring.
// Its residues are their own mirror images. Those of the others count twice.
func (t *transform) firstRing() int { return t.m }

// forward takes one row for each lane as far as the innermost pass.
func (t *transform) forward(rows [][]float64) {
	tiles, rest := t.nodes()
	t.gather(tiles, rows)
	for lane, row := range rows {
		for j, v := range row[t.tiled : t.n+1] {
			rest[j*len(rows)+lane] = v
		}
	}
	t.fold[t.planes](t.work, t.foldRoots, t.m*t.width)
	t.inward()
}

// inward runs the passes from the rings to the innermost.
func (t *transform) inward() {
	for i := range t.passes {
		t.run(&t.passes[i], t.re, t.im, &t.mixThenTurn)
	}
}

// backward returns from the innermost pass to the nodes, and leaves 4N times the
// result in the lanes.
func (t *transform) backward(unfold foldFunc) {
	for i := len(t.passes) - 1; i >= 0; i-- {
		t.run(&t.passes[i], t.im, t.re, &t.turnThenMix) // exchanging the parts inverts a pass
	}
	unfold(t.work, t.foldRoots, t.m*t.width)
}

// run does one pass, by one of turning if it has roots.
func (t *transform) run(p *pass, re, im []float64, turning *[smallRadix + 1]passFunc) {
	switch {
	case p.radix > smallRadix:
		t.mixPrime(re, im, p.places, p.roots, t.scratch, p.radix)
	case p.roots == nil:
		t.mix[p.radix](re, im, p.places, nil)
	default:
		turning[p.radix](re, im, p.places, p.roots)
	}
}

// nodes splits the work space after the nodes that fill whole tiles.
func (t *transform) nodes() (tiles, rest []float64) {
	return t.work[:t.tiled*t.width], t.work[t.tiled*t.width:]
}

// group fills lanes with the rows from first on, and reports whether there is any.
// A lane whose row in present is missing or nil gets the spare.
func (t *transform) group(lanes, rows, present [][]float64, first int) (found bool) {
	for lane := range lanes {
		i := first + lane
		if i < len(present) && present[i] != nil {
			_ = rows[i][t.n] // the assembly checks no lengths
			lanes[lane] = rows[i]
			found = true
		} else {
			lanes[lane] = t.spare
		}
	}
	return found
}
