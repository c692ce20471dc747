package psic

// A State is the gas at the cell centres, and the particles, at one time.
type State struct {
	Time                        float64
	Density, Velocity, Pressure []float64
	// Particles keep their first order, less those that have left. Any that have
	// flowed in come last.
	Particles []Particle
	// Grains has the grains of each particle, if the problem has them.
	Grains []Grain
	// Mass, Momentum and Energy are totals over the gas and the particles. Energy
	// includes the grains' heat.
	Mass, Momentum, Energy float64
}

// A Solution is the result of [Solve].
type Solution struct {
	// X holds the cell centres.
	X []float64
	// State is the one at the final time.
	State
	// Snapshots is nil unless asked for.
	Snapshots []State
	// Steps is the number of time steps taken.
	Steps int
}

// snapshot copies the solver's state, whose gas must be loaded.
func (s *solver) snapshot(t float64) State {
	n := s.gas.cells
	state := State{
		Time:      t,
		Density:   make([]float64, n),
		Velocity:  make([]float64, n),
		Pressure:  make([]float64, n),
		Particles: make([]Particle, len(s.dust.mass)),
	}
	for j := range n {
		c := s.gas.at.At(j + ghosts)
		state.Density[j] = c.Density
		state.Velocity[j] = c.Velocity
		state.Pressure[j] = c.Pressure
		state.Mass += c.Conserved[0] * s.gas.dx
		state.Momentum += c.Conserved[1] * s.gas.dx
		state.Energy += c.Conserved[2] * s.gas.dx
	}
	for i, mass := range s.dust.mass {
		x, v := s.now.position[i], s.now.velocity[i]
		state.Particles[i] = Particle{x, v, mass}
		state.Mass += mass
		state.Momentum += mass * v
		state.Energy += mass * v * v / 2
	}
	for i, temperature := range s.now.temperature {
		state.Grains = append(state.Grains, Grain{Diameter: s.dust.diameter[i], Temperature: temperature})
		state.Energy += s.dust.mass[i] * s.dust.Materials.GrainHeatCapacity * temperature
	}
	return state
}
