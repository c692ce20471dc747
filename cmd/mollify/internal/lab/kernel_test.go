//go:build unix

package lab

import (
	"archive/zip"
	"bytes"
	"context"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	. "github.com/mollify/mollify/internal/testutil"
)

func TestAKernelThatHidesPanicsIsReplaced(t *testing.T) {
	s := newSandbox(t)
	s.register(`{"argv": ["theirs"]}`)
	t.Setenv("FAULT", "it reports a cell that panics as a success")
	write(t, s.home+"/go/bin/goimports", "")

	t.Setenv("GOPROXY", "off")
	Refused(t, s.run(Execute), "kernel is not available")
	s.mustRun(Serve)
	if exists(s.home + "/spec") {
		t.Error("Jupyter was given the refused kernel")
	}

	t.Setenv("GOPROXY", "fake")
	s.mustRun(Execute)
	if spec := s.recorded("spec"); !strings.Contains(spec, "pinned") {
		t.Errorf("Jupyter finds the kernel %s", spec)
	}
	if log := s.log.String(); !strings.Contains(log, "panics as a success") || !strings.Contains(log, "v0.11.4 or later") {
		t.Errorf("the user is not told:\n%s", log)
	}
}

// publish adds a module of one file to a proxy in a folder.
func publish(t *testing.T, proxy, module, version, source string) {
	modFile := "module " + module + "\n"
	var archive bytes.Buffer
	files := zip.NewWriter(&archive)
	for name, text := range map[string]string{"go.mod": modFile, "a.go": source} {
		Must(Must(files.Create(module + "@" + version + "/" + name)).Write([]byte(text)))
	}
	if err := files.Close(); err != nil {
		t.Fatal(err)
	}
	base := filepath.Join(proxy, module, "@v", version)
	write(t, base+".info", `{"Version": "`+version+`"}`)
	write(t, base+".mod", modFile)
	write(t, base+".zip", archive.String())
	write(t, filepath.Join(proxy, module, "@v", "list"), version+"\n")
}

// emptyGo gives the real go an empty module cache, and a folder as its only proxy.
func emptyGo(t *testing.T) (proxy string) {
	proxy = t.TempDir()
	for name, value := range map[string]string{
		"GOPROXY": "file://" + proxy, "GOSUMDB": "off", "GOPATH": t.TempDir(), "GOMODCACHE": t.TempDir(),
		"GOFLAGS": "-modcacherw", "GOENV": "off", "GOPRIVATE": "", "GONOPROXY": "", "GONOSUMDB": "", "GOWORK": "",
	} {
		t.Setenv(name, value)
	}
	return proxy
}

func TestAReleasedKernelIsJudgedByItsVersion(t *testing.T) {
	SkipUnlessExhaustive(t)
	proxy := emptyGo(t)
	module, _, _ := strings.Cut(gonb, "@")
	s := &session{venv: t.TempDir()} // with no Python, a probe would fail
	for version, good := range map[string]bool{"v0.9.6": false, "v0.11.3": false, "v0.11.4": true, "v0.11.10": true} {
		publish(t, proxy, module, version, "package main\nfunc main() {}\n")
		bin := t.TempDir()
		Must(s.output(t.Context(), []string{"GOBIN=" + bin}, "go", "install", module+"@"+version))
		err := s.checkKernel(t.Context(), kernelSpec{Argv: []string{bin + "/gonb"}})
		if !good {
			Refused(t, err, version)
		} else if err != nil {
			t.Errorf("%s is refused: %v", version, err)
		}
	}
}

func TestACellNeedsNoNetworkAndIgnoresAStrayWorkspace(t *testing.T) {
	publish(t, emptyGo(t), "example.com/cached", "v1.0.0", "package cached\n")
	s := &session{temp: t.TempDir()}
	write(t, s.temp+"/their/kernel.json", `{"argv": ["gonb"]}`)
	env := Must(s.adoptKernel(s.temp + "/their")).environment(os.Getenv("PATH"))
	newCell := func() string {
		dir := Must(os.MkdirTemp(s.temp, "cell"))
		write(t, dir+"/go.mod", "module cell\n\nrequire example.com/cached v1.0.0\n")
		write(t, dir+"/main.go", `package main; import _ "example.com/cached"`)
		return dir
	}
	Must(s.goIn(t.Context(), newCell(), env, s.kernelGo(), "get"))

	listener := Must(new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0"))
	closed := "http://" + listener.Addr().String()
	_ = listener.Close() // only its address is wanted
	t.Setenv("GOSUMDB", "sum.golang.org "+closed)
	for _, proxy := range []string{"off", closed} {
		t.Setenv("GOPROXY", proxy)
		_, err := s.goIn(t.Context(), newCell(), []string{"GOWORK=off"}, "go", "get")
		Refused(t, err, "example.com/cached") // the plain go cannot verify it

		write(t, s.temp+"/go.work", "use ./nowhere\n")
		cell := newCell()
		for _, step := range []string{"get", "list"} {
			if _, err := s.goIn(t.Context(), cell, env, s.kernelGo(), step); err != nil {
				t.Errorf("go %s with GOPROXY=%s: %v", step, proxy, err)
			}
		}
	}
}

func TestPrepareFetchesWhatCellsAndTheBookNeed(t *testing.T) {
	s := newSandbox(t)
	s.mustRun(Prepare)
	s.called("go mod download", 1)
	s.called("-require "+gonb, 1)
	t.Setenv("FAIL_GET", "1")
	Refused(t, s.run(Prepare), "modules that cells need", "no such host")
}

func TestALockedPythonIsPreferredToANewerOne(t *testing.T) {
	s := newSandbox(t)
	t.Setenv("MINOR", "15")
	t.Setenv("FAIL_PIP", "1")
	Refused(t, s.run(Prepare), "no build for Python 3.15", "install Python 3.14")
	t.Setenv("FAIL_PIP", "")
	write(t, s.home+"/bin/python3.11", s.recorded("bin/python3"))
	s.mustRun(Prepare)
	s.called("python3.11 -I -m venv", 1)
	s.called("--require-hashes", 2)
}

func TestTheLockFollowsTheRequirements(t *testing.T) {
	for line := range strings.Lines(string(Must(os.ReadFile("requirements.txt")))) {
		if strings.Contains(line, "==") && !strings.Contains(lockedPackages, "\n"+strings.TrimSpace(line)+" ") {
			t.Errorf("run scripts/lock-python: the lock lacks %s", line)
		}
	}
	for entry := range strings.Lines(strings.ReplaceAll(lockedPackages, "\\\n", "")) {
		pinned := strings.Contains(entry, "==") && strings.Contains(entry, "--hash=sha256:")
		if !pinned && !strings.HasPrefix(entry, "#") {
			t.Errorf("not a package with a version and a hash: %s", entry)
		}
	}
}

func TestTheBrowserGetsATicketThatWorksOnce(t *testing.T) {
	dir := t.TempDir()
	write(t, dir+"/browser", "#!/bin/sh\nprintf %s \"$1\" > \"$0.new\" && mv \"$0.new\" \"$0.opened\"\n")
	t.Setenv("BROWSER", dir+"/browser")
	const address = "http://127.0.0.1:8888/lab?token=secret"
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	ended := make(chan error, 1)
	go func() { ended <- visit(ctx, address) }()
	for !exists(dir + "/browser.opened") {
		select {
		case err := <-ended:
			t.Fatalf("no browser was opened: %v", err)
		case <-time.After(5 * time.Millisecond):
		}
	}
	ticket := string(Must(os.ReadFile(dir + "/browser.opened")))
	if !strings.HasPrefix(ticket, "http://127.0.0.1:") || strings.Contains(ticket, "secret") {
		t.Fatalf("the browser's command line has %s", ticket)
	}
	for _, c := range []struct{ asked, want string }{{ticket + "x", ""}, {ticket, address}, {ticket, ""}} {
		request := Must(http.NewRequestWithContext(ctx, http.MethodGet, c.asked, nil))
		response, err := new(http.Transport).RoundTrip(request)
		if err != nil {
			t.Fatal(err)
		}
		_ = response.Body.Close() // only the header matters
		if got := response.Header.Get("Location"); got != c.want {
			t.Errorf("%s leads to %q, want %q", c.asked, got, c.want)
		}
	}
}

func TestRealJupyterForgetsTheSystemsFolders(t *testing.T) {
	SkipUnlessExhaustive(t)
	s := &session{cache: Must(cacheDir()), temp: t.TempDir()}
	s.venv = s.venvDir()
	if !exists(filepath.Join(s.venv, "ready")) {
		t.Skip("needs the lab's Python environment")
	}
	t.Setenv("JUPYTER_CONFIG_PATH", "/theirs")
	const list = `from jupyter_core.paths import *; print(*jupyter_path(), *jupyter_config_path(), sep="\n")`
	for dir := range strings.Lines(Must(capture(s.jupyter(t.Context(), "-c", list)))) {
		if !strings.HasPrefix(dir, s.cache) && !strings.HasPrefix(dir, s.temp) {
			t.Errorf("Jupyter reads %s", dir)
		}
	}
}
