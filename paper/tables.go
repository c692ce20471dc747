package paper

import (
	"fmt"

	"github.com/mollify/mollify/figure"
)

// Table sets the studies beside what the paper prints for the same equation and
// kernel, in the layout of its Tables 1 and 2. Nil studies are left out.
func Table(studies ...*Study) *figure.Table {
	t := figure.NewTable("m", "ε", "paper's ε", "source error", "paper's error", "order on P", "paper's on P", "order on Q", "paper's on Q")
	for _, s := range studies {
		if s == nil {
			continue
		}
		row := printedFor(s)
		t.Add(s.M, s.Epsilon, asPrinted("%#.2g", row.epsilon), s.SourceError, asPrinted("%.0e", row.sourceError),
			s.OrderP, asPrinted("%.2f", row.orderP), s.OrderQ, asPrinted("%.2f", row.orderQ))
	}
	return t
}

func asPrinted(format string, v float64) string {
	if v == 0 {
		return ""
	}
	return fmt.Sprintf(format, v)
}

// Scorecard lists every claim with its verdict.
func (r *Results) Scorecard() *figure.Table {
	t := figure.NewTable("claim", "paper", "ours", "verdict", "flipped at 1 / 0.1 / 0.01", "reason")
	for _, c := range r.Claims {
		t.Add(c.ID, fmt.Sprintf("%g", c.Paper), c.Ours, c.Verdict, joinFloats("%.2f", " / ", c.Flipped), c.Note)
	}
	return t
}

// StatementTable lists the claims in words with their findings.
func (r *Results) StatementTable() *figure.Table {
	t := figure.NewTable("the paper's claim", "verdict", "finding")
	for _, s := range r.Statements {
		t.Add(s.Claim, s.Verdict, s.Finding)
	}
	return t
}

// Summary counts the verdicts in one sentence.
func (r *Results) Summary() string {
	count := map[Verdict]int{}
	for _, c := range r.Claims {
		count[c.Verdict]++
	}
	return fmt.Sprintf("Of %d printed numbers, %d are reproduced, %d come out better and %d differ.",
		len(r.Claims), count[Reproduced], count[Better], count[Differs])
}
