package particlefile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
	"slices"

	"github.com/mollify/mollify/internal/check"
	"github.com/mollify/mollify/internal/parallel"
)

// Limits on a file.
const (
	MaxRows      = 200_000_000
	MaxLineBytes = 65536
)

// Options settle what a file leaves open. The zero value reads a position and a
// value from each row.
type Options struct {
	// Columns picks the columns to read, position first, each by its name in the
	// header or by its number from 1. If empty, they are found from the header, or
	// are the file's only two numeric columns.
	Columns []string
	// Weights prefers a column named like a weight to one named like a value.
	Weights bool
	// PositionsOnly finds just one column.
	PositionsOnly bool
	// Delimiter is "comma", "semicolon", "tab", "bar" or "space", or that character.
	Delimiter string
	// Decimal is "point" or "comma", or that character. When it is given, the other
	// of the two may group thousands.
	Decimal string
	// Skip is a number of lines to ignore at the top.
	Skip int
}

// A Table is the columns that were read, with the rows in the file's order.
type Table struct {
	// Columns[0] holds the positions.
	Columns [][]float64
	// Names has each column's heading, or else its place, as in "column 2".
	Names []string
	// Weights reports that the second column is named like a weight.
	Weights bool
	// Notes says what was passed over or assumed, a sentence each.
	Notes []string
}

// ReadFile is [Read] on the named file. Its errors start with the name.
func ReadFile(ctx context.Context, name string, o Options) (*Table, error) {
	f, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }() // nothing was written
	t, err := Read(ctx, f, o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return t, nil
}

// Read parses a table, on all cores. It takes the format from the first megabyte.
// It looks at ctx between reads, and so cannot interrupt a reader that blocks.
func Read(ctx context.Context, r io.Reader, o Options) (*Table, error) {
	return read(ctx, r, o, blockBytes, MaxRows)
}

func read(ctx context.Context, r io.Reader, o Options, blockSize, maxRows int) (*Table, error) {
	if r == nil {
		return nil, errors.New("the reader is nil")
	}
	if err := check.Range("--skip", o.Skip, 0, math.MaxInt32); err != nil {
		return nil, err
	}
	text, err := decode(r)
	if err != nil {
		return nil, err
	}
	in := &blocks{r: text, size: blockSize}
	head, err := in.skip(ctx, o.Skip)
	if err != nil {
		return nil, err
	}
	l, first, err := detect(head, o)
	if err != nil {
		return nil, err
	}

	all := collector{layout: l, line: l.firstLine, maxRows: maxRows}
	buffers := make([][]byte, 4*runtime.GOMAXPROCS(0))
	for batch := [][]byte{first}; len(batch) > 0; {
		if err := all.add(ctx, batch); err != nil {
			return nil, err
		}
		batch = batch[:0]
		for i := range buffers {
			if buffers[i], err = in.next(buffers[i]); err != nil {
				return nil, err
			}
			if len(buffers[i]) == 0 {
				break
			}
			batch = append(batch, buffers[i])
		}
	}
	return all.table(), nil
}

// A collector gathers the parts of a table in order, and numbers their lines.
type collector struct {
	*layout
	parts                  []part
	line, rows, maxRows    int
	comments, firstComment int
}

func (c *collector) add(ctx context.Context, batch [][]byte) error {
	parts := make([]part, len(batch))
	err := parallel.Each(ctx, len(batch), func(_ context.Context, i int) error {
		parts[i] = c.parse(batch[i])
		return nil
	})
	if err != nil {
		return err
	}
	for _, p := range parts {
		if p.err != nil {
			return fmt.Errorf("line %d%w%s", c.line+p.lines, p.err, c.hint(c.rows+len(p.columns[0])))
		}
		if c.comments == 0 {
			c.firstComment = c.line + p.firstComment
		}
		c.line, c.rows, c.comments = c.line+p.lines, c.rows+len(p.columns[0]), c.comments+p.comments
		if c.rows > c.maxRows {
			return fmt.Errorf("there are more than %d rows, which is the limit", c.maxRows)
		}
	}
	c.parts = append(c.parts, parts...)
	return nil
}

// hint follows an error in the given row, counted from 0.
func (c *collector) hint(row int) string {
	if row > 0 || c.hasHeader {
		return ""
	}
	return fmt.Sprintf(" (if this line is a title, use --skip %d)", c.firstLine)
}

func (c *collector) table() *Table {
	t := &Table{Names: c.names, Weights: c.weights, Notes: slices.Clone(c.notes)}
	for j := range c.wanted {
		column := make([]float64, 0, c.rows)
		for _, p := range c.parts {
			column = append(column, p.columns[j]...)
			p.columns[j] = nil
		}
		t.Columns = append(t.Columns, column)
	}
	if c.comments > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("comment lines among the data: %d, the first at line %d", c.comments, c.firstComment))
	}
	return t
}
