package spectral

import (
	"iter"
	"sync"

	"github.com/mollify/mollify/internal/lanes"
)

// A convoy is a group of runs that share their transforms. Each is an ordinary
// run, with steps of its own, in a coroutine that stops wherever it needs the
// derivative or the filter. When all have stopped, one transform serves them all.
// Runs in lockstep stop only to ask for all the steps up to their next look.
type convoy struct {
	grid  *Grid
	lanes []*lane
	// The operators are built at need.
	derivative func() *lanes.Derivative
	filter     func() *lanes.Filter
	stepper    *lanes.Stepper // nil unless the runs are in lockstep
	// pays[k] says whether one transform for k runs beats their own operators.
	pays []bool
	// Room for the rows of a transform.
	results, operands [][]float64
}

// A need is what a run has stopped for.
type need int

const (
	needsNothing need = iota // the run has ended
	needsDerivative
	needsFilter
	needsSteps
)

// A lane is the place of one run in a convoy.
type lane struct {
	convoy *convoy
	row    int
	pause  func(need) bool     // called by the run
	resume func() (need, bool) // called by the convoy

	need            need
	result, operand []float64
	served          bool        // whether the convoy has met the need
	loaded          *laneFilter // whose factors the convoy's filter holds in this row
	run             lanes.Run   // its part in the convoy's stepper
}

func newConvoy(g *Grid, size int) *convoy {
	c := &convoy{
		grid:       g,
		derivative: sync.OnceValue(func() *lanes.Derivative { return lanes.NewDerivative(g.n, g.half) }),
		filter:     sync.OnceValue(func() *lanes.Filter { return lanes.NewFilter(g.n, size) }),
		pays:       make([]bool, size+1),
		results:    make([][]float64, size),
		operands:   make([][]float64, size),
	}
	for row := range size {
		c.lanes = append(c.lanes, &lane{convoy: c, row: row})
		c.pays[row+1] = worthSharing(g.n, row+1)
	}
	return c
}

// drive calls run for each lane, and serves the runs until all have returned.
func (c *convoy) drive(run func(*lane)) {
	for _, l := range c.lanes {
		resume, stop := iter.Pull(func(pause func(need) bool) {
			l.pause = pause
			run(l)
		})
		// If one run ends this goroutine, the others finish on their own operators.
		defer stop()
		l.resume = resume
		l.need, _ = resume()
	}
	for {
		// A step takes three derivatives and at most one filter. Serving the
		// filters first keeps every run at the same stage of a step.
		if !c.serve(needsFilter, c.applyFilters) && !c.serve(needsDerivative, c.differentiate) && !c.serveSteps() {
			return
		}
	}
}

// serve meets the need of the runs that have stopped for it, and lets each go on
// to its next stop. It reports whether there were any.
func (c *convoy) serve(wanted need, transform func()) bool {
	waiting := 0
	for _, l := range c.lanes {
		if l.need == wanted {
			waiting++
		}
	}
	if waiting == 0 {
		return false
	}
	if c.pays[waiting] {
		transform()
	}
	for _, l := range c.lanes {
		if l.need == wanted {
			l.served = c.pays[waiting]
			l.need, _ = l.resume()
		}
	}
	return true
}

// differentiate serves the runs that wait for the derivative.
func (c *convoy) differentiate() {
	results, operands := c.results[:0], c.operands[:0]
	for _, l := range c.lanes {
		if l.need == needsDerivative {
			results = append(results, l.result)
			operands = append(operands, l.operand)
		}
	}
	c.derivative().Apply(results, operands)
}

// applyFilters serves the runs that wait for the filter. Each keeps to its row,
// which holds its factors.
func (c *convoy) applyFilters() {
	for row, l := range c.lanes {
		c.results[row] = nil
		if l.need == needsFilter {
			c.results[row] = l.result
		}
	}
	c.filter().Apply(c.results)
}

// await stops the run for an operator that sets y from u. It reports false if
// too few runs need that operator, so that this one must apply its own.
func (l *lane) await(n need, y, u []float64) bool {
	if all := len(l.convoy.lanes); !l.convoy.pays[all] {
		return false // the run has left a lockstep, on a grid where only that pays
	}
	l.result = y
	l.operand = u
	return l.pause(n) && l.served
}

// join makes a run get its operators from the convoy.
func (l *lane) join(r *run) {
	r.derivative = &laneDerivative{lane: l, own: r.derivative}
	r.filter.build = func(alpha float64) operator {
		return &laneFilter{lane: l, alpha: alpha, factors: l.convoy.grid.filterFactors(alpha, filterOrder)}
	}
	if l.convoy.stepper != nil {
		r.shortcut = &lockstep{run: r, lane: l}
	}
}

// A laneDerivative is the derivative of a run in a convoy.
type laneDerivative struct {
	lane *lane
	own  operator
}

func (d *laneDerivative) Apply(y, u []float64) {
	if !d.lane.await(needsDerivative, y, u) {
		d.own.Apply(y, u)
	}
}

// A laneFilter is the filter, at one alpha, of a run in a convoy.
type laneFilter struct {
	lane    *lane
	alpha   float64
	factors []float64
	own     operator // built at need
}

func (f *laneFilter) Apply(y, u []float64) {
	l := f.lane
	if l.loaded != f {
		l.convoy.filter().Set(l.row, f.factors)
		l.loaded = f
	}
	if &y[0] != &u[0] {
		copy(y, u) // the convoy filters in place
	}
	if l.await(needsFilter, y, y) {
		return
	}
	if f.own == nil {
		f.own = l.convoy.grid.filterOperator(f.alpha)
	}
	f.own.Apply(y, y)
}
