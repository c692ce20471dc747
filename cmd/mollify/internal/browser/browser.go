// Package browser opens an address or a file in the user's web browser.
package browser

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"
)

// patience is how long a launcher has to fail. One that runs longer is taken for
// the browser itself.
const patience = 2 * time.Second

// Open shows an http or https address, or else the file at a path. It tries the
// commands in $BROWSER, then the system's own. The browser outlives the context.
//
// Other users of the machine can read the target on the browser's command line,
// so it must hold no lasting secret.
func Open(ctx context.Context, target string) error {
	address := target
	file := ""
	if !strings.HasPrefix(target, "http://") && !strings.HasPrefix(target, "https://") {
		var err error
		file, err = filepath.Abs(target)
		if err != nil {
			return err
		}
		address = fileURL(file)
	}
	commands := append(preferred(address), standard(ctx, runtime.GOOS, address, file)...)
	if len(commands) == 0 {
		return errors.New("there is no display, and BROWSER is not set")
	}
	var failures []string
	for _, command := range commands {
		err := launch(ctx, command)
		if err == nil || ctx.Err() != nil {
			return err
		}
		failures = append(failures, fmt.Sprintf("%s: %v", command[0], err))
	}
	return fmt.Errorf("no browser started (%s); set BROWSER to the command of yours", strings.Join(failures, "; "))
}

// fileURL returns the address of the file at an absolute path.
func fileURL(file string) string {
	rooted := "/" + strings.TrimPrefix(filepath.ToSlash(file), "/") // for C:/...
	return (&url.URL{Scheme: "file", Path: rooted}).String()
}

// preferred returns the commands in $BROWSER, a list like PATH. An entry is a
// program, or words among which %s stands for the address. No shell reads them.
func preferred(address string) [][]string {
	var commands [][]string
	for _, entry := range filepath.SplitList(os.Getenv("BROWSER")) {
		words := strings.Fields(entry)
		if len(words) == 0 {
			continue
		}
		if _, err := exec.LookPath(entry); err == nil {
			words = []string{entry} // its path may have spaces
		}
		for i, word := range words {
			words[i] = strings.ReplaceAll(word, "%s", address)
		}
		if !strings.Contains(entry, "%s") {
			words = append(words, address)
		}
		commands = append(commands, words)
	}
	return commands
}

// standard returns the system's commands that open the address, best first. file
// is the path that the address stands for, or empty.
func standard(ctx context.Context, system, address, file string) [][]string {
	const handler = "url.dll,FileProtocolHandler"
	switch system {
	case "darwin":
		return [][]string{{"open", address}}
	case "windows":
		return [][]string{{"rundll32.exe", handler, address}}
	}
	var commands [][]string
	if os.Getenv("WSL_DISTRO_NAME") != "" || os.Getenv("WSL_INTEROP") != "" {
		if target, err := forWindows(ctx, address, file); err == nil {
			commands = append(commands, []string{"rundll32.exe", handler, target})
		}
		commands = append(commands, []string{"wslview", address})
	}
	// Without a display these would start a text browser, which has no terminal.
	if os.Getenv("DISPLAY") != "" || os.Getenv("WAYLAND_DISPLAY") != "" {
		for _, program := range []string{"xdg-open", "x-www-browser", "firefox", "chromium"} {
			commands = append(commands, []string{program, address})
		}
	}
	return commands
}

// forWindows returns the name by which Windows knows a target within WSL.
func forWindows(ctx context.Context, address, file string) (string, error) {
	if file == "" {
		return address, nil
	}
	out, err := exec.CommandContext(ctx, "wslpath", "-w", file).Output()
	return strings.TrimSpace(string(out)), err
}

// launch starts a command, and reports whether it failed at once.
func launch(ctx context.Context, command []string) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	cmd := exec.CommandContext(context.WithoutCancel(ctx), command[0], command[1:]...)
	detach(cmd)
	if err := cmd.Start(); err != nil {
		return err
	}
	ended := make(chan error, 1)
	go func() { ended <- cmd.Wait() }()
	select {
	case err := <-ended:
		return err
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(patience):
		return nil
	}
}
