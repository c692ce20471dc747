// Command ours is mollify's side of the benchmarks, for bench/run to call. A case
// prints the seconds it took, set-up included, and writes its answer as raw
// float64s to the last argument.
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"strconv"
	"time"
	"unsafe"

	"github.com/mollify/mollify/dirac"
	"github.com/mollify/mollify/hybrid"
	"github.com/mollify/mollify/internal/simd"
	"github.com/mollify/mollify/paper"
	"github.com/mollify/mollify/psic"
	"github.com/mollify/mollify/spectral"
)

// A benchmark reads its input and returns the work to time.
type benchmark func(ctx context.Context, args []string) (work func() []float64)

var benchmarks = map[string]benchmark{
	"sources": sources, "burgers": burgers, "source": source, "psic": dustyWave,
	"shu-osher": shuOsher, "shu-osher-steps": shuOsherSteps, "deposit": deposit,
}

func main() {
	if len(os.Args) == 2 && os.Args[1] == "path" {
		fmt.Println(simd.Name())
		return
	}
	if len(os.Args) < 3 || benchmarks[os.Args[1]] == nil {
		log.Fatal("run this through bench/run")
	}
	work := benchmarks[os.Args[1]](context.Background(), os.Args[2:])
	start := time.Now()
	answer := work()
	fmt.Println(time.Since(start).Seconds())
	if err := os.WriteFile(os.Args[len(os.Args)-1], unsafe.Slice((*byte)(unsafe.Pointer(&answer[0])), 8*len(answer)), 0o600); err != nil {
		log.Fatal(err)
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

func number(arg string) float64 { return must(strconv.ParseFloat(arg, 64)) }

func load(path string) []float64 {
	data := must(os.ReadFile(path))
	return unsafe.Slice((*float64)(unsafe.Pointer(&data[0])), len(data)/8)
}

// sources N gives the right-hand sides of eight Burgers problems, for every solver to use.
func sources(ctx context.Context, args []string) func() []float64 {
	grid := must(spectral.NewGrid(int(number(args[0])), 0, 2))
	return func() (all []float64) {
		for i := range 8 {
			p := paper.Burgers(5 + 4*(i%4))
			p.Flipped = i < 4
			all = append(all, grid.Sample(must(p.Source(ctx)).At)...)
		}
		return all
	}
}

// burgers takes the arguments of burgers_fftw.
func burgers(ctx context.Context, args []string) func() []float64 {
	n := int(number(args[0]))
	rows := load(args[4])
	options := spectral.Options{Time: number(args[1]), CFL: 16, FilterStrength: number(args[2])}
	var cases []spectral.Case
	for row := range int(number(args[3])) {
		cases = append(cases, spectral.Case{Options: options, Problem: spectral.Problem{
			Flux:    spectral.Burgers,
			Initial: func(x float64) float64 { return x },
			Left:    func(float64) float64 { return 0 },
			Source:  rows[row*(n+1):][:n+1],
		}})
	}
	return func() (all []float64) {
		grid := must(spectral.NewGrid(n, 0, 2))
		if len(cases) == 1 {
			return must(spectral.Solve(ctx, grid, cases[0].Problem, options)).U
		}
		for _, solution := range must(spectral.Sweep(ctx, grid, cases)) {
			all = append(all, solution.U...)
		}
		return all
	}
}

// source N FILE copy|share sums the file's particles, all positions and then all
// weights. The last word says whether dirac may keep slices that are in order.
func source(ctx context.Context, args []string) func() []float64 {
	x := must(spectral.NewGrid(int(number(args[0])), -1, 1)).Nodes()
	data := load(args[1])
	xi, weights := data[:len(data)/2], data[len(data)/2:]
	options := dirac.Options{Share: args[2] == "share"}
	return func() []float64 {
		particles := must(dirac.FromWeights(xi, weights, options))
		delta := dirac.Delta{Shape: must(dirac.NewKernel(7, 4)), Epsilon: 0.066}
		return must(must(particles.Regularize(ctx, delta)).On(ctx, x))
	}
}

// dustyWave CELLS PARTICLES STEPS is the wave case at amplitude 0.1, and gives the
// gas's velocity. Its steps are those of the numba peer: 0.4 cells at speed 1.2.
func dustyWave(ctx context.Context, args []string) func() []float64 {
	c := psic.Wave(int(number(args[0])))
	steps := number(args[2])
	c.Initial = func(x float64) psic.Gas {
		return psic.Gas{Density: 1, Velocity: 0.1 * math.Sin(2*math.Pi*x), Pressure: 1 / 1.4}
	}
	c.Particles = psic.Cloud(c.Domain, int(number(args[1])), 1)
	// The fastest wave stays just under 1.1, so this CFL number gives that many steps.
	c.CFL = 0.4 * 1.1 / 1.2 * 1.001
	c.Time = steps * 0.4 / 1.2 / float64(c.Cells)
	return func() []float64 { return must(c.Solve(ctx)).Velocity }
}

// shuOsherCase reads CELLS hybrid|weno TIME.
func shuOsherCase(args []string) hybrid.Case {
	c := hybrid.ShuOsher()
	c.Subdomains = int(number(args[0])) / 20
	c.WENO = args[1] == "weno"
	c.Time = number(args[2])
	return c
}

// shuOsher gives the cell averages of the density.
func shuOsher(ctx context.Context, args []string) func() []float64 {
	return func() []float64 { return must(shuOsherCase(args).Solve(ctx)).Averages[0] }
}

// shuOsherSteps gives the number of steps that shuOsher takes.
func shuOsherSteps(ctx context.Context, args []string) func() []float64 {
	return func() []float64 { return []float64{float64(must(shuOsherCase(args).Solve(ctx)).Steps)} }
}
