package paper

import (
	"fmt"
	"math"
	"strings"
)

// A Verdict compares our result with the paper's.
type Verdict string

// The verdicts. An ε is reproduced if it is equal when cut to two digits, a
// source error if it is in the printed decade, and an order if it is within 0.5.
// A smaller error or a higher order is better. Anything else differs.
const (
	Reproduced Verdict = "reproduced"
	Better     Verdict = "better"
	Differs    Verdict = "differs"
)

// A Claim is one printed number beside ours.
type Claim struct {
	// ID is {table1|table2|text}.m<M>.{epsilon|sourceError|orderP|orderQ}.
	ID      string  `json:"id"`
	Paper   float64 `json:"paper"`
	Ours    float64 `json:"ours"`
	Verdict Verdict `json:"verdict"`
	// Note gives the reason for a verdict of [Differs].
	Note string `json:"note"`
	// Flipped holds, for a Burgers order, those of the flipped source at filter
	// strengths 1, 0.1 and 0.01. They do not enter the verdict.
	Flipped []float64 `json:"flipped,omitempty"`
}

// decade returns the p with 10ᵖ ≤ v < 10ᵖ⁺¹. The nudge keeps the logarithm of a
// power of ten from rounding to the decade below.
func decade(v float64) float64 { return math.Floor(math.Log10(v) + 1e-12) }

func judgeEpsilon(paper, ours float64) Verdict {
	digit := math.Pow(10, decade(paper)-1)
	if math.Floor(ours/digit+1e-12) == math.Round(paper/digit) {
		return Reproduced
	}
	return Differs
}

func judgeError(paper, ours float64) Verdict { return judge(decade(paper)-decade(ours), 0) }

func judgeOrder(paper, ours float64) Verdict { return judge(ours-paper, 0.5) }

func judge(gain, slack float64) Verdict {
	switch {
	case math.Abs(gain) <= slack:
		return Reproduced
	case gain > 0:
		return Better
	}
	return Differs
}

// claims judges every printed number. Table 2 is judged on the problem as printed.
func (r *Results) claims() []Claim {
	var claims []Claim
	for _, row := range printed {
		s := r.find(row.burgers, row.m)
		add := func(name string, paper, ours float64, rule func(paper, ours float64) Verdict, reason string, flipped []float64) {
			if paper == 0 {
				return
			}
			c := Claim{fmt.Sprintf("%s.m%d.%s", row.place, row.m, name), paper, ours, rule(paper, ours), "", flipped}
			if c.Verdict == Differs {
				c.Note = reason
			}
			claims = append(claims, c)
		}
		var flippedP, flippedQ []float64
		for _, f := range r.Burgers {
			if row.burgers && f.problem.Flipped && f.M == row.m {
				flippedP, flippedQ = append(flippedP, f.OrderP), append(flippedQ, f.OrderQ)
			}
		}
		reasonP, reasonQ := r.orderReasons(row)
		add("epsilon", row.epsilon, s.Epsilon, judgeEpsilon, "The paper's formula gives this value on the paper's particles.", nil)
		add("sourceError", row.sourceError, s.SourceError, judgeError, sourceReason(row, s), nil)
		add("orderP", row.orderP, s.OrderP, judgeOrder, reasonP, flippedP)
		add("orderQ", row.orderQ, s.OrderQ, judgeOrder, reasonQ, flippedQ)
	}
	return claims
}

func sourceReason(row printedRow, s *Study) string {
	if judgeError(row.sourceError, s.ConvolutionError) == Differs {
		return fmt.Sprintf("Even the exact convolution is off by %.1e, which is above the printed decade.", s.ConvolutionError)
	}
	return fmt.Sprintf("The exact convolution is off by %.1e, and the quadrature adds the rest.", s.ConvolutionError)
}

func (r *Results) orderReasons(row printedRow) (onP, onQ string) {
	if !row.burgers {
		const reason = "A slope through four points is fragile, and the paper does not list its grids for advection."
		return reason, reason
	}
	return "As printed the problem has a shock, and the order on P also depends on a filter strength that the paper does not give.",
		fmt.Sprintf("As printed the problem has a shock at x = %.3f, inside Q, where no polynomial converges fast.", r.Shock.X)
}

func joinFloats(format, separator string, values []float64) string {
	parts := make([]string, len(values))
	for i, v := range values {
		parts[i] = fmt.Sprintf(format, v)
	}
	return strings.Join(parts, separator)
}
