package cells

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// last runs the sources through a session, and returns the last one's program.
func last(sources ...string) (p *Program, err error) {
	var s Session
	for i, source := range sources {
		p, err = s.Next(fmt.Sprint("cell ", i+1), source)
	}
	return p, err
}

// oneLine returns a program's declarations without directives or layout.
func oneLine(p *Program) string {
	var words []string
	for line := range strings.Lines(p.Declarations()) {
		if !strings.HasPrefix(line, "//line ") {
			words = append(words, strings.Fields(line)...)
		}
	}
	return strings.Join(words, " ")
}

func TestAProgramHasTheDeclarationsThatItReaches(t *testing.T) {
	for name, c := range map[string]struct {
		cells []string
		want  string
	}{
		"through a helper": {
			[]string{"func a() { b() }\nfunc b() {}\nfunc c() {}", "func main() { a() }"},
			"func a() { b() } func b() {} func main() { a() }",
		},
		"the latest of a name": {
			[]string{"func a() {}", "var a = 2", "func main() { _ = a }"},
			"var a = 2 func main() { _ = a }",
		},
		"not what a local name or a field hides": {
			[]string{"var m, x = 1, 2\nfunc f() {}", "func main() { m := struct{ f int }{}; _ = m.f }"},
			"func main() { m := struct{ f int }{}; _ = m.f }",
		},
		"what a local name is made from": {
			[]string{"const m = 1", "func main() { m := m; _ = m }"},
			"const m = 1 func main() { m := m; _ = m }",
		},
		"the arguments of an unknown function": {
			[]string{"const k = 1", "func main() { pkg.F(func() { _ = pkg.Map{k: 1} }) }"},
			"const k = 1 func main() { pkg.F(func() { _ = pkg.Map{k: 1} }) }",
		},
		"an embedded type": {
			[]string{"type A struct{}", "type B struct{ A }", "func main() { _ = B{} }"},
			"type A struct{} type B struct{ A } func main() { _ = B{} }",
		},
		"the methods of a generic type": {
			[]string{"type (\nT[E any] []E\nU int\n)\nfunc (T[E]) M() {}\nfunc (U) M() {}", "func (t *T[F]) M() {}", "func main() { _ = T[int]{} }"},
			"type T[E any] []E func (t *T[F]) M() {} func main() { _ = T[int]{} }",
		},
		"a constant's place in its block": {
			[]string{"const (\na = iota\nbb\nc\n)", "const bb = 9", "func main() { _ = bb + c }"},
			"const ( a = iota _ c ) const bb = 9 func main() { _ = bb + c }",
		},
		"the rest of a tuple": {
			[]string{"var a, b = f()", "var a = 1", "func main() { _ = b }"},
			"var _, b = f() func main() { _ = b }",
		},
		"init functions, replaced by name": {
			[]string{"func init() { a() }\nfunc init_x() { b() }", "func init() { c() }", "func main() {}"},
			"func init() { b() } func init() { c() } func main() {}",
		},
		"flags and blank variables": {
			[]string{"var n = flag.Int()\nvar _ = f()\nvar _ = g\nvar unused = f()", "func main() {}"},
			"var n = flag.Int() var _ = f() func main() {}",
		},
		"not what was removed": {
			[]string{"type T int\nfunc (T) M() {}\nfunc f() {}", "%rm T~M f", "func main() { f(T(0)) }"},
			"type T int func main() { f(T(0)) }",
		},
		"not what was reset": {
			[]string{"func f() {}", "func g() {}\n%reset", "%reset go.mod", "func main() { f(); g() }"},
			"func g() {} func main() { f(); g() }",
		},
		"nothing of a broken cell": {
			[]string{"const a = 1", "const a = 2\nfunc (", "func main() { _ = a }"},
			"const a = 1 func main() { _ = a }",
		},
		"nothing of another language": {
			[]string{"%%writefile f.go\nfunc f() {}", "%%bash\necho (", "func main() { f() }"},
			"func main() { f() }",
		},
		"a test cell's helpers": {
			[]string{"func f() {}\nfunc TestF(t *testing.T) {}\n%test", "%exec f"},
			"func f() {} func main() { flag.Parse(); f() }",
		},
	} {
		t.Run(name, func(t *testing.T) {
			p, err := last(c.cells...)
			if err != nil {
				t.Fatal(err)
			}
			if got := oneLine(p); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestSplitSortsTheLines(t *testing.T) {
	for source, want := range map[string]Cell{
		"%% -n \"a b\"\nf()":       {Go: "func main() { flag.Parse()\nf()\n}\n", Commands: [][]string{{"%", "-n", "a b"}}},
		"//gonb:%main\r\nf()":      {Go: "func main() { flag.Parse()\nf()\n}\n", Commands: [][]string{{"main"}}},
		"!echo a\\\nb\nvar x int":  {Go: "\n\nvar x int\n", Shell: []string{"echo a b"}},
		"package main\n!*ls\\":     {Go: "\n\n", Shell: []string{"*ls "}},
		"var s = `\n%d\n %d\n%\n`": {Go: "var s = `\n %d\n%\n`\n", Commands: [][]string{{"d"}}},
		"// a ` mark\n%ls\nf":      {Go: "// a ` mark\n\nf\n", Commands: [][]string{{"ls"}}},
		"%%script python3\nx = 1":  {},
	} {
		if got := Split(source); !reflect.DeepEqual(got, want) {
			t.Errorf("Split(%q) = %q, want %q", source, got, want)
		}
	}
}

func TestArgumentsLastOneCellAndTheEnvironmentStays(t *testing.T) {
	for source, want := range map[string][]string{
		"%% -a 1":                    {"-a", "1"},
		"%args -b\nfunc main() {}":   {"-b"},
		"%args -b\n%main":            nil,
		"%exec f \"\" \"x\\n\\\"y\"": {"", "x\n\"y"},
		"func main() {}":             nil,
	} {
		p, err := last("%env A 1\n%env NAME=\"x y\"\n%% -old", source)
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(p.Args, want) || !maps.Equal(p.Env, map[string]string{"A": "1", "NAME": "x y"}) {
			t.Errorf("%q has arguments %q and environment %q", source, p.Args, p.Env)
		}
	}
}

func TestCellsThatRunNoProgram(t *testing.T) {
	for _, source := range []string{"", "func f() {}", "!ls", "%test\nfunc main() {}", "%%sh\nls"} {
		if p, err := last("%%\nf()", source); p != nil || err != nil {
			t.Errorf("%q gives %v, %v", source, p, err)
		}
	}
}

func TestImportsAreReplacedByName(t *testing.T) {
	p, _ := last(`import ("math/rand"; . "math"; . "fmt"; "os"; "gopkg.in/yaml.v3")`, "import \"math/rand/v2\"\n%rm os\n%%")
	var got []string
	for _, imp := range p.Imports {
		got = append(got, imp.Name()+" "+imp.Path)
	}
	if want := []string{". math", ". fmt", "yaml gopkg.in/yaml.v3", "rand math/rand/v2"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestASyntaxErrorNamesItsCellAndLine(t *testing.T) {
	_, err := last("", "!ls \\\n-l\n%%\nx := )")
	if err == nil || !strings.HasPrefix(err.Error(), "cell 2:4:6: ") {
		t.Errorf("got %v", err)
	}
}

func TestWhatParsesOnceParsesAgain(t *testing.T) {
	lines := rapid.SampledFrom([]string{
		"%%", "%exec", "%exec f", "%rm a b T~M", "%reset", "%env", "% ", "!\\", "`", "}", "a, b = b, a", "f(T(a))",
		"var a, b = 1, 2", "const (a = iota; b)", "type T int", "func (T) M() {}", "func () M() {}", "func _() {}",
		"func f() { _ = a }", "func init_a() {}", "func main() { f() }", "var a, a int", "var main = 1",
	})
	rapid.Check(t, func(t *rapid.T) {
		var s Session
		for _, cell := range rapid.SliceOf(rapid.SliceOfN(lines, 0, 4)).Draw(t, "cells") {
			p, _ := s.Next("cell", strings.Join(cell, "\n"))
			if p == nil {
				continue
			}
			if _, _, err := parse("again", p.Declarations()); err != nil {
				t.Fatalf("%v in\n%s", err, p.Declarations())
			}
		}
	})
}
