package notebooks

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mollify/mollify/internal/cells"
	. "github.com/mollify/mollify/internal/testutil"
)

// goPackage joins a notebook's cells into a Go package, whose RunCell runs one.
func goPackage(n notebook) string {
	var code, cases strings.Builder
	for i, c := range n.Cells {
		if c.Type != "code" {
			continue
		}
		above, body, runs := strings.Cut(cells.Split(string(c.Source)).Go, "func main()")
		code.WriteString(above)
		if runs {
			fmt.Fprintf(&code, "func cell%d()%s", i, body)
			fmt.Fprintf(&cases, "case \"%d\":\ncell%[1]d()\n", i)
		}
	}
	return fmt.Sprintf("package cells\nimport \"flag\"\n%s\nfunc RunCell(cellIndex string) {\nswitch cellIndex {\n%s}\n}\n", &code, &cases)
}

const cellsModule = `module cells
go 1.26.0
require (
	github.com/mollify/mollify v0.0.0
	github.com/janpfeifer/gonb v0.0.0
)
replace github.com/mollify/mollify => %q
replace github.com/janpfeifer/gonb => %q
`

// build compiles every cell into one program, since linking is the slow step.
// The program's arguments are a notebook's name and a cell's index.
func build(t *testing.T, notebooks []notebook) string {
	files := map[string]string{
		"go.mod": fmt.Sprintf(cellsModule, Must(filepath.Abs("..")), Must(filepath.Abs("testdata/gonb"))),
		"go.sum": string(Must(os.ReadFile("../go.sum"))),
	}
	var imports, cases strings.Builder
	for i, n := range notebooks {
		files[n.name+"/cells.go"] = goPackage(n)
		fmt.Fprintf(&imports, "import n%d %q\n", i, "cells/"+n.name)
		fmt.Fprintf(&cases, "case %q:\nn%d.RunCell(os.Args[2])\n", n.name, i)
	}
	files["main.go"] = fmt.Sprintf("package main\nimport \"os\"\n%sfunc main() {\nswitch os.Args[1] {\n%s}\n}\n", &imports, &cases)

	dir := t.TempDir()
	for name, content := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.CommandContext(t.Context(), "go", "build", "-mod=mod", "-ldflags=-w", "-o", "cells.exe")
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "GOWORK=off")
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("the cells do not compile: %v\n%s", err, out)
	}
	return filepath.Join(dir, "cells.exe")
}

// run runs one cell, and reads its tables and pictures from the stand-in for gonbui.
func run(t *testing.T, program, notebook string, index int) output {
	var printed, shown bytes.Buffer
	cmd := exec.CommandContext(t.Context(), program, notebook, strconv.Itoa(index))
	cmd.Stdout = &printed
	cmd.Stderr = &shown
	// The first notebook's sliders are left to find out that no browser is there.
	if !strings.HasPrefix(notebook, "01-") {
		cmd.Env = append(os.Environ(), "MOLLIFY_HEADLESS=1")
	}
	if err := cmd.Run(); err != nil {
		t.Fatalf("%v\n%.4000s", err, &shown)
	}
	t.Logf("CPU time: %v", cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime())

	got := output{text: printed.String()}
	for line := range strings.Lines(shown.String()) {
		if encoded, ok := strings.CutPrefix(line, "image/png "); ok {
			got.pictures = append(got.pictures, Must(base64.StdEncoding.DecodeString(encoded)))
		} else {
			got.text += line
		}
	}
	return got
}

func TestEveryCellRunsAndGivesItsStoredOutput(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the whole course")
	}
	notebooks := course(t)
	program := build(t, notebooks)
	for _, n := range notebooks {
		for i, c := range n.Cells {
			if c.Type != "code" {
				continue
			}
			t.Run(fmt.Sprintf("%s/cell %d", n.name, i+1), func(t *testing.T) {
				if slices.ContainsFunc(slowCalls, c.holds) {
					SkipUnlessExhaustive(t)
				}
				t.Parallel()
				checkOutput(t, run(t, program, n.name, i), c)
			})
		}
	}
}

// checkOutput compares what a cell gave with what the notebook stores for it.
func checkOutput(t *testing.T, got output, c cell) {
	const stale = "the cell is stale: refresh it with mollify lab --run."
	want := c.stored()
	if !sameOutput(got.text, want.text) {
		t.Errorf("%s It gives\n%s\nand stores\n%s", stale, got.text, want.text)
	}
	if len(got.pictures) != len(want.pictures) {
		t.Fatalf("%s It gives %d pictures and stores %d", stale, len(got.pictures), len(want.pictures))
	}
	for i := range got.pictures {
		err := comparePictures(got.pictures[i], want.pictures[i], roundingArea(c, i))
		if err != nil {
			path := filepath.Join(t.ArtifactDir(), fmt.Sprintf("picture-%d.png", i+1))
			saving := os.WriteFile(path, got.pictures[i], 0o600)
			t.Errorf("%s Picture %d, which go test -artifacts keeps as %s: %v", stale, i+1, path, errors.Join(err, saving))
		}
	}
}

// slowCalls are pieces of source that mark the cells which take seconds. Those
// always compile, but only the exhaustive tests run them.
var slowCalls = []string{
	"paper.Reproduce(",
	"everyTenth(0)",
	"problem.K = k",
	"Converge(ctx, 200, 400, 600, 800)",
	"studies(true,",
	"error on P, N = 400",
	"shockDensity(800,",
}

func (c cell) holds(source string) bool {
	return c.Type == "code" && strings.Contains(string(c.Source), source)
}

func TestEachExceptionNamesACell(t *testing.T) {
	var cells []cell
	for _, n := range course(t) {
		cells = append(cells, n.Cells...)
	}
	sources := slices.Clone(slowCalls)
	for _, r := range drawnByRounding {
		sources = append(sources, r.source)
	}
	for _, source := range sources {
		if !slices.ContainsFunc(cells, func(c cell) bool { return c.holds(source) }) {
			t.Errorf("no cell holds %q", source)
		}
	}
}

// sameOutput allows for the rounding that differs between processors: one unit in
// the last decimal printed, and 1e-13. A number such as 3e-15, with one digit,
// states an order of magnitude.
func sameOutput(a, b string) bool {
	apart := func(r rune) bool { return strings.ContainsRune(" \n[](),;", r) }
	as := strings.FieldsFunc(a, apart)
	bs := strings.FieldsFunc(b, apart)
	if len(as) != len(bs) {
		return false
	}
	for i := range as {
		if as[i] != bs[i] && !sameNumber(as[i], bs[i]) {
			return false
		}
	}
	return true
}

// sameNumber applies the tolerance of sameOutput, by the digits that b shows.
func sameNumber(a, b string) bool {
	x, errX := strconv.ParseFloat(a, 64)
	y, errY := strconv.ParseFloat(b, 64)
	if errX != nil || errY != nil {
		return false
	}
	tolerance := 1e-13
	mantissa, exponent, scientific := strings.Cut(b, "e")
	if _, decimals, ok := strings.Cut(mantissa, "."); ok {
		power, _ := strconv.Atoi(exponent)
		tolerance += 1.01 * math.Pow10(power-len(decimals))
	} else if scientific {
		tolerance += 4 * min(math.Abs(x), math.Abs(y))
	}
	return math.Abs(x-y) <= tolerance
}

func TestStaleOutputIsNoticed(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"order 7.38", "order 7.39"}: true, {"order 7.38", "order 7.41"}: false,
		{"4.72e-08", "4.73e-08"}: true, {"4.72e-08", "4.82e-08"}: false,
		{"3e-09", "6e-09"}: true, {"3e-09", "3e-08"}: false,
		{"12 differ", "13 differ"}: false, {"better", "differs"}: false, {"a b", "a"}: false,
	} {
		if sameOutput(pair[0], pair[1]) != want {
			t.Errorf("sameOutput(%q) should be %v", pair, want)
		}
	}
}
