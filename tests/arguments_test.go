package tests

import (
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io"
	"math"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mollify/mollify/dirac"
	"github.com/mollify/mollify/field"
	"github.com/mollify/mollify/figure"
	"github.com/mollify/mollify/hybrid"
	. "github.com/mollify/mollify/internal/testutil"
	"github.com/mollify/mollify/paper"
	"github.com/mollify/mollify/particlefile"
	"github.com/mollify/mollify/psic"
	"github.com/mollify/mollify/spectral"
)

// exported is every exported function. Methods are found by reflection.
var exported = map[string]any{
	"dirac.NewKernel": dirac.NewKernel, "dirac.Moment": dirac.Moment, "dirac.Convolve": dirac.Convolve,
	"dirac.OptimalEpsilon": dirac.OptimalEpsilon, "dirac.GridEpsilon": dirac.GridEpsilon, "dirac.CheckHypotheses": dirac.CheckHypotheses,
	"dirac.FromWeights": dirac.FromWeights, "dirac.FromValues": dirac.FromValues, "dirac.FromDensities": dirac.FromDensities,
	"dirac.TopHat": dirac.TopHat, "dirac.Hat": dirac.Hat, "dirac.Monaghan": dirac.Monaghan, "dirac.Peskin": dirac.Peskin,
	"dirac.NewBSpline": dirac.NewBSpline, "dirac.NewGaussian": dirac.NewGaussian, "dirac.NewSIAC": dirac.NewSIAC, "dirac.ParseShape": dirac.ParseShape,

	"spectral.NewGrid": spectral.NewGrid, "spectral.Order": spectral.Order[float64], "spectral.Solve": spectral.Solve, "spectral.Sweep": spectral.Sweep,
	"spectral.Pointwise": spectral.Pointwise, "spectral.Advection": spectral.Advection, "spectral.Burgers": spectral.Burgers,

	"figure.New": figure.New, "figure.PNG": figure.PNG, "figure.SVG": figure.SVG, "figure.CSV": figure.CSV,
	"figure.NewTable": figure.NewTable, "figure.Span": figure.Span, "figure.Map": figure.Map, "figure.Distance": figure.Distance,

	"paper.S": paper.S, "paper.Positions": paper.Positions, "paper.AdvectionExact": paper.AdvectionExact,
	"paper.Advection": paper.Advection, "paper.Burgers": paper.Burgers, "paper.Reproduce": paper.Reproduce, "paper.SteepestDrop": paper.SteepestDrop,
	"paper.Converge": paper.Converge, "paper.Table": paper.Table, "paper.ShadeZones": paper.ShadeZones, "paper.InterfacePlots": paper.InterfacePlots, "paper.ConvergencePlots": paper.ConvergencePlots,

	"particlefile.Read": particlefile.Read, "particlefile.ReadFile": particlefile.ReadFile, "particlefile.Stream": particlefile.Stream,

	"psic.Solve": psic.Solve, "psic.Cloud": psic.Cloud, "psic.Box": psic.Box, "psic.Wave": psic.Wave, "psic.Shock": psic.Shock,
	"psic.NonlinearWave": psic.NonlinearWave, "psic.AirViscosity": psic.AirViscosity,

	"hybrid.Solve": hybrid.Solve, "hybrid.Tube": hybrid.Tube, "hybrid.ShuOsher": hybrid.ShuOsher, "hybrid.Wave": hybrid.Wave,

	"field.NewDeposit": field.NewDeposit, "field.FromValues": field.FromValues, "field.Sample": field.Sample, "field.Integrate": field.Integrate,
}

func TestTheListOfFunctionsIsComplete(t *testing.T) {
	for _, pkg := range []string{"dirac", "spectral", "figure", "paper", "particlefile", "psic", "hybrid", "field"} {
		for _, path := range Must(filepath.Glob("../" + pkg + "/*.go")) {
			for _, decl := range Must(parser.ParseFile(token.NewFileSet(), path, nil, 0)).Decls {
				f, ok := decl.(*ast.FuncDecl)
				if ok && f.Recv == nil && f.Name.IsExported() && !strings.HasSuffix(path, "_test.go") && exported[pkg+"."+f.Name.Name] == nil {
					t.Errorf("add %s.%s to the list", pkg, f.Name.Name)
				}
			}
		}
	}
}

// goodValues returns a sound value of each of the packages' types.
func goodValues(ctx context.Context) []any {
	x, kernel := []float64{0, 0.4, 0.5, 1}, Must(dirac.NewKernel(3, 2))
	delta, values := dirac.Delta{Shape: kernel, Epsilon: 0.2}, Must(dirac.FromValues(x, x, dirac.Options{}))
	source := Must(values.Regularize(ctx, delta))
	plane := field.Grid{{Lo: 0, Hi: 1, Cells: 12}, {Lo: 0, Hi: 1, Cells: 10}}
	circle := Must(field.Sample(plane, func(p []float64) float64 { return math.Hypot(p[0]-0.5, p[1]-0.5) - 0.3 }))
	return []any{
		kernel, dirac.Peskin(), delta, dirac.Simpson, dirac.P, dirac.Interval{Lo: 0, Hi: 1}, values, Must(dirac.FromWeights(x, x, dirac.Options{})), source, source.Zones(),
		Must(spectral.NewGrid(3, 0, 1)), &spectral.RK3{Rate: func(_, _ []float64, _ float64) {}},
		spectral.Problem{Flux: spectral.Burgers, Initial: math.Cos, Left: math.Cos}, spectral.Options{Time: 0.1},
		spectral.Case{Problem: spectral.Problem{Flux: spectral.Advection, Left: math.Sin}, Options: spectral.Options{Time: 0.1}}, &spectral.SweepError{},
		figure.New("", "", "").Line("", x, x), figure.NewTable("a").Add(1.0),
		paper.Advection(7), paper.Burgers(5), &paper.Results{},
		psic.Box(8), psic.Shock(8).Problem, psic.Options{Cells: 8, Time: 0.1}, psic.Stokes(1), psic.DragFunc(nil),
		grainyTube(), grainyTube().Materials, psic.Grain{Diameter: 1e-5, Temperature: 300},
		hybrid.Wave(), hybrid.ShuOsher().Problem, hybrid.Options{Time: 0.01, Subdomains: 2}, hybrid.Gas{Density: 1, Pressure: 1},
		hybrid.Euler{}, hybrid.Burgers{}, hybrid.Advection{Speed: 1}, hybrid.Scalar(math.Hypot),
		plane, plane[0], circle, [][]float64{{0, 0.4, 0.5, 1}, {0.9, 0.1, 0.6, 0.3}}, field.Warning{},
		Must(field.NewDeposit(plane, field.Options{})), field.Options{Ends: dirac.KeepEnds}, field.FitOptions{Degree: 1}, field.LevelOptions{},
		figure.New("", "", "").Field("", x, x, [][]float64{x, x, x, x}).TrueProportions(),
	}
}

// grainyTube is a problem with grains, and more of them flowing in.
func grainyTube() psic.Problem {
	grain := psic.Grain{Diameter: 1e-5, Temperature: 300}
	p := psic.Shock(8).Problem
	p.Drag = nil
	p.Grains = slices.Repeat([]psic.Grain{grain}, len(p.Particles))
	p.Materials = psic.Materials{GrainDensity: 2500, GrainHeatCapacity: 840, GasConstant: 287, Prandtl: 0.71, Viscosity: psic.AirViscosity}
	p.InflowDust = func(_, _ float64) psic.Dust { return psic.Dust{Density: 1, Velocity: 1, Grain: grain} }
	return p
}

// An inventor makes arguments: sound, empty, not finite, reversed or huge.
type inventor struct {
	*rand.Rand
	good []any
}

func pick[T any](r *rand.Rand, from ...T) T { return from[r.IntN(len(from))] }

func (in inventor) float() float64 {
	return pick(in.Rand, 0, 0.5, 1, -1, 5e-324, 1e-300, 1e300, math.MaxFloat64, -math.MaxFloat64, math.NaN(), math.Inf(1), math.Inf(-1))
}

func (in inventor) value(t reflect.Type) reflect.Value {
	v := reflect.New(t).Elem()
	suits := slices.DeleteFunc(slices.Clone(in.good), func(g any) bool { return !reflect.TypeOf(g).AssignableTo(t) })
	if len(suits) > 0 && in.IntN(5) > 0 {
		v.Set(reflect.ValueOf(pick(in.Rand, suits...)))
		if t.Kind() != reflect.Struct || in.IntN(3) == 0 {
			return v
		}
	}
	switch t.Kind() {
	case reflect.Float64:
		v.SetFloat(in.float())
	case reflect.Int:
		v.SetInt(pick[int64](in.Rand, 0, 1, 2, 3, 12, -1, math.MaxInt, math.MinInt))
	case reflect.Bool:
		v.SetBool(in.IntN(2) == 0)
	case reflect.String:
		v.SetString(pick(in.Rand, "", "hat", "1", "x", "_{^{", "\xff\x00", "gaussian:NaN"))
	case reflect.Slice:
		if t.Elem().Kind() == reflect.Float64 && in.IntN(3) > 0 {
			x := pick(in.Rand, []float64{0, 0.4, 0.5, 1}, []float64{1, 0.5, 0.4, 0}, []float64{0, 0.4, 0.5, in.float()}, []float64{1, 1, 1, 1})
			return reflect.ValueOf(x)
		}
		for range pick(in.Rand, 0, 1, 2, 4) {
			v = reflect.Append(v, in.value(t.Elem()))
		}
	case reflect.Struct:
		if t.NumField() == 0 {
			break
		}
		if field := v.Field(in.IntN(t.NumField())); field.CanSet() {
			field.Set(in.value(field.Type()))
		}
	case reflect.Pointer:
		if in.IntN(2) == 0 {
			v.Set(reflect.New(t.Elem()))
		}
	case reflect.Func:
		if results := in.results(t); in.IntN(4) > 0 {
			v.Set(reflect.MakeFunc(t, func([]reflect.Value) []reflect.Value { return results }))
		}
	case reflect.Interface:
		if t == reflect.TypeFor[io.Reader]() {
			v.Set(reflect.ValueOf(strings.NewReader(pick(in.Rand, "", "1,2\n3,4\n", "x\n1\n"))))
		}
	default:
	}
	return v
}

func (in inventor) results(t reflect.Type) (results []reflect.Value) {
	for out := range t.Outs() {
		results = append(results, in.value(out))
	}
	return results
}

// try calls f once. Long runs are legitimate, so its context soon ends; one that
// ignored that would hang the test.
func (in inventor) try(t *testing.T, name string, f reflect.Value, receiver bool) {
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Millisecond)
	defer cancel()
	var args []reflect.Value
	for arg := range f.Type().Ins() {
		if arg == reflect.TypeFor[context.Context]() {
			args = append(args, reflect.ValueOf(ctx))
		} else {
			args = append(args, in.value(arg))
		}
	}
	if receiver && args[0].Kind() == reflect.Pointer && args[0].IsNil() {
		return // as with a nil context, Go's convention makes this the caller's bug
	}
	defer func() {
		if problem := recover(); problem != nil {
			t.Errorf("%s panics with %v on %.300s", name, problem, fmt.Sprintf("%+v", interfaces(args)))
		}
	}()
	if f.Type().IsVariadic() {
		f.CallSlice(args)
	} else {
		f.Call(args)
	}
}

func interfaces(values []reflect.Value) (all []any) {
	for _, v := range values {
		all = append(all, v.Interface())
	}
	return all
}

func TestNoArgumentCausesAPanicOrAHang(t *testing.T) {
	t.Parallel()
	rounds := 50
	switch {
	case Exhaustive():
		rounds = 200
	case testing.Short():
		rounds = 10
	}
	// These take long to make and no call changes them, so all calls share them.
	solved := []any{Must(paper.Advection(7).Converge(t.Context(), 16, 20)), Must(paper.Advection(7).Solve(t.Context(), 8))}
	run := func(name string, f reflect.Value, receiver bool) {
		in := inventor{rand.New(rand.NewPCG(1, 1)), slices.Concat(goodValues(t.Context()), solved)}
		for i := 0; i < rounds; i++ {
			in.try(t, name, f, receiver)
		}
	}
	for name, f := range exported {
		run(name, reflect.ValueOf(f), false)
	}
	for _, good := range slices.Concat(goodValues(t.Context()), solved) {
		for method := range reflect.TypeOf(good).Methods() {
			if !strings.Contains(fmt.Sprintf("%T", good), "classic") { // users cannot make its zero value
				run(fmt.Sprintf("%T.%s", good, method.Name), method.Func, true)
			}
		}
	}
}
