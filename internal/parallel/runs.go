package parallel

import "context"

// Runs is [Chunks] for a job that can neither fail nor be cancelled.
func Runs(n, size int, job func(lo, hi int)) {
	if 0 < n && n <= size {
		job(0, n) // one run needs no context and no goroutine
		return
	}
	_ = Chunks(context.Background(), n, size, func(lo, hi int) error {
		job(lo, hi)
		return nil
	})
}
