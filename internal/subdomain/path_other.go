//go:build !amd64 || purego

package subdomain

var vector = plain
