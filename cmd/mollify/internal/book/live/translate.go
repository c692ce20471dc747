package live

import (
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/mollify/mollify/internal/cells"
)

// translate lays each unit's package into the module.
func (m *module) translate(_ context.Context, units []*unit) error {
	for _, u := range units {
		source, err := packageSource(u.packageName(), u.imports, u.program.Declarations(), m)
		if err != nil {
			u.fail(compileError(m.brief(err.Error())))
			continue
		}
		if err := m.add(u.packageName()+"/cell.go", source); err != nil {
			return err
		}
	}
	return nil
}

// packageSource returns a cell's package, whose MollifyRun does what starting the
// cell's own program would: it sets the variables, in Go's order, and calls the
// init functions and main. Nothing of the cell runs before that, so that it cannot
// slow or stop the others, and each run starts afresh.
func packageSource(name string, imports []cells.Import, declarations string, importer types.Importer) (string, error) {
	head := "package " + name + "\n"
	for _, imp := range imports {
		head += fmt.Sprintf("import %s %q\n", imp.Alias, imp.Path)
	}
	r := rewriter{
		fset:    token.NewFileSet(),
		source:  head + declarations,
		info:    &types.Info{Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}},
		aliases: map[string]string{},
	}
	file, err := parser.ParseFile(r.fset, "", r.source, parser.SkipObjectResolution)
	if err != nil {
		return "", err
	}
	config := types.Config{Importer: importer}
	if r.pkg, err = config.Check(name, r.fset, []*ast.File{file}, r.info); err != nil {
		return "", err
	}

	for _, node := range file.Decls[len(imports):] {
		r.declare(node)
	}
	for _, path := range slices.Sorted(maps.Keys(r.aliases)) {
		head += fmt.Sprintf("import %s %q\n", r.aliases[path], path)
	}
	for _, initializer := range r.info.InitOrder {
		r.assign(initializer)
	}
	const run = "\nfunc mollifyClear[T interface{}](p *T) { var zero T; *p = zero }\nfunc MollifyRun() {\n%s%s%smain()\n}\n"
	return head + r.declarations + fmt.Sprintf(run, r.clearing, r.assignments, r.inits), r.err
}

// A rewriter moves a package's initialization into a function.
type rewriter struct {
	fset    *token.FileSet
	source  string
	info    *types.Info
	pkg     *types.Package
	aliases map[string]string // by path, of the packages that the variables' types name

	declarations                 string
	clearing, assignments, inits string // statements
	err                          error
}

// text returns a piece of the source, behind a directive that keeps its position.
func (r *rewriter) text(from, to token.Pos) string {
	start := r.fset.Position(from)
	return fmt.Sprintf("\n//line %s\n%s", start, r.source[start.Offset:][:to-from])
}

// declare copies a declaration, less what would run at the program's start.
func (r *rewriter) declare(node ast.Decl) {
	if f, ok := node.(*ast.FuncDecl); ok && f.Recv == nil && f.Name.Name == "init" {
		name := fmt.Sprintf("mollifyInit%d", strings.Count(r.inits, "\n"))
		r.declarations += "func " + name + "() {" + r.text(f.Body.Lbrace+1, f.End()) + "\n"
		r.inits += name + "()\n"
		return
	}
	group, ok := node.(*ast.GenDecl)
	if !ok || group.Tok != token.VAR {
		r.declarations += r.whole(node) + "\n"
		return
	}
	for _, spec := range group.Specs {
		r.declareVariables(spec.(*ast.ValueSpec))
	}
}

// whole copies a declaration. A type's line directive stands after its keyword.
func (r *rewriter) whole(node ast.Decl) string {
	if group, ok := node.(*ast.GenDecl); ok && group.Tok == token.TYPE {
		return "type" + r.text(group.Specs[0].Pos(), group.End())
	}
	return r.text(node.Pos(), node.End())
}

// declareVariables declares variables by their types, without their values.
func (r *rewriter) declareVariables(spec *ast.ValueSpec) {
	for i, id := range spec.Names {
		if id.Name != "_" {
			r.clearing += "mollifyClear(&" + id.Name + ")\n"
		} else if spec.Type == nil {
			// A blank's type is kept, since it may be the one use of an import.
			continue
		}
		r.declarations += "var" + r.text(id.Pos(), id.End())
		switch {
		case spec.Type != nil:
			r.declarations += " (" + r.text(spec.Type.Pos(), spec.Type.End()) + ")\n"
		case len(spec.Values) == len(spec.Names) && r.isImported(spec.Values[i]):
			// To copy binary.BigEndian runs no code, and its type has no public name.
			r.declarations += " =" + r.text(spec.Values[i].Pos(), spec.Values[i].End()) + "\n"
		default:
			r.declarations += " " + r.typeOf(id) + "\n"
		}
	}
}

// isImported reports whether an expression is just a name from another package.
func (r *rewriter) isImported(value ast.Expr) bool {
	selector, ok := value.(*ast.SelectorExpr)
	if !ok {
		return false
	}
	id, _ := selector.X.(*ast.Ident)
	_, ok = r.info.Uses[id].(*types.PkgName)
	return ok
}

var unexportedType = regexp.MustCompile(`mollifyImport[0-9]+\.\P{Lu}`)

// typeOf writes out the type of a variable, or notes that it cannot be written.
func (r *rewriter) typeOf(id *ast.Ident) string {
	written := types.TypeString(r.info.Defs[id].Type(), r.qualifier)
	if unexportedType.MatchString(written) {
		r.err = fmt.Errorf("%s: the type of %s has no public name: declare the variable below %%%%, or give it an interface type", r.fset.Position(id.Pos()), id.Name)
	}
	return written
}

// qualifier names a package in a type. The cell need not have imported it.
func (r *rewriter) qualifier(pkg *types.Package) string {
	if pkg == r.pkg {
		return ""
	}
	if r.aliases[pkg.Path()] == "" {
		r.aliases[pkg.Path()] = fmt.Sprintf("mollifyImport%d", len(r.aliases))
	}
	return r.aliases[pkg.Path()]
}

// assign gives variables their values.
func (r *rewriter) assign(initializer *types.Initializer) {
	var names []string
	for _, v := range initializer.Lhs {
		names = append(names, v.Name())
	}
	r.assignments += strings.Join(names, ", ") + " =" + r.text(initializer.Rhs.Pos(), initializer.Rhs.End()) + "\n"
}

// mainTemplate takes the imports of the cells, and the entries of their table.
const mainTemplate = `package main

import (
	"flag"
	"os"

	%q
%s)

var setByCell map[string]string

// start gives a cell the arguments, flags and environment of a program of its own.
func start(run func(), args []string, env map[string]string) func() {
	return func() {
		for name := range setByCell {
			os.Unsetenv(name)
		}
		for name, value := range env {
			os.Setenv(name, value)
		}
		setByCell = env
		os.Args = append([]string{"cell"}, args...)
		flag.CommandLine = flag.NewFlagSet("cell", flag.PanicOnError)
		run()
	}
}

func main() {
	nb.Serve(map[string]func(){
%s	})
}
`

// mainSource returns the program's main package.
func mainSource(units []*unit) string {
	var imports, entries strings.Builder
	for _, u := range units {
		fmt.Fprintf(&imports, "\t%q\n", u.importPath())
		fmt.Fprintf(&entries, "\t\t%q: start(%s.MollifyRun, %#v, %#v),\n", u.Key, u.packageName(), u.program.Args, u.environment())
	}
	return fmt.Sprintf(mainTemplate, nbPath, &imports, &entries)
}

// environment returns the variables of %env that the cell names. The others may
// be secrets, and the program is published.
func (u *unit) environment() map[string]string {
	env := maps.Clone(u.program.Env)
	maps.DeleteFunc(env, func(name, _ string) bool {
		return !slices.ContainsFunc(u.program.Literals, func(text string) bool {
			return text == name || strings.Contains(text, "$"+name) || strings.Contains(text, "${"+name+"}")
		})
	})
	return env
}
