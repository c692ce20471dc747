package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"slices"

	"github.com/mollify/mollify/dirac"
	"github.com/mollify/mollify/figure"
	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/particlefile"
)

type regularizeCommand struct {
	File    string   `arg:"" optional:"" help:"Table of particles. Without it, or with -, standard input."`
	Kernel  string   `default:"polynomial" placeholder:"NAME" help:"${kernels}"`
	M       int      `short:"m" default:"7" help:"Vanishing moments of the polynomial kernel."`
	K       int      `short:"k" default:"4" help:"Continuous derivatives of the polynomial kernel."`
	Epsilon *float64 `placeholder:"E" help:"Half-width of the kernel (default: to suit the particles and the grid)."`
	Weights bool     `help:"The second column holds weights, not values of the source."`
	Count   bool     `help:"Read positions alone, and give each a weight of 1."`
	Ends    string   `enum:"zero,keep,reflect,periodic" default:"zero" placeholder:"KIND" help:"Where the data stop: zero beyond them (the default), keep full accuracy up to their edge, or reflect or periodic at the ends of --domain."`
	Repeats string   `enum:"mean,jump" default:"mean" placeholder:"KIND" help:"Different values at one position: mean (the default) averages them, jump reads a discontinuity."`
	Degree  int      `default:"7" help:"Degree of the interpolation between values. Lower it for noisy ones."`
	Gap     *float64 `placeholder:"G" help:"Start a new cloud at every gap wider than G; inf makes one cloud (default: found from the spacing)."`
	Plot    plotFile `placeholder:"FILE" help:"Draw particles, source and zones to a .png or .svg file."`

	Target  target      `embed:"" group:"Where to evaluate:"`
	Columns []string    `group:"What to read:" placeholder:"X,Y[,N]" help:"Columns of position and value, by name or number from 1. A third is a number density, which divides the value to give a weight."`
	Format  formatFlags `embed:"" group:"What to read:"`
}

// The values of --ends and --repeats.
var (
	endsByName = map[string]dirac.Ends{
		"zero":     dirac.ZeroEnds,
		"keep":     dirac.KeepEnds,
		"reflect":  dirac.ReflectEnds,
		"periodic": dirac.PeriodicEnds,
	}
	repeatsByName = map[string]dirac.Repeats{"mean": dirac.MeanRepeats, "jump": dirac.JumpRepeats}
)

const kernelsHelp = "polynomial (the default), top-hat, hat, bspline[:ORDER], gaussian[:SIGMA], monaghan, siac[:DEGREE] or peskin."

func (*regularizeCommand) Help() string {
	return "Prints x,source as CSV, and a third column, date, if the positions are dates.\n\nExample:\n\n\tmollify regularize particles.csv --domain 1,6 --grid chebyshev:256 --plot source.png"
}

// validate refuses all that can be refused before a long file is read.
func (cmd *regularizeCommand) validate(ctx context.Context) error {
	errs := []error{
		cmd.Plot.probe(),
		check.Range("--degree", cmd.Degree, 1, dirac.MaxDegree),
		cmd.Target.parse(ctx, endsByName[cmd.Ends]),
		cmd.checkColumns(),
		cmd.Format.check(),
	}
	if cmd.Epsilon != nil {
		errs = append(errs, dirac.Delta{Shape: dirac.Hat(), Epsilon: *cmd.Epsilon}.Validate())
	}
	if cmd.Gap != nil && (*cmd.Gap <= 0 || math.IsNaN(*cmd.Gap)) {
		errs = append(errs, fmt.Errorf("--gap = %g: it must be greater than 0", *cmd.Gap))
	}
	if cmd.Repeats == "jump" && (cmd.Weights || cmd.Count || len(cmd.Columns) == 3) {
		errs = append(errs, errors.New("--repeats jump is for values: weights at one position add"))
	}
	return errors.Join(errs...)
}

// checkColumns requires as many --columns as the particles need, or none.
func (cmd *regularizeCommand) checkColumns() error {
	switch n := len(cmd.Columns); {
	case cmd.Count && n > 1:
		return errors.New("with --count, --columns takes the position alone")
	case !cmd.Count && n == 1:
		return errors.New("--columns takes position and value; for positions alone, add --count")
	case n > 3 || n == 3 && cmd.Weights:
		return errors.New("--columns takes position and value, or without --weights, position, value and number density")
	}
	return nil
}

// Run reads the particles, regularizes them, and prints the source.
func (cmd *regularizeCommand) Run(ctx context.Context, c *console) error {
	shape, err := dirac.ParseShape(cmd.Kernel, cmd.M, cmd.K)
	if err := errors.Join(err, cmd.validate(ctx)); err != nil {
		return err
	}
	x, err := cmd.Target.readPoints(ctx, c)
	if err != nil {
		return err
	}
	table, err := cmd.read(ctx, c)
	if err != nil {
		return err
	}
	data := cmd.describe(table, c)
	particles, err := interruptibly(ctx, func() (*dirac.Particles, error) { return cmd.particles(table.Columns) })
	if err != nil {
		return err
	}
	delta, grid, err := cmd.Target.fit(particles, shape, cmd.Epsilon)
	if err != nil {
		return err
	}
	if x == nil {
		x = grid
	}
	source, err := particles.Regularize(ctx, delta)
	if err != nil {
		return err
	}
	values, err := source.On(ctx, x)
	if err != nil {
		return err
	}
	if err := data.report(ctx, c, particles, source, grid, x, values); err != nil {
		return err
	}
	if err := cmd.Plot.save(func() []*figure.Plot { return data.plots(source, x, values) }); err != nil {
		return err
	}
	if data.dates {
		return writeDated(ctx, c.out, x, values)
	}
	return writeColumns(ctx, c.out, "x,source", x, values)
}

// read returns the file's columns. With --count, the second is a weight of 1 for each row.
func (cmd *regularizeCommand) read(ctx context.Context, c *console) (*particlefile.Table, error) {
	o := cmd.Format.options()
	o.Columns = cmd.Columns
	o.Weights = cmd.Weights
	o.PositionsOnly = cmd.Count
	table, err := readTable(ctx, c, cmd.File, o, formatFlag)
	if err != nil {
		return nil, err
	}
	if cmd.Target.dated && !table.Dates {
		return nil, errors.New("--at or --domain holds dates, but the particles' positions are plain numbers")
	}
	// Reading leaves as much garbage as data. Handing it back keeps the sorted copy
	// of a long table from coming on top of both.
	const longTable = 1 << 20
	if len(table.Columns[0]) >= longTable {
		debug.FreeOSMemory()
	}
	if cmd.Count {
		table.Columns = append(table.Columns, slices.Repeat([]float64{1}, len(table.Columns[0])))
	}
	return table, nil
}

// particles builds particles that may keep the columns, which nothing changes later.
func (cmd *regularizeCommand) particles(columns [][]float64) (*dirac.Particles, error) {
	o := dirac.Options{Degree: cmd.Degree, Share: true, Ends: endsByName[cmd.Ends], Repeats: repeatsByName[cmd.Repeats]}
	if o.Ends == dirac.ReflectEnds || o.Ends == dirac.PeriodicEnds {
		o.Domain = *cmd.Target.given
	}
	set(&o.Gap, cmd.Gap)
	switch {
	case len(columns) == 3:
		return dirac.FromDensities(columns[0], columns[1], columns[2], o)
	case cmd.Weights, cmd.Count:
		return dirac.FromWeights(columns[0], columns[1], o)
	}
	particles, err := dirac.FromValues(columns[0], columns[1], o)
	if lone, ok := errors.AsType[*dirac.LoneParticleError](err); ok {
		return nil, fmt.Errorf("%w (use --weights, or --gap to join it to a cloud)", lone)
	}
	return particles, err
}
