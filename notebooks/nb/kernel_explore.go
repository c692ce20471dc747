//go:build !book

package nb

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/janpfeifer/gonb/gonbui"
)

const (
	// connectWait is how long a page has to answer.
	connectWait = 45 * time.Second
	// shortWait takes its place once another cell has waited in vain.
	shortWait = 5 * time.Second
	// idleWait is how long untouched sliders keep the kernel busy.
	idleWait = 45 * time.Second
)

func explore(draw func(), knobs []*Knob) {
	if os.Getenv("MOLLIFY_HEADLESS") == "" {
		reason := obstacle()
		if reason == "" {
			reason = interact(draw, knobs)
		}
		if reason != "" {
			gonbui.UpdateHTML(gonbui.UniqueId(), "<p>No sliders: "+reason+". "+bookAdvice+"</p>")
			gonbui.Sync()
		}
	}
	draw()
}

const bookAdvice = "They also work in the book, which needs no kernel: run <code>mollify book</code>."

// kernelID returns the name that a Jupyter server gave this kernel, if one did.
func kernelID() string { return os.Getenv("GONB_JUPYTER_KERNEL_ID") }

// obstacle returns what the environment shows to rule sliders out, if anything.
func obstacle() string {
	switch {
	case kernelID() == "":
		return "they need JupyterLab, and no Jupyter server started this kernel (as in VS Code, nbconvert or nbclient)"
	case strings.Contains(os.Getenv("JPY_SESSION_NAME"), "-jvsc-"): // VS Code's mark on a server's session
		return "they need JupyterLab, and this notebook is open in VS Code"
	}
	return ""
}

// interact shows the sliders and a live picture, and removes both when it returns.
// If the sliders never came to life, it returns why.
func interact(draw func(), knobs []*Knob) (reason string) {
	controls := gonbui.UniqueId()
	view := gonbui.UniqueId()
	defer gonbui.Sync()
	defer gonbui.UpdateHTML(controls, "")
	defer gonbui.UpdateHTML(view, "")

	gonbui.UpdateHTML(controls, "<p>"+connecting+"</p>")
	gonbui.UpdateHTML(view, "") // above any progress bar of draw's
	picture := render(view, draw)
	gonbui.UpdateHTML(view, caption(knobs)+picture)

	page := listen(controls)
	gonbui.UpdateHTML(controls, controlsHTML(controls, view, knobs))
	state, reason := awaitPage(page, caption(knobs))
	if reason != "" {
		return reason
	}

	touched := true
	for touched {
		moved := state.apply(knobs)
		if state.Done {
			break
		}
		if moved {
			picture = render(view, draw)
		}
		// A playing page takes this update as its cue for the next step.
		gonbui.UpdateHTML(view, caption(knobs)+picture)
		state, touched = page.next(idleWait)
	}
	return ""
}

// caption returns the knobs' settings, as HTML.
func caption(knobs []*Knob) string {
	var settings []string
	for _, k := range knobs {
		settings = append(settings, fmt.Sprintf("%s = %.6g", k.label, k.Value()))
	}
	return "<p>" + escape(strings.Join(settings, ", ")) + "</p>"
}

// missesFile lists, by their captions, the cells that have waited in vain since a
// page last answered. Each cell is a program of its own, so a variable would not do.
func missesFile() string { return filepath.Join(os.Getenv("GONB_TMP_DIR"), ".mollify-misses") }

// awaitPage returns the page's first state, or why there is none. With no page at
// all, only the first cell waits long, and any cell that the reader runs again.
// An error with the file only changes how long they wait.
func awaitPage(page *link, cell string) (first pageState, reason string) {
	misses, _ := os.ReadFile(missesFile())
	wait := connectWait
	if len(misses) > 0 && !strings.Contains(string(misses), cell) {
		wait = shortWait
	}
	first, answered := page.next(wait)
	if answered {
		_ = os.Remove(missesFile())
		return first, ""
	}
	_ = os.WriteFile(missesFile(), append(misses, cell...), 0o600)
	return first, fmt.Sprintf("no page answered within %.0f seconds. In JupyterLab, run the cell again and keep it in view", wait.Seconds())
}
