package pic

import "testing"

func TestAPointOnABorderLiesWithinItsInterval(t *testing.T) {
	for count := 1; count <= 100; count++ {
		r := Ruler{Origin: 0.3, PerUnit: float64(count), Count: count, Span: 1}
		x := make([]float64, count)
		for i := range x {
			x[i] = r.Origin + float64(i)/r.PerUnit
		}
		intervals, within := make([]int32, count), make([]float64, count)
		if lost := r.Locate(intervals, within, x); lost >= 0 {
			t.Fatalf("%d intervals: border %d is lost", count, lost)
		}
		for i, f := range within {
			if !(f >= 0 && f < 1) {
				t.Fatalf("%d intervals: border %d lies at %g in interval %d", count, i, f, intervals[i])
			}
		}
	}
}
