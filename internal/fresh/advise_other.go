//go:build !linux

package fresh

// Only Linux takes such advice.

func askForHugePages([]float64) {}

func askForMemory([]float64) {}
