package notebooks

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"image/png"
	"os"
	"path/filepath"
	"regexp"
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

// stored returns the cell's outputs in the form that the stand-in for gonbui prints.
func (c cell) stored() (printed, shown string) {
	for _, o := range c.Outputs {
		printed += string(o.Text)
		shown += string(o.Data["text/markdown"])
		if picture := o.Data["image/png"]; picture != "" {
			size := Must(png.DecodeConfig(bytes.NewReader(Must(base64.StdEncoding.DecodeString(string(picture))))))
			shown += fmt.Sprintf("picture %d %d\n", size.Width, size.Height)
		}
	}
	return printed, shown
}

// eachNotebook runs test on the course's notebooks, not on any that a reader has added.
func eachNotebook(t *testing.T, test func(t *testing.T, raw []byte, cells []cell)) {
	paths := Must(filepath.Glob("0[1-9]-*.ipynb"))
	if len(paths) == 0 {
		t.Fatal("no notebooks")
	}
	for _, path := range paths {
		t.Run(path, func(t *testing.T) {
			var notebook struct{ Cells []cell }
			raw := Must(os.ReadFile(path))
			if err := json.Unmarshal(raw, &notebook); err != nil {
				t.Fatal(err)
			}
			test(t, raw, notebook.Cells)
		})
	}
}

func TestStoredNotebooksAreFitToPublish(t *testing.T) {
	eachNotebook(t, func(t *testing.T, raw []byte, cells []cell) {
		if len(raw) > 1<<20 {
			t.Errorf("%d bytes is over 1 MB", len(raw))
		}
		if leak := regexp.MustCompile(`/(home|Users|root|tmp|opt)/\w+|"output_type": "error"|"name": "stderr"|"text/html"`).Find(raw); leak != nil {
			t.Errorf("it holds %s", leak)
		}
		count := 0
		for _, c := range cells {
			if c.Type == "code" {
				if count++; c.Count != count {
					t.Errorf("code cell %d was not stored by a run from top to bottom", count)
				}
				continue
			}
			for _, link := range regexp.MustCompile(`\]\(([^):#]+)[)#]`).FindAllStringSubmatch(string(c.Source), -1) {
				if _, err := os.Stat(link[1]); err != nil {
					t.Errorf("broken link: %v", err)
				}
			}
		}
	})
}
