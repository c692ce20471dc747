package book

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
)

// addReport copies the reproduction report to dir. The report depends on this
// program alone, so the cache keeps the one that the last build of it computed.
func (c Config) addReport(ctx context.Context, dir string) error {
	if c.Report == nil {
		return nil
	}
	build, err := buildName()
	if err != nil {
		return c.Report(ctx, dir)
	}
	reports := filepath.Join(c.Cache, "report")
	kept := filepath.Join(reports, build)
	if _, err := os.Stat(kept); err != nil {
		partial := filepath.Join(reports, "partial")
		if err := os.RemoveAll(reports); err != nil {
			return err
		}
		if err := c.Report(ctx, partial); err != nil {
			return err
		}
		if err := os.Rename(partial, kept); err != nil {
			return err
		}
	}
	return os.CopyFS(dir, os.DirFS(kept))
}

// buildName returns a digest of the running program.
func buildName() (string, error) {
	path, err := os.Executable()
	if err != nil {
		return "", err
	}
	program, err := os.ReadFile(path)
	sum := sha256.Sum256(program)
	return fmt.Sprintf("%x", sum[:8]), err
}
