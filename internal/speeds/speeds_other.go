//go:build !amd64 || purego

package speeds

// These are never reached here, where a vector holds one number.
var (
	extentAVX2  = extentGo
	largestAVX2 = largestGo
	nudgeAVX2   = nudgeGo
	slopesAVX2  = slopesGo
)
