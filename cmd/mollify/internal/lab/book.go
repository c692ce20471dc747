package lab

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"

	"github.com/mollify/mollify/cmd/mollify/internal/book"
)

// Book builds the course as a web site in the folder out, and returns that
// folder's absolute path. It sets up Python, but no kernel. An empty out means
// notebooks/html in a course, and a folder in the cache outside one.
func Book(ctx context.Context, c Config, out string) (string, error) {
	if runtime.GOOS == "windows" {
		return "", errors.New("the book is built on Linux, macOS or WSL.\n" +
			"To read it here, unpack a release's mollify_VERSION_book.zip and open index.html")
	}
	s := &session{Config: c}
	var err error
	s.cache, err = cacheDir()
	if err != nil {
		return "", err
	}
	s.temp, err = os.MkdirTemp("", "mlab")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(s.temp) }() // the system clears what is left
	defer stopStragglers(s.marker())

	home, err := s.openCourseForBook()
	if err != nil {
		return "", err
	}
	if out == "" {
		out = home
	}
	out, err = filepath.Abs(out)
	if err != nil {
		return "", err
	}
	if err := s.bookConfig(out).Check(); err != nil {
		return "", err
	}
	if err := s.setUpPythonAlone(ctx); err != nil {
		return "", err
	}
	return out, s.buildBook(ctx, out)
}

// openCourseForBook opens the course that the lab would, if it exists, or else a
// temporary copy. It returns where that course's book goes by default.
func (s *session) openCourseForBook() (home string, err error) {
	root, err := findCourse(s.Dir)
	if err != nil {
		return "", err
	}
	if isCourse(root) {
		return book.Home(root), s.openCourse()
	}
	s.root = filepath.Join(s.temp, "course")
	quiet := *s
	quiet.Log = io.Discard
	return filepath.Join(s.cache, "book"), quiet.layOut()
}

// setUpPythonAlone is setUp without the kernel.
func (s *session) setUpPythonAlone(ctx context.Context) error {
	waiting := func() { s.say("Waiting for another mollify to finish its set-up.") }
	unlock, err := lock(ctx, filepath.Join(s.cache, "lock"), waiting)
	if err != nil {
		return err
	}
	defer unlock()
	_, err = s.setUpPython(ctx)
	return err
}

func (s *session) bookConfig(out string) book.Config {
	return book.Config{Root: s.root, Course: s.Course, Out: out, Cache: s.cache, Python: s.jupyter, Report: s.Report, Log: s.Log}
}

// buildBook builds the book in out, one session at a time.
func (s *session) buildBook(ctx context.Context, out string) error {
	waiting := func() { s.say("Waiting for another mollify to finish its book.") }
	unlock, err := lock(ctx, filepath.Join(s.cache, "book.lock"), waiting)
	if err != nil {
		return err
	}
	defer unlock()
	return book.Build(ctx, s.bookConfig(out))
}
