package lab

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
)

// The pinned Go programs. The notebooks require the same version of GoNB.
const (
	gonb      = "github.com/janpfeifer/gonb@v0.11.4"
	goimports = "golang.org/x/tools/cmd/goimports@v0.53.0"
	gopls     = "golang.org/x/tools/gopls@v0.23.0"
)

// setUpKernel makes sure of a kernel and of the tools it calls. registered is
// the folder of the user's own kernel, or empty.
func (s *session) setUpKernel(ctx context.Context, registered string) error {
	places, err := s.output(ctx, nil, "go", "env", "GOBIN", "GOPATH")
	if err != nil {
		return fmt.Errorf("it compiles cells with the go command: %w\nInstall Go 1.26 or later and put it on PATH", err)
	}
	// The output is trimmed, so an empty GOBIN leaves the line of GOPATH alone.
	goPath := places
	if goBin, rest, ok := strings.Cut(places, "\n"); ok {
		s.toolDirs = append(s.toolDirs, goBin)
		goPath = rest
	}
	for _, dir := range filepath.SplitList(goPath) {
		s.toolDirs = append(s.toolDirs, filepath.Join(dir, "bin"))
	}

	if s.Mode == Prepare {
		if err := s.cacheCourseModules(ctx); err != nil {
			return err
		}
	}
	if err := s.needTool(ctx, goimports); err != nil {
		return err
	}
	spec, err := s.chooseKernel(ctx, registered)
	if err != nil {
		s.kernelData = "" // Jupyter must not find a kernel that was refused
		return err
	}
	if err := s.needTool(ctx, gopls); err != nil && ctx.Err() == nil {
		s.say("Cells will run, but without completion or help: %v", err)
	}
	if s.Mode == Prepare {
		return s.cacheCellModules(ctx, spec)
	}
	return nil
}

// chooseKernel adopts the user's kernel if it can be trusted, and else the pinned one.
func (s *session) chooseKernel(ctx context.Context, registered string) (kernelSpec, error) {
	if registered != "" {
		spec, err := s.adoptKernel(registered)
		if err == nil {
			err = s.checkKernel(ctx, spec)
		}
		if ctx.Err() != nil {
			return spec, ctx.Err()
		}
		if err == nil {
			s.say("Using the GoNB kernel registered in %s", registered)
			return spec, nil
		}
		s.say("Not using the GoNB kernel registered in %s: %v.\nThe course needs %s or later.", registered, err, path.Base(gonb))
	}
	data, err := s.installKernel(ctx)
	if err != nil {
		return kernelSpec{}, err
	}
	return s.adoptKernel(filepath.Join(data, "kernels", "gonb"))
}

// installKernel returns a private Jupyter data folder with GoNB registered in it.
func (s *session) installKernel(ctx context.Context) (string, error) {
	dir, err := s.install(ctx, gonb)
	if err != nil {
		return "", err
	}
	data := filepath.Join(dir, "jupyter")
	return data, ensure(data, func() error {
		_, err := s.output(ctx, []string{"JUPYTER_DATA_DIR=" + data}, filepath.Join(dir, "gonb"), "--install", "--force_deps")
		return err
	})
}

// needTool installs a program unless the user has it.
func (s *session) needTool(ctx context.Context, target string) error {
	name, _, _ := strings.Cut(path.Base(target), "@")
	for _, dir := range append([]string{""}, s.toolDirs...) {
		if _, err := exec.LookPath(filepath.Join(dir, name)); err == nil {
			return nil
		}
	}
	dir, err := s.install(ctx, target)
	s.toolDirs = append(s.toolDirs, dir)
	return err
}

// install runs go install into a folder of the cache, once.
func (s *session) install(ctx context.Context, target string) (string, error) {
	dir := filepath.Join(s.cache, path.Base(target))
	return dir, ensure(dir, func() error {
		s.say("Installing %s in %s", target, dir)
		_, err := s.output(ctx, []string{"GOBIN=" + dir}, "go", "install", target)
		if err != nil {
			return errors.Join(fmt.Errorf("go install %s failed: %w", target, err),
				errors.New("check the network and GOPROXY, then run the command again"))
		}
		return nil
	})
}
