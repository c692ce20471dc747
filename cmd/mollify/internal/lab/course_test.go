package lab

import (
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/mollify/mollify"
	. "github.com/mollify/mollify/internal/testutil"
)

func write(t *testing.T, path, text string) {
	t.Helper()
	if os.MkdirAll(filepath.Dir(path), 0o777) != nil || os.WriteFile(path, []byte(text), 0o777) != nil {
		t.Fatal("cannot write", path)
	}
}

func TestLayOutKeepsTheUsersWorkAcrossReleases(t *testing.T) {
	dir, log := t.TempDir(), new(bytes.Buffer)
	release := func(text string, names ...string) {
		course := fstest.MapFS{}
		for _, name := range names {
			course[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if err := (&session{Config: Config{Dir: dir, Course: course, Log: log}}).openCourse(); err != nil {
			t.Fatal(err)
		}
	}
	write(t, filepath.Join(dir, "notebooks/there.ipynb"), "mine")
	release("old", "notebooks/edited.ipynb", "notebooks/untouched.ipynb", "notebooks/there.ipynb", "notebooks/retired.ipynb", "p/retired.go", "p/edited.go",
		"p/retired.s", "notebooks/nb/retired.go", "docs/retired.md")
	write(t, filepath.Join(dir, "notebooks/edited.ipynb"), "mine")
	write(t, filepath.Join(dir, "p/edited.go"), "mine")
	for range 2 {
		release("new", "notebooks/edited.ipynb", "notebooks/untouched.ipynb", "notebooks/there.ipynb", "p/added.go", "p/added_test.go")
	}
	for name, want := range map[string]string{
		"notebooks/edited.ipynb": "mine", "notebooks/there.ipynb": "mine", "p/edited.go": "mine", "notebooks/retired.ipynb": "old",
		"notebooks/untouched.ipynb": "new", "p/added.go": "new", "p/retired.go": "", "p/added_test.go": "",
		"p/retired.s": "", "notebooks/nb/retired.go": "", "docs/retired.md": "",
	} {
		if got, _ := os.ReadFile(filepath.Join(dir, name)); string(got) != want {
			t.Errorf("%s holds %q, want %q", name, got, want)
		}
	}
	for _, name := range []string{"notebooks/edited.ipynb", "p/edited.go"} {
		if strings.Count(log.String(), "Keeping your "+name) != 1 {
			t.Errorf("the log should mention %s once:\n%s", name, log)
		}
	}
}

func TestAnUpgradedCourseCompiles(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles the library again")
	}
	older := fstest.MapFS{
		"go.mod":                      {Data: []byte("module github.com/mollify/mollify\n")},
		"dirac/doc.go":                {Data: []byte("package older\n")},
		"dirac/retired.go":            {Data: []byte("package older\n")},
		"internal/retired/retired.go": {Data: []byte("package retired\nvar _ = gone\n")},
	}
	s := &session{Config: Config{Dir: filepath.Join(t.TempDir(), "my course"), Log: new(bytes.Buffer)}}
	for _, course := range []fs.FS{older, mollify.Course()} {
		s.Course = course
		if err := s.openCourse(); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.CommandContext(t.Context(), "go", "build", "./...")
	cmd.Dir = s.root
	cmd.Env = append(os.Environ(), "GOWORK=off")
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
	for _, pattern := range []string{"notebooks/*.ipynb", "notebooks/nb/*", "notebooks/data/*", "dirac/doc.go", "psic/doc.go", "particlefile/doc.go"} {
		for _, path := range Must(filepath.Glob("../../../../" + pattern)) {
			name := strings.TrimPrefix(filepath.ToSlash(path), "../../../../")
			if !strings.HasSuffix(name, "_test.go") && !exists(filepath.Join(s.root, name)) {
				t.Errorf("the course lacks %s", name)
			}
		}
	}
	if notebook := Must(os.ReadFile(filepath.Join(s.root, "notebooks", filepath.Base(firstPage)))); !bytes.Contains(notebook, []byte(gonb)) {
		t.Errorf("the notebooks do not require %s", gonb)
	}
}

func TestFoldersThatAreRefused(t *testing.T) {
	for file, c := range map[string][2]string{
		"go.mod":     {"module other\n", "another Go module"},
		manifestName: {`{"version": 2}`, "newer mollify"},
		"notebooks":  {"a file", "cannot lay out"},
	} {
		dir := t.TempDir()
		write(t, filepath.Join(dir, file), c[0])
		Refused(t, (&session{Config: Config{Dir: dir, Course: mollify.Course(), Log: new(bytes.Buffer)}}).openCourse(), c[1])
	}
}

func TestACloneIsUsedInPlace(t *testing.T) {
	s := &session{}
	if err := s.openCourse(); err != nil || s.root != Must(filepath.Abs("../../../..")) {
		t.Errorf("root %q, error %v", s.root, err)
	}
}

func TestTheCourseIsFoundFromInsideIt(t *testing.T) {
	home := Must(filepath.EvalSymlinks(t.TempDir()))
	course := filepath.Join(home, "mine")
	write(t, filepath.Join(course, "go.mod"), "module github.com/mollify/mollify\n")
	write(t, filepath.Join(course, "notebooks", "a.ipynb"), "")
	for _, c := range []struct{ from, dir, want string }{
		{home, "", filepath.Join(home, "mollify-course")},
		{home, "mine/notebooks", course},
		{home, "notebooks", filepath.Join(home, "notebooks")},
		{filepath.Join(course, "notebooks"), "", course},
	} {
		t.Chdir(c.from)
		if got := Must(findCourse(c.dir)); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestADamagedManifestRemovesNothingOutsideTheCourse(t *testing.T) {
	home := t.TempDir()
	write(t, filepath.Join(home, "outside.go"), "mine")
	write(t, filepath.Join(home, "course", manifestName), `{"files": {"../outside.go": "`+digest([]byte("mine"))+`"}}`)
	s := &session{Config: Config{Dir: filepath.Join(home, "course"), Course: fstest.MapFS{}}}
	if err := s.openCourse(); err != nil || !exists(filepath.Join(home, "outside.go")) {
		t.Errorf("the file is gone, or there is an error: %v", err)
	}
}
