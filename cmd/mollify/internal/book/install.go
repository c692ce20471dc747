package book

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mollify/mollify/cmd/mollify/internal/atomicfile"
)

const (
	// manifestName lists a book's files. A later build replaces these and no others.
	manifestName = ".mollify-book.json"
	// stagingName holds the new files and the old while they change places.
	stagingName = ".mollify-staging"
)

// Check refuses an Out that is in use for something else. Hidden files and a
// CNAME, which the checkout of a web site has, do not count.
func (c Config) Check() error {
	entries, err := os.ReadDir(c.Out)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return fmt.Errorf("cannot put the book in %s: %w", c.Out, err)
	}
	former, err := formerFiles(c.Out)
	if err != nil || len(former) > 0 || c.Out == Home(c.Root) {
		return err
	}
	for _, entry := range entries {
		if name := entry.Name(); !strings.HasPrefix(name, ".") && name != "CNAME" {
			return fmt.Errorf("%s holds %s and is not a book: choose a new or empty folder", c.Out, name)
		}
	}
	return nil
}

// formerFiles returns the slash-separated names of the files that an earlier
// build put in dir.
func formerFiles(dir string) ([]string, error) {
	manifest := filepath.Join(dir, manifestName)
	data, err := os.ReadFile(manifest)
	if errors.Is(err, fs.ErrNotExist) {
		return exportedFiles(dir), nil
	}
	var names []string
	if err == nil {
		err = json.Unmarshal(data, &names)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot tell which files are the book's from %s: %w\nMove that folder away, or choose another", manifest, err)
	}
	return slices.DeleteFunc(names, func(name string) bool { return !filepath.IsLocal(name) }), nil
}

// exportedFiles recognizes the plain pages that the first releases of "mollify
// lab --run" leave, and the copy of MathJax that they load.
func exportedFiles(dir string) []string {
	var names []string
	pages, _ := fs.Glob(os.DirFS(dir), "*.html") // the pattern is valid
	for _, name := range pages {
		page, _ := os.ReadFile(filepath.Join(dir, name)) // what cannot be read is not ours
		isIndex := name == Index && bytes.Contains(page, []byte("<h1>mollify: the course</h1>"))
		if isIndex || bytes.Contains(page, []byte(`"mathjax/MathJax.js?config=TeX-AMS-MML_HTMLorMML-full,Safe"`)) {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return nil
	}
	mathJax, _ := filesUnder(dir, "mathjax") // it may be gone
	return append(names, mathJax...)
}

// filesUnder lists the files below dir/sub, relative to dir.
func filesUnder(dir, sub string) ([]string, error) {
	var names []string
	err := fs.WalkDir(os.DirFS(dir), sub, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, name)
		}
		return err
	})
	return names, err
}

// install replaces the book in out by the one in site, all of it or none, and
// leaves every other file alone.
func install(site, out string) error {
	former, err := formerFiles(out)
	if err != nil {
		return err
	}
	fresh, err := filesUnder(site, ".")
	if err != nil {
		return err
	}
	fresh, err = withoutClashes(out, former, fresh)
	if err != nil {
		return err
	}
	staging := filepath.Join(out, stagingName)
	if err := os.RemoveAll(staging); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(staging) }() // or else the next build does
	if err := os.CopyFS(filepath.Join(staging, "new"), os.DirFS(site)); err != nil {
		return err
	}

	// Should the process be killed halfway, the next build knows both books' files.
	if err := record(out, slices.Concat(former, fresh)); err != nil {
		return err
	}
	var moves []move
	for _, name := range former {
		if info, err := os.Lstat(filepath.Join(out, name)); err == nil && !info.IsDir() {
			moves = append(moves, move{filepath.Join(out, name), filepath.Join(staging, "old", name)})
		}
	}
	for _, name := range fresh {
		moves = append(moves, move{filepath.Join(staging, "new", name), filepath.Join(out, name)})
	}
	if err := moveAll(moves); err != nil {
		return errors.Join(err, record(out, former))
	}
	removeEmptyFolders(out, former)
	return record(out, fresh)
}

// withoutClashes returns the files to install, or an error if one would replace a
// file that is not the former book's. Any .nojekyll is as good as ours.
func withoutClashes(out string, former, fresh []string) ([]string, error) {
	var names []string
	for _, name := range fresh {
		_, err := os.Lstat(filepath.Join(out, name))
		switch {
		case err != nil || slices.Contains(former, name):
			names = append(names, name)
		case name != ".nojekyll":
			return nil, fmt.Errorf("%s is in the way, and no build of the book made it: move it, or choose another folder", name)
		}
	}
	return names, nil
}

// record writes the manifest.
func record(out string, names []string) error {
	data, err := json.MarshalIndent(slices.Compact(slices.Sorted(slices.Values(names))), "", " ")
	if err != nil {
		return err
	}
	return atomicfile.Write(atomicfile.File{Path: filepath.Join(out, manifestName), Data: data})
}

type move struct{ from, to string }

// moveAll renames files in order. If one fails, it takes the earlier ones back.
func moveAll(moves []move) error {
	for i, m := range moves {
		err := os.MkdirAll(filepath.Dir(m.to), 0o777)
		if err == nil {
			err = os.Rename(m.from, m.to)
		}
		if err != nil {
			for _, done := range slices.Backward(moves[:i]) {
				err = errors.Join(err, os.Rename(done.to, done.from))
			}
			return err
		}
	}
	return nil
}

// removeEmptyFolders removes those folders of the named files that hold nothing.
func removeEmptyFolders(out string, names []string) {
	for _, name := range names {
		for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
			folder := filepath.Join(out, dir)
			if info, err := os.Lstat(folder); err == nil && info.IsDir() {
				_ = os.Remove(folder) // fails if anything is left in it
			}
		}
	}
}
