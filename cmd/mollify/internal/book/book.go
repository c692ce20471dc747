// Package book builds the course as a static web site, from the outputs that its
// notebooks store. Sphinx writes the pages, with the scripts in the folder sphinx,
// and package live compiles the cells that have sliders.
package book

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/mollify/mollify/cmd/mollify/internal/book/live"
)

// Index is the name of the front page.
const Index = "index.html"

//go:embed sphinx/*.py sphinx/*.md sphinx/static
var scripts embed.FS

// A Config describes one build.
type Config struct {
	Root   string // the course's folder
	Course fs.FS  // the course as released, to tell its chapters from a reader's notebooks
	Out    string // the book's folder
	Cache  string // lasts between builds

	// Python prepares an interpreter that has Sphinx, with the given arguments.
	Python func(ctx context.Context, args ...string) *exec.Cmd
	// Report writes the reproduction report to a folder. Nil leaves it out.
	Report func(ctx context.Context, dir string) error

	Log io.Writer
}

// A plan is what the scripts are told.
type plan struct {
	Root      string      `json:"root"`
	Site      string      `json:"site"`
	Notebooks []string    `json:"notebooks"` // paths
	Chapters  []string    `json:"chapters"`  // the released ones, relative to Root
	Live      []live.Cell `json:"live"`
	Report    bool        `json:"report"`
}

// Home returns where the book of the course in root goes by default.
func Home(root string) string { return filepath.Join(root, "notebooks", "html") }

// Build writes the book to c.Out. If it fails, what was there stays. No two
// builds may share an Out or a Cache at one time.
func Build(ctx context.Context, c Config) error {
	if err := c.Check(); err != nil {
		return err
	}
	work, err := os.MkdirTemp("", "mollify-book")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(work) }() // the system clears what is left
	site := filepath.Join(work, "site")
	if err := os.Mkdir(site, 0o777); err != nil {
		return err
	}

	c.say("Building the book.")
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	reported := make(chan error, 1)
	go func() { reported <- c.addReport(ctx, filepath.Join(site, "report")) }()
	pagesErr := c.writePages(ctx, work, site)
	if pagesErr != nil {
		stop()
	}
	reportErr := <-reported
	if pagesErr != nil {
		return pagesErr
	}
	if reportErr != nil {
		return fmt.Errorf("cannot make the reproduction report: %w", reportErr)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := install(site, c.Out); err != nil {
		return fmt.Errorf("cannot put the book in %s: %w", c.Out, err)
	}
	return nil
}

// writePages compiles the live cells and runs Sphinx.
func (c Config) writePages(ctx context.Context, work, site string) error {
	p := plan{Root: c.Root, Site: site, Report: c.Report != nil}
	var err error
	p.Notebooks, err = notebooks(c.Root)
	if err != nil {
		return err
	}
	p.Chapters, err = fs.Glob(c.Course, "notebooks/*.ipynb")
	if err != nil {
		return err
	}
	p.Live, err = c.compile(ctx, p.Notebooks, filepath.Join(work, "live"), filepath.Join(site, "_static", "live"))
	if err != nil {
		return err
	}
	text, err := json.Marshal(p)
	if err != nil {
		return err
	}
	planFile := filepath.Join(work, "plan.json")
	if err := errors.Join(os.WriteFile(planFile, text, 0o666), os.CopyFS(work, scripts)); err != nil {
		return err
	}
	// Python runs a folder's __main__.py with that folder on its path, even when isolated.
	cmd := c.Python(ctx, "-X", "utf8", filepath.Join(work, "sphinx"), planFile)
	cmd.Stdout = c.Log
	cmd.Stderr = c.Log
	if err := cmd.Run(); err != nil {
		return errors.Join(ctx.Err(), fmt.Errorf("the pages were not built (%w), and %s is unchanged", err, c.Out))
	}
	return nil
}

// compile builds the program behind the sliders, and says which of them stay still.
func (c Config) compile(ctx context.Context, paths []string, work, out string) ([]live.Cell, error) {
	if len(paths) == 0 {
		return nil, nil
	}
	if err := errors.Join(os.MkdirAll(work, 0o777), os.MkdirAll(out, 0o777)); err != nil {
		return nil, err
	}
	cells, err := live.Build(ctx, live.Config{Root: c.Root, Notebooks: paths, Work: work, Out: out})
	if err != nil {
		return nil, fmt.Errorf("cannot compile the sliders: %w", err)
	}
	for _, line := range stillNotes(cells) {
		c.say("%s", line)
	}
	return cells, nil
}

// notebooks returns the paths of a course's notebooks, in the order of their
// names. It refuses one that is not JSON, ahead of the slow steps.
func notebooks(root string) ([]string, error) {
	dir := filepath.Join(root, "notebooks")
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var paths []string
	for _, entry := range entries {
		name := entry.Name()
		if entry.IsDir() || strings.HasPrefix(name, ".") || filepath.Ext(name) != ".ipynb" {
			continue
		}
		path := filepath.Join(dir, name)
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		var notebook struct{ Cells []struct{} }
		err = json.Unmarshal(data, &notebook)
		if err == nil && notebook.Cells == nil {
			err = errors.New("it has no list of cells")
		}
		if err != nil {
			return nil, fmt.Errorf("%s is not a notebook: %w\nRepair it, or move it out of that folder", path, err)
		}
		paths = append(paths, path)
	}
	return paths, nil
}

// say writes a line for the user. If that fails there is nowhere to report it.
func (c Config) say(format string, args ...any) { _, _ = fmt.Fprintf(c.Log, format+"\n", args...) }

// stillNotes returns a sentence for each reason why sliders are not live.
func stillNotes(cells []live.Cell) []string {
	var reasons []string
	places := map[string][]string{}
	for _, cell := range cells {
		if cell.Still == "" {
			continue
		}
		if places[cell.Still] == nil {
			reasons = append(reasons, cell.Still)
		}
		name, number, _ := strings.Cut(cell.Key, "/")
		index, _ := strconv.Atoi(number) // package live wrote it
		places[cell.Still] = append(places[cell.Still], fmt.Sprintf("%s.ipynb, cell %d", name, index+1))
	}
	var notes []string
	for _, reason := range reasons {
		where := places[reason][0]
		if others := len(places[reason]) - 1; others > 0 {
			where += fmt.Sprintf(" and %d more", others)
		}
		notes = append(notes, fmt.Sprintf("Still pictures in place of sliders (%s): %s", where, reason))
	}
	return notes
}
