package lab

import (
	"context"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
)

const modulePath = "github.com/mollify/mollify"

// goIn runs a go command in a folder, as output does.
func (s *session) goIn(ctx context.Context, dir string, env []string, program string, args ...string) (string, error) {
	cmd := s.command(ctx, env, program, args...)
	cmd.Dir = dir
	return capture(cmd)
}

// cacheCourseModules downloads all that the course's go.mod names, which is what
// the book needs.
func (s *session) cacheCourseModules(ctx context.Context) error {
	if _, err := s.goIn(ctx, s.root, []string{"GOWORK=off"}, "go", "mod", "download"); err != nil {
		return fmt.Errorf("cannot download the course's Go modules: %w\nCheck the network and GOPROXY, then run the command again", err)
	}
	return nil
}

// cacheCellModules downloads what cells need besides. It takes the kernel's steps
// for a cell that imports every package of the course.
func (s *session) cacheCellModules(ctx context.Context, spec kernelSpec) error {
	const importable = `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}{{end}}`
	packages, err := s.goIn(ctx, s.root, []string{"GOWORK=off"}, "go", "list", "-e", "-f", importable, "./...")
	if err != nil {
		return fmt.Errorf("cannot list the course's packages: %w", err)
	}
	var source strings.Builder
	source.WriteString("package main\n")
	for _, name := range append(strings.Fields(packages), modulePath+"/notebooks/nb") {
		if !strings.Contains(name+"/", "/internal/") {
			source.WriteString("import _ " + strconv.Quote(name) + "\n")
		}
	}
	dir := filepath.Join(s.temp, "cell")
	if err := put(filepath.Join(dir, "main.go"), source.String(), 0o600); err != nil {
		return err
	}
	env := append([]string{"GOWORK=off"}, spec.environment(s.searchPath())...)
	for _, step := range [][]string{
		{"mod", "init", "cell"},
		{"mod", "edit", "-require", modulePath + "@v0.0.0", "-replace", modulePath + "=" + s.root, "-require", gonb},
		{"get"},
	} {
		if _, err := s.goIn(ctx, dir, env, s.kernelGo(), step...); err != nil {
			return fmt.Errorf("cannot download the Go modules that cells need: %w\nCheck the network and GOPROXY, then run the command again", err)
		}
	}
	return nil
}
