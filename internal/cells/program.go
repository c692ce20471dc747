package cells

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"
)

// A Program is a cell's main function with the declarations that it reaches.
type Program struct {
	Args  []string          // its command line, less the program's name
	Env   map[string]string // what %env has set
	Shell []string          // the shell lines of the notebook so far
	// Imports holds the notebook's imports, needed or not.
	Imports []Import
	// Outside holds the uses of names that the notebook does not declare: those of
	// imports, of packages that goimports would add, and of Go itself.
	Outside []Use
	// Literals holds the value of every string literal.
	Literals []string

	decls []*decl
}

// An Import is a line of an import declaration.
type Import struct{ Alias, Path string }

var (
	majorVersion = regexp.MustCompile(`/v[0-9]+$`)
	identifier   = regexp.MustCompile(`^[\pL\pN_]*`)
)

// Name returns the alias, or else the name that the path suggests.
func (imp Import) Name() string {
	if imp.Alias != "" {
		return imp.Alias
	}
	last := path.Base(majorVersion.ReplaceAllString(imp.Path, ""))
	return identifier.FindString(strings.TrimPrefix(last, "go-"))
}

// key tells imports apart. Any number may have a dot or a blank for a name.
func (imp Import) key() string {
	if imp.Alias == "." || imp.Alias == "_" {
		return imp.Alias + "~" + imp.Path
	}
	return imp.Name()
}

func (imp Import) replaces(earlier Import) bool { return imp.key() == earlier.key() }

// gather takes the declarations that main reaches. A type brings all its methods,
// since an interface may call any of them.
func (p *Program) gather(main *decl, decls []*decl, imports []Import) {
	p.Imports = slices.Clone(imports)
	reached := map[*decl]bool{}
	var reach func(*decl)
	reach = func(d *decl) {
		if reached[d] {
			return
		}
		reached[d] = true
		p.Literals = append(p.Literals, d.literals...)
		for _, use := range d.uses {
			i := slices.IndexFunc(decls, func(other *decl) bool { return other.declares(use.Name) })
			if i >= 0 {
				reach(decls[i])
			} else if !slices.Contains(p.Outside, use) {
				p.Outside = append(p.Outside, use)
			}
		}
		for _, method := range decls {
			if d.declares(method.receiver) {
				reach(method)
			}
		}
	}
	reach(main)
	for _, d := range decls {
		if d.always {
			reach(d)
		}
	}
	for _, d := range decls {
		if reached[d] {
			p.decls = append(p.decls, d)
		}
	}
	p.decls = append(p.decls, main)
}

// Declarations returns the program's source, from below the imports. Its line
// directives give each position in terms of the cell that it came from.
func (p *Program) Declarations() string {
	var source strings.Builder
	for _, d := range p.decls {
		fmt.Fprintf(&source, "%s\n//line %s\n%s\n", d.keyword, d.position, d.text)
	}
	return source.String()
}
