package lab

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
)

// lockedPackages pins every package by version and hash. scripts/lock-python
// writes it from requirements.txt.
//
//go:embed requirements.lock
var lockedPackages string

// The minor versions of Python 3 for which the lock is checked.
const oldestPython, newestPython = 10, 14

// forgetSystem runs whenever the private Python starts. Jupyter has no setting
// that keeps it from reading /etc/jupyter, /usr/share/jupyter and their like.
const forgetSystem = `import os; os.getenv("MOLLIFY_PRIVATE_JUPYTER") and exec("import jupyter_core.paths as p; ` +
	`p.SYSTEM_CONFIG_PATH.clear(); p.SYSTEM_JUPYTER_PATH.clear()")` + "\n"

// findKernel prints the folder of a registered gonb kernel whose program exists.
const findKernel = `
import shutil
from jupyter_client.kernelspec import KernelSpecManager
try:
    spec = KernelSpecManager().get_kernel_spec("gonb")
    if shutil.which(spec.argv[0]):
        print(spec.resource_dir)
except Exception:
    pass
`

func (s *session) python() string { return filepath.Join(s.venv, "bin", "python") }

// venvDir names the environment after its contents, so that a new lock gets a new one.
func (s *session) venvDir() string {
	return filepath.Join(s.cache, "python-"+digest([]byte(lockedPackages + forgetSystem))[:8])
}

// setUpPython makes the private environment, and returns the folder of the user's
// own GoNB kernel, if there is one.
func (s *session) setUpPython(ctx context.Context) (kernel string, err error) {
	s.venv = s.venvDir()
	for range 2 {
		if err := ensure(s.venv, func() error { return s.installJupyter(ctx) }); err != nil {
			return "", err
		}
		kernel, err = s.output(ctx, nil, s.python(), "-I", "-c", findKernel)
		if err == nil || ctx.Err() != nil {
			break
		}
		s.say("The Python environment no longer works, perhaps after an upgrade of Python.")
		if err := os.RemoveAll(s.venv); err != nil {
			return "", err
		}
	}
	return kernel, err
}

// installJupyter makes a virtual environment in s.venv, with the locked packages.
func (s *session) installJupyter(ctx context.Context) error {
	system, minor, err := s.findPython(ctx)
	if err != nil {
		return err
	}
	s.say("Installing Jupyter and Sphinx in %s\nThis happens once, and takes a minute or two.", s.venv)
	if _, err := s.output(ctx, nil, system, "-I", "-m", "venv", s.venv); err != nil {
		return fmt.Errorf("cannot make a Python environment: %w\nOn Debian and Ubuntu, install the package python3-venv", err)
	}
	if err := s.installPackages(ctx); err != nil {
		advice := "Check the network and pip's settings"
		if minor > newestPython {
			advice = fmt.Sprintf("The packages may have no build for Python 3.%d: install Python 3.%d", minor, newestPython)
		}
		return fmt.Errorf("cannot install the Python packages: %w\n%s, then run the command again", err, advice)
	}
	// Without this, JupyterLab opens with a question about fetching news.
	const quiet = `{"@jupyterlab/apputils-extension:notification": {"fetchNews": "false", "checkForUpdates": false}}`
	packages, err := s.output(ctx, nil, s.python(), "-I", "-c", "import sysconfig; print(sysconfig.get_path('purelib'))")
	if err != nil {
		return err
	}
	return errors.Join(
		put(filepath.Join(s.venv, "share", "jupyter", "lab", "settings", "overrides.json"), quiet, 0o666),
		put(filepath.Join(packages, "mollify.pth"), forgetSystem, 0o666),
	)
}

// installPackages takes wheels only: a build from source would fetch tools that
// the lock does not cover.
func (s *session) installPackages(ctx context.Context) error {
	list := filepath.Join(s.venv, "requirements.lock")
	if err := put(list, lockedPackages, 0o666); err != nil {
		return err
	}
	_, err := s.output(ctx, []string{"PIP_USER=0"}, s.python(), "-I", "-m", "pip", "install",
		"--quiet", "--no-input", "--disable-pip-version-check", "--no-compile",
		"--require-hashes", "--no-deps", "--only-binary", ":all:", "--requirement", list)
	return err
}

// findPython returns the path and minor version of a Python 3 that the lock
// covers, or failing that of a newer one.
func (s *session) findPython(ctx context.Context) (path string, minor int, err error) {
	names := []string{"python3", "python"}
	for version := newestPython; version >= oldestPython; version-- {
		names = append(names, fmt.Sprintf("python3.%d", version))
	}
	found := "there is no python3 on PATH"
	for _, name := range names {
		candidate, err := exec.LookPath(name)
		if err != nil {
			continue
		}
		out, _ := s.output(ctx, nil, candidate, "-I", "-c", "import sys; print(sys.version_info.minor)")
		version, _ := strconv.Atoi(out) // 0 if it did not run
		switch {
		case version < oldestPython:
			found = candidate + " is older or does not run"
		case version <= newestPython:
			return candidate, version, nil
		default:
			path, minor = candidate, version
		}
	}
	if path != "" {
		s.say("Trying Python 3.%d, though the packages are checked only up to 3.%d.", minor, newestPython)
		return path, minor, nil
	}
	return "", 0, fmt.Errorf("the lab and the book need Python 3.%d or later, and %s\n"+
		"Install it (apt install python3-venv, or brew install python), then run the command again", oldestPython, found)
}

// put writes a file, and makes its folder if need be.
func put(path, text string, mode os.FileMode) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(text), mode)
}
