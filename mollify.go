// Package mollify is an executable edition of J.-P. Suarez and G. B. Jacobs,
// "Regularization of singularities in the weighted summation of Dirac-delta
// functions for the spectral solution of hyperbolic conservation laws".
//
// The method turns a cloud of particles into a smooth source that keeps a
// Chebyshev solver high-order. Data flows one way through the packages:
//
//   - particlefile reads a table of particles;
//   - dirac makes a source of them;
//   - spectral solves a conservation law with that source;
//   - psic moves the particles in a gas that feels them;
//   - hybrid solves systems with shocks;
//   - field takes particles and level sets to two and three dimensions;
//   - paper runs the paper's experiments and judges its numbers;
//   - figure draws the results.
//
// The command in cmd/mollify and the course in notebooks call the same
// functions. This package holds only a copy of the course.
package mollify

import (
	"embed"
	"io/fs"
)

//go:embed go.mod go.sum LICENSE docs/*.md
//go:embed notebooks/*.ipynb notebooks/nb/*.go notebooks/nb/*.js notebooks/data/*.csv
//go:embed dirac/*.go spectral/*.go paper/*.go figure/*.go particlefile/*.go psic/*.go hybrid/*.go field/*.go
//go:embed particlefile/xlsx/*.go particlefile/internal/*/*.go
//go:embed internal/*/*.go internal/*/*.s
var course embed.FS

// Course returns the notebooks, the manual, and the source of the packages that
// the notebooks import, at their paths in the module. An installed "mollify lab"
// lays out a working copy from it.
func Course() fs.FS { return course }
