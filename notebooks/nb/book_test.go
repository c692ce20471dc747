//go:build book

package nb

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mollify/mollify/figure"
)

// converse serves the requests to a cell named "c". It returns the output with
// each record cut down to <kind text>, and the records.
func converse(t *testing.T, cell func(), requests ...string) (string, []record) {
	t.Helper()
	file := Must(os.Create(filepath.Join(t.TempDir(), "stdout")))
	stdout := os.Stdout
	os.Stdout = file
	serve(map[string]func(){"c": cell}, strings.NewReader(strings.Join(requests, "\n")))
	os.Stdout = stdout
	Check(file.Close())

	parts := strings.Split(string(Must(os.ReadFile(file.Name()))), "\x1e")
	outline := parts[0]
	var records []record
	for _, part := range parts[1:] {
		line, printed, _ := strings.Cut(part, "\n")
		var r record
		Check(json.Unmarshal([]byte(line), &r))
		records = append(records, r)
		outline += "<" + strings.TrimSpace(r.Kind+" "+r.Text) + ">" + printed
	}
	return outline, records
}

func TestAnswers(t *testing.T) {
	one := func() {
		defer fmt.Print("deferred")
		fmt.Print("before")
		k := Slider("k", 10, 14, 1, 11)
		Explore(func() {
			switch k.Int() {
			case 13:
				Check(errors.New("unlucky"))
			case 14:
				panic("too far")
			}
			fmt.Print(k.Value())
		}, k)
	}
	two := func() {
		a := Slider("a", 0, 9, 1, 0)
		b := Slider("b", 0, 9, 1, 0)
		Explore(func() { fmt.Print(a.Int()) }, a)
		Explore(func() { fmt.Print(b.Int()) }, b)
		fmt.Print(a.Int() + b.Int())
	}
	for name, c := range map[string]struct {
		cell     func()
		requests []string
		want     string
	}{
		"a parked cell runs once, and keeps its starting position": {
			one, []string{`{"cell":"c","positions":[2]}`, `{"cell":"c"}`},
			"before<explore>12<explored><end><explore>11<explored><end>",
		},
		"a whole cell runs each time": {
			one, []string{`{"cell":"c","whole":true}`, `{"cell":"c","whole":true,"positions":[0]}`},
			"before<explore>11<explored>deferred<end>before<explore>10<explored>deferred<end>",
		},
		"positions go to each Explore in turn": {
			two, []string{`{"cell":"c","whole":true,"positions":[3,4]}`},
			"<explore>3<explored><explore>4<explored>7<end>",
		},
		"a cell outlives failures of draw": {
			one, []string{`{"cell":"c","positions":[3]}`, `{"cell":"c","positions":[4]}`, `{"cell":"c"}`},
			"before<explore><error unlucky><explored><end><explore><error panic: too far><explored><end><explore>11<explored><end>",
		},
		"a cell that fails before Explore is tried again": {
			func() { Check(errors.New("no data")) }, []string{`{"cell":"c"}`, `{"cell":"c"}`},
			"<error no data><end><error no data><end>",
		},
		"bad requests": {
			one, []string{`{`, `{"cell":"d"}`, `{"cell":"c","positions":[5]}`},
			`<error cannot read the request: unexpected end of JSON input><end><error the program has no cell "d"><end>` +
				`before<error slider "k" has steps 0 to 4, and no step 5><end>`,
		},
		"an Explore inside another": {
			func() { Explore(func() { Explore(func() {}) }) }, []string{`{"cell":"c"}`},
			"<explore><error nb.Explore cannot be called from the function that another Explore draws with><explored><end>",
		},
	} {
		if got, _ := converse(t, c.cell, c.requests...); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, c.want)
		}
	}
}

func TestRecords(t *testing.T) {
	plot := figure.New("A line", "x", "y").Line("up", []float64{0, 1}, []float64{2, 3})
	cell := func() {
		Explore(func() {
			Show(plot)
			Table(figure.NewTable("name", "size").Add("<b>", 0.5))
		}, Player("t", 1, 2, 0.25, 1.5))
	}
	outline, records := converse(t, cell, `{"cell":"c","numbers":true}`, `{"cell":"c"}`)
	if outline != strings.Repeat("<explore><picture><table><explored><end>", 2) {
		t.Fatal(outline)
	}
	knobs := []knobRecord{{Label: "t", Lo: 1, Step: 0.25, Steps: 4, Position: 2, Plays: true}}
	if !slices.Equal(records[0].Knobs, knobs) {
		t.Errorf("knobs: %+v", records[0].Knobs)
	}
	picture := records[1]
	if _, err := png.Decode(bytes.NewReader(picture.PNG)); err != nil {
		t.Error(err)
	}
	if picture.Alt != plot.Description() {
		t.Errorf("alt text: %q", picture.Alt)
	}
	if picture.Numbers != "panel,series,x,y\nA line,up,0,2\nA line,up,1,3\n" {
		t.Errorf("numbers: %q", picture.Numbers)
	}
	if records[6].Numbers != "" {
		t.Error("numbers came unasked")
	}
	row := `<tr><td class="text-left">&lt;b&gt;</td><td class="text-right">0.500</td></tr>`
	if !strings.Contains(records[2].HTML, row) {
		t.Errorf("table: %s", records[2].HTML)
	}
}
