//go:build unix

package book

import (
	"context"
	"errors"
	"io"
	"maps"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/mollify/mollify/cmd/mollify/internal/book/live"
	. "github.com/mollify/mollify/internal/testutil"
)

// python returns a stand-in for Sphinx that runs a shell script in the new site.
func python(script string) func(context.Context, ...string) *exec.Cmd {
	return func(ctx context.Context, args ...string) *exec.Cmd {
		cmd := exec.CommandContext(ctx, "/bin/sh", "-ec", script)
		cmd.Dir = filepath.Join(filepath.Dir(args[len(args)-1]), "site")
		return cmd
	}
}

func config(t *testing.T) Config {
	return Config{
		Root:   t.TempDir(),
		Course: fstest.MapFS{},
		Out:    filepath.Join(t.TempDir(), "my book"),
		Cache:  t.TempDir(),
		Python: python("printf first > index.html; mkdir manual; printf old > manual/old.html"),
		Log:    io.Discard,
	}
}

func mustBuild(t *testing.T, c Config) {
	t.Helper()
	if err := Build(t.Context(), c); err != nil {
		t.Fatal(err)
	}
}

type files = map[string]string

func write(t *testing.T, dir string, texts files) {
	t.Helper()
	for name, text := range texts {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
}

// holds checks all that is in dir, the manifest apart.
func holds(t *testing.T, dir string, want files) {
	t.Helper()
	got := files{}
	for _, name := range Must(filesUnder(dir, ".")) {
		got[name] = string(Must(os.ReadFile(filepath.Join(dir, name))))
	}
	delete(got, manifestName)
	if !maps.Equal(got, want) {
		t.Errorf("the folder holds %v, want %v", got, want)
	}
}

func TestARebuildReplacesTheBookAndNothingElse(t *testing.T) {
	c := config(t)
	write(t, c.Out, files{".git/HEAD": "mine", "CNAME": "mine", ".nojekyll": "mine"})
	mustBuild(t, c)
	write(t, c.Out, files{"notes.html": "mine"})
	c.Python = python("printf second > index.html; : > .nojekyll")
	mustBuild(t, c)
	holds(t, c.Out, files{"index.html": "second", ".git/HEAD": "mine", "CNAME": "mine", ".nojekyll": "mine", "notes.html": "mine"})
	if _, err := os.Stat(filepath.Join(c.Out, "manual")); err == nil {
		t.Error("an empty folder is left")
	}
}

func TestAFailureLeavesTheFormerBookWhole(t *testing.T) {
	for cause, script := range map[string]string{
		"were not built":           "printf second > index.html; exit 1",
		"notes.html is in the way": "printf second > index.html; printf ours > notes.html",
		"not a directory":          "printf second > index.html; mkdir zoo; : > zoo/page.html", // halfway through the moves
	} {
		c := config(t)
		mustBuild(t, c)
		write(t, c.Out, files{"notes.html": "mine", "zoo": "mine"})
		c.Python = python(script)
		Refused(t, Build(t.Context(), c), cause)
		holds(t, c.Out, files{"index.html": "first", "manual/old.html": "old", "notes.html": "mine", "zoo": "mine"})
	}
}

func TestAnInterruptLeavesTheFormerBookWhole(t *testing.T) {
	c := config(t)
	mustBuild(t, c)
	ctx, interrupt := context.WithCancel(t.Context())
	c.Python = python("printf second > index.html")
	c.Report = func(_ context.Context, dir string) error {
		interrupt()
		return os.MkdirAll(dir, 0o777)
	}
	if err := Build(ctx, c); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the interrupt", err)
	}
	holds(t, c.Out, files{"index.html": "first", "manual/old.html": "old"})
}

func TestAFolderInOtherUseIsRefused(t *testing.T) {
	c := config(t)
	write(t, c.Out, files{"index.html": "mine"})
	Refused(t, Build(t.Context(), c), "is not a book", "empty folder")
	write(t, c.Out, files{manifestName: "{"})
	Refused(t, Build(t.Context(), c), "cannot tell which files")
	holds(t, c.Out, files{"index.html": "mine"})
	c.Out = filepath.Join(c.Out, "index.html")
	Refused(t, Build(t.Context(), c), "not a directory")
}

func TestAManifestReachesNothingOutsideTheBook(t *testing.T) {
	c := config(t)
	parent := filepath.Dir(c.Out)
	write(t, parent, files{"thesis.tex": "mine", "my book/" + manifestName: `["../thesis.tex"]`})
	mustBuild(t, c)
	if _, err := os.Stat(filepath.Join(parent, "thesis.tex")); err != nil {
		t.Error(err)
	}
}

func TestTheBookReplacesAnEarlierReleasesPages(t *testing.T) {
	c := config(t)
	c.Out = Home(c.Root)
	write(t, c.Out, files{
		"index.html":         "<h1>mollify: the course</h1>",
		"gone.html":          `<script src="mathjax/MathJax.js?config=TeX-AMS-MML_HTMLorMML-full,Safe">`,
		"mathjax/MathJax.js": "",
		"notes.html":         "mine",
	})
	mustBuild(t, c)
	holds(t, c.Out, files{"index.html": "first", "manual/old.html": "old", "notes.html": "mine"})
}

func TestTheReportIsComputedOnce(t *testing.T) {
	c := config(t)
	c.Python = python(":")
	c.Report = func(_ context.Context, dir string) error {
		write(t, dir, files{"half.csv": ""})
		return errors.New("the disk is full")
	}
	Refused(t, Build(t.Context(), c), "reproduction report", "the disk is full")
	runs := 0
	c.Report = func(_ context.Context, dir string) error {
		runs++
		write(t, dir, files{"report.html": "computed"})
		return nil
	}
	mustBuild(t, c)
	mustBuild(t, c)
	holds(t, c.Out, files{"report/report.html": "computed"})
	if runs != 1 {
		t.Errorf("it was computed %d times", runs)
	}
}

func TestADamagedNotebookIsNamed(t *testing.T) {
	for _, text := range []string{"", `{"cells": [`, "{}", "[]", `{"cells": [1]}`} {
		c := config(t)
		write(t, c.Root, files{"notebooks/mine.ipynb": text})
		Refused(t, Build(t.Context(), c), "mine.ipynb is not a notebook")
	}
}

func TestEachReasonForStillPicturesIsGivenOnce(t *testing.T) {
	got := stillNotes([]live.Cell{{Key: "a/1", Still: "No go."}, {Key: "a/2"}, {Key: "b/0", Still: "No go."}, {Key: "b/4", Still: "It fails."}})
	want := []string{
		"Still pictures in place of sliders (a.ipynb, cell 2 and 1 more): No go.",
		"Still pictures in place of sliders (b.ipynb, cell 5): It fails.",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestServeAnswersOnlyToItsOwnName(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, files{Index: "front"})
	ctx, stop := context.WithCancel(t.Context())
	err := Serve(ctx, dir, func(address string) error {
		defer stop()
		for host, want := range map[string]int{"": http.StatusOK, "other.invalid": http.StatusForbidden} {
			request := Must(http.NewRequestWithContext(ctx, http.MethodGet, address, nil))
			request.Host = host
			response, err := http.DefaultClient.Do(request)
			if err != nil {
				return err
			}
			if err := response.Body.Close(); err != nil || response.StatusCode != want {
				t.Errorf("host %q: status %d, want %d (%v)", host, response.StatusCode, want, err)
			}
		}
		return nil
	})
	if err != nil {
		t.Error(err)
	}
}
