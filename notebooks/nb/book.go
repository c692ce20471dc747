//go:build book

package nb

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
)

// A request asks for one cell's output at one setting of its knobs.
type request struct {
	Cell string `json:"cell"`
	// Positions has the step of every knob of every Explore of the cell, in order.
	// Knobs beyond its end stay where they start.
	Positions []int `json:"positions"`
	// Whole runs the cell from start to end. Otherwise the cell runs up to its
	// first Explore, once, and each request only draws.
	Whole bool `json:"whole"`
	// Numbers adds the data drawn to each picture.
	Numbers bool `json:"numbers"`
}

// A drawing is the arguments of one call of Explore.
type drawing struct {
	draw   func()
	knobs  []*Knob
	starts []int // the knobs' positions at the call
}

// A server answers requests, one at a time.
type server struct {
	cells   map[string]func()
	parked  map[string]*drawing
	request request       // the one being answered, less the positions already used
	drawing bool          // whether a draw function is running
	stopped chan *drawing // gets the Explore at which a cell parks, or nil at its end
}

// serving is the server that Show and Explore answer to, since they are given none.
var serving *server

// Serve is the main function of the book's program. It reads a request, as JSON,
// from each line of standard input, and runs the cell that the request names.
// What the cell prints goes to standard output as it is, among records for
// everything else: the byte 0x1E, JSON and a newline. A record of the kind "end"
// closes each answer, even if the cell fails. Serve returns when the input ends.
func Serve(cells map[string]func()) { serve(cells, os.Stdin) }

func serve(cells map[string]func(), requests io.Reader) {
	serving = &server{cells: cells, parked: map[string]*drawing{}, stopped: make(chan *drawing)}
	lines := bufio.NewScanner(requests)
	for lines.Scan() {
		guard(func() { serving.answer(lines.Bytes()) })
		emit(record{Kind: "end"})
	}
	guard(func() { Check(lines.Err()) })
}

// answer does what one line of input asks.
func (s *server) answer(line []byte) {
	s.request = request{}
	if err := json.Unmarshal(line, &s.request); err != nil {
		Check(fmt.Errorf("cannot read the request: %w", err))
	}
	key := s.request.Cell
	cell, ok := s.cells[key]
	if !ok {
		Check(fmt.Errorf("the program has no cell %q", key))
	}
	if s.request.Whole {
		s.run(cell)
		return
	}
	if s.parked[key] == nil {
		s.parked[key] = s.run(cell)
	}
	if d := s.parked[key]; d != nil {
		s.show(d)
	}
}

// run starts a cell, and returns the Explore at which it parks, or nil if it ends.
func (s *server) run(cell func()) *drawing {
	go func() {
		defer func() { s.stopped <- nil }()
		guard(cell)
	}()
	return <-s.stopped
}

func explore(draw func(), knobs []*Knob) {
	if serving.drawing {
		Check(errors.New("nb.Explore cannot be called from the function that another Explore draws with"))
	}
	d := &drawing{draw: draw, knobs: knobs}
	for _, k := range knobs {
		d.starts = append(d.starts, k.position)
	}
	if serving.request.Whole {
		serving.show(d)
		return
	}
	serving.stopped <- d
	// The cell stays here for good: what it has deferred may close what draw uses.
	select {}
}

// show sets the knobs from the request, and draws once.
func (s *server) show(d *drawing) {
	positions := slices.Clone(d.starts)
	used := copy(positions, s.request.Positions)
	s.request.Positions = s.request.Positions[used:]

	var knobs []knobRecord
	for i, k := range d.knobs {
		if positions[i] < 0 || positions[i] > k.steps {
			Check(fmt.Errorf("slider %q has steps 0 to %d, and no step %d", k.label, k.steps, positions[i]))
		}
		k.position = positions[i]
		knobs = append(knobs, knobRecord{k.label, k.lo, k.step, k.steps, k.position, k.plays})
	}

	emit(record{Kind: "explore", Knobs: knobs})
	s.drawing = true
	guard(d.draw)
	s.drawing = false
	emit(record{Kind: "explored"})
}

// guard calls f, and turns a panic into an error record.
func guard(f func()) {
	defer func() {
		switch problem := recover().(type) {
		case nil:
		case failure:
			emit(record{Kind: "error", Text: problem.Error()})
		default:
			emit(record{Kind: "error", Text: fmt.Sprint("panic: ", problem)})
		}
	}()
	f()
}
