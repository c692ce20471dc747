package notebooks

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	. "github.com/mollify/mollify/internal/testutil"
)

// program joins the cells into one Go program, whose argument picks the cell to run.
func program(cells []cell) string {
	var declarations, bodies strings.Builder
	for i, c := range cells {
		if c.Type != "code" {
			continue
		}
		above, body, _ := strings.Cut("\n"+string(c.Source), "\n%%\n")
		for line := range strings.Lines(above + "\n") {
			if !strings.HasPrefix(line, "!") {
				declarations.WriteString(line)
			}
		}
		fmt.Fprintf(&bodies, "case \"%d\":\n%s\n", i, body)
	}
	return fmt.Sprintf("package main\nimport harness \"os\"\n%s\nfunc main() {\nswitch harness.Args[1] {\n%s}\n}\n", &declarations, &bodies)
}

func build(t *testing.T, cells []cell) string {
	dir := t.TempDir()
	module := fmt.Sprintf(`module cells
go 1.26.0
require (
	github.com/mollify/mollify v0.0.0
	github.com/janpfeifer/gonb v0.0.0
)
replace github.com/mollify/mollify => %q
replace github.com/janpfeifer/gonb => %q
`, Must(filepath.Abs("..")), Must(filepath.Abs("testdata/gonb")))
	for name, data := range map[string]string{"go.mod": module, "go.sum": string(Must(os.ReadFile("../go.sum"))), "main.go": program(cells)} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(data), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.CommandContext(t.Context(), "go", "build", "-mod=mod", "-o", "cells.exe")
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOWORK=off")
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("the cells do not compile: %v\n%s", err, out)
	}
	return filepath.Join(dir, "cells.exe")
}

func TestEveryCellRunsAndGivesItsStoredOutput(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the whole course")
	}
	eachNotebook(t, func(t *testing.T, _ []byte, cells []cell) {
		t.Parallel()
		binary := build(t, cells)
		for i, c := range cells {
			if c.Type != "code" {
				continue
			}
			var printed, shown bytes.Buffer
			cmd := exec.CommandContext(t.Context(), binary, strconv.Itoa(i))
			cmd.Stdout, cmd.Stderr = &printed, &shown
			// One slider cell is left to find out for itself that no browser is there.
			if !strings.Contains(t.Name(), "01-") {
				cmd.Env = append(os.Environ(), "MOLLIFY_HEADLESS=1")
			}
			if err := cmd.Run(); err != nil {
				t.Fatalf("cell %d: %v\n%s", i+1, err, &shown)
			}
			wantPrinted, wantShown := c.stored()
			if got, want := printed.String()+shown.String(), wantPrinted+wantShown; !sameOutput(got, want) {
				t.Errorf("cell %d is stale: refresh it with mollify lab --run. It gives\n%s\nand stores\n%s", i+1, got, want)
			}
		}
	})
}

// sameOutput allows for the rounding that differs between processors: one unit in
// the last decimal printed, and 1e-13. A number such as 3e-15, with one digit,
// states an order of magnitude.
func sameOutput(a, b string) bool {
	apart := func(r rune) bool { return strings.ContainsRune(" \n[](),;", r) }
	as, bs := strings.FieldsFunc(a, apart), strings.FieldsFunc(b, apart)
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
