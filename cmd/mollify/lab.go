package main

import (
	"context"

	"github.com/mollify/mollify"
	"github.com/mollify/mollify/cmd/mollify/internal/lab"
)

type labCommand struct {
	Dir       string `arg:"" optional:"" help:"Folder for a working copy of the course (default: the clone you are in, or ./mollify-course)."`
	Headless  bool   `name:"run" xor:"mode" help:"Run every notebook without a browser, store the outputs and build the book."`
	Prepare   bool   `xor:"mode" help:"Install Jupyter and the kernel, then stop."`
	NoBrowser bool   `help:"Print the address without opening a browser."`
	Port      int    `placeholder:"P" help:"Port to listen on (default: the first free one from 8888)."`
	Listen    string `default:"127.0.0.1" placeholder:"IP" help:"Address to listen on (default: 127.0.0.1). Change it only inside a container."`
}

func (*labCommand) Help() string {
	return "Example:\n\n\tmollify lab my-course"
}

// Run opens, runs or only prepares the course.
func (cmd *labCommand) Run(ctx context.Context, c *console) error {
	config := lab.Config{
		Dir:       cmd.Dir,
		Course:    mollify.Course(),
		Report:    writeReport,
		Listen:    cmd.Listen,
		Port:      cmd.Port,
		NoBrowser: cmd.NoBrowser,
		Out:       c.out,
		Log:       c.log,
	}
	switch {
	case cmd.Headless:
		config.Mode = lab.Execute
	case cmd.Prepare:
		config.Mode = lab.Prepare
	}
	return lab.Run(ctx, config)
}
