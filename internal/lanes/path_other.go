//go:build !amd64 || purego

package lanes

func vectorPaths() []*path { return nil }
