package live

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/mollify/mollify"
	. "github.com/mollify/mollify/internal/testutil"
)

// notebook returns a notebook with a line of prose, and then the code cells.
func notebook(sources ...string) []byte {
	cells := []map[string]any{{"cell_type": "markdown", "source": []string{"%%\n", "nb.Explore(prose)"}}}
	for _, source := range sources {
		cells = append(cells, map[string]any{"cell_type": "code", "source": source})
	}
	return Must(json.Marshal(map[string]any{"cells": cells}))
}

func write(t *testing.T, path string, content []byte) {
	t.Helper()
	if err := writeFile(path, content); err != nil {
		t.Fatal(err)
	}
}

func TestCellsThatReachExploreAreFound(t *testing.T) {
	units := Must(notebookUnits("my notes ε.ipynb", notebook(
		"import ui \""+nbPath+"\"\nfunc show() { ui.Explore(nil) }",
		"%%\nshow()",
		"%%\nfmt.Println(\"nb.Explore(\") // nb.Explore(",
		"%%\nnb := walker{}\nnb.Explore()",
		"%%\nnb.Explore(nil)",
		"import . \""+nbPath+"\"\n%%\nExplore(nil)",
		"%%\nnb.Explore(",
		"%%bash\nnb.Explore(",
	)))
	var got []string
	for _, u := range units {
		got = append(got, strings.TrimPrefix(u.Key, "my notes ε"))
	}
	if want := []string{"/2", "/5", "/6", "/7"}; !slices.Equal(got, want) {
		t.Fatalf("got %q, want %q", got, want)
	}
	if still := units[3].Still; !strings.Contains(still, "my notes ε.ipynb, cell 8:") {
		t.Errorf("the syntax error is %q", still)
	}
}

func TestNamedFiles(t *testing.T) {
	folder := fstest.MapFS{
		"a.csv": {}, "data/b.csv": {}, "data/run1.txt": {}, "data/run2.txt": {},
		"big.bin": {Data: make([]byte, maxData+1)},
	}
	for literals, want := range map[string]string{
		"./a.csv data/b.csv":    "a.csv data/b.csv",
		"data b.csv":            "data/b.csv",
		"data/run%02d.txt":      "data/run1.txt data/run2.txt",
		"data/*.csv":            "data/b.csv",
		"data %d * %s/%s %d.%d": "",
		"%s.csv %s/%s.csv":      "",
		"../a.csv absent.csv .": "",
	} {
		files := Must(namedFiles(folder, strings.Fields(literals)))
		if got := strings.Join(slices.Sorted(maps.Keys(files)), " "); got != want {
			t.Errorf("%s names %q, want %q", literals, got, want)
		}
	}
	for literal, want := range map[string]string{"big.bin": "smaller sample", Must(filepath.Abs("live.go")): "absolute path"} {
		if _, err := namedFiles(folder, []string{literal}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", literal, err)
		}
	}
}

func TestACellIsWholeIfAnythingFollowsItsFirstExplore(t *testing.T) {
	records := strings.NewReplacer(
		"(", recordMark+`{"kind":"explore","knobs":[{"label":"a"}]}`+"\n",
		")", recordMark+`{"kind":"explored"}`+"\n",
		"P", recordMark+`{"kind":"picture"}`+"\n",
		".", recordMark+`{"kind":"end"}`+"\n",
	)
	for answer, want := range map[string]bool{"(P).": false, "textP(textP).": false, "(P)text.": true, "(P)P.": true, "()().": true} {
		knobs, whole, err := readAnswer([]byte(records.Replace(answer)))
		if err != nil || whole != want || len(knobs) != strings.Count(answer, "(") {
			t.Errorf("%s gives %v, %v, %v", answer, knobs, whole, err)
		}
	}
}

func TestWithoutGoTheCellsAreStill(t *testing.T) {
	t.Setenv("PATH", "")
	config := Config{Notebooks: []string{filepath.Join(t.TempDir(), "a.ipynb")}, Out: t.TempDir()}
	write(t, config.Notebooks[0], notebook("%%\nnb.Explore(nil)"))
	found := Must(Build(t.Context(), config))
	if len(found) != 1 || !strings.Contains(found[0].Still, "install Go") {
		t.Errorf("got %v", found)
	}
	Must(os.Stat(filepath.Join(config.Out, "live.js")))

	write(t, config.Notebooks[0], []byte("{"))
	if _, err := Build(t.Context(), config); err == nil || !strings.Contains(err.Error(), "a.ipynb is not a notebook") {
		t.Errorf("got %v", err)
	}
}

// slide ends a cell with a slider, and prints the expression at each move.
func slide(expression string) string {
	return "k := nb.Slider(\"k\", 1, 5, 1, 2)\nnb.Explore(func() { fmt.Println(" + expression + ") }, k)"
}

// readerCells is a reader's notebook. A cell prints something or is still for a
// reason, unless it has no slider.
var readerCells = []struct{ source, prints, still string }{
	{source: `!echo one \
  two
import (
	"os"
	. "math"
	. "sort"
	ui "` + nbPath + `"
	"github.com/janpfeifer/gonb/gonbui"
)
%env GREETING hello
%env TOKEN not-for-readers
const (
	low = iota
	middle
	high
)
type pair[T any] struct{ a, b T }
func (p pair[T]) String() string { return fmt.Sprint(p.a, "&", p.b) }
var (
	sum = first + second
	first, second = func() (int, int) { return 3, 4 }()
	size = flag.Int("size", 1, "")
	random = rand.New(rand.NewSource(1))
	pause = time.Second
	order = binary.BigEndian
	_ io.Reader = (*os.File)(nil)
	count int
	ratio float64 = 1
	broken = nb.Must(os.ReadFile("absent.csv"))
)
func init_count() { count += sum }
func explore(f func(int)) {
	k := ui.Player("frame", 0, 3, 1, 1)
	ui.Explore(func() { f(k.Int()) }, k)
}`},
	{source: "const middle = 10\n%% -size 6\n" + slide("*size, count, middle, high, ratio/2, pause, random != nil, order"), prints: "6 7 10 2 0.5 1s true BigEndian\n"},
	{source: "func run() { explore(func(i int) { fmt.Println(pair[int]{i, *size}, Sqrt(4)) }) }\n%exec run", prints: "1&1 2\n"},
	{source: "%%\n" + slide(`os.Getenv("GREETING"), string(nb.Must(os.ReadFile(filepath.Join("data", "my data.txt"))))`), prints: "hello 1 2 3\n"},
	{source: "func main() {\n" + slide("1") + "\nexplore(func(int) {})\n}", prints: "1\n"},
	{source: "%%\nif len(os.Args) > 5 { explore(nil) }"},
	{source: "%%\n\n" + slide("unknown"), still: "does not compile: my notes ε.ipynb, cell 8:4:33: undefined: unknown"},
	{source: "%%\n" + slide("unix.Getpid()") + "\n", still: "undefined: unix"},
	{source: "%%\n" + slide("syscall.SIGHUP"), still: "for a browser: my notes ε.ipynb, cell 10:3:"},
	{source: "%%\ngonbui.DisplayHTML(\"\")\n" + slide("1"), still: "gonbui"},
	{source: "import \"example.com/absent\"\n%%\n" + slide("absent.X"), still: "example.com/absent, which is not to be had"},
	{source: "%%\nos.Exit(0)\n" + slide("1"), still: "exit status 0"},
	{source: "%%\nlog.Fatal(\"no good\")\n" + slide("1"), still: "no good"},
	{source: "%%\n" + slide("[]int{}[k.Int()]"), still: "index out of range"},
	{source: "%%\n" + slide("broken"), still: "absent.csv"},
	{source: "%%\n" + slide(`nb.Must(os.ReadFile("link.txt"))`), still: "link.txt"},
	{source: "%%\n" + slide(`os.WriteFile("out.txt", nil, 0o600)`), still: "writes out.txt"},
	{source: "%%\nfor high > 0 { time.Sleep(pause) }\n" + slide("1"), still: "did not end"},
	{source: "%%\nfor high > 0 { fmt.Print(strings.Repeat(\"a\", 1<<20)) }\n" + slide("1"), still: "shows more than"},
	{source: "var orders = slices.Repeat(all(order), 2)\nfunc all[T any](v ...T) []T { return v }\n%%\n" + slide("orders"), still: "type of orders has no public name"},
	{source: "%% -other\n" + slide("1"), still: "-other"},
}

// readerCourse lays out a copy of the course with the reader's notebook and files.
func readerCourse(t *testing.T) Config {
	base := filepath.Join(t.TempDir(), "my folder")
	root := filepath.Join(base, "course")
	if err := os.CopyFS(root, mollify.Course()); err != nil {
		t.Fatal(err)
	}
	var sources []string
	for _, c := range readerCells {
		sources = append(sources, c.source)
	}
	path := filepath.Join(root, "notebooks", "my notes ε.ipynb")
	write(t, path, notebook(sources...))
	write(t, filepath.Join(root, "notebooks", "data", "my data.txt"), []byte("1 2 3"))
	write(t, filepath.Join(base, "go.work"), []byte("not for this build"))
	write(t, filepath.Join(base, "outside.txt"), []byte("private"))
	// Where links cannot be made, the cell fails for want of the file all the same.
	_ = os.Symlink(filepath.Join(base, "outside.txt"), filepath.Join(root, "notebooks", "link.txt"))
	return Config{Root: root, Notebooks: []string{path}, Work: filepath.Join(base, "work"), Out: filepath.Join(base, "out")}
}

// listing returns the name and time of all that a folder holds.
func listing(t *testing.T, dir string) []string {
	var entries []string
	err := filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil {
			entries = append(entries, fmt.Sprint(path, Must(entry.Info()).ModTime()))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return entries
}

func TestAReadersNotebook(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles for two machines")
	}
	defer func(limit time.Duration) { probeTime = limit }(probeTime)
	probeTime = 4 * time.Second
	program := filepath.Join(t.TempDir(), "native.exe")
	t.Setenv("MOLLIFY_BOOK_NATIVE", program)
	t.Setenv("GOPROXY", "off")
	config := readerCourse(t)
	before := listing(t, config.Root)
	found := map[string]Cell{}
	for _, cell := range Must(Build(t.Context(), config)) {
		found[cell.Key] = cell
	}
	if !slices.Equal(before, listing(t, config.Root)) {
		t.Error("the build changed the course's folder")
	}

	for i, c := range readerCells {
		cell, listed := found[fmt.Sprint("my notes ε/", i+1)]
		switch {
		case listed != (c.prints != "" || c.still != ""):
			t.Errorf("cell %d: listed is %v: %v", i+1, listed, cell)
		case !strings.Contains(cell.Still, c.still) || c.still == "" && cell.Still != "":
			t.Errorf("cell %d is still for %q, want %q", i+1, cell.Still, c.still)
		case strings.Contains(cell.Still, "my folder"):
			t.Errorf("cell %d gives a path away: %s", i+1, cell.Still)
		case c.prints != "":
			checkRuns(t, program, config.Root, cell.Key, c.prints)
		}
	}
	want := []Knob{{"k", 1, 1, 4, 1, false}, {"frame", 0, 1, 3, 1, true}}
	if cell := found["my notes ε/5"]; !cell.Whole || !slices.Equal(cell.Knobs, want) || found["my notes ε/2"].Whole {
		t.Errorf("got %v", found)
	}
	checkBundle(t, config.Out)
}

// checkRuns runs a cell twice in one process. Each run must start afresh.
func checkRuns(t *testing.T, program, root, key, want string) {
	cmd := exec.CommandContext(t.Context(), program)
	cmd.Dir = filepath.Join(root, "notebooks")
	cmd.Stdin = strings.NewReader(strings.Repeat(fmt.Sprintf("{\"cell\": %q, \"whole\": true}\n", key), 2))
	if got := string(Must(cmd.Output())); strings.Count(got, "\n"+want) != 2 {
		t.Errorf("%s gives %q, want %q twice", key, got, want)
	}
}

// checkBundle checks that program.js holds the program and its data, and no more.
func checkBundle(t *testing.T, out string) {
	script := string(Must(os.ReadFile(filepath.Join(out, "program.js"))))
	var b bundle
	if err := json.NewDecoder(strings.NewReader(strings.TrimPrefix(script, "globalThis.mollifyProgram = "))).Decode(&b); err != nil {
		t.Fatal(err)
	}
	if len(b.Files) != 1 || string(b.Files["data/my data.txt"]) != "1 2 3" || !strings.Contains(b.Runtime, "globalThis.Go") {
		t.Errorf("the files are %q, and the runtime %.80q", b.Files, b.Runtime)
	}
	wasm := Must(io.ReadAll(Must(gzip.NewReader(bytes.NewReader(b.Wasm)))))
	if !bytes.HasPrefix(wasm, []byte("\x00asm")) {
		t.Errorf("the program starts with %.8q", wasm)
	}
	for _, private := range []string{"my folder", "not-for-readers"} {
		if bytes.Contains(wasm, []byte(private)) {
			t.Errorf("the program holds %q", private)
		}
	}
}

// moduleProxy serves made-up modules of one file each, at v1.0.0.
func moduleProxy(t *testing.T, sources map[string]string) string {
	files := fstest.MapFS{}
	for path, source := range sources {
		var archive bytes.Buffer
		w := zip.NewWriter(&archive)
		Must(io.WriteString(Must(w.Create(path+"@v1.0.0/a.go")), source))
		if err := w.Close(); err != nil {
			t.Fatal(err)
		}
		files[path+"/@v/list"] = &fstest.MapFile{Data: []byte("v1.0.0\n")}
		files[path+"/@v/v1.0.0.info"] = &fstest.MapFile{Data: []byte(`{"Version": "v1.0.0"}`)}
		files[path+"/@v/v1.0.0.mod"] = &fstest.MapFile{Data: []byte("module " + path + "\n")}
		files[path+"/@v/v1.0.0.zip"] = &fstest.MapFile{Data: archive.Bytes()}
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.Contains(r.URL.Path, kernelPath) {
			t.Errorf("the proxy was asked for %s", r.URL.Path)
		}
		http.FileServerFS(files).ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	return server.URL
}

func TestOtherModulesAreFetchedOnceAndGoNBNever(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the go command many times")
	}
	proxy := moduleProxy(t, map[string]string{
		"example.com/tools": "package kit\nconst Answer = 42\n",
		"example.com/show":  "package show\nimport _ \"" + kernelPath + "/gonbui\"\nconst X = 1\n",
	})
	t.Setenv("GOMODCACHE", t.TempDir())
	t.Setenv("GOFLAGS", "-modcacherw")
	t.Setenv("GOSUMDB", "off")
	root := t.TempDir()
	write(t, filepath.Join(root, "go.mod"), []byte("module "+coursePath+"\ngo 1.26.0\n"))
	write(t, filepath.Join(root, "go.sum"), nil)
	write(t, filepath.Join(root, "notebooks", "nb", "nb.go"), []byte("package nb\nfunc Explore(int) {}\n"))
	write(t, filepath.Join(root, "notebooks", "my lib", "go.mod"), []byte("module example.com/mine\n"))
	write(t, filepath.Join(root, "notebooks", "my lib", "a.go"), []byte("package mine\nconst X = 1\n"))
	for _, setting := range []string{proxy, "off"} {
		t.Setenv("GOPROXY", setting)
		units := Must(notebookUnits("a.ipynb", notebook(
			"!*go get example.com/tools@v1.0.0\nimport (\"example.com/tools\"; \"example.com/show\"; \""+nbPath+"\")",
			"%%\nnb.Explore(kit.Answer)",
			"%%\nnb.Explore(show.X)",
			"!*go mod edit -replace \"example.com/mine=$GONB_DIR/my lib\"\nimport \"example.com/mine\"\n%%\nnb.Explore(mine.X)",
		)))
		m := Must(newModule(root, t.TempDir()))
		if err := m.resolveImports(t.Context(), units); err != nil {
			t.Fatal(err)
		}
		if err := m.translate(t.Context(), working(units)); err != nil {
			t.Fatal(err)
		}
		if units[0].Still != "" || units[1].Still == "" || units[2].Still != "" {
			t.Errorf("with GOPROXY=%s the cells are still for %q, %q and %q", setting, units[0].Still, units[1].Still, units[2].Still)
		}
	}
}
