// Package gonbui stands in for GoNB's package of that name. It prints what a
// notebook would store on standard error, so that a test can compare the two.
package gonbui

import (
	"crypto/rand"
	"encoding/base64"
	"fmt"
	"os"
)

// DisplayPng prints the picture on one line, in base 64.
func DisplayPng(data []byte) {
	fmt.Fprintf(os.Stderr, "image/png %s\n", base64.StdEncoding.EncodeToString(data))
}

// DisplayMarkdown prints the text.
func DisplayMarkdown(text string) { fmt.Fprintln(os.Stderr, text) }

// OnUpdate is for tests, and not in GoNB. It is given each call of UpdateHTML.
var OnUpdate = func(_, _ string) {}

// UpdateHTML prints nothing: the course stores no such output.
func UpdateHTML(id, html string) { OnUpdate(id, html) }

// Sync has nothing to wait for.
func Sync() {}

// UniqueId returns a fresh name.
func UniqueId() string { return rand.Text() }
