package fresh

import (
	"slices"
	"testing"
)

func TestFloatsAreZeroAndClonesAreCopies(t *testing.T) {
	for _, n := range []int{2, long - 1, long, 2*long + 77} {
		s := Floats(n)
		if len(s) != n || slices.Min(s) != 0 || slices.Max(s) != 0 {
			t.Fatalf("Floats(%d) is not that many zeros", n)
		}
		for i := range s {
			s[i] = float64(i + 1)
		}
		clone := Clone(s)
		if !slices.Equal(clone, s) || &clone[0] == &s[0] {
			t.Errorf("the clone of %d numbers is no copy", n)
		}
	}
}
