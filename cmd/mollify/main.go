// Command mollify reproduces the paper of Suarez and Jacobs, opens the course
// that teaches it, and applies its method to your own particles.
//
// Run "mollify --help" for the commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/mollify/mollify/internal/simd"
)

type commands struct {
	Version kong.VersionFlag `help:"Print the version."`

	Reproduce  reproduceCommand  `cmd:"" help:"Compute every figure and table of the paper, and score its claims."`
	Solve      solveCommand      `cmd:"" help:"Solve one of the paper's problems with your own parameters."`
	Regularize regularizeCommand `cmd:"" help:"Turn a file of particles into a smooth source."`
	Field      fieldCommand      `cmd:"" help:"Turn particles with two or three coordinates into a field on a grid."`
	Hybrid     hybridCommand     `cmd:"" help:"Solve a problem with shocks, on subdomains that turn to WENO."`
	Psic       psicCommand       `cmd:"" help:"Run a gas laden with moving particles, coupled both ways."`
	Book       bookCommand       `cmd:"" help:"Build the course as a web site with live sliders, and open it."`
	Lab        labCommand        `cmd:"" help:"Open the course in JupyterLab, setting up what it needs."`
}

// A console is a command's streams: results go to out, everything else to log.
type console struct {
	in       io.Reader
	out, log io.Writer
}

// say writes a line for the user. If that fails there is nowhere to report it.
func (c *console) say(format string, args ...any) { _, _ = fmt.Fprintf(c.log, format+"\n", args...) }

// version is set by scripts/release. Otherwise the build's record of the module serves.
var version string

// describeVersion returns the line that --version prints.
func describeVersion() string {
	name := version
	if info, ok := debug.ReadBuildInfo(); ok && name == "" {
		name = info.Main.Version
	}
	return fmt.Sprintf("mollify %s (%s, %s/%s, %s)", name, runtime.Version(), runtime.GOOS, runtime.GOARCH, simd.Name())
}

// Exit statuses.
const (
	failed      = 1
	misused     = 2
	interrupted = 130
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	status := run(ctx, os.Args[1:], &console{in: os.Stdin, out: os.Stdout, log: os.Stderr})
	stop()
	os.Exit(status)
}

// newParser builds the command line's grammar. It calls exit after --help or --version.
func newParser(c *console, exit func(int)) *kong.Kong {
	return kong.Must(&commands{},
		kong.Name("mollify"),
		kong.Description("Smooth sources from particles, by the method of Suarez and Jacobs."),
		kong.Writers(c.out, c.log),
		kong.Exit(exit),
		kong.Vars{"kernels": kernelsHelp, "version": describeVersion()},
		kong.WithHyphenPrefixedParameters(true), // so that --domain -1,1 works
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
	)
}

// run carries out a command line, and returns the exit status.
func run(ctx context.Context, args []string, c *console) int {
	if len(args) == 0 {
		args = []string{"--help"}
	}
	answered := false // by --help or --version
	parser := newParser(c, func(int) { answered = true })
	command, err := parser.Parse(args)
	if answered {
		return 0
	}
	if err != nil {
		c.say("mollify: %v\nRun \"mollify --help\" for usage.", err)
		return misused
	}
	command.BindTo(ctx, (*context.Context)(nil))
	err = command.Run(c)
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil || errors.Is(err, context.Canceled):
		c.say("mollify: interrupted")
		return interrupted
	default:
		c.say("mollify: %v", err)
		return failed
	}
}

// set copies a flag's value, if the flag was given.
func set[T any](to, flag *T) {
	if flag != nil {
		*to = *flag
	}
}
