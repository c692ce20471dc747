package pic

// A Ruler marks off Count equal intervals from Origin, PerUnit of them to a unit of
// length. Within each, a coordinate runs from Start up to Start + Span.
type Ruler struct {
	Origin, PerUnit float64
	Count           int
	Start, Span     float64
}

// Locate finds the interval of each x, and its coordinate there. It returns the index
// of the first x that is in no interval, or −1. The results hold only in that last case.
func (r *Ruler) Locate(intervals []int32, within, x []float64) (lost int) {
	done := whole(len(x))
	if done > 0 && !locateAVX2(intervals[:done], within[:done], x[:done], r.Origin, r.PerUnit, float64(r.Count), r.Start, r.Span) {
		done = 0 // the plain loop finds which is lost
	}
	lost = r.locateGo(intervals[done:], within[done:], x[done:])
	if lost >= 0 {
		lost += done
	}
	return lost
}

func (r *Ruler) locateGo(intervals []int32, within, x []float64) (lost int) {
	origin, perUnit, end := r.Origin, r.PerUnit, float64(r.Count)
	start, span := r.Start, r.Span
	intervals, within = intervals[:len(x)], within[:len(x)]
	for i := range x {
		// The conversion rounds the product. Fused with the subtraction below, as on
		// arm64, it would put an x on a border just outside its interval.
		place := float64((x[i] - origin) * perUnit)
		if !(place >= 0 && place < end) {
			return i
		}
		j := int32(place)
		intervals[i] = j
		within[i] = start + span*(place-float64(j))
	}
	return -1
}
