package pic

import "github.com/mollify/mollify/internal/simd"

// Totals add up what particles hand to the cells around them, through weights that are
// polynomials in each bin's T.
//
// Where particles are few, each one's weights are evaluated. Where they crowd, each
// only adds to the few moments of its bin, however wide the kernel is, and the weights
// are applied once for each slot.
type Totals struct {
	// Force and Work are by cell. Slot j's weights start at index j.
	Force, Work []float64
	// Load is by slot. A slot with no load hands nothing on.
	Load []float64

	table []simd.Polynomials // [k·bins+bin] has the weights of the k-th four cells
	bins  int

	crowded bool
	moments []simd.PowerSums // [slot·bins+bin], made on first use
	points  [BatchSize]simd.Point

	// A vector that is read back one cell further on than it was written stalls the
	// processor. So the assembly adds slot j into copy j mod 4 of each row, in which
	// vectors either coincide or lie apart. The first copies are Force and Work.
	forces, works []float64
	stride        int // from one copy to the next
}

// crowd is the number of particles in a bin from which moments are the quicker way.
const crowd = 3

// NewTotals returns totals of zero.
func NewTotals(slots, bins int, table []simd.Polynomials) *Totals {
	cells := slots + lanes*len(table)/bins
	t := &Totals{Load: make([]float64, slots), table: table, bins: bins}
	copies := 1
	if vectors {
		copies = lanes
	}
	t.stride = cells/lanes*lanes + 2*lanes - 1 // one short of whole vectors, which aligns slot j in its copy
	t.forces = make([]float64, copies*t.stride)
	t.works = make([]float64, copies*t.stride)
	t.Force, t.Work = t.forces[:cells], t.works[:cells]
	return t
}

// Start clears the totals, for that many particles in about that many of the slots.
// Every Start needs its Finish.
func (t *Totals) Start(particles, occupied int) {
	if t.crowded { // last time, so the other copies are still clear
		clear(t.Force)
		clear(t.Work)
	} else {
		clear(t.forces)
		clear(t.works)
	}
	clear(t.Load)
	t.crowded = particles > crowd*t.bins*occupied
	if t.crowded && t.moments == nil {
		t.moments = make([]simd.PowerSums, t.bins*len(t.Load))
	}
}

// Add takes the first n particles of a batch, whose slots and bins must be those of t.
func (t *Totals) Add(b *Batch, n int) {
	switch {
	case t.crowded:
		t.addMoments(b, n)
	case vectors:
		scatterAVX2(t.forces, t.works, t.Load, t.stride, (*[simd.Terms][lanes]float64)(&t.table[0]), t.bins, len(t.table),
			b.Slot[:n], b.Bin[:], b.T[:], b.Force[:], b.Work[:], b.Load[:])
	default:
		t.scatterGo(b, n)
	}
}

// addMoments adds each particle to the moments of its bin. The load of a run of
// particles in one slot is summed in a register.
func (t *Totals) addMoments(b *Batch, n int) {
	moments, bins := t.moments, t.bins
	current, load := int32(0), 0.0
	for i, slot := range b.Slot[:n] {
		point := &t.points[i]
		point.Sums = &moments[int(slot)*bins+int(b.Bin[i])]
		point.T = b.T[i]
		point.A = b.Force[i]
		point.B = b.Work[i]
		if slot != current {
			t.Load[current] += load
			current = slot
			load = 0
		}
		load += b.Load[i]
	}
	t.Load[current] += load
	simd.AddPowers(t.points[:n])
}

// scatterGo adds each particle's force and work to its cells. It sums the even and the
// odd powers apart, so that fewer operations wait for one another.
func (t *Totals) scatterGo(b *Batch, n int) {
	for i, slot := range b.Slot[:n] {
		t.Load[slot] += b.Load[i]
		x, force, work := b.T[i], b.Force[i], b.Work[i]
		square := x * x
		cell := int(slot)
		for entry := int(b.Bin[i]); entry < len(t.table); entry += t.bins {
			c := &t.table[entry]
			forces, works := (*[lanes]float64)(t.Force[cell:]), (*[lanes]float64)(t.Work[cell:])
			for k := range lanes {
				even := ((c[6][k]*square+c[4][k])*square+c[2][k])*square + c[0][k]
				odd := ((c[7][k]*square+c[5][k])*square+c[3][k])*square + c[1][k]
				weight := even + odd*x
				forces[k] += weight * force
				works[k] += weight * work
			}
			cell += lanes
		}
	}
}

// Finish completes Force and Work.
func (t *Totals) Finish() {
	switch {
	case t.crowded:
		t.spreadMoments()
	case vectors:
		t.addCopies(t.forces)
		t.addCopies(t.works)
	}
}

// spreadMoments applies the weights to each slot's moments, and clears those.
func (t *Totals) spreadMoments() {
	for j, load := range t.Load {
		if load != 0 {
			moments := t.moments[j*t.bins:][:t.bins]
			simd.Spread(t.Force[j:], t.Work[j:], t.table, moments)
			clear(moments)
		}
	}
}

// addCopies adds a row's other copies to its first.
func (t *Totals) addCopies(row []float64) {
	part := func(k int) []float64 { return row[k*t.stride:][:len(t.Force)] }
	simd.Combine(part(0), 1, part(0), 1, part(1), 1, part(2))
	simd.Combine(part(0), 1, part(0), 1, part(3), 0, part(3))
}

// Heaviest returns the largest ratio of a slot's load to the lesser density of its two
// cells, and how many slots have a load. Slot j starts at density[j], which is positive.
func (t *Totals) Heaviest(density []float64) (ratio float64, occupied int) {
	left, right := density[:len(t.Load)], density[1:][:len(t.Load)]
	for j, load := range t.Load {
		if load == 0 {
			continue
		}
		occupied++
		if load > ratio*left[j] || load > ratio*right[j] { // which spares most divisions
			ratio = load / min(left[j], right[j])
		}
	}
	return ratio, occupied
}
