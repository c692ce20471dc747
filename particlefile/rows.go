package particlefile

import (
	"bytes"
	"fmt"
	"regexp"
)

// A layout is all that is needed to parse any of a file's rows.
type layout struct {
	delimiter byte
	notation
	// A row has at least fewest fields, and none but empty ones after the most-th.
	fewest, most int
	wanted       []int // the fields to read
	firstLine    int   // of the data
	hasHeader    bool

	names   []string
	weights bool
	notes   []string
}

// A part is what one block held. Its line counts start at 0. After an error, lines
// is the line at fault.
type part struct {
	columns                       [][]float64
	lines, comments, firstComment int
	err                           error
}

var errLongLine = fmt.Errorf(" is longer than %d bytes, which is the limit", MaxLineBytes)

func (l *layout) parse(block []byte) part {
	p := part{columns: make([][]float64, len(l.wanted))}
	rows := bytes.Count(block, []byte("\n")) + 1
	for j := range p.columns {
		p.columns[j] = make([]float64, 0, rows)
	}
	var fields [][]byte
	row := make([]float64, len(l.wanted))
	for ; len(block) > 0; p.lines++ {
		line := block
		if end := bytes.IndexByte(block, '\n'); end >= 0 {
			line, block = block[:end], block[end+1:]
		} else {
			block = nil
		}
		if len(line) > MaxLineBytes {
			p.err = errLongLine
			break
		}
		if _, ok := comment(line); ok {
			if p.comments++; p.comments == 1 {
				p.firstComment = p.lines
			}
			continue
		}
		if fields = split(fields[:0], line, l.delimiter); filled(fields) == 0 {
			continue
		}
		if p.err = l.parseRow(row, fields); p.err != nil {
			if bytes.Count(line, []byte(`"`))%2 == 1 {
				p.err = fmt.Errorf("%w; a quote is left open, and a field cannot span lines", p.err)
			}
			break
		}
		for j, v := range row {
			p.columns[j] = append(p.columns[j], v)
		}
	}
	if len(p.columns[0]) < rows/2 { // mostly empty lines, which must not hold memory
		for j, column := range p.columns {
			p.columns[j] = append([]float64(nil), column...)
		}
	}
	return p
}

var summaryLabel = regexp.MustCompile(`^(?i:(grand )?total|summe|sum|mean|average):?$`)

// parseRow returns an error that continues the words "line N".
func (l *layout) parseRow(row []float64, fields [][]byte) (err error) {
	if n := filled(fields); n > l.most {
		return fmt.Errorf(", column %d: %s is beyond the %d columns of this file; check the delimiter and the decimal mark",
			n, quoted(fields[n-1]), l.most)
	}
	for j, column := range l.wanted {
		var field []byte
		if column < len(fields) {
			field = fields[column]
		}
		if row[j], err = l.value(field); err != nil {
			return fmt.Errorf(", column %d: %w", column+1, err)
		}
	}
	for j := 0; j < len(fields) && len(fields) > len(l.wanted); j++ {
		if f := fields[j]; len(f) > 2 && f[0] > '9' && summaryLabel.Match(f) {
			return fmt.Errorf(", column %d: %s marks a summary, not a particle; delete the row or put # before it", j+1, quoted(f))
		}
	}
	if len(fields) < l.fewest {
		return fmt.Errorf(", column %d: a value is missing, so the others may have shifted", len(fields)+1)
	}
	return nil
}
