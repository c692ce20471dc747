package live

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// The program's place in the course's module. Only the go command sees it there.
const (
	programFolder = "notebooks/livecells"
	programPath   = coursePath + "/" + programFolder
)

// The two machines that the program is built for.
var (
	native  = []string{"GOOS=" + runtime.GOOS, "GOARCH=" + runtime.GOARCH}
	browser = []string{"GOOS=js", "GOARCH=wasm"}
)

// A module is the course with the program laid over it, and with a go.mod of its
// own. A separate module would need a replace line, and Go would record the
// course's path in the program.
type module struct {
	root, work string
	overlay    map[string]string // from a file's place in root to its content in work

	fset    *token.FileSet
	listed  map[string]*listedPackage
	checked map[string]*types.Package
	fetched map[string]error // by package, the outcome of go get
}

func newModule(root, work string) (*module, error) {
	m := &module{
		overlay: map[string]string{},
		fset:    token.NewFileSet(),
		listed:  map[string]*listedPackage{},
		checked: map[string]*types.Package{"unsafe": types.Unsafe},
		fetched: map[string]error{},
	}
	var err error
	if m.root, err = filepath.Abs(root); err != nil {
		return nil, err
	}
	if m.work, err = filepath.Abs(work); err != nil {
		return nil, err
	}
	for _, name := range []string{"go.mod", "go.sum"} {
		content, err := os.ReadFile(filepath.Join(m.root, name))
		if err != nil {
			return nil, err
		}
		if err := writeFile(filepath.Join(m.work, name), content); err != nil {
			return nil, err
		}
	}
	return m, m.add("main.go", "package main\n")
}

// add lays a file into the program's folder.
func (m *module) add(name, source string) error {
	actual := filepath.Join(m.work, "source", name)
	if err := writeFile(actual, []byte(source)); err != nil {
		return err
	}
	m.overlay[filepath.Join(m.root, programFolder, name)] = actual
	overlay, err := json.Marshal(map[string]any{"Replace": m.overlay})
	if err != nil {
		return err
	}
	return writeFile(filepath.Join(m.work, "overlay.json"), overlay)
}

// A goError is a failure of the go command. The book is still built, without the
// cells that it concerns.
type goError struct{ text string }

func (e *goError) Error() string { return e.text }

// run runs the go command in the course, and returns what it prints.
func (m *module) run(ctx context.Context, env []string, args ...string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Dir = m.root
	cmd.Env = slices.Concat(cmd.Environ(), []string{"GOWORK=off", "GO111MODULE=on", "CGO_ENABLED=0"}, env)
	var complaint bytes.Buffer
	cmd.Stderr = &complaint
	out, err := cmd.Output()
	if err != nil {
		return nil, &goError{fmt.Sprintf("go %s failed (%v): %s", args[0], err, m.brief(complaint.String()))}
	}
	return out, nil
}

// buildArgs returns the start of a go command line that sees the program. With
// -mod=readonly, go looks for no module that go.mod lacks.
func (m *module) buildArgs(verb string) []string {
	return []string{
		verb, "-tags=book", "-trimpath", "-buildvcs=false", "-mod=readonly",
		"-modfile=" + filepath.Join(m.work, "go.mod"),
		"-overlay=" + filepath.Join(m.work, "overlay.json"),
	}
}

// A listedPackage is what go list says of a package.
type listedPackage struct {
	ImportPath, Name, Dir string
	GoFiles, Deps         []string
	ImportMap             map[string]string
	Error                 *struct{ Err string }
	DepsErrors            []struct{ Err string }
}

// list runs go list, which reports a broken package in that package's entry.
func (m *module) list(ctx context.Context, machine []string, args ...string) ([]*listedPackage, error) {
	fields := "-json=ImportPath,Name,Dir,GoFiles,Deps,ImportMap,Error,DepsErrors"
	out, err := m.run(ctx, machine, slices.Concat(m.buildArgs("list"), []string{"-e", fields}, args)...)
	if err != nil {
		return nil, err
	}
	var packages []*listedPackage
	decoder := json.NewDecoder(bytes.NewReader(out))
	for decoder.More() {
		p := new(listedPackage)
		if err := decoder.Decode(p); err != nil {
			return nil, fmt.Errorf("reading the answer of go list: %w", err)
		}
		packages = append(packages, p)
	}
	return packages, nil
}

// problem returns what keeps a package from building, or "".
func (p *listedPackage) problem() string {
	if p.Error != nil {
		return p.Error.Err
	}
	if len(p.DepsErrors) > 0 {
		return p.DepsErrors[0].Err
	}
	return ""
}

// checkCompilation compiles each unit's package for both machines, and rules out
// those that fail, so that the others link.
func (m *module) checkCompilation(ctx context.Context, units []*unit) error {
	args := []string{"-export", "-deps"}
	for _, u := range units {
		args = append(args, u.importPath())
	}
	for _, machine := range [][]string{native, browser} {
		packages, err := m.list(ctx, machine, args...)
		if err != nil {
			return err
		}
		listed := map[string]*listedPackage{}
		for _, p := range packages {
			listed[p.ImportPath] = p
		}
		for _, u := range units {
			for _, path := range append(listed[u.importPath()].Deps, u.importPath()) {
				if p := listed[path]; p != nil && p.problem() != "" {
					u.fail(fmt.Errorf("the cell does not compile for a browser: %s", m.brief(p.problem())))
				}
			}
		}
	}
	return nil
}

// link builds the program of the given units, stripped, into a file.
func (m *module) link(ctx context.Context, machine []string, units []*unit, file string) error {
	if err := m.add("main.go", mainSource(units)); err != nil {
		return err
	}
	_, err := m.run(ctx, machine, append(m.buildArgs("build"), "-ldflags=-s -w", "-o", file, programPath)...)
	return err
}

var (
	packageHeading = regexp.MustCompile(`(?m)^(# |go: downloading ).*\n`)
	cellFolder     = regexp.MustCompile(`(?m)^.*\bcell[0-9a-f]{12}[/\\]`)
)

// brief makes a tool's complaint fit for a published page: short, and without the
// folders of this machine.
func (m *module) brief(text string) string {
	const maxLines, maxLength = 3, 500
	text = packageHeading.ReplaceAllString(text, "")
	text = cellFolder.ReplaceAllString(text, "")
	text = strings.NewReplacer(m.work, ".", m.root, ".").Replace(text)
	if home, err := os.UserHomeDir(); err == nil && len(home) > 1 {
		text = strings.ReplaceAll(text, home, "~")
	}
	lines := strings.Split(strings.TrimSpace(text), "\n")
	text = strings.Join(lines[:min(len(lines), maxLines)], " ")
	return fmt.Sprintf("%.*s", maxLength, strings.Join(strings.Fields(text), " "))
}

func compileError(text string) error {
	return fmt.Errorf("the cell does not compile: %s", text)
}
