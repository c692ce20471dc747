package simd

import (
	"math"
	"slices"
)

// maxRadix is the largest radix of a pass between the first level and the core.
const maxRadix = 5

// A plan is the radices of an FFT, and the path that runs it.
type plan struct {
	path   *path
	first  int
	passes []int
}

// A price is the time that the parts of an FFT take, there and back, in nanoseconds for
// each coefficient. The figures are fitted to BenchmarkPlans on a Zen 4. It runs
// AVX-512 in two halves, unlike other processors, so that path's are set a tenth lower.
type price struct {
	core     float64 // with what every plan pays
	perFirst float64 // times the first radix
	pass     [maxRadix + 1]float64
}

// size returns n.
func (p plan) size() int {
	n := p.first * p.path.width * p.path.coreRadix
	for _, radix := range p.passes {
		n *= radix
	}
	return n
}

// time estimates the time of a product.
func (p plan) time() float64 {
	price := &p.path.price
	each := price.core + price.perFirst*float64(p.first)
	for _, radix := range p.passes {
		each += price.pass[radix]
	}
	return each * float64(p.size())
}

// eachPlan visits the least plan with n ≥ size for the given passes, and for each way
// to add passes of no greater radix.
func (p *path) eachPlan(size int, passes []int, visit func(plan)) {
	unit := plan{p, 1, passes}.size()
	first := max(1, (size+unit-1)/unit)
	for radix := first; radix < len(p.enter); radix++ {
		if p.enter[radix] != nil {
			visit(plan{p, radix, passes})
			break
		}
	}
	if first <= 2 {
		return // the passes nearly make up the size
	}
	for radix := 2; radix <= maxRadix; radix++ {
		if len(passes) == 0 || radix <= passes[len(passes)-1] {
			p.eachPlan(size, append(slices.Clip(passes), radix), visit)
		}
	}
}

// quickestPlan returns the cheapest plan with n ≥ size. Narrower vectors allow finer
// steps in n, so they compete with the path in use.
func quickestPlan(size int) plan {
	var best plan
	least := math.Inf(1)
	for _, p := range paths {
		if p != active && (p == plain || p.width > active.width) {
			continue
		}
		p.eachPlan(size, nil, func(candidate plan) {
			if time := candidate.time(); time < least {
				best = candidate
				least = time
			}
		})
	}
	return best
}
