package live

import (
	"bytes"
	"compress/gzip"
	"context"
	"embed"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
)

//go:embed web/*.js web/*.css
var web embed.FS

// copyWeb writes the page's scripts and style into a folder.
func copyWeb(out string) error {
	entries, err := web.ReadDir("web")
	if err != nil {
		return err
	}
	for _, entry := range entries {
		content, err := web.ReadFile("web/" + entry.Name())
		if err != nil {
			return err
		}
		if err := writeFile(filepath.Join(out, entry.Name()), content); err != nil {
			return err
		}
	}
	return nil
}

// A bundle is all that a page needs to run the cells. JSON has its bytes in base64.
type bundle struct {
	Runtime string            `json:"runtime"` // Go's wasm_exec.js
	Wasm    []byte            `json:"wasm"`    // gzipped
	Files   map[string][]byte `json:"files"`
}

// publish builds the program for the browser, and writes it as program.js. A
// script is the one thing that a page on disk may load.
func (m *module) publish(ctx context.Context, units []*unit, out string) error {
	file := filepath.Join(m.work, "cells.wasm")
	if err := m.link(ctx, browser, units, file); err != nil {
		return err
	}
	b := bundle{Files: map[string][]byte{}}
	var err error
	if b.Wasm, err = compress(file); err != nil {
		return err
	}
	if b.Runtime, err = m.wasmRuntime(ctx); err != nil {
		return err
	}
	for _, u := range units {
		maps.Copy(b.Files, u.files)
	}
	encoded, err := json.Marshal(b)
	if err != nil {
		return err
	}
	return writeFile(filepath.Join(out, "program.js"), fmt.Appendf(nil, "globalThis.mollifyProgram = %s;\n", encoded))
}

// wasmRuntime returns the script that goes with this version of the compiler.
func (m *module) wasmRuntime(ctx context.Context) (string, error) {
	goroot, err := m.run(ctx, nil, "env", "GOROOT")
	if err != nil {
		return "", err
	}
	script, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(goroot)), "lib", "wasm", "wasm_exec.js"))
	if err != nil {
		return "", &goError{"this installation of Go lacks lib/wasm/wasm_exec.js: install a complete one, and build the book again"}
	}
	return string(script), nil
}

// compress returns a file's content, gzipped.
func compress(file string) ([]byte, error) {
	content, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write(content); err != nil {
		return nil, err
	}
	if err := w.Close(); err != nil {
		return nil, err
	}
	return packed.Bytes(), nil
}
