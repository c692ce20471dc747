package spectral

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mollify/mollify/internal/check"
)

const (
	// tolerated is the estimated error, over the range of u, that earns a warning.
	// It lies between errors that must warn (1e-2) and must not (1e-4).
	tolerated = 2e-3
	// rounding, times the size of the numbers in a run, is the least range of u
	// that counts. It keeps the noise on a constant from looking like detail.
	rounding = 1e-7
	// tinyN is the largest grid on which a polynomial solution is looked for.
	tinyN = 12
)

// A watch looks at the state of a run now and then, and keeps the worst that it
// sees of each kind of trouble. It changes nothing in the run.
type watch struct {
	Problem
	grid     *Grid
	state    *scheme
	options  Options
	spectrum *spectrum
	// probe is a spare scheme, so that measuring wave speeds leaves the run alone.
	probe     *scheme
	meanSpeed float64
	// filterShape[k] is (k/N)¹², the filter's rate for mode k over that for mode N.
	filterShape []float64

	// low and high bound the values of u so far, and noise is the least range that counts.
	low, high, noise float64
	// polynomial says that the grid is tiny and yet holds the initial data exactly.
	polynomial bool
	// first and previous are the modes of u at the first look and at the last.
	first, previous []float64
	// steady is the part of the Source that the grid barely holds.
	steady        Warning
	forcing, work []float64

	// worst holds the findings so far, and atStart those of the first look, by kind.
	worst, atStart [len(warningNames)]Warning
	// report is room for the warnings, so that a run allocates the same however it goes.
	report []Warning
	// calm counts the latest looks in a row that show no trace of a shock seen earlier.
	calm int
	// departed says that a shock has left, so only the latest state is judged.
	departed bool
}

// newWatch starts to watch s, which is at t = 0.
func newWatch(s *scheme, o Options) *watch {
	w := &watch{
		Problem:  s.Problem,
		grid:     s.grid,
		state:    s,
		options:  o,
		spectrum: newSpectrum(s.grid),
		probe:    newProbe(s),
		low:      slices.Min(s.u),
		high:     slices.Max(s.u),
		forcing:  make([]float64, len(s.u)),
		work:     make([]float64, len(s.u)),
	}
	w.filterShape = make([]float64, len(s.u))
	for k := range w.filterShape {
		w.filterShape[k] = raised(float64(k)/float64(s.grid.n), filterOrder)
	}
	w.report = make([]Warning, 0, len(warningNames))
	w.checkInitial()
	if w.Source != nil {
		w.steady = w.roughness(w.Source)
	}
	return w
}

// newProbe returns as much of a scheme as measureWaves needs.
func newProbe(s *scheme) *scheme {
	nodes := func() []float64 { return make([]float64, len(s.u)) }
	measured := waves{speed: nodes(), stiffness: s.waves.stiffness}
	return &scheme{Problem: s.Problem, grid: s.grid, waves: measured, flux: nodes(), probe: nodes(), probeFlux: nodes()}
}

// measure finds the wave speeds of u.
func (w *watch) measure(u []float64) {
	w.probe.u = u
	w.probe.measureWaves()
}

// span is the range of u so far.
func (w *watch) span() float64 { return max(w.high-w.low, w.noise) }

// matters reports whether an error of this size earns a warning.
func (w *watch) matters(size float64) bool { return size > tolerated*w.span() }

// note keeps a finding if it is the worst of its kind.
func (w *watch) note(kind WarningKind, t float64, found Warning) {
	if found.Size > w.worst[kind].Size {
		found.Kind = kind
		found.Time = t
		w.worst[kind] = found
	}
}

// observe looks at the state s.u, which stands for time t.
func (w *watch) observe(t float64) {
	u := w.state.u
	peak := largest(u)
	if !check.IsFinite(peak) {
		return
	}
	w.measure(u)
	w.meanSpeed = floats.Norm(w.probe.waves.speed, 1) / float64(len(u))
	w.low = min(w.low, w.probe.waves.values.low)
	w.high = max(w.high, w.probe.waves.values.high)
	// Rounding in the flux adds to u for as long as the run lasts.
	fromFlux := w.probe.waves.fluxSize * w.options.Time / w.grid.half
	w.noise = max(w.noise, rounding*peak, rounding*1e-2*fromFlux)

	a := w.spectrum.modes(u)
	isFirst := w.first == nil
	if isFirst {
		w.first = slices.Clone(a)
		w.previous = slices.Clone(a)
	}
	shocked := w.worst[Shock].Kind == Shock
	if w.departed && !shocked {
		w.forget()
	}
	lost := max(w.checkTail(a, t), w.checkFilter(a, t))
	copy(w.previous, a)
	w.checkSource(t)
	if isFirst {
		w.atStart = w.worst
	}
	if w.matters(lost) {
		if front, found := w.front(t); found {
			w.calm = 0
			if !shocked {
				w.note(Shock, t, front)
			}
			return
		}
	}
	if shocked {
		w.followShock(w.previous, t, lost)
	}
}

// estimate turns the modes of an error into its place and size. It skips the
// transform, and returns only a bound on the size, if that is too small to keep.
func (w *watch) estimate(modes []float64) Warning {
	bound := floats.Norm(modes, 1)
	if !w.matters(bound) {
		return Warning{Size: bound}
	}
	return w.spectrum.peak(modes)
}

// checkTail estimates the error of u from its last modes, and returns it.
func (w *watch) checkTail(a []float64, t float64) float64 {
	w.tail(w.work, a)
	if w.polynomial {
		// A polynomial may fill the grid. It is exact while its last mode stands still.
		w.work[w.grid.n] -= tailGain * w.first[w.grid.n]
	}
	found := w.estimate(w.work)
	if found.Size > w.worst[Unresolved].Size && w.matters(found.Size) {
		found.X = w.spectrum.roughest(a)
		found.SuggestedN = suggestN(a, found.Size/w.span())
	}
	w.note(Unresolved, t, found)
	return found.Size
}

// tailGain is the usual ratio of the error to the part of u in the tail.
const tailGain = 2

// tail sets dst to the last modes of a, scaled to stand for the modes beyond
// them. It takes two at least, as a symmetric function lacks every other one.
func (w *watch) tail(dst, a []float64) {
	n := w.grid.n
	count := max(2, n/12)
	if w.polynomial {
		count = 1
	}
	clear(dst)
	for k := max(1, n+1-count); k <= n; k++ {
		dst[k] = tailGain * a[k]
	}
}

// checkFilter estimates what the filter takes from u, and returns it.
//
// Mode k decays at the rate r = r_N (k/N)¹². A feature that travels loses
// 1 − exp(−rτ) of that mode in the time τ that it stays in the interval. One that
// stands is renewed by the flow, and is off only by r times the time that the
// flow takes to cross one ripple of the mode. What has changed since the last
// look counts as travelling.
func (w *watch) checkFilter(a []float64, t float64) float64 {
	n := float64(w.grid.n)
	strength := w.options.FilterStrength + w.options.Damping*w.probe.waves.fastest/w.grid.half
	if strength == 0 || w.options.Time == 0 {
		return 0
	}
	lastRate := strength * 52 * math.Ln2 / (0.5 / (n * n))
	crossing := 2 * w.grid.half / w.meanSpeed
	stay := min(w.options.Time, crossing)
	for k, share := range w.filterShape {
		rate := lastRate * share
		ripple := min(stay, crossing/float64(max(k, 1)))
		standing := a[k] * min(1, rate*ripple)
		travelling := (a[k] - w.previous[k]) / 2 * min(1, rate*stay)
		w.work[k] = standing + travelling
	}
	found := w.estimate(w.work)
	w.note(Overfiltered, t, found)
	return found.Size
}

// roughness measures the tail of a source.
func (w *watch) roughness(source []float64) Warning {
	a := w.spectrum.modes(source)
	w.tail(w.work, a)
	return Warning{X: w.spectrum.roughest(a), Size: w.spectrum.peak(w.work).Size}
}

// checkSource estimates the error that the source's tail causes in u. The tail
// acts on a wave for as long as the wave takes to pass one node.
func (w *watch) checkSource(t float64) {
	found := w.steady
	if w.Forcing != nil {
		clear(w.forcing)
		w.Forcing(w.forcing, w.state.x, t)
		if rough := w.roughness(w.forcing); rough.Size > found.Size {
			found = rough
		}
	}
	spacing := 2 * w.grid.half / float64(w.grid.n)
	found.Size *= min(w.options.Time, spacing/w.meanSpeed)
	if found.Size > 0 {
		w.note(UnresolvedSource, t, found)
	}
}

// followShock forgets a shock that has left the interval, and the errors that
// went with it. That is safe only if a filter has cleared its ripples, and no
// snapshot shows it. The state has the modes a and an error of about lost.
func (w *watch) followShock(a []float64, t, lost float64) {
	const calmLooks = 3
	filtered := w.options.Damping > 0 || w.options.FilterStrength > 0
	height := max(w.worst[Unresolved].Size, w.worst[Overfiltered].Size)
	if !filtered || w.options.Snapshots > 0 || lost > height/5 {
		w.calm = 0
		return
	}
	w.calm++
	if w.calm < calmLooks {
		return
	}
	w.calm = 0
	w.departed = true
	w.forget()
	w.checkTail(a, t)
	w.checkFilter(a, t)
}

// forget drops what a shock and its ripples have added to the findings.
func (w *watch) forget() {
	w.worst[Shock] = Warning{}
	w.worst[Unresolved] = w.atStart[Unresolved]
	w.worst[Overfiltered] = w.atStart[Overfiltered]
}

// warnings returns what was seen in a run that ended at time t. A jump or a
// shock is unresolved on any grid, so it stands in for the other kinds.
func (w *watch) warnings(t float64) []Warning {
	w.checkInflow(t)
	list := w.collect(Jump, Shock)
	if len(list) > 0 {
		return list[:1]
	}
	list = w.collect(UnresolvedSource, Unresolved, Overfiltered)
	if len(list) == 0 {
		return nil
	}
	if len(list) > 1 && list[0].Kind == UnresolvedSource && list[1].Kind == Unresolved {
		// The second is the effect of the first, unless it is far larger.
		if list[1].Size < 10*list[0].Size {
			list[0].SuggestedN = list[1].SuggestedN
			list = slices.Delete(list, 1, 2)
		}
	}
	return list
}

// collect returns the findings of the given kinds that matter.
func (w *watch) collect(kinds ...WarningKind) []Warning {
	list := w.report[:0]
	for _, kind := range kinds {
		found := w.worst[kind]
		// A blow-up can dwarf the shock that caused it.
		if w.matters(found.Size) || found.Kind == Shock {
			found.Share = found.Size / max(w.span(), found.Size)
			found.N = w.grid.n
			list = append(list, found)
		}
	}
	return list
}
