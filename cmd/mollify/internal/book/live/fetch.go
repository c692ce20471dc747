package live

import (
	"context"
	"fmt"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mollify/mollify/internal/cells"
)

// fetchMissing adds the modules that the units import and the course does not
// require. It rules out a unit that imports what is not to be had.
func (m *module) fetchMissing(ctx context.Context, units []*unit) error {
	failures := map[string]error{}
	for _, u := range units {
		for _, imp := range u.imports {
			if _, tried := failures[imp.Path]; !tried && m.lacks(imp.Path) {
				failures[imp.Path] = m.get(ctx, imp.Path+wantedVersion(imp.Path, u.program.Shell))
			}
			if err := failures[imp.Path]; err != nil {
				u.fail(fmt.Errorf("the cell imports %s, which is not to be had: %w", imp.Path, err))
			}
		}
	}
	if len(failures) > 0 {
		// A new module may have raised the versions of others.
		clear(m.listed)
		if err := m.load(ctx, importPaths(working(units))); err != nil {
			return err
		}
	}
	for _, u := range working(units) {
		for _, imp := range u.imports {
			p := m.listed[imp.Path]
			switch {
			case p == nil:
				u.fail(compileError(fmt.Sprintf("%q is not the path of a package", imp.Path)))
			case usesKernel(p):
				u.fail(errKernel)
			case p.problem() != "":
				u.fail(compileError(m.brief(p.problem())))
			}
		}
	}
	return nil
}

func usesKernel(p *listedPackage) bool {
	return slices.ContainsFunc(p.Deps, func(path string) bool { return within(path, kernelPath) })
}

// lacks reports whether go get might mend a package: it is broken or missing, and
// belongs neither to Go nor to the course.
func (m *module) lacks(path string) bool {
	p := m.listed[path]
	host, _, _ := strings.Cut(path, "/")
	return p != nil && p.problem() != "" && strings.Contains(host, ".") && !within(path, coursePath) && !usesKernel(p)
}

// wantedVersion returns the last "@version" that a shell line gives for a package
// or its module, as in go get or go mod edit -require, or else "".
func wantedVersion(path string, shell []string) string {
	wanted := ""
	for _, line := range shell {
		for _, word := range cells.Words(line) {
			module, version, ok := strings.Cut(strings.TrimPrefix(word, "-require="), "@")
			if ok && within(path, module) {
				wanted = "@" + version
			}
		}
	}
	return wanted
}

// get adds a package's module to the scratch go.mod. It tries the module cache
// first, which needs no network and whose sums were checked on the way in. It
// never fetches GoNB, which the program cannot use.
func (m *module) get(ctx context.Context, query string) error {
	out, err := m.run(ctx, nil, "env", "GOMODCACHE", "GONOPROXY", "GOVCS")
	if err != nil {
		return err
	}
	settings := strings.Split(string(out), "\n")
	withoutKernel := []string{
		"GONOPROXY=" + kernelPath + "," + settings[1],
		"GOVCS=" + kernelPath + ":off," + settings[2],
	}
	downloads := filepath.ToSlash(filepath.Join(settings[0], "cache", "download"))
	cache := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(downloads, "/")}
	fromCache := append([]string{"GOPROXY=" + cache.String(), "GOSUMDB=off"}, withoutKernel...)

	args := []string{"get", "-modfile=" + filepath.Join(m.work, "go.mod"), query}
	if _, err := m.run(ctx, fromCache, args...); err == nil {
		return nil
	}
	_, err = m.run(ctx, withoutKernel, args...)
	return err
}
