//go:build !amd64 || purego

package modal

// stageAVX2 is never reached here, where a vector holds one number.
var stageAVX2 = stageGo
