// Package modal steps u_t + u_x = s(x) on its Chebyshev modes.
//
// Only a product needs the nodes, and this equation has none. So the very stages
// of the collocation scheme can be taken on the modes, where the derivative is a
// recurrence of N operations and no transform is needed.
//
// Modes are the aₖ for which uⱼ = a₀/2 + Σ aₖ cos(jkπ/N), over 1 ≤ k ≤ N, at the
// nodes xⱼ = middle − h·cos(jπ/N).
package modal

//go:generate go run -C ../simd/gen . -family modal -out ../../modal/stage_amd64.s -stubs ../../modal/stage_amd64.go -pkg modal

import (
	"github.com/mollify/mollify/internal/rk3"
	"github.com/mollify/mollify/internal/simd"
)

// width is the number of modes in a vector.
const width = 4

// A State is a solution on its way. Its slices are padded with zeros to whole
// vectors, and the stages by one zero more.
type State struct {
	n int
	// stages holds u, u₁ and u₂ of the Runge–Kutta method.
	stages [3][]float64
	source []float64
	gain   []float64 // 2(k+1)/h
	// cardinal is the polynomial that is 1 at the left end and 0 at the other nodes.
	cardinal []float64
}

// New starts from the modes of u and of the source, on an interval of half-length h.
func New(u, source []float64, h float64) *State {
	n := len(u) - 1
	padded := (n + width) / width * width
	s := &State{n: n, source: simd.Aligned(padded), gain: simd.Aligned(padded), cardinal: simd.Aligned(padded)}
	for i := range s.stages {
		s.stages[i] = simd.Aligned(padded + 1)
	}
	copy(s.stages[0], u)
	copy(s.source, source)
	for k := range n {
		s.gain[k] = 2 * float64(k+1) / h
		s.cardinal[k] = 1 / float64(n)
	}
	s.cardinal[n] = 0.5 / float64(n)
	return s
}

// Modes returns the present modes of u, which the next step overwrites.
func (s *State) Modes() []float64 { return s.stages[0][:s.n+1] }

// Step goes from t to t + dt. After each stage it gives the left end the value
// that left returns, and changes no other node.
func (s *State) Step(t, dt float64, left func(t float64) float64) {
	u := s.stages[0]
	for i, stage := range rk3.Stages {
		from := s.stages[i]
		to := s.stages[(i+1)%len(s.stages)][:len(s.gain)]
		sum := advance(to, u, from, s.source, s.gain, stage.Weight, dt)
		atLeft := sum - to[0]/2
		miss := left(t+stage.UpTo*dt) - atLeft
		simd.Combine(to, 1, to, 0, to, miss, s.cardinal)
	}
}

// advance sets dst = (1 − weight)·u + weight·(v + dt·(source − vₓ)), and returns the
// sum of dst. It reads one value of v past the length of dst, which may be u but not v.
func advance(dst, u, v, source, gain []float64, weight, dt float64) float64 {
	if simd.Width() >= width {
		return stageAVX2(dst, u, v, source, gain, 1-weight, weight, weight*dt)
	}
	return stageGo(dst, u, v, source, gain, 1-weight, weight, weight*dt)
}

// stageGo sets dst = a·u + b·v + c·(source + d), and returns its sum. The modes d
// of −vₓ follow from the top down: dₖ = dₖ₊₂ + gainₖ·vₖ₊₁.
func stageGo(dst, u, v, source, gain []float64, a, b, c float64) (sum float64) {
	u, v, source, gain = u[:len(dst)], v[:len(dst)+1], source[:len(dst)], gain[:len(dst)]
	var oneAbove, twoAbove float64
	for k := len(dst) - 1; k >= 0; k-- {
		d := twoAbove + gain[k]*v[k+1]
		dst[k] = a*u[k] + b*v[k] + c*(source[k]+d)
		sum += dst[k]
		twoAbove = oneAbove
		oneAbove = d
	}
	return sum
}
