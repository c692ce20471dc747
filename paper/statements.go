package paper

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mollify/mollify/dirac"
)

// A Statement is a claim that the paper makes in words, answered from our results.
type Statement struct {
	ID      string  `json:"id"`
	Claim   string  `json:"claim"`
	Verdict Verdict `json:"verdict"`
	Finding string  `json:"finding"`
}

// expectedOrder is k+1, what the smoothness of P^{m,4} promises.
const expectedOrder = 5

func holds(ok bool) Verdict {
	if ok {
		return Reproduced
	}
	return Differs
}

// order is the lower of the study's two.
func (s *Study) order() float64 { return min(s.OrderP, s.OrderQ) }

// leastM returns the first m with the expected order on both zones, or 0.
func leastM(studies []*Study) int {
	for _, s := range studies {
		if s.M > 0 && s.order() >= expectedOrder {
			return s.M
		}
	}
	return 0
}

func describeM(m int) string {
	if m == 0 {
		return "no m"
	}
	return fmt.Sprintf("m = %d", m)
}

func (r *Results) statements() []Statement {
	lowest := math.Inf(1)
	for _, s := range r.Advection {
		if s.M >= 7 {
			lowest = min(lowest, s.order())
		}
	}
	var needs []string
	var tops []float64
	groups := slices.Collect(slices.Chunk(r.Burgers, len(burgersM)))
	for _, group := range groups {
		needs, tops = append(needs, describeM(leastM(group))), append(tops, group[len(group)-1].order())
	}
	five, peak := r.find(false, 5), r.find(true, 13).worstNode()
	return []Statement{{
		"advection.leastM", "Advection needs m ≥ 7 for fifth order.", holds(leastM(r.Advection) == 7),
		fmt.Sprintf("The least m tried that reaches it is %d; m = 5 gives %.2f on P and %.2f on Q, and the paper's own Table 1 is above 5 there too.",
			leastM(r.Advection), five.OrderP, five.OrderQ),
	}, {
		"advection.superconvergence", "Advection converges faster than fifth order for m ≥ 7.", holds(lowest > expectedOrder+0.5),
		fmt.Sprintf("The lowest order for m ≥ 7, on either zone, is %.2f.", lowest),
	}, {
		"advection.boole", "Boole's rule on 301 intervals is as accurate as Simpson's on 2001.",
		judgeError(r.find(false, 7).SourceError, r.BooleError),
		fmt.Sprintf("At m = 7 and Simpson's ε, the source is off by %.1e on P with Boole's rule and by %.1e with Simpson's.",
			r.BooleError, r.find(false, 7).SourceError),
	}, {
		"burgers.leastM", "Burgers needs m ≥ 13 for fifth order.", holds(leastM(groups[0]) == 13),
		fmt.Sprintf("As printed, %s reaches it on both zones. Flipped, at filter strengths 1, 0.1 and 0.01, it is first reached by: %s.",
			needs[0], strings.Join(needs[1:], ", ")),
	}, {
		"burgers.superconvergence", "Burgers shows no superconvergence as m grows.", holds(tops[0] <= expectedOrder+0.5),
		fmt.Sprintf("At m = 17 the lower of the two orders is %.2f as printed, and %s flipped, against %.2f for advection.",
			tops[0], joinFloats("%.2f", ", ", tops[1:]), r.find(false, 17).order()),
	}, {
		"burgers.oscillation", "The Burgers solution oscillates around x = 0.7.", holds(math.Abs(peak-0.7) <= r.find(true, 13).Epsilon),
		fmt.Sprintf("At m = 13 and N = 100 the error peaks at x = %.2f as printed, and at x = %.2f flipped.", peak, r.flipped13().worstNode()),
	}}
}

// worstNode returns where the error on the first grid is largest.
func (s *Study) worstNode() float64 {
	return s.solutions[0].X[slices.Index(s.pointwise[0], slices.Max(s.pointwise[0]))]
}

// booleError is the source error on P of Boole's rule on 301 intervals, under the
// kernel and ε that Simpson's rule has at m = 7.
func booleError(ctx context.Context) (float64, error) {
	p := Advection(7)
	simpson, err := p.Source(ctx)
	if err != nil {
		return 0, err
	}
	particles, err := dirac.Boole.Particles(Positions(301), S)
	if err != nil {
		return 0, err
	}
	boole, err := particles.Regularize(ctx, simpson.Delta())
	if err != nil {
		return 0, err
	}
	worst, _, err := p.sourceErrors(ctx, boole)
	return worst, err
}
