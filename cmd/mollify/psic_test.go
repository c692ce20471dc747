package main

import (
	"math"
	"slices"
	"strings"
	"testing"

	. "github.com/mollify/mollify/internal/testutil"
	"github.com/mollify/mollify/psic"
)

const psicHeader = "x,density,velocity,pressure"

func TestPsicCases(t *testing.T) {
	box := succeed(t, "psic", "box", "--cells", "16", "--time", "0.1").columns(t, psicHeader)
	u := (1 + math.Exp(-1)) / 2
	// The kinetic energy that the two phases lose heats the gas.
	heated := 1/1.4 + 0.4*(1-u*u-(1-u)*(1-u))/2
	AllNear(t, "first row", []float64{box[0][0], box[1][0], box[2][0], box[3][0]}, []float64{1. / 32, 1, u, heated}, 2e-6)

	miss := func(args ...string) float64 {
		c := succeed(t, append([]string{"psic", "wave"}, args...)...).columns(t, psicHeader)
		return Distance(c[2], Map(c[0], func(x float64) float64 { return psic.Wave(64).Exact(x, 1) }))
	}
	if smooth, hat := miss(), miss("--kernel", "hat"); smooth > 3e-12 || hat < 100*smooth {
		t.Errorf("the wave is off by %g, and by %g with the hat", smooth, hat)
	}

	shock := succeed(t, "psic", "shock", "--cells", "100", "--plot", t.TempDir()+"/shock.png").columns(t, psicHeader)
	AllNear(t, "densities at the ends", []float64{shock[1][0], shock[1][99]}, []float64{27. / 7, 1}, 1e-3)
	if peak := slices.Max(shock[1]); peak < 4.2 {
		t.Errorf("the density peaks at %g: the cloud has not compressed the gas", peak)
	}
}

func TestPsicRefusals(t *testing.T) {
	for args, cause := range map[string]string{
		"tube": "box", "box --cells 0": "from 8 to 100000", "wave --cells 100000": "the limit", "box --kernel x": "choose",
		"box --cfl 0": "greater than 0", "box --cfl 3": "at most 1", "shock --time -1": "at least 0",
	} {
		refuse(t, cause, strings.Fields("psic "+args)...)
	}
}
