package live

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/mollify/mollify/internal/cells"
)

const (
	coursePath = "github.com/mollify/mollify"
	nbPath     = coursePath + "/notebooks/nb"
	kernelPath = "github.com/janpfeifer/gonb"
)

// A unit is a cell on its way into the program.
type unit struct {
	Cell
	program *cells.Program
	imports []cells.Import    // those that it needs
	files   map[string][]byte // the data that it names, by path from notebooks/
	plain   bool              // it ran, and showed no slider after all
}

// fail rules the unit out. The first reason stands.
func (u *unit) fail(reason error) {
	if u.Still == "" {
		u.Still = reason.Error()
	}
}

// packageName depends on the key alone, so that Go's build cache serves a cell
// when others come and go.
func (u *unit) packageName() string {
	sum := sha256.Sum256([]byte(u.Key))
	return fmt.Sprintf("cell%x", sum[:6])
}

func (u *unit) importPath() string { return programPath + "/" + u.packageName() }

// findUnits returns the cells that may call nb.Explore.
func findUnits(notebooks []string) ([]*unit, error) {
	var units []*unit
	for _, path := range notebooks {
		content, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		found, err := notebookUnits(filepath.Base(path), content)
		if err != nil {
			return nil, fmt.Errorf("%s is not a notebook: %w", path, err)
		}
		units = append(units, found...)
	}
	return units, nil
}

// notebookUnits goes through a notebook from top to bottom, as a kernel would.
func notebookUnits(filename string, content []byte) ([]*unit, error) {
	var notebook struct {
		Cells []struct {
			Type   string    `json:"cell_type"`
			Source multiline `json:"source"`
		} `json:"cells"`
	}
	if err := json.Unmarshal(content, &notebook); err != nil {
		return nil, err
	}
	var session cells.Session
	var units []*unit
	for i, c := range notebook.Cells {
		if c.Type != "code" {
			continue
		}
		program, err := session.Next(cellName(filename, i), string(c.Source))
		u := &unit{program: program}
		u.Key = fmt.Sprintf("%s/%d", strings.TrimSuffix(filename, ".ipynb"), i)
		switch {
		case err != nil && strings.Contains(string(c.Source), ".Explore("):
			u.fail(compileError(err.Error()))
			units = append(units, u)
		case program != nil && explores(program):
			units = append(units, u)
		}
	}
	return units, nil
}

// cellName names a cell in messages, counting from 1. It must fit a line directive.
func cellName(filename string, index int) string {
	printable := func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return '?'
	}
	return fmt.Sprintf("%s, cell %d", strings.Map(printable, filename), index+1)
}

// explores reports whether a program mentions nb.Explore, under any import name.
func explores(p *cells.Program) bool {
	names := []string{"nb"}
	for _, imp := range p.Imports {
		if imp.Path == nbPath {
			names = append(names, imp.Name())
		}
	}
	return slices.ContainsFunc(p.Outside, func(use cells.Use) bool {
		if use.Name == "Explore" {
			return slices.Contains(names, ".")
		}
		return use.Member == "Explore" && slices.Contains(names, use.Name)
	})
}

// multiline is text that a notebook stores as a string, or as a list of lines.
type multiline string

func (m *multiline) UnmarshalJSON(data []byte) error {
	var lines []string
	if json.Unmarshal(data, &lines) != nil {
		return json.Unmarshal(data, (*string)(m))
	}
	*m = multiline(strings.Join(lines, ""))
	return nil
}
