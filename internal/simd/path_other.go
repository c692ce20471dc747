package simd

func vectorPaths() []*path { return nil }
