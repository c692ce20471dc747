package pic

import "math"

// BatchSize is how many particles go through each loop together. Their rows stay in
// the first cache.
const BatchSize = 128

// A Batch is some particles on their way through the loops.
type Batch struct {
	Slot     [BatchSize]int32
	Fraction [BatchSize]float64 // of the way along the slot
	// Bin is the part of its slot that a particle is in, and T runs from −1 to 1 there.
	Bin [BatchSize]int32
	T   [BatchSize]float64
	// What each particle gains from the gas in unit time, and its mass times its rate.
	Force, Work, Load [BatchSize]float64
}

// Stokes sets each acceleration to rate·(gas − velocity), and with it the batch's Force,
// Work and Load. It returns the largest magnitude of a velocity, passing over NaN.
func (b *Batch) Stokes(acceleration, gas, velocity, mass []float64, rate float64) (fastest float64) {
	n := len(mass)
	acceleration, gas, velocity = acceleration[:n], gas[:n], velocity[:n]
	force, work, load := b.Force[:n], b.Work[:n], b.Load[:n]
	done := whole(n)
	if done > 0 {
		fastest = stokesAVX2(acceleration, force, work, load, gas, velocity, mass[:done], rate)
	}
	for i := done; i < n; i++ {
		v, m := velocity[i], mass[i]
		a := rate * (gas[i] - v)
		acceleration[i] = a
		force[i] = m * a
		work[i] = m * a * v
		load[i] = m * rate
		if v > fastest || -v > fastest {
			fastest = math.Abs(v)
		}
	}
	return fastest
}
