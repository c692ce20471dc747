package parallel

import (
	"context"
	"errors"
	"testing"
)

func TestChunksCoverEveryIndexOnce(t *testing.T) {
	for _, n := range []int{0, 1, 7, 8, 1001} {
		seen := make([]int, n)
		err := Chunks(t.Context(), n, 8, func(lo, hi int) error {
			for i := lo; i < hi; i++ {
				seen[i]++
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
		for i, count := range seen {
			if count != 1 {
				t.Fatalf("n = %d: index %d visited %d times", n, i, count)
			}
		}
	}
}

func TestFailureStopsTheOtherJobs(t *testing.T) {
	failure := errors.New("job 0 failed")
	err := Each(t.Context(), 100, func(ctx context.Context, i int) error {
		if i == 0 {
			return failure
		}
		<-ctx.Done()
		return ctx.Err()
	})
	if !errors.Is(err, failure) {
		t.Fatalf("got %v, want the first failure", err)
	}
}
