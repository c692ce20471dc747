package notebooks

import (
	"encoding/base64"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "github.com/mollify/mollify/internal/testutil"
)

// text is one of nbformat's multi-line strings, which may be split into a list.
type text string

func (t *text) UnmarshalJSON(data []byte) error {
	var lines []string
	if json.Unmarshal(data, &lines) != nil {
		return json.Unmarshal(data, (*string)(t))
	}
	*t = text(strings.Join(lines, ""))
	return nil
}

type cell struct {
	Type    string `json:"cell_type"`
	Count   int    `json:"execution_count"`
	Source  text
	Outputs []struct {
		Text text
		Data map[string]text
	}
}

// An output is what a cell gives.
type output struct {
	text     string   // what it prints, and then its tables
	pictures [][]byte // PNG files
}

// stored returns the output that the notebook holds for the cell.
func (c cell) stored() output {
	var printed, tables string
	var pictures [][]byte
	for _, o := range c.Outputs {
		printed += string(o.Text)
		tables += string(o.Data["text/markdown"])
		if encoded, ok := o.Data["image/png"]; ok {
			pictures = append(pictures, Must(base64.StdEncoding.DecodeString(string(encoded))))
		}
	}
	return output{text: printed + tables, pictures: pictures}
}

type notebook struct {
	name  string
	raw   []byte
	Cells []cell
}

// course reads the numbered notebooks, and not those that a reader has added.
func course(t *testing.T) []notebook {
	var all []notebook
	for _, name := range Must(filepath.Glob("[0-9][0-9]-*.ipynb")) {
		n := notebook{name: name, raw: Must(os.ReadFile(name))}
		if err := json.Unmarshal(n.raw, &n); err != nil {
			t.Fatal(name, err)
		}
		all = append(all, n)
	}
	if len(all) == 0 {
		t.Fatal("no notebooks")
	}
	return all
}

var (
	unfit        = regexp.MustCompile(`/(home|Users|root|tmp|opt)/\w+|"output_type": "error"|"name": "stderr"|"text/html"`)
	relativeLink = regexp.MustCompile(`\]\(([^):#]+)[)#]`)
)

func TestStoredNotebooksAreFitToPublish(t *testing.T) {
	for _, n := range course(t) {
		if len(n.raw) > 1<<20 {
			t.Errorf("%s: %d bytes is over 1 MB", n.name, len(n.raw))
		}
		if leak := unfit.Find(n.raw); leak != nil {
			t.Errorf("%s holds %s", n.name, leak)
		}
		count := 0
		for _, c := range n.Cells {
			if c.Type == "code" {
				count++
				if c.Count != count {
					t.Errorf("%s: code cell %d was not stored by a run from top to bottom", n.name, count)
				}
				continue
			}
			for _, link := range relativeLink.FindAllStringSubmatch(string(c.Source), -1) {
				if _, err := os.Stat(link[1]); err != nil {
					t.Errorf("%s has a broken link: %v", n.name, err)
				}
			}
		}
	}
}

// explores reports whether one of the notebook's cells makes a knob with the given
// call, and explores it.
func (n notebook) explores(call string) bool {
	return slices.ContainsFunc(n.Cells, func(c cell) bool { return c.holds(call) && c.holds("nb.Explore(") })
}

// solvesInTime reports whether one of the notebook's cells calls a solver.
func (n notebook) solvesInTime() bool {
	return slices.ContainsFunc(n.Cells, func(c cell) bool { return c.holds(".Solve(") || c.holds(".Converge(") })
}

func TestEachChapterHasItsSliderAndAnimation(t *testing.T) {
	for _, n := range course(t) {
		if n.name == "07-scorecard.ipynb" {
			continue
		}
		if !n.explores("nb.Slider(") {
			t.Errorf("%s has no slider", n.name)
		}
		if n.solvesInTime() && !n.explores("nb.Player(") {
			t.Errorf("%s solves in time, but has no animation", n.name)
		}
	}
}
