//go:build unix

package lab

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/mollify/mollify"
	. "github.com/mollify/mollify/internal/testutil"
)

// A sandbox is a home folder whose python3 and go are scripts that log their calls.
type sandbox struct {
	t    *testing.T
	home string
	log  bytes.Buffer
}

const (
	fakePython = `case "$*" in
*"-m venv"*) /bin/mkdir -p "$4/bin" && /bin/cp "$0" "$4/bin/python" ;;
*"-m pip"*) [ -z "$FAIL_PIP" ] || { echo "no network" >&2; exit 1; }
	[ "$PIP_USER" != 1 ] || { echo "no --user in a virtual environment" >&2; exit 1; } ;;
*version_info*) [ "${0##*/}" = python3 ] && echo "${MINOR:-12}" || echo "${0##*.}" ;;
*purelib*) echo "${0%/bin/*}/packages" ;;
*start_new_kernel*) [ -z "$FAULT" ] || { echo "$FAULT" >&2; exit 1; } ;;
*KernelSpecManager*) echo "$REGISTERED" ;;
*jupyterlab | *execute.py*)
	/usr/bin/env > "$HOME/environment"
	/usr/bin/find "$JUPYTER_PATH" -type f > "$HOME/data-files" 2> /dev/null
	/bin/cp "$JUPYTER_PATH/kernels/gonb/kernel.json" "$HOME/spec" 2> /dev/null
	pwd > "$HOME/folder"
	/bin/cp -p "$JUPYTER_CONFIG_DIR/jupyter_server_config.json" "$HOME/config" 2> /dev/null
	[ -z "$CRASH" ] || { echo "$CRASH" >&2; exit 1; }
	[ -z "$SERVE_PORT" ] || { echo "{\"port\": $SERVE_PORT}" > "$JUPYTER_RUNTIME_DIR/jpserver-1.json"; exec /bin/sleep 10; } ;;
esac`
	fakeGo = `case "$1" in
env) printf '%s\n%s\n' "$GOBIN" "$HOME/go" ;;
--install) /bin/mkdir -p "$JUPYTER_DATA_DIR/kernels/gonb"
	echo '{"argv": ["pinned"]}' > "$JUPYTER_DATA_DIR/kernels/gonb/kernel.json" ;;
get) [ -z "$FAIL_GET" ] || { echo "no such host" >&2; exit 1; } ;;
install) [ "$GOPROXY" != off ] || { echo "module lookup disabled by GOPROXY=off" >&2; exit 1; }
	name=${2##*/}; /bin/cp "$0" "$GOBIN/${name%@*}" ;;
esac`
)

func newSandbox(t *testing.T) *sandbox {
	s := &sandbox{t: t, home: t.TempDir()}
	for name, value := range map[string]string{"HOME": s.home, "XDG_CACHE_HOME": "", "PATH": s.home + "/bin", "GOPROXY": "fake", "GOBIN": "", "BROWSER": "/usr/bin/true"} {
		t.Setenv(name, value)
	}
	for name, script := range map[string]string{"python3": fakePython, "go": fakeGo} {
		write(t, s.home+"/bin/"+name, "#!/bin/sh\necho \"${0##*/} $*\" >> \"$HOME/calls\"\n"+script+"\n")
	}
	return s
}

func (s *sandbox) config(mode Mode) Config {
	return Config{Mode: mode, Dir: s.home + "/course", Course: fstest.MapFS{}, Listen: "127.0.0.1", Out: &s.log, Log: &s.log}
}

func (s *sandbox) run(mode Mode) error { return Run(s.t.Context(), s.config(mode)) }

// recorded returns what a fake program wrote to the named file.
func (s *sandbox) recorded(name string) string {
	return strings.TrimSpace(string(Must(os.ReadFile(filepath.Join(s.home, name)))))
}

// register gives the user a kernel of their own, and returns its folder.
func (s *sandbox) register(spec string) string {
	dir := s.home + "/data/kernels/gonb"
	write(s.t, dir+"/kernel.json", spec)
	s.t.Setenv("REGISTERED", dir)
	return dir
}

func (s *sandbox) mustRun(mode Mode) {
	s.t.Helper()
	if err := s.run(mode); err != nil {
		s.t.Fatal(err)
	}
}

func (s *sandbox) called(words string, times int) {
	s.t.Helper()
	if calls := s.recorded("calls"); strings.Count(calls, words) != times {
		s.t.Errorf("want %q %d times in:\n%s", words, times, calls)
	}
}

func TestSetUpHappensOnceAndSurvivesAFailure(t *testing.T) {
	s := newSandbox(t)
	t.Setenv("PIP_USER", "1")
	t.Setenv("FAIL_PIP", "1")
	Refused(t, s.run(Prepare), "no network", "run the command again")
	t.Setenv("FAIL_PIP", "")
	s.mustRun(Prepare)
	s.mustRun(Prepare)
	s.called("-m venv", 2)
	for _, once := range []string{"go install " + gonb, "go install " + goimports, "go install " + gopls, "gonb --install"} {
		s.called(once, 1)
	}

	if err := os.Remove(Must(filepath.Glob(Must(cacheDir()) + "/python-*/bin/python"))[0]); err != nil {
		t.Fatal(err)
	}
	s.mustRun(Prepare)
	s.called("-m venv", 3)
}

func TestARegisteredKernelIsUsed(t *testing.T) {
	s := newSandbox(t)
	s.register(`{"argv": ["theirs"]}`)
	write(t, s.home+"/go/bin/goimports", "")
	s.mustRun(Prepare)
	s.called("go install", 1)
	s.called("go install "+gopls, 1)
}

func TestWithoutAKernelTheCourseStillOpens(t *testing.T) {
	s := newSandbox(t)
	t.Setenv("GOPROXY", "off")
	Refused(t, s.run(Execute), "kernel is not available", "GOPROXY=off")
	s.mustRun(Serve)
	if !strings.Contains(s.log.String(), "open for reading") {
		t.Errorf("the user is not told:\n%s", &s.log)
	}
}

func TestMissingProgramsAreNamed(t *testing.T) {
	for program, remedy := range map[string]string{"python3": "Python 3.10", "go": "Install Go"} {
		s := newSandbox(t)
		if err := os.Remove(s.home + "/bin/" + program); err != nil {
			t.Fatal(err)
		}
		Refused(t, s.run(Prepare), remedy)
	}
	Refused(t, Run(t.Context(), Config{Listen: "anywhere"}), "not an IP address")
	Refused(t, Run(t.Context(), Config{Listen: "::1", Port: 70000}), "65535")
}

func kernelIsRegistered() bool {
	home, _ := os.UserHomeDir()
	for _, dir := range append(filepath.SplitList(os.Getenv("JUPYTER_PATH")), os.Getenv("JUPYTER_DATA_DIR"), home+"/.local/share/jupyter", home+"/Library/Jupyter") {
		if exists(dir + "/kernels/gonb/kernel.json") {
			return true
		}
	}
	cache, _ := os.UserCacheDir()
	return exists(filepath.Join(cache, "mollify", filepath.Base(gonb), "jupyter", "ready"))
}

func TestRealKernel(t *testing.T) {
	SkipUnlessExhaustive(t)
	if !kernelIsRegistered() {
		t.Skip("needs an installed GoNB kernel")
	}
	t.Setenv("GOPROXY", "off") // a test never downloads the kernel
	dir := filepath.Join(t.TempDir(), "my course")
	log := new(bytes.Buffer)
	// It sorts last, so the whole course runs before it.
	broken := dir + "/notebooks/zz.ipynb"
	const cell = `{"cell_type":"code","metadata":{},"execution_count":null,"outputs":[],"source":%q}`
	text := fmt.Sprintf(`{"nbformat":4,"nbformat_minor":4,"metadata":{},"cells":[`+cell+`,`+cell+`]}`, "%%\nprintln(1)", "%%\nnoSuchThing()")
	write(t, broken, text)
	err := Run(t.Context(), Config{Mode: Execute, Dir: dir, Course: mollify.Course(), Listen: "127.0.0.1", Out: log, Log: log})
	if strings.Contains(log.String(), "GOPROXY=off") && !strings.Contains(log.String(), "zz.ipynb") {
		t.Skipf("the module cache lacks what cells need; run mollify lab --run once:\n%s", log)
	}
	Refused(t, fmt.Errorf("%w\n%s", err, log), "zz.ipynb: cell 2", "undefined: noSuchThing")
	if string(Must(os.ReadFile(broken))) != text {
		t.Error("the failing notebook was changed")
	}
	if page := Must(os.ReadFile(dir + "/notebooks/html/01-particles.html")); !bytes.Contains(page, []byte(`href="02-kernel.html"`)) {
		t.Error("the exported page does not link to the next")
	}
}
