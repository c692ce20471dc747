package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/mollify/mollify"
	"github.com/mollify/mollify/cmd/mollify/internal/book"
	"github.com/mollify/mollify/cmd/mollify/internal/browser"
	"github.com/mollify/mollify/cmd/mollify/internal/lab"
	"github.com/mollify/mollify/cmd/mollify/internal/report"
	"github.com/mollify/mollify/paper"
)

type bookCommand struct {
	Out       string `placeholder:"DIR" help:"Only build, into this folder (default: notebooks/html in a course, or else the cache)."`
	NoBrowser bool   `help:"Only build, without opening a browser."`
}

func (*bookCommand) Help() string {
	return "Example:\n\n\tmollify book --out site"
}

// Run builds the book, prints the path of its front page, and opens it.
func (cmd *bookCommand) Run(ctx context.Context, c *console) error {
	dir, err := lab.Book(ctx, lab.Config{Course: mollify.Course(), Report: writeReport, Log: c.log}, cmd.Out)
	if err != nil {
		return err
	}
	if _, err := fmt.Fprintln(c.out, filepath.Join(dir, book.Index)); err != nil {
		return fmt.Errorf("cannot write the result: %w", err)
	}
	if cmd.Out != "" || cmd.NoBrowser {
		return nil
	}
	// An address, since a confined browser cannot read the cache or a temporary folder.
	err = book.Serve(ctx, dir, func(address string) error {
		if err := browser.Open(ctx, address); err != nil {
			return err
		}
		c.say("The book is open at %s\nPress Ctrl-C to stop. The file above opens without this command too.", address)
		return nil
	})
	if err != nil && ctx.Err() == nil {
		c.say("The book is built, but was not opened: %v\nOpen the file above in a browser.", err)
	}
	return nil
}

// writeReport writes to dir what reproduce does by default.
func writeReport(ctx context.Context, dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	results, err := paper.Reproduce(ctx, paper.Options{})
	if err != nil {
		return err
	}
	return report.Write(ctx, dir, results)
}
