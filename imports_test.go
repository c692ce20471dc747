package mollify_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	. "github.com/mollify/mollify/internal/testutil"
)

func TestImportsRunOneWay(t *testing.T) {
	const module = "github.com/mollify/mollify/"
	for pkg, allowed := range map[string][]string{
		"dirac": nil, "spectral": nil, "figure": nil, "particlefile": nil,
		"psic": {"dirac", "spectral"}, "paper": {"dirac", "spectral", "figure"},
	} {
		for dep := range strings.FieldsSeq(string(Must(exec.CommandContext(t.Context(), "go", "list", "-deps", "./"+pkg).Output()))) {
			name, ours := strings.CutPrefix(dep, module)
			public := ours && name != pkg && !strings.HasPrefix(name, "internal/")
			plotting := strings.HasPrefix(dep, "gonum.org/v1/plot") && pkg != "figure" && pkg != "paper"
			if public && !slices.Contains(allowed, name) || plotting || strings.Contains(dep, "gonb") {
				t.Errorf("%s depends on %s", pkg, dep)
			}
		}
	}
}
