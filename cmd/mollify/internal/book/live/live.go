// Package live makes the book's sliders work. It compiles the notebooks' cells
// that call nb.Explore into one WebAssembly program, and holds the scripts that
// run that program in a page.
//
// Each such cell becomes a package, with the declarations that it reaches. The
// program is first built for this machine, and every cell is run once, to learn
// its knobs. A cell that fails at any step is left out with the reason, and keeps
// its stored picture.
package live

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

// Config says what to build, and where.
type Config struct {
	Root      string   // the course's module, which is only read
	Notebooks []string // paths of .ipynb files
	Work      string   // an empty scratch folder
	Out       string   // the folder that becomes _static/live
}

// A Cell is a cell with sliders, as its page knows it.
type Cell struct {
	// Key is the notebook's name without .ipynb, a slash, and the cell's index from
	// 0 among all the cells.
	Key string `json:"cell"`
	// Whole says that a redraw must run all of the cell, because it has several
	// calls of nb.Explore or shows something after one.
	Whole bool   `json:"whole"`
	Knobs []Knob `json:"knobs"`
	// Still says why the sliders cannot be live. It is empty if they can.
	Still string `json:"still,omitempty"`
}

// A Knob is a slider. Its value is Lo + Position·Step, for a position from 0 to Steps.
type Knob struct {
	Label    string  `json:"label"`
	Lo       float64 `json:"lo"`
	Step     float64 `json:"step"`
	Steps    int     `json:"steps"`
	Position int     `json:"position"`
	Plays    bool    `json:"plays"`
}

// Build writes the page's scripts and the compiled cells to config.Out, and returns
// the cells with sliders in the notebooks' order. A cell that cannot be compiled or
// run is no error: its Still says why.
//
// If MOLLIFY_BOOK_NATIVE names a path, the native program is left there.
func Build(ctx context.Context, config Config) ([]Cell, error) {
	units, err := findUnits(config.Notebooks)
	if err != nil {
		return nil, err
	}
	if err := copyWeb(config.Out); err != nil {
		return nil, err
	}
	err = compile(ctx, config, units)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if failure, ok := errors.AsType[*goError](err); ok {
		for _, u := range working(units) {
			u.fail(failure)
		}
	} else if err != nil {
		return nil, err
	}

	var found []Cell
	for _, u := range units {
		if !u.plain {
			found = append(found, u.Cell)
		}
	}
	return found, nil
}

// compile takes the units through every step, each of which may rule some out.
func compile(ctx context.Context, config Config, units []*unit) error {
	if len(working(units)) == 0 {
		return nil
	}
	if _, err := exec.LookPath("go"); err != nil {
		return &goError{"there is no go command to compile the cell: install Go, and build the book again"}
	}
	m, err := newModule(config.Root, config.Work)
	if err != nil {
		return err
	}
	steps := []func(context.Context, []*unit) error{
		m.readData,
		m.resolveImports,
		m.translate,
		m.checkCompilation,
		m.probe,
		func(ctx context.Context, units []*unit) error { return m.publish(ctx, units, config.Out) },
	}
	for _, step := range steps {
		units = working(units)
		if len(units) == 0 {
			return nil
		}
		if err := step(ctx, units); err != nil {
			return err
		}
	}
	return nil
}

// working returns the units that nothing has ruled out.
func working(units []*unit) []*unit {
	return slices.DeleteFunc(slices.Clone(units), func(u *unit) bool { return u.Still != "" || u.plain })
}

// writeFile writes a file, and makes its folder if need be.
func writeFile(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, content, 0o644)
}
