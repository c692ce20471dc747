package main

import (
	"math"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"
)

// The loops of package euler, whose Go twins explain the formulas. Whatever decides
// that a pressure is positive is rounded as in Go, with no fused multiply-add.
func init() {
	families["gas"] = func() {
		rowFunction("completeVector", "func(width int, gamma float64, q, f *[3][]float64, velocity, pressure, sound []float64, lo, hi int) (fastest float64, physical bool)", 8, gasComplete)
		rowFunction("fluxesVector", "func(width int, gamma float64, f, q *[3][]float64, lo, hi int)", 5, gasFluxes)
		rowFunction("fastestVector", "func(width int, gamma float64, q *[3][]float64, lo, hi int) (fastest float64)", 7, gasFastest)
		rowFunction("skipPhysicalVector", "func(width int, q *[3][]float64, lo, hi int) (next int)", 3, gasSkipPhysical)
		rowFunction("skipSafeVector", "func(width int, q, rate *[3][]float64, dt float64, lo, hi int) (next int)", 4, gasSkipSafe)
		rowFunction("hllcVector", "func(width int, gamma float64, flux, left, right *[3][]float64, lo, hi int)", 17, gasHLLC)
	}
}

// anyGas emits the formulas that do not depend on γ.
type anyGas struct {
	*rowLoop
	zero, half bundle
}

func newAnyGas(l *rowLoop) anyGas { return anyGas{l, l.constant(0), l.constant(0.5)} }

// internal returns E − ρu·u/2.
func (g anyGas) internal(momentum, energy, velocity bundle) bundle {
	return g.sub(energy, g.mul(g.mul(momentum, velocity), g.half))
}

// internalEnergy follows euler.InternalEnergy.
func (g anyGas) internalEnergy(q bundle) bundle {
	density, momentum, energy := q.three()
	return g.internal(momentum, energy, g.div(momentum, density))
}

// bothPositive tests that a > 0 and b > 0.
func (g anyGas) bothPositive(a, b bundle) laneTest {
	return g.both(g.test(a, isAbove, g.zero), g.test(b, isAbove, g.zero))
}

// positive follows euler.Positive.
func (g anyGas) positive(q bundle) laneTest { return g.bothPositive(q.only(0), g.internalEnergy(q)) }

// flux returns (ρu, ρu² + p, (E + p)u).
func (g anyGas) flux(momentum, energy, velocity, pressure bundle) bundle {
	momentumFlux := g.add(g.mul(momentum, velocity), pressure)
	energyFlux := g.mul(g.add(energy, pressure), velocity)
	return slices.Concat(momentum, momentumFlux, energyFlux)
}

// An idealGas takes γ from the argument gamma. Its excess is γ − 1.
type idealGas struct {
	anyGas
	one, gamma, excess bundle
}

func newIdealGas(l *rowLoop) idealGas {
	g := idealGas{anyGas: newAnyGas(l), one: l.constant(1), gamma: l.argument("gamma")}
	g.excess = l.park(l.sub(g.gamma, g.one))
	return g
}

// pressure follows euler.Gas.Pressure.
func (g idealGas) pressure(momentum, energy, velocity bundle) bundle {
	return g.mul(g.internal(momentum, energy, velocity), g.excess)
}

// state returns u, p and a.
func (g idealGas) state(q bundle) bundle {
	density, momentum, energy := q.three()
	velocity := g.div(momentum, density)
	pressure := g.pressure(momentum, energy, velocity)
	sound := g.sqrt(g.div(g.mul(pressure, g.gamma), density))
	return slices.Concat(velocity, pressure, sound)
}

// gasComplete follows euler.Gas.completeGo.
func gasComplete(l *rowLoop) {
	gas, signless, largest := newIdealGas(l), l.signless(), l.constant(math.MaxFloat64)
	cells, fluxes := rowsOf("q"), rowsOf("f")
	states := rowSet{base("velocity"), base("pressure"), base("sound")}
	fastest, physical := l.fresh(gas.zero), newVerdict()
	l.each(func(i reg.Register) {
		q := l.read(cells, i, 0)
		state := gas.state(q)
		density, momentum, energy := q.three()
		velocity, pressure, sound := state.three()
		l.write(fluxes, i, gas.flux(momentum, energy, velocity, pressure))
		l.write(states, i, state)
		size := l.and(l.add(l.add(density, velocity), pressure), signless)
		l.require(physical, l.both(gas.bothPositive(density, pressure), l.test(size, isAtMost, largest)))
		l.put(fastest, l.larger(l.add(l.and(velocity, signless), sound), fastest))
	})
	physical.report("physical")
	l.reportLargest(fastest, "fastest")
}

// gasFluxes follows euler.Gas.fluxesGo.
func gasFluxes(l *rowLoop) {
	gas := newIdealGas(l)
	cells, fluxes := rowsOf("q"), rowsOf("f")
	l.each(func(i reg.Register) {
		density, momentum, energy := l.read(cells, i, 0).three()
		velocity := l.div(momentum, density)
		l.write(fluxes, i, gas.flux(momentum, energy, velocity, gas.pressure(momentum, energy, velocity)))
	})
}

// gasFastest follows euler.Gas.fastestGo.
func gasFastest(l *rowLoop) {
	gas, signless := newIdealGas(l), l.signless()
	cells, fastest := rowsOf("q"), l.fresh(gas.zero)
	l.each(func(i reg.Register) {
		density, momentum, energy := l.read(cells, i, 0).three()
		volume := l.div(gas.one, density)
		velocity := l.mul(momentum, volume)
		sound := l.sqrt(l.mul(l.mul(gas.pressure(momentum, energy, velocity), gas.gamma), volume))
		l.put(fastest, l.larger(l.add(l.and(velocity, signless), sound), fastest))
	})
	l.reportLargest(fastest, "fastest")
}

// skipWhile sets the result to the place of the first vector that fails a test in any
// lane, or to hi.
func (l *rowLoop) skipWhile(passes func(i reg.Register) laneTest) {
	next := GP64()
	l.each(func(i reg.Register) {
		MOVQ(i, next)
		l.failures(passes(i))
		JNE(l.label("found"))
	})
	Load(Param("hi"), next)
	l.mark("found")
	Store(next, Return("next"))
}

// gasSkipPhysical makes the test of euler.firstUnphysicalGo.
func gasSkipPhysical(l *rowLoop) {
	gas, largest := newAnyGas(l), l.constant(math.MaxFloat64)
	cells := rowsOf("q")
	l.skipWhile(func(i reg.Register) laneTest {
		q := l.read(cells, i, 0)
		density, internal := q.only(0), gas.internalEnergy(q)
		return l.both(gas.bothPositive(density, internal), l.test(l.add(density, internal), isAtMost, largest))
	})
}

// gasSkipSafe makes the test of euler.Collapses.
func gasSkipSafe(l *rowLoop) {
	gas, dt, least := newAnyGas(l), l.argument("dt"), l.constant(0.01)
	cells, rates := rowsOf("q"), rowsOf("rate")
	l.skipWhile(func(i reg.Register) laneTest {
		before := l.read(cells, i, 0)
		after := l.add(before, l.mul(l.read(rates, i, 0), dt))
		keepsMass := l.test(after.only(0), isAbove, l.mul(before.only(0), least))
		keepsHeat := l.test(gas.internalEnergy(after), isAbove, l.mul(gas.internalEnergy(before), least))
		return l.both(keepsMass, keepsHeat)
	})
}

// gasHLLC follows euler.Gas.hllcGo.
func gasHLLC(l *rowLoop) {
	gas := newIdealGas(l)
	fluxes, left, right := rowsOf("flux"), rowsOf("left"), rowsOf("right")
	states := func(i reg.Register) bundle {
		return slices.Concat(gas.state(l.read(left, i, 0)), gas.state(l.read(right, i, 0)))
	}
	l.pipeline(6, states, func(i reg.Register, states bundle) {
		leftVelocity, leftPressure, leftSound := states[:3].three()
		rightVelocity, rightPressure, rightSound := states[3:].three()
		slowest := l.smaller(l.sub(rightVelocity, rightSound), l.sub(leftVelocity, leftSound))
		fastest := l.larger(l.add(leftVelocity, leftSound), l.add(rightVelocity, rightSound))
		leftMass := l.mul(l.read(left[:1], i, 0), l.sub(slowest, leftVelocity))
		rightMass := l.mul(l.read(right[:1], i, 0), l.sub(fastest, rightVelocity))
		push := l.sub(l.mul(leftMass, leftVelocity), l.mul(rightMass, rightVelocity))
		contact := l.div(l.add(l.sub(rightPressure, leftPressure), push), l.sub(leftMass, rightMass))

		allRightward, allLeftward := l.test(slowest, isAtLeast, gas.zero), l.test(fastest, isAtMost, gas.zero)
		supersonic := l.either(allRightward, allLeftward)
		fromRight := l.unless(l.either(allLeftward, l.test(contact, isBelow, gas.zero)), allRightward)
		speed, swept := l.choose(fromRight, fastest, slowest), l.choose(fromRight, rightMass, leftMass)
		velocity := l.choose(fromRight, rightVelocity, leftVelocity)
		pressure := l.choose(fromRight, rightPressure, leftPressure)
		density, momentum, energy := l.choose(fromRight, l.read(right, i, 0), l.read(left, i, 0)).three()

		squeeze := l.div(l.mul(speed, l.sub(contact, velocity)), l.sub(speed, contact))
		carried := slices.Concat(density, l.mul(density, speed), l.plusProduct(l.add(energy, pressure), swept, contact))
		upwind := gas.flux(momentum, energy, velocity, pressure)
		for k := range upwind {
			star := l.timesPlus(carried.only(k), squeeze, upwind.only(k))
			l.write(fluxes[k:k+1], i, l.choose(supersonic, upwind.only(k), star))
		}
	})
}
