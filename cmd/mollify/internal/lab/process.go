package lab

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// marker is an entry in the environment of every process that the session starts.
func (s *session) marker() string { return "MOLLIFY_LAB=" + s.temp }

// command prepares a process that is asked to stop when ctx ends, and killed if
// it has not stopped some seconds later.
func (s *session) command(ctx context.Context, env []string, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Env = slices.Concat(os.Environ(), env, []string{s.marker()})
	cmd.WaitDelay = 8 * time.Second
	ownGroup(cmd)
	return cmd
}

// output runs a process and returns what it prints. An error carries the end of
// its standard error.
func (s *session) output(ctx context.Context, env []string, name string, args ...string) (string, error) {
	return capture(s.command(ctx, env, name, args...))
}

// capture is output for a process that is already prepared.
func capture(cmd *exec.Cmd) (string, error) {
	var out, log bytes.Buffer
	cmd.Stdout = &out
	cmd.Stderr = &log
	if err := cmd.Run(); err != nil {
		return "", fmt.Errorf("%w%s", err, tail(out.String()+log.String()))
	}
	return strings.TrimSpace(out.String()), nil
}

// tail returns the last lines of a log, indented below an error message.
func tail(log string) string {
	const shown = 8
	lines := slices.Collect(strings.Lines(strings.TrimSpace(log)))
	var out strings.Builder
	for _, line := range lines[max(0, len(lines)-shown):] {
		out.WriteString("\n    " + strings.TrimRight(line, "\n"))
	}
	return out.String()
}

// searchPath is the PATH of Jupyter and its kernels.
func (s *session) searchPath() string {
	search := slices.Concat([]string{filepath.Join(s.venv, "bin"), os.Getenv("PATH")}, s.toolDirs)
	return strings.Join(search, string(os.PathListSeparator))
}

// usersSetting reports whether a variable is meant for the user's own Jupyter, or
// names a Go workspace, of which no cell is a part.
func usersSetting(variable string) bool {
	prefixes := []string{"JUPYTER", "JPY_", "IPYTHON", "GOWORK="}
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(variable, prefix) })
}

// jupyter prepares the private Python with the given arguments. Jupyter reads
// none of the user's or the system's settings and writes none.
func (s *session) jupyter(ctx context.Context, args ...string) *exec.Cmd {
	env := []string{
		"PATH=" + s.searchPath(),
		"MOLLIFY_PRIVATE_JUPYTER=1", // for forgetSystem
		"TMPDIR=" + s.temp,
		"JUPYTER_PATH=" + s.kernelData,
		"JUPYTER_CONFIG_DIR=" + s.temp,
		"JUPYTER_RUNTIME_DIR=" + s.temp,
		"JUPYTER_DATA_DIR=" + filepath.Join(s.cache, "jupyter"),
		"JUPYTERLAB_SETTINGS_DIR=" + filepath.Join(s.cache, "settings"),
		"JUPYTERLAB_WORKSPACES_DIR=" + filepath.Join(s.temp, "workspaces"),
		"IPYTHONDIR=" + filepath.Join(s.temp, "ipython"),
	}
	isolated := append([]string{"-I"}, args...)
	cmd := s.command(ctx, nil, s.python(), isolated...)
	cmd.Env = append(slices.DeleteFunc(cmd.Env, usersSetting), env...)
	cmd.Dir = s.root
	return cmd
}
