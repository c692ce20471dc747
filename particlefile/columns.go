package particlefile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Headings that say what a column is.
var (
	positionNames = []string{"x", "xi", "ξ", "position", "positions", "pos", "location", "coordinate", "xp"}
	timeNames     = []string{"t", "time"}
	valueNames    = []string{"value", "values", "val", "s", "source", "signal"}
	weightNames   = []string{"weight", "weights", "w", "mass", "charge"}
	indexNames    = []string{"", "id", "i", "index", "idx", "row", "no", "nr", "particle", "unnamed"}
)

// stem drops a heading's case and units, so that "X (mm)" is "x".
func stem(name string) string {
	if at := strings.IndexAny(name, "([/:"); at > 0 {
		name = name[:at]
	}
	return strings.ToLower(strings.TrimSpace(name))
}

func isKnownName(name string) bool {
	return slices.Contains(slices.Concat(positionNames, timeNames, valueNames, weightNames), stem(name))
}

// chooseColumns sets the fields to read and their names.
func (l *layout) chooseColumns(r *reading, o Options, need int) (err error) {
	if len(o.Columns) > 0 {
		l.wanted, err = r.givenColumns(o.Columns, l.most)
	} else {
		l.wanted, err = r.guessColumns(need, o.Weights)
	}
	for _, column := range l.wanted {
		l.names = append(l.names, r.name(column))
	}
	l.weights = len(l.names) > 1 && slices.Contains(weightNames, stem(l.names[1]))
	return err
}

func (r *reading) name(column int) string {
	if column < len(r.header) && r.header[column] != "" {
		return r.header[column]
	}
	return fmt.Sprint("column ", column+1)
}

func (r *reading) describe() string {
	if r.header == nil {
		return fmt.Sprintf("%d columns and no header", len(r.pattern))
	}
	return fmt.Sprintf("the columns %.30q", r.header[:min(len(r.header), 20)])
}

// matching returns the columns whose heading passes the test.
func (r *reading) matching(test func(name string) bool) (columns []int) {
	for i, name := range r.header {
		if test(name) {
			columns = append(columns, i)
		}
	}
	return columns
}

func (r *reading) givenColumns(given []string, count int) ([]int, error) {
	var columns []int
	for _, want := range given {
		want = strings.TrimSpace(want)
		found := r.matching(func(name string) bool { return name == want })
		if found == nil {
			found = r.matching(func(name string) bool { return strings.EqualFold(name, want) || stem(name) == strings.ToLower(want) })
		}
		if n, err := strconv.Atoi(want); err == nil && n >= 1 && n <= count {
			found = []int{n - 1}
		}
		switch {
		case len(found) != 1:
			return nil, fmt.Errorf("--columns: %q matches %d columns; the file has %s, numbered from 1", want, len(found), r.describe())
		case slices.Contains(columns, found[0]):
			return nil, fmt.Errorf("--columns: column %d is chosen twice", found[0]+1)
		}
		columns = append(columns, found[0])
	}
	return columns, nil
}

// guessColumns fills each role from the header. Roles left open are filled in order
// from the other numeric columns, but only if there are just enough of those.
func (r *reading) guessColumns(need int, weights bool) ([]int, error) {
	roles := [][][]string{{positionNames, timeNames}, {valueNames, weightNames}}[:need]
	if weights && need > 1 {
		slices.Reverse(roles[1])
	}
	unclear := fmt.Errorf("it is not clear which columns to read: the file has %s; choose with --columns, "+
		"or if commas are decimal marks, give --delimiter", r.describe())
	columns, open := make([]int, need), []int{}
	for role, lists := range roles {
		var found []int
		for i := 0; i < len(lists) && found == nil; i++ {
			found = r.matching(func(name string) bool { return slices.Contains(lists[i], stem(name)) })
		}
		switch len(found) {
		case 0:
			columns[role], open = -1, append(open, role)
		case 1:
			columns[role] = found[0]
		default:
			return nil, unclear
		}
	}
	if len(open) == 0 {
		return columns, nil
	}
	var spare []int
	indices := r.matching(func(name string) bool { return slices.Contains(indexNames, stem(name)) })
	for i, kind := range r.pattern {
		// With no columns to spare, a word is a bad value, to be reported in its place.
		if !slices.Contains(columns, i) && (len(r.pattern) <= need || kind == numeric && !slices.Contains(indices, i)) {
			spare = append(spare, i)
		}
	}
	if len(spare) < len(open) {
		return nil, fmt.Errorf("too few columns hold numbers: %d are needed, and the file has %s; check --delimiter and --columns", need, r.describe())
	}
	if len(spare) > len(open) {
		return nil, unclear
	}
	for i, role := range open {
		columns[role] = spare[i]
	}
	return columns, nil
}
