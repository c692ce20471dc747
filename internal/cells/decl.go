package cells

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// A decl is a function, a method, a type, one line of variables, or a whole block
// of constants, since iota ties those together.
type decl struct {
	keyword  string // what must stand before text, if it was cut from a group
	text     string
	position token.Position // of text, in its cell
	names    []declaredName
	receiver string // a method's type
	always   bool   // it acts on a program that does not mention it
	uses     []Use
	literals []string
}

type declaredName struct {
	key    string // for a method, Type~Method, as %ls lists it
	offset int    // in the declaration's text
}

// A Use is a mention of a name from outside a declaration. Member is what follows
// the dot, if there is one.
type Use struct{ Name, Member string }

func (d *decl) declares(key string) bool {
	return slices.ContainsFunc(d.names, func(n declaredName) bool { return n.key == key })
}

// without returns the declaration with a blank in place of one of its names.
func (d *decl) without(key string) *decl {
	rest := *d
	rest.names = nil
	for _, n := range d.names {
		if n.key != key {
			rest.names = append(rest.names, n)
			continue
		}
		blank := "_" + strings.Repeat(" ", len(key)-1)
		rest.text = d.text[:n.offset] + blank + d.text[n.offset+len(key):]
	}
	return &rest
}

// A parsedCell is the Go code of one cell.
type parsedCell struct {
	fset   *token.FileSet
	source string
	info   *types.Info
	pkg    *types.Package
}

// parse cuts a cell's Go code into imports and declarations.
func parse(name, code string) ([]Import, []*decl, error) {
	c := parsedCell{
		fset:   token.NewFileSet(),
		source: fmt.Sprintf("package main\n//line %s:1:1\n%s", name, code),
		info:   &types.Info{Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}},
	}
	file, err := parser.ParseFile(c.fset, "", c.source, parser.SkipObjectResolution)
	if err != nil {
		return nil, nil, err
	}
	// One cell is no whole package, so errors are to be expected. The checker only
	// has to tell local names from the others.
	config := types.Config{Error: func(error) {}}
	c.pkg, _ = config.Check("main", c.fset, []*ast.File{file}, c.info)

	var imports []Import
	for _, spec := range file.Imports {
		var imp Import
		imp.Path, _ = strconv.Unquote(spec.Path.Value)
		if spec.Name != nil {
			imp.Alias = spec.Name.Name
		}
		imports = append(imports, imp)
	}
	var decls []*decl
	for _, node := range file.Decls {
		switch node := node.(type) {
		case *ast.FuncDecl:
			decls = append(decls, c.function(node))
		case *ast.GenDecl:
			decls = append(decls, c.group(node)...)
		}
	}
	return imports, decls, nil
}

// function cuts out a function or a method. A function named init_something
// becomes one more init.
func (c parsedCell) function(node *ast.FuncDecl) *decl {
	d := c.cut("", node, node.Name)
	name := node.Name.Name
	switch {
	case len(d.names) == 0:
		// It is named _, and nothing can call it.
	case node.Recv.NumFields() > 0:
		d.receiver = typeName(node.Recv.List[0].Type)
		d.names[0].key = d.receiver + "~" + name
	case name == "init" || strings.HasPrefix(name, "init_"):
		offset := d.names[0].offset
		d.text = d.text[:offset] + "init" + d.text[offset+len(name):]
		d.always = true
	}
	return d
}

// typeName returns the T of a receiver such as *T[E].
func typeName(receiver ast.Expr) string {
	for node := range ast.Preorder(receiver) {
		if id, ok := node.(*ast.Ident); ok {
			return id.Name
		}
	}
	return ""
}

// group cuts up a declaration of constants, types or variables.
func (c parsedCell) group(node *ast.GenDecl) []*decl {
	if node.Tok == token.CONST {
		var names []*ast.Ident
		for _, spec := range node.Specs {
			names = append(names, spec.(*ast.ValueSpec).Names...)
		}
		return []*decl{c.cut("", node, names...)}
	}
	var decls []*decl
	for _, spec := range node.Specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			decls = append(decls, c.cut("type", spec, spec.Name))
		case *ast.ValueSpec:
			d := c.cut("var", spec, spec.Names...)
			// A blank variable is there for its effect, and a flag that the cell
			// does not read may still be among its arguments.
			isFlag := slices.ContainsFunc(d.uses, func(u Use) bool { return u.Name == "flag" })
			d.always = holdsCall(spec) && (isFlag || len(d.names) == 0)
			decls = append(decls, d)
		}
	}
	return decls
}

func holdsCall(root ast.Node) bool {
	for node := range ast.Preorder(root) {
		if _, ok := node.(*ast.CallExpr); ok {
			return true
		}
	}
	return false
}

// cut makes a declaration of a node, and notes the names and strings in it.
func (c parsedCell) cut(keyword string, root ast.Node, names ...*ast.Ident) *decl {
	position := c.fset.Position(root.Pos())
	length := int(root.End() - root.Pos())
	d := &decl{keyword: keyword, text: c.source[position.Offset:][:length], position: position}
	for _, id := range names {
		if id.Name != "_" {
			d.names = append(d.names, declaredName{id.Name, int(id.Pos() - root.Pos())})
		}
	}
	members := map[ast.Expr]string{}
	afterDot := map[*ast.Ident]bool{}
	for node := range ast.Preorder(root) {
		switch node := node.(type) {
		case *ast.SelectorExpr:
			members[node.X] = node.Sel.Name
			afterDot[node.Sel] = true
		case *ast.Ident:
			if !afterDot[node] && c.isOutside(node) {
				d.uses = append(d.uses, Use{node.Name, members[node]})
			}
		case *ast.BasicLit:
			if text, err := strconv.Unquote(node.Value); err == nil && node.Kind == token.STRING {
				d.literals = append(d.literals, text)
			}
		}
	}
	return d
}

// isOutside reports whether an identifier may stand for an import or for a name
// of the package. In doubt it does.
func (c parsedCell) isOutside(id *ast.Ident) bool {
	object := c.info.Uses[id]
	if object == nil {
		defined, defines := c.info.Defs[id]
		field, isVar := defined.(*types.Var)
		return !defines || isVar && field.Embedded()
	}
	_, isImport := object.(*types.PkgName)
	return isImport || object.Parent() == c.pkg.Scope() || object.Parent() == types.Universe
}
