// Package notebooks is the course. Its only Go code is the test that runs every
// cell with plain Go and compares what it prints with the stored outputs.
package notebooks
