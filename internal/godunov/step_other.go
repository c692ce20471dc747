//go:build !amd64 || purego

package godunov

// stepAVX2 is never reached here, where a vector holds one number.
var stepAVX2 = stepGo
