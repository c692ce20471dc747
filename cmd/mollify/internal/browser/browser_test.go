//go:build linux

package browser

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/mollify/mollify/internal/testutil"
)

// desktop leaves only scripts on PATH, and returns their folder. Each records its
// name and arguments in the file "opened" there.
func desktop(t *testing.T) string {
	dir := t.TempDir()
	for _, name := range []string{"BROWSER", "DISPLAY", "WAYLAND_DISPLAY", "WSL_DISTRO_NAME", "WSL_INTEROP"} {
		t.Setenv(name, "")
	}
	t.Setenv("PATH", dir)
	const record = `printf '%s|' "${0##*/}" "$@" > "$PATH/opened"`
	for name, script := range map[string]string{
		"xdg-open": record, "rundll32.exe": record, "mine": record, "my browser": record,
		"broken":  "exit 3",
		"wslpath": `printf 'W:%s\n' "$2"`,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\n"+script+"\n"), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestEachDesktopGetsTheTargetUnchanged(t *testing.T) {
	dir := desktop(t)
	const address = "http://127.0.0.1:1/a%20b?x=1&y=$HOME"
	const file = "/my book/#1.html"
	const windows = "rundll32.exe|url.dll,FileProtocolHandler|"
	for _, c := range []struct{ variable, value, target, want string }{
		{"DISPLAY", ":0", address, "xdg-open|" + address},
		{"WAYLAND_DISPLAY", "w", file, "xdg-open|file:///my%20book/%231.html"},
		{"WSL_DISTRO_NAME", "Ubuntu", address, windows + address},
		{"WSL_DISTRO_NAME", "Ubuntu", file, windows + "W:" + file},
		{"BROWSER", "missing::broken:mine --new-tab", address, "mine|--new-tab|" + address},
		{"BROWSER", "mine --app=%s -x", address, "mine|--app=" + address + "|-x"},
		{"BROWSER", dir + "/my browser", address, "my browser|" + address},
	} {
		t.Setenv(c.variable, c.value)
		if err := Open(t.Context(), c.target); err != nil {
			t.Fatal(err)
		}
		if got := string(Must(os.ReadFile(dir + "/opened"))); got != c.want+"|" {
			t.Errorf("with %s=%s, ran %s, want %s", c.variable, c.value, got, c.want)
		}
		t.Setenv(c.variable, "")
	}
}

func TestOtherSystemsUseTheirOwnOpener(t *testing.T) {
	for system, want := range map[string]string{"darwin": "open A", "windows": "rundll32.exe url.dll,FileProtocolHandler A"} {
		if got := strings.Join(standard(t.Context(), system, "A", "")[0], " "); got != want {
			t.Errorf("%s runs %s", system, got)
		}
	}
}

func TestAFailureIsExplained(t *testing.T) {
	desktop(t)
	Refused(t, Open(t.Context(), "index.html"), "no display")
	t.Setenv("BROWSER", "broken")
	Refused(t, Open(t.Context(), "index.html"), "broken: exit status 3", "set BROWSER")
}
