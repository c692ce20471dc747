// Package gonbui stands in for GoNB's package of that name. It prints what a
// notebook would store on standard error, so that a test can compare the two.
package gonbui

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"image/png"
	"os"
)

// DisplayPng prints the picture's size.
func DisplayPng(data []byte) {
	size, err := png.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		panic(err)
	}
	fmt.Fprintf(os.Stderr, "picture %d %d\n", size.Width, size.Height)
}

// DisplayMarkdown prints the text.
func DisplayMarkdown(text string) { fmt.Fprintln(os.Stderr, text) }

// UpdateHTML drops its arguments: such output is gone when a cell ends.
func UpdateHTML(_, _ string) {}

// Sync has nothing to wait for.
func Sync() {}

// UniqueId returns a fresh name.
func UniqueId() string { return rand.Text() }
