package main

import (
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The loops of package weno, whose Go twins explain the formulas.
func init() {
	families["weno"] = func() {
		rowFunction("sidesVector", "func(width int, left, right, cells []float64, lo, hi int)", 17, wenoSides)
		rowFunction("gasSidesVector", "func(width int, gamma float64, left, right, cells *[3][]float64, lo, hi int) (positive bool)", 70, wenoGasSides)
		rowFunction("gasFluxesVector", "func(width int, gamma float64, flux, q, f *[3][]float64, velocity, sound []float64, first, lo, hi int)", 80, wenoGasFluxes)
	}
}

// wenoJumps is the number of differences between the six cells around a face.
const wenoJumps = 5

// A wenoZ emits WENO-Z. It holds the constants.
type wenoZ struct {
	*rowLoop
	outer, inner, rest, reciprocal, guard bundle
	half, third, fiveSixths, three, six   bundle
}

func newWenoZ(l *rowLoop) wenoZ {
	return wenoZ{
		rowLoop:    l,
		outer:      l.constant(11. / 8),
		inner:      l.constant(5. / 8),
		rest:       l.constant(39. / 64),
		reciprocal: l.constant(0x1p1023),
		guard:      l.constant(1e-30),
		half:       l.constant(1. / 2),
		third:      l.constant(1. / 3),
		fiveSixths: l.constant(5. / 6),
		three:      l.constant(3),
		six:        l.constant(6),
	}
}

// A wenoFace holds the four jumps, from upwind, of one quantity's two reconstructions at
// a face. Each is a bundle on the stack: for that from the left, and for that from the right.
type wenoFace [4]bundle

// newWenoFace reconstructs rightward from the left, and leftward from the right.
func newWenoFace(rightward, leftward bundle) (d wenoFace) {
	for k := range d {
		d[k] = bundle{rightward[k], leftward[wenoJumps-1-k]}
	}
	return d
}

// roughness follows weno.rise as far as the scaled β.
func (z wenoZ) roughness(d wenoFace) [3]bundle {
	d0, d1, d2, d3 := d[0], d[1], d[2], d[3]
	before, after := z.fresh(d1), z.fresh(d2)
	root0 := z.minusProduct(d0, before, z.outer)
	root2 := z.minusProduct(d3, after, z.outer)
	restBefore := z.mul(z.mul(before, z.rest), before)
	restAfter := z.mul(z.mul(after, z.rest), after)
	root1 := z.minusProduct(before, after, z.inner)
	beta0 := z.timesPlus(root0, root0, restBefore)
	beta2 := z.timesPlus(root2, root2, restAfter)
	beta1 := z.timesPlus(root1, root1, restAfter)

	scale := z.binary(VPSUBQ, z.reciprocal, z.add(beta0, beta2))
	beta0 = z.timesPlus(beta0, scale, z.guard)
	beta2 = z.timesPlus(beta2, scale, z.guard)
	beta1 = z.timesPlus(beta1, scale, z.guard)
	return [3]bundle{beta0, beta1, beta2}
}

// blend follows the rest of weno.rise.
func (z wenoZ) blend(d wenoFace, beta [3]bundle) bundle {
	d0, d1, d2, d3 := d[0], d[1], d[2], d[3]
	beta0, beta1, beta2 := beta[0], beta[1], beta[2]
	tauSquared := z.square(z.sub(beta0, beta2))
	square0, square1, square2 := z.square(beta0), z.square(beta1), z.square(beta2)
	outers := z.mul(square0, square2)
	w0 := z.mul(z.timesPlus(square2, tauSquared, outers), square1)
	w2 := z.mul(z.timesPlus(square0, tauSquared, outers), square1)
	w1 := z.mul(z.add(square1, tauSquared), outers)

	twice := z.add(d2, d2)
	blend := z.mul(w1, z.add(twice, d1))
	blend = z.plusProduct(blend, w2, z.minusProduct(twice, d3, z.half))
	blend = z.plusProduct(blend, w0, z.minusProduct(z.mul(d1, z.fiveSixths), d0, z.third))
	total := z.plusProduct(z.plusProduct(w0, w1, z.six), w2, z.three)
	return z.div(blend, total)
}

// rises returns each wave's rise to a face from the cell on its left, and its fall from
// the cell on its right. Every roughness comes before any blend, since the processor
// overlaps short chains better than long ones.
func (z wenoZ) rises(rightward, leftward [3]bundle) (up, down bundle) {
	var faces [3]wenoFace
	var betas [3][3]bundle
	for wave := range faces {
		faces[wave] = newWenoFace(rightward[wave], leftward[wave])
		for k, beta := range z.roughness(faces[wave]) {
			betas[wave][k] = z.park(beta)
		}
	}
	for wave, beta := range betas {
		loaded := [3]bundle{z.fresh(beta[0]), z.fresh(beta[1]), z.fresh(beta[2])}
		rises := z.park(z.blend(faces[wave], loaded))
		up = append(up, rises[0])
		down = append(down, rises[1])
	}
	return up, down
}

// jump returns the change from cell k to cell k+1 of the stencil at i.
func (l *rowLoop) jump(rows rowSet, i reg.Register, k int) (jumps bundle) {
	for row := range slices.Chunk(rows, 1) {
		jumps = append(jumps, l.sub(l.read(row, i, k+1), l.read(row, i, k))...)
	}
	return jumps
}

// wenoSides follows weno.sidesGo.
func wenoSides(l *rowLoop) {
	z := newWenoZ(l)
	left, right, cells := rowSet{base("left")}, rowSet{base("right")}, rowSet{base("cells")}
	l.each(func(i reg.Register) {
		var jumps bundle
		for k := range wenoJumps {
			jumps = append(jumps, l.park(l.jump(cells, i, k))...)
		}
		face := newWenoFace(jumps, jumps)
		rises := z.blend(face, z.roughness(face))
		l.write(left, i, l.add(l.read(cells, i, 2), rises.only(0)))
		l.write(right, i, l.sub(l.read(cells, i, 3), rises.only(1)))
	})
}

// gasWaves follows weno.waves.
type gasWaves struct {
	*rowLoop
	velocity, kinetic, sound, heat, perEnergy, perMomentum bundle
}

// gasWaveParts is the number of bundles in a gasWaves.
const gasWaveParts = 6

// waveParts follows weno.waves.set. perHeat is 1/(γ−1).
func (g idealGas) waveParts(velocity, soundSquared, perHeat bundle) bundle {
	sound := g.sqrt(soundSquared)
	halfInverse := g.div(g.half, soundSquared)
	kinetic := g.mul(g.mul(velocity, g.half), velocity)
	heat := g.mul(soundSquared, perHeat)
	return slices.Concat(velocity, kinetic, sound, heat, g.mul(halfInverse, g.excess), g.mul(halfInverse, sound))
}

func newGasWaves(l *rowLoop, parts bundle) gasWaves {
	return gasWaves{l, parts.only(0), parts.only(1), parts.only(2), parts.only(3), parts.only(4), parts.only(5)}
}

// split follows weno.waves.split. It spends q.
func (w gasWaves) split(q bundle) bundle {
	density, momentum, energy := q.three()
	internal := w.plusProduct(w.minusProduct(energy, momentum, w.velocity), density, w.kinetic)
	pressed := w.mul(internal, w.perEnergy)
	pushed := w.mul(w.minusProduct(momentum, density, w.velocity), w.perMomentum)
	return slices.Concat(w.sub(pressed, pushed), w.sub(density, w.add(pressed, pressed)), w.add(pressed, pushed))
}

// join follows weno.waves.join.
func (w gasWaves) join(amplitudes bundle) bundle {
	slow, entropy, fast := amplitudes.three()
	acoustic := w.add(fast, slow)
	pushed := w.mul(w.sub(fast, slow), w.sound)
	density := w.add(acoustic, entropy)
	energy := w.plusProduct(w.plusProduct(w.mul(acoustic, w.heat), pushed, w.velocity), density, w.kinetic)
	momentum := w.plusProduct(pushed, density, w.velocity)
	return slices.Concat(density, momentum, energy)
}

// wenoGasSides follows weno.gasSidesGo.
func wenoGasSides(l *rowLoop) {
	z, gas := newWenoZ(l), newIdealGas(l)
	perHeat := l.park(l.div(gas.one, gas.excess))
	left, right, cells := rowsOf("left"), rowsOf("right"), rowsOf("cells")
	positive := newVerdict()
	meanWaves := func(i reg.Register) bundle {
		density, momentum, energy := l.add(l.read(cells, i, 2), l.read(cells, i, 3)).three()
		volume := l.div(gas.one, density)
		velocity := l.mul(momentum, volume)
		soundSquared := l.mul(l.mul(gas.pressure(momentum, energy, velocity), gas.gamma), volume)
		return gas.waveParts(velocity, soundSquared, perHeat)
	}
	l.pipeline(gasWaveParts, meanWaves, func(i reg.Register, parts bundle) {
		waves := newGasWaves(l, parts)
		var jumps [3]bundle
		for k := range wenoJumps {
			for wave, amplitude := range l.park(waves.split(l.jump(cells, i, k))) {
				jumps[wave] = append(jumps[wave], amplitude)
			}
		}
		up, down := z.rises(jumps, jumps)
		set := func(side rowSet, q bundle) {
			l.write(side, i, q)
			l.require(positive, gas.positive(q))
		}
		set(left, l.add(l.read(cells, i, 2), waves.join(up)))
		set(right, l.sub(l.read(cells, i, 3), waves.join(down)))
	})
	positive.report("positive")
}

// roe follows weno.roe. Each argument is a bundle of the left cell's value and the right's.
func (g idealGas) roe(density, velocity, sound bundle) (meanVelocity, soundSquared bundle) {
	total := func(pair bundle) bundle { return g.add(pair.only(0), pair.only(1)) }
	roots := g.sqrt(density)
	shares := g.mul(roots, g.div(g.one, total(roots)))
	jump := g.sub(velocity.only(1), velocity.only(0))
	stirred := g.mul(g.mul(g.square(jump), g.half), g.excess)
	meanSquare := total(g.mul(shares, g.square(sound)))
	soundSquared = g.plusProduct(meanSquare, stirred, g.mul(shares.only(0), shares.only(1)))
	return total(g.mul(shares, velocity)), soundSquared
}

// largestSpeeds follows weno.largestSpeeds.
func (l *rowLoop) largestSpeeds(velocities, sounds rowSet, i reg.Register, signless bundle) bundle {
	speeds := func(cell int) bundle {
		velocity, sound := l.read(velocities, i, cell), l.read(sounds, i, cell)
		return l.and(slices.Concat(l.sub(velocity, sound), velocity, l.add(velocity, sound)), signless)
	}
	largest := speeds(0)
	for cell := 1; cell <= wenoJumps; cell++ {
		largest = l.larger(speeds(cell), largest)
	}
	return largest
}

// wenoGasFluxes follows weno.gasFluxesGo.
func wenoGasFluxes(l *rowLoop) {
	z, gas := newWenoZ(l), newIdealGas(l)
	perHeat, signless := l.park(l.div(gas.one, gas.excess)), l.signless()
	q, f := rowsOf("q"), rowsOf("f")
	velocity, sound := rowSet{base("velocity")}, rowSet{base("sound")}
	first := Load(Param("first"), GP64())
	for _, row := range slices.Concat(q, f, velocity, sound) {
		LEAQ(Mem{Base: row, Index: first, Scale: 8}, row)
	}
	roeWaves := func(i reg.Register) bundle {
		beside := func(row rowSet) bundle { return slices.Concat(l.read(row, i, 2), l.read(row, i, 3)) }
		meanVelocity, soundSquared := gas.roe(beside(q[:1]), beside(velocity), beside(sound))
		return gas.waveParts(meanVelocity, soundSquared, perHeat)
	}
	l.pipeline(gasWaveParts, roeWaves, func(i reg.Register, parts bundle) {
		waves := newGasWaves(l, parts)
		alpha := l.largestSpeeds(velocity, sound, i, signless)
		rightward, leftward, central := splitFluxJumps(waves, alpha, q, f, i)
		up, down := z.rises(rightward, leftward)
		amplitudes := l.sub(l.sub(up, down), central)
		sum := l.add(l.read(f, i, 2), l.read(f, i, 3))
		l.write(rowsOf("flux"), i, l.mul(l.add(sum, waves.join(amplitudes)), gas.half))
	})
}

// splitFluxJumps parks each wave's jumps of f + αq and of f − αq, and its jump of αq
// across the face. It leaves out the one of each kind that lies farthest downwind.
func splitFluxJumps(w gasWaves, alpha bundle, q, f rowSet, i reg.Register) (rightward, leftward [3]bundle, central bundle) {
	for wave := range rightward {
		rightward[wave] = make(bundle, wenoJumps)
		leftward[wave] = make(bundle, wenoJumps)
	}
	keep := func(jumps [3]bundle, k int, amplitudes bundle) {
		for wave, slot := range w.park(amplitudes) {
			jumps[wave][k] = slot
		}
	}
	for k := range wenoJumps {
		damping := w.mul(alpha, w.split(w.jump(q, i, k)))
		carried := w.split(w.jump(f, i, k))
		if k < wenoJumps-1 {
			keep(rightward, k, w.add(carried, damping))
		}
		if k > 0 {
			keep(leftward, k, w.sub(carried, damping))
		}
		if k == wenoJumps/2 {
			central = w.park(damping)
		}
	}
	return rightward, leftward, central
}
