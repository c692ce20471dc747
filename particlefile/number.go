package particlefile

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"github.com/mollify/mollify/internal/check"
)

// A notation is how a file writes its numbers.
type notation struct {
	decimal byte // '.' or ','
	// grouped says that a lone other mark, as in 1,234, is known to group thousands.
	grouped bool
}

var (
	lookalikes = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'")
	// Fortran drops the letter from an exponent of three digits.
	bareExponent = regexp.MustCompile(`^([+-]?\d*[.,]\d+)([+-]\d{3})$`)
	thousands    = map[byte]*regexp.Regexp{
		'.': regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(([ ']\d{3})+|(,\d{3})+)(\.\d*)?$`),
		',': regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(([ ']\d{3})+|(\.\d{3})+)(,\d*)?$`),
	}
	// undecided matches 1,234 and 1.234, whose mark could be either kind.
	undecided = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`)

	errNotANumber = errors.New("is not a number")
)

// parse reads one number, which may be NaN or infinite.
func (n notation) parse(field []byte) (float64, error) {
	if v, ok := parseCommon(field, n.decimal); ok {
		return v, nil
	}
	if v, ok := n.parsePlain(field); ok {
		return v, nil
	}
	text := bareExponent.ReplaceAllString(lookalikes.Replace(width.Narrow.String(readable(field))), "${1}e${2}")
	if thousands[n.decimal].MatchString(text) && (n.grouped || !undecided.MatchString(text)) {
		text = strings.Map(func(r rune) rune {
			if r != rune(n.decimal) && strings.ContainsRune(" '.,", r) {
				return -1
			}
			return r
		}, text)
	}
	if v, ok := n.parsePlain([]byte(text)); ok {
		return v, nil
	}
	return 0, errNotANumber
}

// parsePlain reads all but grouped digits and odd characters.
func (n notation) parsePlain(field []byte) (float64, bool) {
	var buf [32]byte // on the stack, as is a string of this size
	text := append(buf[:0], field...)
	if n.decimal == ',' {
		if bytes.IndexByte(text, '.') >= 0 {
			return 0, false
		}
		if at := bytes.IndexByte(text, ','); at >= 0 {
			text[at] = '.'
		}
	}
	for i := max(1, len(text)-5); i < len(text); i++ {
		if text[i]|0x20 == 'd' {
			text[i] = 'e' // Fortran's double precision
		}
	}
	if len(text) > 2 && (text[1]|0x20 == 'x' || text[2]|0x20 == 'x') || bytes.IndexByte(text, '_') >= 0 {
		return 0, false // Go's own hexadecimal and 1_000
	}
	v, err := strconv.ParseFloat(string(text), 64)
	return v, err == nil || errors.Is(err, strconv.ErrRange)
}

// value is parse for a field that must hold a finite number.
func (n notation) value(field []byte) (float64, error) {
	v, err := n.parse(field)
	switch {
	case err == nil && check.IsFinite(v):
		return v, nil
	case len(field) == 0:
		return 0, errors.New("the value is missing")
	case err == nil:
		return 0, fmt.Errorf("%s is not a finite number", quoted(field))
	case isNumber(field):
		return 0, fmt.Errorf("%s does not fit the decimal mark %q of this file: make them agree, or use --decimal", quoted(field), n.decimal)
	}
	return 0, fmt.Errorf("%s %w", quoted(field), err)
}

// marks reports under which decimal marks the field is a number.
func marks(field []byte) (point, comma bool) {
	if len(field) == 0 {
		return false, false
	}
	_, errPoint := notation{'.', true}.parse(field)
	_, errComma := notation{',', true}.parse(field)
	return errPoint == nil, errComma == nil
}

func isNumber(field []byte) bool {
	point, comma := marks(field)
	return point || comma
}

// findNotation decides the decimal mark from some of a file's numbers.
func findNotation(numbers [][]byte, delimiter byte, option string) (notation, error) {
	switch option {
	case "point", ".":
		return notation{'.', true}, nil
	case "comma", ",":
		return notation{',', true}, nil
	case "":
	default:
		return notation{}, fmt.Errorf("--decimal %q: it must be point or comma", option)
	}
	// Semicolons come from the places that write decimal commas.
	usual := notation{decimal: '.'}
	if delimiter == ';' {
		usual.decimal = ','
	}
	var found notation
	var doubtful []byte
	for _, field := range numbers {
		switch point, comma := marks(field); {
		case point != comma:
			if found.decimal == 0 {
				found.decimal = map[bool]byte{true: '.', false: ','}[point]
			}
			found.grouped = found.grouped || bytes.Count(field, []byte("."))+bytes.Count(field, []byte(",")) > 1
		case undecided.Match(field) && bytes.IndexByte(field, usual.decimal) < 0:
			doubtful = field
		}
	}
	switch {
	case found.decimal != 0:
		return found, nil
	case doubtful != nil:
		return found, fmt.Errorf("the mark in %s could be a decimal mark or could group thousands: use --decimal point or --decimal comma", quoted(doubtful))
	}
	return usual, nil
}
