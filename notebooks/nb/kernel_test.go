//go:build !book

// These tests need the stand-in for GoNB in ../testdata/gonb, which .ci/run supplies
// through a workspace. They play the page, on a simulated clock.

package nb

import (
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/comms"

	"github.com/mollify/mollify/figure"
)

// A fakePage holds a cell's HTML outputs, and can answer as the controls would.
type fakePage struct {
	ids     []string
	outputs map[string]string
	deliver func(message string)
}

// text returns all that the page shows, once the cell has nothing to do.
func (p *fakePage) text() string {
	synctest.Wait()
	var all strings.Builder
	for _, id := range p.ids {
		all.WriteString(p.outputs[id])
	}
	return all.String()
}

// send delivers a state, and lets the cell act on it.
func (p *fakePage) send(state pageState) {
	synctest.Wait()
	p.deliver(string(Must(json.Marshal(state))))
	synctest.Wait()
}

// inLab runs a test as if a Jupyter server had started the kernel.
func inLab(t *testing.T, test func(*testing.T, *fakePage)) {
	t.Setenv("MOLLIFY_HEADLESS", "")
	t.Setenv("GONB_JUPYTER_KERNEL_ID", "1-a")
	t.Setenv("JPY_SESSION_NAME", "a.ipynb")
	t.Setenv("GONB_TMP_DIR", t.TempDir())
	p := &fakePage{outputs: map[string]string{}}
	gonbui.OnUpdate = func(id, page string) {
		if !slices.Contains(p.ids, id) {
			p.ids = append(p.ids, id)
		}
		p.outputs[id] = page
	}
	comms.OnSubscribe = func(deliver func(string)) { p.deliver = deliver }
	synctest.Test(t, func(t *testing.T) { test(t, p) })
}

// inOrder fails unless the page holds the pieces, one after another.
func inOrder(t *testing.T, page string, pieces ...string) {
	t.Helper()
	rest := page
	for _, piece := range pieces {
		_, after, found := strings.Cut(rest, piece)
		if !found {
			t.Fatalf("%q is missing or out of order in\n%.3000s", piece, page)
		}
		rest = after
	}
}

func TestASlowPageGetsItsSliders(t *testing.T) {
	inLab(t, func(t *testing.T, p *fakePage) {
		k := Slider("<m>", 1, 9, 2, 3)
		var drawn []int
		go Explore(func() { drawn = append(drawn, k.Int()) }, k, Player("t", 0, 1, 0.5, 0))
		time.Sleep(40 * time.Second)
		inOrder(t, p.text(), "&lt;m&gt;", `max="4" value="1"`, `max="2" value="0"`, ">Play<", ">Done<", connecting)
		if n := strings.Count(p.text(), ">Play<"); n != 1 {
			t.Errorf("%d play buttons for one Player", n)
		}

		p.send(pageState{Serial: 1, Positions: []int{1, 0}})
		p.send(pageState{Serial: 3, Positions: []int{3, 0}})
		p.send(pageState{Serial: 2, Positions: []int{2, 0}}) // overtaken
		p.send(pageState{Serial: 4, Positions: []int{2}})    // not of these knobs
		p.deliver("not JSON")
		p.send(pageState{Serial: 5, Positions: []int{99, 0}})
		p.send(pageState{Serial: 6, Positions: []int{0, 0}, Done: true})
		if want := []int{3, 7, 9, 1}; !slices.Equal(drawn, want) {
			t.Errorf("drew %v, want %v", drawn, want)
		}
		if left := p.text(); left != "" {
			t.Errorf("Done left %q", left)
		}
	})
}

func TestOnlyUntouchedSlidersAreIdle(t *testing.T) {
	inLab(t, func(t *testing.T, p *fakePage) {
		go Explore(func() {}, Player("t", 0, 10, 1, 0))
		for step := range 10 {
			p.send(pageState{Serial: int64(step + 1), Positions: []int{step}})
			time.Sleep(idleWait - time.Second)
			inOrder(t, p.text(), fmt.Sprintf("t = %d", step))
		}
		time.Sleep(2 * time.Second)
		if left := p.text(); left != "" {
			t.Errorf("idle sliders left %q", left)
		}
	})
}

func TestOnlyTheFirstCellWaitsLongForAMissingPage(t *testing.T) {
	inLab(t, func(t *testing.T, p *fakePage) {
		waits := func(label string, want time.Duration) {
			start := time.Now()
			Explore(func() {}, Slider(label, 0, 1, 1, 0))
			if got := time.Since(start); got != want {
				t.Errorf("waited %v, want %v", got, want)
			}
		}
		waits("a", connectWait)
		waits("b", shortWait)
		waits("b", connectWait) // run again, as advised
		inOrder(t, p.text(), "no page answered within 45", "mollify book", "within 5", "mollify book")

		go Explore(func() {}, Slider("c", 0, 1, 1, 0))
		p.send(pageState{Serial: 1, Done: true})
		waits("d", connectWait)
	})
}

func TestWhereSlidersCannotWorkItDrawsOnceAndSaysWhy(t *testing.T) {
	for _, c := range []struct{ variable, value, reason string }{
		{"GONB_JUPYTER_KERNEL_ID", "", "no Jupyter server"},
		{"JPY_SESSION_NAME", "a-jvsc-12.ipynb", "open in VS Code"},
		{"MOLLIFY_HEADLESS", "1", ""},
	} {
		inLab(t, func(t *testing.T, p *fakePage) {
			t.Setenv(c.variable, c.value)
			draws := 0
			Explore(func() { draws++ }, Slider("m", 0, 1, 1, 0))
			if draws != 1 || p.deliver != nil {
				t.Errorf("%s: %d draws; listened for a page: %v", c.variable, draws, p.deliver != nil)
			}
			if c.reason != "" {
				inOrder(t, p.text(), "No sliders", c.reason, "mollify book")
			} else if len(p.ids) > 0 {
				t.Errorf("a headless run shows %q", p.text())
			}
		})
	}
}

func TestARedrawReplacesAllOutput(t *testing.T) {
	plot := figure.New(`A "line"`, "x", "y").Line("y", []float64{0, 1}, []float64{0, 1})
	inLab(t, func(t *testing.T, p *fakePage) {
		k := Slider("m", 0, 3, 1, 0)
		go Explore(func() {
			if k.Int() == 3 {
				return // the last draw, which is not live
			}
			Progress("solving")(1)
			fmt.Println("<text>", k.Int())
			if k.Int() == 1 {
				Check(errors.New("m < 2"))
			}
			Show(plot)
			fmt.Fprintln(os.Stderr, "complaint")
			Table(figure.NewTable("$a").Add(10 + k.Int()))
			Warnings([]time.Month{time.May})
		}, k)

		p.send(pageState{Serial: 1, Positions: []int{1}})
		inOrder(t, p.text(), "&lt;text&gt; 1", "m &lt; 2")
		outputs := len(p.ids)
		p.send(pageState{Serial: 2, Positions: []int{2}})
		alt := `alt="` + html.EscapeString(plot.Description()) + `"`
		inOrder(t, p.text(), "&lt;text&gt; 2", alt, "complaint", "<th><span>$</span>a</th>", "<td>12</td>", "warning: May")
		if strings.Count(p.text(), "&lt;text&gt;") != 1 || len(p.ids) != outputs {
			t.Errorf("outputs pile up: %d, then %d", outputs, len(p.ids))
		}
		p.send(pageState{Serial: 3, Positions: []int{3}, Done: true})
	})
}

func TestAPanicInDrawGoesOnWithOutputRestored(t *testing.T) {
	stdout := os.Stdout
	defer func() {
		if problem := recover(); problem != "bug" || os.Stdout != stdout || drawing != nil {
			t.Errorf("recovered %v; stdout restored: %v", problem, os.Stdout == stdout)
		}
	}()
	render("view", func() { panic("bug") })
}
