package particlefile

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// The kinds of field. A pattern is a row's kinds in order.
const (
	numeric = 'n'
	word    = 'w'
	empty   = '-'
)

// A reading is the top of a file as one delimiter would have it.
type reading struct {
	delimiter byte
	fields    [][][]byte // of each line; nil for a comment
	patterns  []string
	pattern   string // the commonest that has a number

	header     []string // or nil
	headerLine int
	start      int // the first line of data, good or bad

	score []int // higher is likelier, compared in order
}

// placeholder matches what programs write for a number that they do not have.
var placeholder = regexp.MustCompile(`(?i)^(n/?a|null|none|#[A-Z/0]+[!?]?)$`)

func patternOf(fields [][]byte) string {
	pattern := make([]byte, filled(fields))
	for i := range pattern {
		switch {
		case len(fields[i]) == 0:
			pattern[i] = empty
		case isNumber(fields[i]):
			pattern[i] = numeric
		default:
			pattern[i] = word
		}
	}
	return string(pattern)
}

// readAs splits the lines at delimiter, and judges how well that suits rows with
// need numbers.
func readAs(lines []line, delimiter byte, need int) *reading {
	r := &reading{delimiter: delimiter, fields: make([][][]byte, len(lines)), patterns: make([]string, len(lines))}
	counts := map[string]int{}
	merit := func(pattern string) []int {
		return []int{min(need, strings.Count(pattern, string(numeric))), counts[pattern]}
	}
	for i, l := range lines {
		if l.comment {
			continue
		}
		r.fields[i] = split(nil, l.text, delimiter)
		p := patternOf(r.fields[i])
		r.patterns[i] = p
		// A tie goes to the later pattern, since titles come first.
		if counts[p]++; merit(p)[0] > 0 && slices.Compare(merit(p), merit(r.pattern)) >= 0 {
			r.pattern = p
		}
	}
	if r.pattern == "" {
		r.score = []int{0}
		return r
	}
	r.findStart(lines)
	// Spaces inside a number may group thousands, or may be the true delimiter.
	spaced := 0
	for i, field := range r.fields[slices.Index(r.patterns, r.pattern)][:len(r.pattern)] {
		if r.pattern[i] == numeric && bytes.IndexByte(field, ' ') >= 0 {
			spaced++
		}
	}
	r.score = append(merit(r.pattern), min(1, len(r.header)), -strings.Count(r.pattern, string(word)), -spaced)
	if len(r.pattern) == need {
		r.score = append(r.score, 1)
	}
	return r
}

// findStart looks upwards from the first regular row for the header. Irregular
// lines on the way that could be damaged data count as data, so that they are
// reported rather than dropped.
func (r *reading) findStart(lines []line) {
	r.start = slices.Index(r.patterns, r.pattern)
	var unnamed []string // the nearest header with no name that we know
	unnamedLine := 0
	for i := r.start - 1; i >= 0; i-- {
		names := r.asHeader(lines[i], i)
		switch {
		case slices.ContainsFunc(names, isKnownName):
			r.header, r.headerLine = names, i
			// Only a row of units or a rule may stand between it and the data.
			for j := r.start - 1; j > i; j-- {
				if r.patterns[j] != "" && r.asHeader(lines[j], j) == nil && len(bytes.Trim(lines[j].text, "-=_+|:;, \t")) > 0 {
					r.start = j
				}
			}
			return
		case names != nil && unnamed == nil && (!lines[i].comment || i == r.start-1):
			unnamed, unnamedLine = names, i
		case names == nil && unnamed == nil && r.mayBeData(i):
			r.start = i
		}
	}
	r.header, r.headerLine = unnamed, unnamedLine
}

func (r *reading) mayBeData(i int) bool {
	pattern := r.patterns[i]
	if pattern == "" {
		return false
	}
	numbers := strings.Contains(pattern, string(numeric)) || slices.ContainsFunc(r.fields[i], placeholder.Match)
	return pattern[0] == numeric || numbers && len(pattern) == len(r.pattern)
}

// units matches the "(m)" of "x (m)", which is not a column of its own.
var units = regexp.MustCompile(`^[(\[].*[)\]]$`)

// asHeader returns the line's fields as the names of the columns, or nil if they
// cannot be that.
func (r *reading) asHeader(l line, i int) []string {
	fields := r.fields[i]
	if l.comment {
		// NumPy's savetxt writes the header as a comment, in any style.
		if fields = split(nil, l.text, r.delimiter); filled(fields) != len(r.pattern) {
			fields = split(nil, bytes.ReplaceAll(l.text, []byte(","), []byte(" ")), ' ')
		}
	}
	if strings.Contains(patternOf(fields), string(numeric)) || slices.ContainsFunc(fields, placeholder.Match) {
		return nil
	}
	var names []string
	for _, field := range fields[:filled(fields)] {
		if r.delimiter == ' ' && len(names) > 0 && units.Match(field) && len(fields) > len(r.pattern) {
			names[len(names)-1] += " " + readable(field)
		} else {
			names = append(names, readable(field))
		}
	}
	known := slices.ContainsFunc(names, isKnownName)
	switch n := len(r.pattern); {
	case len(names) == 1 && strings.ContainsAny(names[0], ",;|\t"):
		return nil // several headings, under another delimiter
	case len(names) == n:
		return names
	case len(names) == n-1 && len(names) > 1 && known && !l.comment && r.rowsAreNumbered():
		return append([]string{""}, names...) // R gives its row names no heading
	case len(names) > n && known && !l.comment && r.delimiter != ' ':
		return names // the last columns are mostly empty
	}
	return nil
}

func (r *reading) rowsAreNumbered() bool {
	row := 0
	for i, pattern := range r.patterns {
		if pattern == r.pattern {
			if row++; string(r.fields[i][0]) != fmt.Sprint(row) {
				return false
			}
		}
	}
	return true
}

// notes lists the lines above the data that were passed over, and a doubt.
func (r *reading) notes(lines []line) (notes []string) {
	var titles []line
	for i, l := range lines[:r.start] {
		if r.patterns[i] != "" && (r.header == nil || i != r.headerLine) {
			titles = append(titles, l)
		}
	}
	if len(titles) > 0 {
		notes = append(notes, fmt.Sprintf("lines of text above the data: %d, the first at line %d: %s", len(titles), titles[0].number, quoted(titles[0].text)))
	}
	if first := r.fields[r.start]; r.header == nil && len(first) > 1 && string(first[0]) == "0" && string(first[1]) == "1" {
		notes = append(notes, fmt.Sprintf("line %d was read as data; if it is the header that pandas writes, use --skip %[1]d", lines[r.start].number))
	}
	return notes
}
