package live

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
)

// maxData bounds the bytes of data that one cell may bring into the program, which
// every reader downloads whole.
const maxData = 4_000_000

// readData reads the files that each unit names.
func (m *module) readData(_ context.Context, units []*unit) error {
	// Through an os.Root, no link leads out of the course.
	root, err := os.OpenRoot(m.root)
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	notebooks, err := fs.Sub(root.FS(), "notebooks")
	if err != nil {
		return err
	}
	for _, u := range units {
		if u.files, err = namedFiles(notebooks, u.program.Literals); err != nil {
			u.fail(err)
		}
	}
	return nil
}

// namedFiles returns the files that a program's string literals name.
func namedFiles(folder fs.FS, literals []string) (map[string][]byte, error) {
	for _, text := range literals {
		if !filepath.IsAbs(text) {
			continue
		}
		if info, err := os.Stat(text); err == nil && info.Mode().IsRegular() {
			return nil, fmt.Errorf("the cell names %s by an absolute path, which a browser cannot follow: put the file in notebooks/data, and name it from notebooks/", filepath.Base(text))
		}
	}
	files := map[string][]byte{}
	var total int64
	for _, name := range possibleNames(folder, literals) {
		info, err := fs.Stat(folder, name)
		if _, have := files[name]; have || err != nil || !info.Mode().IsRegular() {
			continue
		}
		total += info.Size()
		if total > maxData {
			return nil, fmt.Errorf("%s brings the cell's data to %d bytes, and a page takes at most %d: give the cell a smaller sample", name, total, maxData)
		}
		if files[name], err = fs.ReadFile(folder, name); err != nil {
			return nil, err
		}
	}
	return files, nil
}

var formatVerb = regexp.MustCompile(`%[-+0-9.]*[dfgsv]`)

// possibleNames returns the paths that the literals may stand for: each by itself,
// each inside a folder that another names, and the matches of a pattern such as
// data/run%d.csv or data/*.csv. A pattern needs both a folder and an extension, or
// any format would publish files that the cell never reads.
func possibleNames(folder fs.FS, literals []string) []string {
	folders := []string{"."}
	for _, text := range literals {
		name := path.Clean(text)
		if info, err := fs.Stat(folder, name); err == nil && info.IsDir() && name != "." {
			folders = append(folders, name)
		}
	}
	var names []string
	for _, dir := range folders {
		for _, text := range literals {
			name := path.Join(dir, text)
			names = append(names, name)
			pattern := formatVerb.ReplaceAllString(name, "*")
			extension := path.Ext(pattern)
			inFolder := path.Dir(pattern) != "." && !strings.HasPrefix(pattern, "*")
			if strings.Contains(pattern, "*") && inFolder && extension != "" && !strings.Contains(extension, "*") {
				matches, _ := fs.Glob(folder, pattern)
				names = append(names, matches...)
			}
		}
	}
	return names
}
