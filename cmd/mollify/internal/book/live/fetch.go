package live

import (
	"context"
	"go/types"
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mollify/mollify/internal/cells"
)

// fetch adds the modules of the loaded packages that the course does not require,
// following the notebook's shell lines. It notes each outcome in m.fetched.
func (m *module) fetch(ctx context.Context, paths, shell []string) error {
	changed := false
	for _, path := range paths {
		if _, tried := m.fetched[path]; tried || !m.lacks(path) {
			continue
		}
		m.fetched[path] = m.get(ctx, path, shell)
		changed = changed || m.fetched[path] == nil
	}
	if !changed {
		return nil
	}
	// A new module may have raised the versions of others.
	loaded := slices.Collect(maps.Keys(m.listed))
	clear(m.listed)
	m.checked = map[string]*types.Package{"unsafe": types.Unsafe}
	return m.load(ctx, loaded)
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

// replacement returns the last "module=target" that a go mod edit -replace gives
// for a package's module, or else "". A folder is given from the course, because
// Go records it in the program.
func (m *module) replacement(path string, shell []string) string {
	variable := func(name string) string {
		if name == "GONB_DIR" {
			return filepath.Join(m.root, "notebooks")
		}
		return os.Getenv(name)
	}
	found := ""
	for _, line := range shell {
		for _, word := range cells.Words(line) {
			module, target, ok := strings.Cut(strings.TrimPrefix(word, "-replace="), "=")
			if !ok || !strings.Contains(line, "-replace") || !within(path, module) {
				continue
			}
			target = os.Expand(target, variable)
			if relative, err := filepath.Rel(m.root, target); err == nil {
				target = "./" + filepath.ToSlash(relative)
			}
			found = module + "=" + target
		}
	}
	return found
}

// get adds a package's module to the scratch go.mod. It tries the module cache
// first, which needs no network and whose sums were checked on the way in. It
// never fetches GoNB, which the program cannot use.
func (m *module) get(ctx context.Context, path string, shell []string) error {
	modfile := "-modfile=" + filepath.Join(m.work, "go.mod")
	if replacement := m.replacement(path, shell); replacement != "" {
		if _, err := m.run(ctx, nil, "mod", "edit", modfile, "-replace="+replacement); err != nil {
			return err
		}
	}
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

	args := []string{"get", modfile, path + wantedVersion(path, shell)}
	if _, err := m.run(ctx, fromCache, args...); err == nil {
		return nil
	}
	_, err = m.run(ctx, withoutKernel, args...)
	return err
}
