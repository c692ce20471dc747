package paper

import (
	"errors"
	"slices"
	"testing"

	"github.com/mollify/mollify/dirac"
	. "github.com/mollify/mollify/internal/testutil"
	"github.com/mollify/mollify/spectral"
)

func TestProblemsConvergeTogetherAsTheyDoAlone(t *testing.T) {
	short := Advection(7)
	short.Time = 1
	flipped := Advection(7)
	flipped.Flipped = true
	early := Burgers(7)
	early.Time = 0.02
	done := 0.0
	flipped.Progress = func(share float64) { done = share }
	problems := []Problem{Advection(0), Advection(7), early, short, Advection(5), flipped, Advection(7)}
	studies := Must(Converge(t.Context(), problems, 40, 47, 60))
	Near(t, "final progress", done, 1, 1e-12)
	for i, p := range problems {
		alone := Must(p.Converge(t.Context(), 40, 47, 60))
		agree(t, studies[i], *alone, 0, 1e-11)
		Near(t, "source error", studies[i].SourceError, alone.SourceError, 0)
		Near(t, "convolution error", studies[i].ConvolutionError, alone.ConvolutionError, 0)
	}
}

func TestConvergeNamesTheProblemThatFails(t *testing.T) {
	unstable := Advection(5)
	unstable.CFL = 100
	_, err := Converge(t.Context(), []Problem{Advection(7), Advection(9), unstable}, 40, 60)
	Refused(t, err, "problem 2 (m = 5)", "blew up")
	if _, ok := errors.AsType[*spectral.BlowUpError](err); !ok {
		t.Errorf("%v is not a blow-up", err)
	}
	Refused(t, Err(Converge(t.Context(), []Problem{Advection(7), Burgers(7)}, 100, 500)), "problem 1", "499")
}

func TestThePaperSolvesNothingTwice(t *testing.T) {
	r := planAll(false)
	work := agenda{studies: slices.Concat(r.Advection, r.Burgers, r.DenseSweep)}
	const advection, burgers, dense, shared = 7 * 4, 16 * 5, 2 * 31, 2 * 4
	Near(t, "solves", float64(len(Must(work.solves()))), advection+burgers+dense-shared, 0)
}

// sliceShape and funcShape hold a shape in ways that == cannot compare.
type (
	sliceShape []dirac.Shape
	funcShape  func() dirac.Shape
)

func (s sliceShape) At(xi float64) float64    { return s[0].At(xi) }
func (s sliceShape) Pieces() ([]float64, int) { return s[0].Pieces() }
func (s funcShape) At(xi float64) float64     { return s().At(xi) }
func (s funcShape) Pieces() ([]float64, int)  { return s().Pieces() }

func TestOnlyEqualProblemsShareTheirWork(t *testing.T) {
	changes := []func(*Problem){
		func(*Problem) {},
		func(p *Problem) { p.K = 2 },
		func(p *Problem) { p.Epsilon = 0.1 },
		func(p *Problem) { p.CFL = 2 },
		func(p *Problem) { p.FilterStrength = 5 },
		func(p *Problem) { p.Shape = sliceShape{dirac.Hat()} },
		func(p *Problem) { p.Shape = sliceShape{dirac.TopHat()} },
		func(p *Problem) { p.Shape = funcShape(dirac.Hat) },
		func(p *Problem) { p.Shape = funcShape(dirac.TopHat) },
	}
	var problems []Problem
	for _, change := range changes {
		p := Advection(3)
		p.Time = 0.1
		change(&p)
		problems = append(problems, p)
	}
	studies := Must(Converge(t.Context(), problems, 30, 20, 30))
	for i, p := range problems {
		agree(t, studies[i], *Must(p.Converge(t.Context(), 20, 30)), 0, 1e-11)
	}
}

func TestNoProblemsGiveNoStudies(t *testing.T) {
	if studies := Must(Converge(t.Context(), nil)); len(studies) != 0 {
		t.Errorf("got %d studies", len(studies))
	}
}
