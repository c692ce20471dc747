package live

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/types"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mollify/mollify/internal/cells"
)

// searched holds the packages among which a missing import is looked for.
var searched = []string{"std", nbPath, coursePath + "/...", "gonum.org/v1/gonum/...", "gonum.org/v1/plot/..."}

var errKernel = errors.New("the cell uses GoNB's package gonbui, which needs a running kernel: show its results through nb")

// resolveImports gives each unit the imports that it needs, and no others. GoNB
// does that with goimports and go get.
func (m *module) resolveImports(ctx context.Context, units []*unit) error {
	var known []*listedPackage
	for _, u := range units {
		var missing map[string][]string
		u.imports, missing = declaredImports(u.program)
		if len(missing) > 0 && known == nil {
			var err error
			if known, err = m.list(ctx, native, append([]string{"-find"}, searched...)...); err != nil {
				return err
			}
		}
		for _, name := range slices.Sorted(maps.Keys(missing)) {
			if name == "gonbui" {
				u.fail(errKernel)
			}
			if err := m.addImport(ctx, u, known, name, missing[name]); err != nil {
				return err
			}
		}
		if slices.ContainsFunc(u.imports, func(imp cells.Import) bool { return within(imp.Path, kernelPath) }) {
			u.fail(errKernel)
		}
	}
	if err := m.load(ctx, importPaths(working(units)...)); err != nil {
		return err
	}
	for _, u := range working(units) {
		if err := m.fetch(ctx, importPaths(u), u.program.Shell); err != nil {
			return err
		}
		if err := m.checkImports(u); err != nil {
			u.fail(err)
		}
		u.imports = slices.DeleteFunc(u.imports, func(imp cells.Import) bool {
			return imp.Alias == "." && !m.supplies(imp.Path, u.program.Outside)
		})
	}
	return nil
}

// checkImports reports an import that cannot be part of the program.
func (m *module) checkImports(u *unit) error {
	for _, imp := range u.imports {
		p := m.listed[imp.Path]
		switch {
		case p == nil:
			return compileError(fmt.Sprintf("%q is not the path of a package", imp.Path))
		case usesKernel(p):
			return errKernel
		case m.fetched[imp.Path] != nil:
			return fmt.Errorf("the cell imports %s, which is not to be had: %w", imp.Path, m.fetched[imp.Path])
		case p.problem() != "":
			return compileError(m.brief(p.problem()))
		}
	}
	return nil
}

// declaredImports returns the notebook's imports that a program may need, and for
// each name before a dot that none explains, the members that follow it.
func declaredImports(p *cells.Program) (needed []cells.Import, missing map[string][]string) {
	missing = map[string][]string{}
	for _, use := range p.Outside {
		if ast.IsExported(use.Member) {
			missing[use.Name] = append(missing[use.Name], use.Member)
		}
	}
	for _, imp := range p.Imports {
		if imp.Alias == "." || imp.Alias == "_" || missing[imp.Name()] != nil {
			needed = append(needed, imp)
			delete(missing, imp.Name())
		}
	}
	// Nearly every cell lacks this one, for the flag.Parse that %% stands for.
	if missing["flag"] != nil {
		needed = append(needed, cells.Import{Path: "flag"})
		delete(missing, "flag")
	}
	return needed, missing
}

// addImport imports a package of the given name that has all the members. It
// prefers one that the notebook imports under a path that does not suggest the
// name, and then the shortest path. If there is none, the compiler will say so.
func (m *module) addImport(ctx context.Context, u *unit, known []*listedPackage, name string, members []string) error {
	var own, others []string
	for _, imp := range u.program.Imports {
		if imp.Alias == "" && !within(imp.Path, kernelPath) {
			own = append(own, imp.Path)
		}
	}
	for _, p := range known {
		if p.Name == name && !isPrivate(p.ImportPath) {
			others = append(others, p.ImportPath)
		}
	}
	slices.SortStableFunc(others, func(a, b string) int { return cmp.Compare(len(a), len(b)) })
	candidates := slices.Concat(own, others)
	if err := m.load(ctx, candidates); err != nil {
		return err
	}
	fits := func(path string) bool {
		p := m.listed[path]
		lacksMember := func(member string) bool { return !m.exports(path, member) }
		return p != nil && p.Name == name && !slices.ContainsFunc(members, lacksMember)
	}
	if !slices.ContainsFunc(candidates, fits) {
		// The name of a package is known only once its module is here.
		if err := m.fetch(ctx, own, u.program.Shell); err != nil {
			return err
		}
	}
	if i := slices.IndexFunc(candidates, fits); i >= 0 {
		u.imports = append(u.imports, cells.Import{Alias: name, Path: candidates[i]})
	}
	return nil
}

// isPrivate reports whether a cell is barred from importing a package.
func isPrivate(path string) bool {
	return strings.Contains("/"+path+"/", "/internal/") || strings.HasPrefix(path, "vendor/")
}

// within reports whether a package lies in a module.
func within(path, module string) bool { return strings.HasPrefix(path+"/", module+"/") }

func importPaths(units ...*unit) []string {
	var paths []string
	for _, u := range units {
		for _, imp := range u.imports {
			paths = append(paths, imp.Path)
		}
	}
	return paths
}

// load lists the packages that are not yet known, with all that they import.
func (m *module) load(ctx context.Context, paths []string) error {
	paths = slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		return m.listed[path] != nil || !isImportPath(path)
	})
	if len(paths) == 0 {
		return nil
	}
	slices.Sort(paths)
	packages, err := m.list(ctx, native, append([]string{"-deps"}, slices.Compact(paths)...)...)
	for _, p := range packages {
		m.listed[p.ImportPath] = p
	}
	return err
}

// isImportPath rules out what go list would take for a flag, a file or a pattern.
func isImportPath(path string) bool {
	return path != "" && !strings.ContainsAny(path[:1], "-./") && !strings.ContainsAny(path, "@ \\") &&
		!strings.Contains(path, "...") && !strings.HasSuffix(path, ".go") && path != "all"
}

// supplies reports whether a package that is imported with a dot is of any use.
func (m *module) supplies(path string, uses []cells.Use) bool {
	return slices.ContainsFunc(uses, func(use cells.Use) bool { return m.exports(path, use.Name) })
}

func (m *module) exports(path, name string) bool {
	pkg, err := m.Import(path)
	return err == nil && ast.IsExported(name) && pkg.Scope().Lookup(name) != nil
}

// Import returns the types of a loaded package. It reads the source, because the
// compiler's export data changes with the version of Go, and leaves it to the
// compiler to find errors there.
func (m *module) Import(path string) (*types.Package, error) {
	if pkg, ok := m.checked[path]; ok {
		if pkg == nil {
			return nil, fmt.Errorf("%s imports itself", path)
		}
		return pkg, nil
	}
	p := m.listed[path]
	if p == nil || len(p.GoFiles) == 0 {
		return nil, fmt.Errorf("there is no package %s", path)
	}
	var files []*ast.File
	for _, name := range p.GoFiles {
		file, err := parser.ParseFile(m.fset, filepath.Join(p.Dir, name), nil, parser.SkipObjectResolution)
		if file == nil {
			return nil, err
		}
		files = append(files, file)
	}
	m.checked[path] = nil
	config := types.Config{Importer: vendored{m, p.ImportMap}, IgnoreFuncBodies: true, Error: func(error) {}}
	m.checked[path], _ = config.Check(path, m.fset, files, nil)
	return m.checked[path], nil
}

// vendored is an importer that knows where one package's imports really are.
type vendored struct {
	module *module
	actual map[string]string
}

func (v vendored) Import(path string) (*types.Package, error) {
	return v.module.Import(cmp.Or(v.actual[path], path))
}
