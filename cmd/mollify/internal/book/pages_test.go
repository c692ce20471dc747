//go:build unix

package book

import (
	"bytes"
	"context"
	"encoding/json"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/mollify/mollify/figure"
	. "github.com/mollify/mollify/internal/testutil"
)

type object = map[string]any

func notebook(cells ...object) string {
	return string(Must(json.Marshal(object{"nbformat": 4, "nbformat_minor": 4, "metadata": object{}, "cells": append([]object{}, cells...)})))
}

func prose(text string) object {
	return object{"cell_type": "markdown", "metadata": object{}, "source": text}
}

func code(text string, outputs ...object) object {
	return object{"cell_type": "code", "metadata": object{}, "source": text, "execution_count": nil, "outputs": append([]object{}, outputs...)}
}

func shown(mime string, data any) object {
	return object{"output_type": "display_data", "metadata": object{}, "data": object{mime: data}}
}

// realPython finds the lab's Python, if an earlier run has installed it.
func realPython(t *testing.T) func(context.Context, ...string) *exec.Cmd {
	SkipUnlessExhaustive(t)
	cache, _ := os.UserCacheDir()
	installed := Must(filepath.Glob(filepath.Join(cache, "mollify", "python-*", "bin", "python")))
	for _, path := range append([]string{"python3"}, installed...) {
		if exec.CommandContext(t.Context(), path, "-I", "-c", "import latex2mathml, sphinx_book_theme").Run() == nil {
			return func(ctx context.Context, args ...string) *exec.Cmd {
				return exec.CommandContext(ctx, path, append([]string{"-I"}, args...)...)
			}
		}
	}
	t.Skip("needs the Python that mollify book installs")
	return nil
}

const oddProse = `% Half of it costs $5 or $6, with --out and {role}` + "`x`" + `.

` + "```{include} ../.secret\n```" + `

[data](data/my%20dust.csv) [secret](../.secret) [gone](gone.ipynb) [ends](../docs/guide.md#the-papers-ends)
![sketch](sketch.png) ![remote](https://example.invalid/a.png) <img src="sketch.png" onerror="alert(1)">

$$\begin{aligned} a &< b \\ c &= \text{<b>} \end{aligned}$$ and $\frac{$
`

func TestAReadersNotebooksJoinTheBook(t *testing.T) {
	c := config(t)
	c.Python = realPython(t)
	var log bytes.Buffer
	c.Log = &log
	plot := figure.New("Rise & <fall>", "x", "y").Curve("line", func(x float64) float64 { return x }, 0, 1)
	png := Must(figure.PNG(plot))
	const odd = "a #1 <b>50%?"
	own := notebook(
		code("!*go mod edit -replace a=$GONB_DIR/..\nimport \"fmt\""),
		prose(oddProse),
		code("%%\nfmt.Println(\"<i>\")",
			object{"output_type": "stream", "name": "stdout", "text": "<i>printed\n"},
			object{"output_type": "error", "ename": "ERROR", "evalue": "it broke", "traceback": []string{}},
			shown("text/html", `<input type="range" id="stale"><script src="https://example.invalid/b.js"></script>`),
			shown("image/png", png)),
	)
	write(t, c.Root, files{
		".secret":                     "password",
		"docs/guide.md":               "# Guide\n\n## The paper's ends\n\n[back](../notebooks/index.ipynb)",
		"docs/notebooks.md":           "# Notebooks",
		"notebooks/" + odd + ".ipynb": own,
		"notebooks/index.ipynb":       notebook(code("%%"), prose("# One\n\n# Two")),
		"notebooks/größe (2).ipynb":   notebook(),
		"notebooks/sketch.png":        string(png),
		"notebooks/data/my dust.csv":  "x\n1\n",
	})
	if err := Build(t.Context(), c); err != nil {
		t.Fatal(err, &log)
	}
	read := func(name string) string { return string(Must(os.ReadFile(filepath.Join(c.Out, name)))) }

	if read("download/"+odd+".ipynb") != own {
		t.Error("the download is not the notebook")
	}
	page := read("a-1-b-50.html")
	for _, want := range []string{
		"<h1>a #1 &lt;b&gt;50%?", "% Half of it costs $5 or $6, with --out and {role}", "<details", "&lt;i&gt;printed", "it broke",
		`alt="Rise &amp; &lt;fall&gt;`, `href="manual/guide.html#the-paper-s-ends"`, `href="files/notebooks/data/my%20dust.csv"`,
		`src="files/notebooks/sketch.png"`, "<mtable", `<code>\frac{</code>`, `<span class="kn">import`,
	} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %s", want)
		}
	}
	for _, unwanted := range []string{"password", "stale", "onerror", `src="http`, `class="err"`, "<b>", c.Root} {
		if strings.Contains(page, unwanted) {
			t.Errorf("the page has %s", unwanted)
		}
	}
	if strings.Contains(read("searchindex.js"), "<b>") {
		t.Error("the search would show a title as HTML")
	}
	for _, name := range []string{"gone.ipynb", ".secret"} {
		if !strings.Contains(log.String(), name+" leads to no file") {
			t.Errorf("no word of the link to %s in:\n%s", name, &log)
		}
	}
	for _, name := range []string{odd + ".html", "a-1-b-50.html", "index-2.html", "größe (2).html", "manual/guide.html", "search.html", Index} {
		checkLinks(t, filepath.Join(c.Out, name))
	}
}

// checkLinks checks that each file that a page names exists.
func checkLinks(t *testing.T, page string) {
	t.Helper()
	for _, match := range regexp.MustCompile(` (?:href|src)="([^"]*)"`).FindAllSubmatch(Must(os.ReadFile(page)), -1) {
		address := Must(url.Parse(string(match[1])))
		if _, err := os.Stat(filepath.Join(filepath.Dir(page), address.Path)); err != nil && address.Host == "" {
			t.Errorf("%s: %v", page, err)
		}
	}
}
