package lab

import (
	"context"
	"debug/buildinfo"
	_ "embed"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

//go:embed probe.py
var probeScript string

var releaseName = regexp.MustCompile(`^v(\d+)\.(\d+)\.(\d+)$`)

// checkKernel says why the adopted kernel cannot be trusted, if it cannot. Before
// the pinned release, a cell that panics counts as a success.
//
// gonb --version is no guide: v0.11.4 prints v0.11.1. A released binary carries
// its module's version. Anything else, such as a wrapper, is given such a cell.
func (s *session) checkKernel(ctx context.Context, spec kernelSpec) error {
	_, pinned, _ := strings.Cut(gonb, "@")
	version := moduleVersion(spec.Argv[0])
	if found := release(version); found != nil {
		if slices.Compare(found, release(pinned)) < 0 {
			return fmt.Errorf("it is %s, which reports a cell that panics as a success", version)
		}
		return nil
	}
	cmd := s.jupyter(ctx, "-c", probeScript)
	cmd.Env = append(cmd.Env, "GOPROXY=off")
	out, err := cmd.CombinedOutput()
	if err == nil {
		return nil
	}
	lines := strings.Split(strings.TrimSpace(string(out)), "\n")
	if reason := lines[len(lines)-1]; reason != "" {
		return errors.New(reason)
	}
	return err
}

// moduleVersion returns the version of GoNB that a program was built from, or "".
func moduleVersion(program string) string {
	path, err := exec.LookPath(program)
	if err != nil {
		return ""
	}
	info, err := buildinfo.ReadFile(path)
	if err != nil || !strings.HasPrefix(gonb, info.Path+"@") {
		return ""
	}
	return info.Main.Version
}

// release returns the three numbers of a version such as v0.11.4, or nil.
func release(version string) []int {
	match := releaseName.FindStringSubmatch(version)
	if match == nil {
		return nil
	}
	numbers := make([]int, 3)
	for i, digits := range match[1:] {
		numbers[i], _ = strconv.Atoi(digits) // one too large becomes the largest
	}
	return numbers
}
