package particlefile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// sampleLines is how many lines with digits decide the format.
const sampleLines = 400

// A line is one of the first in a file.
type line struct {
	number, offset int
	text           []byte // without a comment's mark
	comment        bool
}

var (
	delimiters = map[string]byte{"tab": '\t', `\t`: '\t', "semicolon": ';', "bar": '|', "comma": ',', "space": ' '}
	// Excel's way of naming the delimiter.
	separatorLine = regexp.MustCompile(`^"?sep=(.)"?$`)
)

// detect works out the layout, and returns it with the part of head that holds data.
func detect(head []byte, o Options) (*layout, []byte, error) {
	lines, err := sample(head, o.Skip)
	if err != nil {
		return nil, nil, err
	}
	candidates, err := candidateDelimiters(lines, o.Delimiter)
	if err != nil {
		return nil, nil, err
	}
	need := cmp.Or(len(o.Columns), 2)
	if o.PositionsOnly && len(o.Columns) == 0 {
		need = 1
	}
	var r *reading
	for _, delimiter := range candidates {
		if next := readAs(lines, delimiter, need); r == nil || slices.Compare(next.score, r.score) > 0 {
			r = next
		}
	}
	if r.pattern == "" {
		return nil, nil, fmt.Errorf("no rows of numbers were found: line %d reads %s", lines[0].number, quoted(lines[0].text))
	}

	l := &layout{
		delimiter: r.delimiter, firstLine: lines[r.start].number, hasHeader: r.header != nil,
		fewest: strings.LastIndexByte(r.pattern, numeric) + 1, most: max(len(r.pattern), len(r.header)),
	}
	if err := l.chooseColumns(r, o, need); err != nil {
		return nil, nil, err
	}
	var numbers [][]byte
	for _, fields := range r.fields[r.start:] {
		for _, column := range l.wanted {
			if column < len(fields) {
				numbers = append(numbers, fields[column])
			}
		}
	}
	if l.notation, err = findNotation(numbers, l.delimiter, o.Decimal); err != nil {
		return nil, nil, err
	}
	l.notes = r.notes(lines)
	return l, head[lines[r.start].offset:], nil
}

// sample returns the first lines that are not blank.
func sample(head []byte, skipped int) ([]line, error) {
	var lines []line
	number, offset, withDigits := skipped, 0, 0
	for text := range bytes.Lines(head) {
		number++
		l := line{number: number, offset: offset, text: bytes.TrimSuffix(text, []byte("\n"))}
		offset += len(text)
		if len(l.text) > MaxLineBytes {
			return nil, fmt.Errorf("line %d%w", number, errLongLine)
		}
		if text, ok := comment(l.text); ok {
			l.text, l.comment = text, true
		} else if len(trim(l.text)) == 0 {
			continue
		} else if bytes.ContainsAny(l.text, "0123456789") {
			withDigits++
		}
		if lines = append(lines, l); withDigits == sampleLines {
			break
		}
	}
	if !slices.ContainsFunc(lines, func(l line) bool { return !l.comment }) {
		return nil, errors.New("there are no rows of data (if they start after the first megabyte, use --skip)")
	}
	return lines, nil
}

// candidateDelimiters lists those to try, with the one to win a tie first.
func candidateDelimiters(lines []line, option string) ([]byte, error) {
	if named := separatorLine.FindSubmatch(trim(lines[0].text)); named != nil && option == "" {
		return named[1][:1], nil
	}
	all := []byte("\t;|, ")
	switch {
	case option == "":
		return all, nil
	case delimiters[option] != 0:
		return []byte{delimiters[option]}, nil
	case len(option) == 1 && slices.Contains(all, option[0]):
		return []byte(option), nil
	}
	return nil, fmt.Errorf("--delimiter %q: it must be comma, semicolon, tab, bar or space", option)
}
