// Package cells turns the cells of a notebook into Go programs, by the rules of
// the GoNB kernel: each cell is a program of its own, which has the declarations
// of the cells above it.
package cells

import (
	"maps"
	"slices"
	"strings"
)

// A Session holds what the cells so far have left behind. The zero value is a
// kernel that has just started.
type Session struct {
	decls   []*decl
	imports []Import
	env     map[string]string
	shell   []string
}

// Next takes in a cell's source and returns the program that the cell runs, or
// nil if it runs none. The name stands for the cell in the positions of errors.
// A cell with a syntax error leaves no declarations behind.
func (s *Session) Next(name, source string) (*Program, error) {
	cell := Split(source)
	var args []string
	isTest := false
	for _, words := range cell.Commands {
		switch words[0] {
		case "%", "main", "args":
			args = words[1:]
		case "exec":
			args = words[min(2, len(words)):]
		case "test":
			isTest = true
		default:
			s.obey(words[0], words[1:])
		}
	}
	s.shell = append(s.shell, cell.Shell...)

	imports, decls, err := parse(name, cell.Go)
	if err != nil {
		return nil, err
	}
	for _, imp := range imports {
		s.imports = slices.DeleteFunc(s.imports, imp.replaces)
		s.imports = append(s.imports, imp)
	}
	var main *decl
	for _, d := range decls {
		if d.declares("main") {
			main = d
			continue
		}
		for _, n := range d.names {
			s.forget(n.key)
		}
		s.decls = append(s.decls, d)
	}
	if main == nil || isTest {
		return nil, nil
	}
	p := &Program{Args: args, Env: maps.Clone(s.env), Shell: slices.Clone(s.shell)}
	p.gather(main, s.decls, s.imports)
	return p, nil
}

// obey carries out a special command that changes the session.
func (s *Session) obey(command string, args []string) {
	switch command {
	case "reset":
		// With an argument, only the kernel's go.mod is reset.
		if len(args) == 0 {
			s.decls = nil
			s.imports = nil
		}
	case "rm", "remove":
		for _, key := range args {
			s.forget(key)
			s.imports = slices.DeleteFunc(s.imports, func(imp Import) bool { return imp.key() == key })
		}
	case "env":
		if len(args) == 1 {
			args = strings.SplitN(args[0], "=", 2)
		}
		if len(args) != 2 {
			return
		}
		if s.env == nil {
			s.env = map[string]string{}
		}
		s.env[args[0]] = args[1]
	}
}

// forget removes a name, and its declaration if that has no other.
func (s *Session) forget(key string) {
	i := slices.IndexFunc(s.decls, func(d *decl) bool { return d.declares(key) })
	if i < 0 {
		return
	}
	if len(s.decls[i].names) == 1 {
		s.decls = slices.Delete(s.decls, i, i+1)
		return
	}
	s.decls[i] = s.decls[i].without(key)
}
