package lab

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/mollify/mollify/cmd/mollify/internal/book"
)

//go:embed execute.py
var executeScript []byte

// execute runs every notebook through nbclient and builds the book.
func (s *session) execute(ctx context.Context) error {
	script := filepath.Join(s.temp, "execute.py")
	notebooks := filepath.Join(s.root, "notebooks")
	if err := os.WriteFile(script, executeScript, 0o600); err != nil {
		return err
	}
	log := filepath.Join(s.cache, "kernel.log")
	cmd := s.jupyter(ctx, script, notebooks, log)
	cmd.Env = append(cmd.Env, "MOLLIFY_HEADLESS=1")
	cmd.Stdout, cmd.Stderr = s.Log, s.Log
	if err := cmd.Run(); err != nil {
		return errors.Join(ctx.Err(), fmt.Errorf("the notebooks did not all run (%w); the kernel's log is %s", err, log))
	}
	home := book.Home(s.root)
	if err := s.buildBook(ctx, home); err != nil {
		return fmt.Errorf("the notebooks ran and their outputs are stored, but there is no new book: %w", err)
	}
	_, err := fmt.Fprintln(s.Out, filepath.Join(home, book.Index))
	return err
}
