// Package paper holds the experiments of Suarez and Jacobs, the numbers they
// printed, and a verdict on each.
//
// [Advection] and [Burgers] return the two problems. [Problem.Solve] runs one on
// a single grid, [Problem.Converge] on several, [Converge] runs several problems
// together, and [Reproduce] the whole paper. Functions whose names end in Plots
// lay out its figures.
//
// Two readings matter. The paper gives no step and no filter strength for
// Burgers, so the defaults here are this project's. And its Burgers problem, as
// printed, has a shock that its results cannot have had: see [Problem.Flipped].
package paper
