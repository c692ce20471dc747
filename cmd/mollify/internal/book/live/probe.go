package live

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"time"
)

// probeTime bounds a cell's native run. A browser is several times slower still.
var probeTime = time.Minute

// maxOutput bounds the bytes that a cell may print and show.
const maxOutput = 32 << 20

// probe builds the program for this machine, and runs each unit in a process of
// its own.
func (m *module) probe(ctx context.Context, units []*unit) error {
	program, err := filepath.Abs(cmp.Or(os.Getenv("MOLLIFY_BOOK_NATIVE"), filepath.Join(m.work, "cells.exe")))
	if err != nil {
		return err
	}
	if err := m.link(ctx, native, units, program); err != nil {
		return err
	}
	var group sync.WaitGroup
	slots := make(chan struct{}, runtime.GOMAXPROCS(0))
	for _, u := range units {
		slots <- struct{}{}
		group.Go(func() {
			if err := m.probeUnit(ctx, program, u); err != nil {
				u.fail(errors.New(m.brief(err.Error())))
			}
			<-slots
		})
	}
	group.Wait()
	return ctx.Err()
}

// probeUnit runs a cell in a folder that holds just the files that a browser will
// have, and notes its knobs.
func (m *module) probeUnit(ctx context.Context, program string, u *unit) error {
	dir := filepath.Join(m.work, "run", u.packageName(), "notebooks")
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	for name, content := range u.files {
		if err := writeFile(filepath.Join(dir, name), content); err != nil {
			return err
		}
	}
	output, err := runCell(ctx, program, dir, u.Key)
	if err != nil {
		return err
	}
	knobs, whole, err := readAnswer(output)
	if err != nil {
		return err
	}
	u.plain = len(knobs) == 0
	if u.plain {
		return nil
	}
	if err := checkUnchanged(os.DirFS(dir), u.files); err != nil {
		return err
	}
	u.Knobs = knobs
	u.Whole = whole
	return nil
}

// runCell asks the program for one whole cell, and returns the complete answer.
func runCell(ctx context.Context, program, dir, key string) ([]byte, error) {
	request, err := json.Marshal(map[string]any{"cell": key, "whole": true})
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithTimeout(ctx, probeTime)
	defer stop()
	answer := &boundedBuffer{full: stop}
	complaint := &boundedBuffer{full: stop}
	cmd := exec.CommandContext(ctx, program)
	cmd.Dir = dir
	// A browser has neither this machine's settings nor its commands.
	cmd.Env = []string{}
	cmd.Stdin = bytes.NewReader(append(request, '\n'))
	cmd.Stdout = answer
	cmd.Stderr = complaint
	cmd.WaitDelay = time.Second
	err = cmd.Run()

	switch {
	case bytes.Contains(answer.content, []byte(recordMark+`{"kind":"end"`)):
		return answer.content, nil
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return nil, fmt.Errorf("the cell did not end within %g s, and would be slower still in a browser", probeTime.Seconds())
	case ctx.Err() != nil:
		return nil, fmt.Errorf("the cell shows more than %d MB", maxOutput>>20)
	case cmd.ProcessState == nil:
		return nil, fmt.Errorf("the cell could not be started: %w", err)
	}
	// A stack trace follows a blank line.
	said, _, _ := strings.Cut(string(complaint.content), "\n\n")
	return nil, fmt.Errorf("the cell ends its program (%v) %s", cmd.ProcessState, said)
}

// A boundedBuffer keeps maxOutput bytes, and calls full when more come.
type boundedBuffer struct {
	content []byte
	full    func()
}

func (b *boundedBuffer) Write(p []byte) (int, error) {
	if len(b.content)+len(p) > maxOutput {
		b.full()
	} else {
		b.content = append(b.content, p...)
	}
	return len(p), nil
}

// recordMark starts a record in the program's output: a line of JSON, amid text.
const recordMark = "\x1e"

// readAnswer returns the knobs in a cell's output, and whether anything is shown
// after the first nb.Explore.
func readAnswer(output []byte) (knobs []Knob, whole bool, err error) {
	explored := false
	for _, piece := range bytes.Split(output, []byte(recordMark))[1:] {
		line, text, _ := bytes.Cut(piece, []byte("\n"))
		var record struct {
			Kind  string `json:"kind"`
			Text  string `json:"text"`
			Knobs []Knob `json:"knobs"`
		}
		// What is not JSON is the cell's own text, and has no kind.
		_ = json.Unmarshal(line, &record)
		switch record.Kind {
		case "end":
			return knobs, whole, nil
		case "error":
			return nil, false, fmt.Errorf("the cell fails: %s", record.Text)
		}
		knobs = append(knobs, record.Knobs...)
		whole = whole || explored
		if record.Kind == "explored" {
			explored = true
			whole = whole || len(text) > 0
		}
	}
	return knobs, whole, nil
}

// checkUnchanged reports a file that the cell wrote.
func checkUnchanged(folder fs.FS, given map[string][]byte) error {
	return fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(folder, name)
		if err != nil {
			return err
		}
		if before, ok := given[name]; !ok || !bytes.Equal(before, content) {
			return fmt.Errorf("the cell writes %s, and a page cannot write files: do that in another cell", name)
		}
		return nil
	})
}
