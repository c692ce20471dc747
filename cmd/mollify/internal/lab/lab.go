// Package lab sets up Jupyter and the GoNB kernel in the user's cache, and then
// serves or executes the course. It changes nothing outside that cache and the
// course's folder, apart from what pip and go keep in their own caches.
package lab

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/netip"
	"os"
	"path/filepath"

	"github.com/mollify/mollify/internal/check"
)

// A Mode is what to do once all is set up.
type Mode int

// The modes.
const (
	Serve   Mode = iota // JupyterLab, until the context ends
	Execute             // every notebook, without a browser
	Prepare             // nothing more
)

// A Config describes one use of the lab.
type Config struct {
	Mode Mode
	// Dir is the course's folder. Empty means the course or clone around the
	// working directory, or else a new ./mollify-course.
	Dir string
	// Course is what is laid out in a folder that is not a clone.
	Course fs.FS
	// Report writes the reproduction report to a folder, for the book. Nil leaves it out.
	Report func(ctx context.Context, dir string) error

	Listen    string // an IP address
	Port      int    // 0 takes the first free one from 8888
	NoBrowser bool

	// Out gets the address or the page that results, and Log all other messages.
	Out, Log io.Writer
}

// A session is a Config with what set-up has found.
type session struct {
	Config
	cache string // lasts between runs
	temp  string // goes at the end
	root  string // of the course
	venv  string

	kernelData string   // the Jupyter data folder that holds the kernel
	toolDirs   []string // to add to PATH
}

// Run does what the configuration asks.
func Run(ctx context.Context, c Config) error {
	if _, err := netip.ParseAddr(c.Listen); err != nil {
		return fmt.Errorf("--listen %q is not an IP address", c.Listen)
	}
	if err := check.Range("port", c.Port, 0, 65535); err != nil {
		return err
	}
	s := &session{Config: c}
	err := s.openCourse()
	if err != nil {
		return err
	}
	s.cache, err = cacheDir()
	if err != nil {
		return err
	}
	// A short name, because gopls opens a socket below it and socket paths are limited.
	s.temp, err = os.MkdirTemp("", "mlab")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(s.temp) }() // the system clears what is left
	defer stopStragglers(s.marker())

	if err := s.setUp(ctx); err != nil {
		return err
	}
	switch c.Mode {
	case Serve:
		return s.serve(ctx)
	case Execute:
		return s.execute(ctx)
	case Prepare:
	}
	s.say("Python and the GoNB kernel are ready.")
	return nil
}

// setUp makes sure of Python and the kernel, one session at a time. Only Serve
// can do without a kernel.
func (s *session) setUp(ctx context.Context) error {
	waiting := func() { s.say("Waiting for another mollify lab to finish its set-up.") }
	unlock, err := lock(ctx, filepath.Join(s.cache, "lock"), waiting)
	if err != nil {
		return err
	}
	defer unlock()
	registered, err := s.setUpPython(ctx)
	if err != nil {
		return err
	}
	err = s.setUpKernel(ctx, registered)
	if err == nil || ctx.Err() != nil {
		return ctx.Err()
	}
	if s.Mode != Serve {
		return fmt.Errorf("the GoNB kernel is not available: %w", err)
	}
	s.say("The GoNB kernel is not available: %v\n"+
		"The notebooks will open for reading, with their stored outputs, but cells will not run.\n"+
		"If JupyterLab asks for a kernel, choose No Kernel.", err)
	return nil
}

// cacheDir makes and returns our folder in the user's cache.
func cacheDir() (string, error) {
	base, err := os.UserCacheDir()
	dir := filepath.Join(base, "mollify")
	if err == nil {
		err = os.MkdirAll(dir, 0o777)
	}
	if err != nil {
		return "", fmt.Errorf("no cache folder for Jupyter: %w\nSet XDG_CACHE_HOME (HOME on macOS) to a folder you can write to", err)
	}
	return dir, nil
}

// say writes a line for the user. If that fails there is nowhere to report it.
func (s *session) say(format string, args ...any) { _, _ = fmt.Fprintf(s.Log, format+"\n", args...) }

// ensure builds the folder dir unless an earlier build of it ran to the end.
// Whatever an interrupted build left there is thrown away first.
func ensure(dir string, build func() error) error {
	ready := filepath.Join(dir, "ready")
	if exists(ready) {
		return nil
	}
	if err := errors.Join(os.RemoveAll(dir), os.MkdirAll(dir, 0o777)); err != nil {
		return err
	}
	if err := build(); err != nil {
		return err
	}
	return os.WriteFile(ready, nil, 0o666)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
