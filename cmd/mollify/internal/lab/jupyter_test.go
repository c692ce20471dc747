//go:build unix

package lab

import (
	"context"
	"encoding/json"
	"errors"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	. "github.com/mollify/mollify/internal/testutil"
)

// environment returns the variables that the fake Jupyter was given.
func (s *sandbox) environment() map[string]string {
	env := map[string]string{}
	for line := range strings.SplitSeq(s.recorded("environment"), "\n") {
		name, value, _ := strings.Cut(line, "=")
		env[name] = value
	}
	return env
}

// settings returns the configuration that the fake Jupyter was given.
func (s *sandbox) settings() map[string]map[string]any {
	var sections map[string]map[string]any
	if err := json.Unmarshal([]byte(s.recorded("config")), &sections); err != nil {
		s.t.Fatal(err)
	}
	return sections
}

func TestJupyterKeepsOutOfTheUsersFolders(t *testing.T) {
	s := newSandbox(t)
	lasting := []string{"JUPYTER_DATA_DIR", "JUPYTERLAB_SETTINGS_DIR"}
	passing := []string{"JUPYTER_PATH", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTERLAB_WORKSPACES_DIR", "IPYTHONDIR", "TMPDIR"}
	dropped := []string{"JUPYTER_CONFIG_PATH", "JUPYTER_NO_CONFIG", "JUPYTER_GATEWAY_URL", "JUPYTERLAB_DIR", "JUPYTERHUB_USER", "GOWORK"}
	for _, name := range slices.Concat(lasting, passing, dropped) {
		t.Setenv(name, s.home)
	}
	for _, mode := range []Mode{Serve, Execute} {
		s.mustRun(mode)
		env := s.environment()
		for _, name := range lasting {
			if !strings.HasPrefix(env[name], Must(cacheDir())) {
				t.Errorf("%s=%s is outside the cache", name, env[name])
			}
		}
		temp := env["MOLLIFY_LAB"]
		for _, name := range passing {
			if !strings.HasPrefix(env[name], temp) {
				t.Errorf("%s=%s is outside the session's folder", name, env[name])
			}
		}
		if temp == "" || exists(temp) {
			t.Errorf("the session's folder %q is unnamed, or left behind", temp)
		}
		for _, name := range dropped {
			if value, ok := env[name]; ok {
				t.Errorf("%s=%s reaches Jupyter", name, value)
			}
		}
		if spec := s.recorded("spec"); !strings.Contains(spec, "pinned") {
			t.Errorf("Jupyter finds the kernel %s", spec)
		}
		if folder := s.recorded("folder"); filepath.Base(folder) != "course" {
			t.Errorf("Jupyter runs in %s", folder)
		}
	}
	s.called("python -I -m jupyterlab", 1)
}

func TestJupyterFindsTheUsersKernelAndTheTools(t *testing.T) {
	s := newSandbox(t)
	dir := s.register(`{"argv": ["{resource_dir}/start"], "env": {"PATH": "/theirs", "A": "b"}}`)
	write(t, s.home+"/data/labextensions/theirs/package.json", "{}")
	write(t, s.home+"/data/kernels/other/kernel.json", "{}")
	t.Setenv("GOBIN", s.home+"/gobin")
	s.mustRun(Serve)
	env := s.environment()
	if files := s.recorded("data-files"); files != env["JUPYTER_PATH"]+"/kernels/gonb/kernel.json" {
		t.Errorf("Jupyter's data folder holds more or less than the kernel:\n%s", files)
	}
	for _, want := range []string{dir + "/start", env["MOLLIFY_LAB"] + "/bin:/theirs", `"A":"b"`} {
		if spec := s.recorded("spec"); !strings.Contains(spec, want) {
			t.Errorf("the kernel %s lacks %s", spec, want)
		}
	}
	search := filepath.SplitList(env["PATH"])
	for _, dir := range []string{s.home + "/bin", s.home + "/gobin", s.home + "/go/bin"} {
		if !slices.Contains(search, dir) {
			t.Errorf("PATH=%s lacks %s", env["PATH"], dir)
		}
	}
	t.Setenv("PATH", env["PATH"])
	for _, program := range []string{"python", "goimports", "gopls"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Error(err)
		}
	}
}

// A reader takes the first message, and then presses Ctrl-C.
type reader struct {
	text string
	stop context.CancelFunc
}

func (r *reader) Write(line []byte) (int, error) {
	r.text += string(line)
	r.stop()
	return len(line), nil
}

func TestThePrintedTokenIsTheServersAndIsPrivate(t *testing.T) {
	s := newSandbox(t)
	listener := Must(new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0"))
	defer func() { _ = listener.Close() }()
	t.Setenv("SERVE_PORT", strconv.Itoa(listener.Addr().(*net.TCPAddr).Port))
	var earlier string
	for range 2 {
		ctx, stop := context.WithCancel(t.Context())
		user := &reader{stop: stop}
		c := s.config(Serve)
		c.Out = user
		if err := Run(ctx, c); err != nil {
			t.Fatal(err)
		}
		token, _ := s.settings()["IdentityProvider"]["token"].(string)
		if len(token) < 20 || token == earlier {
			t.Fatalf("the token %q is short, or not new", token)
		}
		earlier = token
		if want := "http://" + listener.Addr().String() + firstPage + "?token=" + token + "\n"; user.text != want {
			t.Errorf("the address is %q, want %q", user.text, want)
		}
		s.called(token, 0)
		if mode := Must(os.Stat(s.home + "/config")).Mode(); mode != 0o600 {
			t.Errorf("the token's file has mode %v", mode)
		}
	}
}

func TestTheServerGetsTheUsersChoices(t *testing.T) {
	s := newSandbox(t)
	for _, c := range []struct {
		listen                string
		port                  int
		noBrowser             bool
		wantPort, wantRetries float64
	}{
		{"127.0.0.1", 0, false, 8888, 50},
		{"::1", 9001, true, 9001, 0},
	} {
		config := s.config(Serve)
		config.Listen = c.listen
		config.Port = c.port
		config.NoBrowser = c.noBrowser
		if err := Run(t.Context(), config); err != nil {
			t.Fatal(err)
		}
		settings := s.settings()
		for section, values := range map[string]map[string]any{
			"ServerApp": {
				"ip": c.listen, "port": c.wantPort, "port_retries": c.wantRetries,
				"open_browser": false, "root_dir": config.Dir, "terminals_enabled": false,
			},
			"LabApp": {"open_browser": false, "default_url": firstPage, "extension_manager": "readonly"},
		} {
			for name, want := range values {
				if got := settings[section][name]; got != want {
					t.Errorf("%s.%s is %v, want %v", section, name, got, want)
				}
			}
		}
	}
}

func TestExecuteIsHeadlessAndNamesItsPage(t *testing.T) {
	s := newSandbox(t)
	t.Setenv("MOLLIFY_HEADLESS", "")
	s.mustRun(Execute)
	s.called("execute.py "+s.home+"/course/notebooks ", 1)
	if s.environment()["MOLLIFY_HEADLESS"] == "" {
		t.Error("sliders would wait for a browser")
	}
	if !strings.HasSuffix(s.log.String(), "/course/notebooks/html/index.html\n") {
		t.Errorf("the page is not named:\n%s", &s.log)
	}
}

func TestACrashOfJupyterIsReported(t *testing.T) {
	s := newSandbox(t)
	t.Setenv("CRASH", "the port is in use")
	Refused(t, s.run(Serve), "the port is in use", "jupyter.log")
	Refused(t, s.run(Execute), "did not all run", "kernel.log")
}

func TestSetUpWaitsForAnotherSession(t *testing.T) {
	s := newSandbox(t)
	unlock := Must(lock(t.Context(), filepath.Join(Must(cacheDir()), "lock"), nil))
	ctx, stop := context.WithCancel(t.Context())
	user := &reader{stop: stop}
	c := s.config(Prepare)
	c.Log = user
	if err := Run(ctx, c); !errors.Is(err, context.Canceled) || exists(s.home+"/calls") {
		t.Errorf("set-up did not wait: %v", err)
	}
	unlock()
	s.mustRun(Prepare)
}

// startIdle starts a process with the given environment. The function that it
// returns sends SIGTERM, and says which signal came first.
func startIdle(t *testing.T, env ...string) func() syscall.Signal {
	cmd := exec.CommandContext(t.Context(), "/bin/sh", "-c", "echo; read line")
	cmd.Env = env
	Must(cmd.StdinPipe())
	started := Must(cmd.StdoutPipe())
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	Must(started.Read(make([]byte, 1)))
	return func() syscall.Signal {
		_ = cmd.Process.Signal(syscall.SIGTERM) // it may have ended
		_ = cmd.Wait()                          // the signal is read below
		return cmd.ProcessState.Sys().(syscall.WaitStatus).Signal()
	}
}

func TestNoKernelOutlivesItsSession(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs /proc")
	}
	s := newSandbox(t)
	var end func() syscall.Signal
	c := s.config(Execute)
	c.Out = &reader{stop: func() {
		end = startIdle(t, "MOLLIFY_LAB="+s.environment()["MOLLIFY_LAB"], "JPY_PARENT_PID=1")
	}}
	if err := Run(t.Context(), c); err != nil {
		t.Fatal(err)
	}
	if end() != syscall.SIGKILL {
		t.Error("the kernel was left running")
	}
}

func TestOnlyTheSessionsKernelsAreStopped(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs /proc")
	}
	marker := "MOLLIFY_LAB=" + t.TempDir()
	for _, c := range []struct {
		env  []string
		want syscall.Signal
	}{
		{[]string{marker, "JPY_PARENT_PID=1"}, syscall.SIGKILL},
		{[]string{marker, "GONB_TMP_DIR=x"}, syscall.SIGKILL},
		{[]string{marker}, syscall.SIGTERM},                           // a browser
		{[]string{marker + "2", "JPY_PARENT_PID=1"}, syscall.SIGTERM}, // another session
	} {
		end := startIdle(t, c.env...)
		stopStragglers(marker)
		if got := end(); got != c.want {
			t.Errorf("a process with %v ended by %v, want %v", c.env, got, c.want)
		}
	}
}
