package dirac

import "slices"

const defaultDegree = 7

// FromValues returns particles that sample a function S, which is zero between
// and beyond their clouds. Their source interpolates S locally and integrates the
// result against the kernel exactly, so it keeps its order on any spacing.
//
// Positions may come in any order. They may repeat, if the values there agree to
// 1e-9 of the largest value. Otherwise [Options.Repeats] decides, and by default
// the error is a [*ConflictError]. A cloud needs at least two positions, or the
// error is a [*LoneParticleError].
func FromValues(xi, values []float64, o Options) (*Particles, error) {
	if err := checkLengths(xi, values, "values", o); err != nil {
		return nil, err
	}
	x, y, err := inOrder(xi, values, "values")
	if err != nil {
		return nil, err
	}
	s := samples{x: x, y: y}
	if o.Repeats == MeanRepeats || firstNotAscending(x) > 0 {
		s.tolerance = repeatTolerance * max(slices.Max(y), -slices.Min(y))
		descending := o.Repeats == JumpRepeats && descends(xi)
		if err := s.merge(o.Repeats, descending); err != nil {
			return nil, err
		}
	}
	clouds, err := s.clouds(o.Gap)
	if err != nil {
		return nil, err
	}
	if o.Degree == 0 {
		o.Degree = defaultDegree
	}
	p := &Particles{
		x:          o.keep(s.x, xi),
		y:          o.keep(s.y, values),
		degree:     o.Degree,
		clouds:     func() []span { return clouds },
		options:    o,
		replicates: s.replicates,
	}
	return p.ready(), nil
}
