package dirac

import (
	"context"
	"fmt"
	"slices"
)

// roundingSlack is the share of ε by which a grid may miss a limit unremarked.
const roundingSlack = 1e-9

// Review lists the reasons to distrust the source on a grid whose nodes ascend.
// With a nil grid it leaves out those that concern the grid. Two kinds, [FadedEnds]
// and [ZeroInGap], are advice on a default rather than faults.
func (s *Source) Review(ctx context.Context, grid []float64) ([]Warning, error) {
	if s.tree == nil {
		return nil, errNoParticles
	}
	if err := checkGrid(grid); err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	lost, err := s.oversmoothed(ctx)
	if err != nil {
		return nil, err
	}
	warnings := slices.Concat(s.quickReview(grid), lost, s.fadedEnds(), s.zeroInGap())
	for i := range warnings {
		warnings[i].Epsilon = s.Delta().Epsilon
	}
	return warnings, nil
}

// Warnings lists, a sentence each, the reasons to distrust the source on a grid
// whose nodes ascend. With a nil grid it leaves out those that concern the grid.
//
// It knows only [SmallCloud], [EmptyZoneP], [CoarseGrid] and [OutsideDomain].
//
// Deprecated: Use [Source.Review], whose warnings are typed and say what to change.
func (s *Source) Warnings(grid []float64) []string {
	if s.tree == nil {
		return []string{errNoParticles.Error()}
	}
	if err := checkGrid(grid); err != nil {
		return append(findings(s.quickReview(nil)), fmt.Sprintf("the grid was not checked: %v", err))
	}
	return findings(s.quickReview(grid))
}

func findings(warnings []Warning) []string {
	var sentences []string
	for _, w := range warnings {
		sentences = append(sentences, w.finding())
	}
	return sentences
}

// quickReview runs the checks that need no value of the source. Each gives one
// warning or none. The grid is valid or empty.
func (s *Source) quickReview(grid []float64) []Warning {
	warnings := slices.Concat(s.smallClouds(), s.emptyZoneP())
	if len(grid) > 0 {
		warnings = slices.Concat(warnings, s.coarseGrid(grid), s.outsideDomain(grid))
	}
	for i := range warnings {
		warnings[i].Epsilon = s.Delta().Epsilon
	}
	return warnings
}

// smallClouds looks for clouds without the degree + 1 values of a full stencil.
func (s *Source) smallClouds() []Warning {
	p := s.particles
	var small []span
	for _, c := range p.clouds() {
		if c.size() < p.degree+1 {
			small = append(small, c)
		}
	}
	if len(small) == 0 {
		return nil
	}
	return []Warning{{
		Kind:      SmallCloud,
		Where:     p.extentOf(small[0]),
		Affected:  len(small),
		Clouds:    len(p.clouds()),
		Particles: small[0].size(),
		Degree:    p.degree,
	}}
}

// emptyZoneP looks for clouds no longer than 2ε. Among weights these are often
// point sources, so one cloud with a zone P is enough there.
func (s *Source) emptyZoneP() []Warning {
	clouds := s.particles.Clouds()
	var short []Interval
	var lengths []float64
	for _, c := range clouds {
		if !s.hasZoneP(c) {
			short = append(short, c)
			lengths = append(lengths, c.length())
		}
	}
	var length float64 // of the shortest cloud that must gain a zone P
	switch {
	case s.particles.hasValues() && len(short) > 0:
		length = slices.Min(lengths)
	case len(short) == len(clouds):
		length = slices.Max(lengths)
	default:
		return nil
	}
	return []Warning{{
		Kind:             EmptyZoneP,
		Where:            short[0],
		SuggestedEpsilon: length / 4,
		Affected:         len(short),
		Clouds:           len(clouds),
	}}
}

// hasZoneP reports whether some point of a cloud is in zone P.
func (s *Source) hasZoneP(cloud Interval) bool {
	epsilon := s.Delta().Epsilon
	switch s.particles.options.Ends {
	case KeepEnds:
		return cloud.length() > 0
	case ReflectEnds, PeriodicEnds:
		// A cloud may go on in its images.
		zones := s.Zones()
		if zones.InP(cloud.Lo) || zones.InP(cloud.Hi) || zones.InP(cloud.Lo+cloud.length()/2) {
			return true
		}
	}
	return cloud.Hi-epsilon > cloud.Lo+epsilon
}

// coarseGrid looks for a step at the particles that is wider than the kernel's
// main lobe, ε/peak. It suggests the ε whose lobe spans two such steps.
func (s *Source) coarseGrid(grid []float64) []Warning {
	d := s.Delta()
	step := widestStep(grid, s.particles.Clouds())
	leastEpsilon := peak(d.Shape) * step.length()
	if leastEpsilon <= d.Epsilon*(1+roundingSlack) {
		return nil
	}
	return []Warning{{
		Kind:             CoarseGrid,
		Where:            step,
		SuggestedEpsilon: 2 * leastEpsilon,
		MaxSpacing:       d.Epsilon / peak(d.Shape),
	}}
}

// outsideDomain looks for a support that passes either end of the grid.
func (s *Source) outsideDomain(grid []float64) []Warning {
	epsilon := s.Delta().Epsilon
	all := s.particles.extent()
	support := Interval{all.Lo - epsilon, all.Hi + epsilon}
	o := s.particles.options
	switch o.Ends {
	case KeepEnds:
		support = all
	case ReflectEnds:
		support = Interval{max(support.Lo, o.Domain.Lo), min(support.Hi, o.Domain.Hi)}
	case PeriodicEnds:
		if support.Lo < o.Domain.Lo || support.Hi > o.Domain.Hi {
			support = o.Domain
		}
	}
	domain := Interval{grid[0], grid[len(grid)-1]}
	slack := roundingSlack * epsilon
	if support.Lo >= domain.Lo-slack && support.Hi <= domain.Hi+slack {
		return nil
	}
	return []Warning{{Kind: OutsideDomain, Where: support, Domain: domain}}
}
