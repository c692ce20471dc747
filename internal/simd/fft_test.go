package simd

import (
	"fmt"
	"testing"

	. "github.com/mollify/mollify/internal/testutil"
)

// samplePlans returns plans that use every loop of a path, alone and after others.
func samplePlans(p *path) []plan {
	var plans []plan
	for first := 1; first < len(p.enter); first++ {
		if p.enter[first] != nil {
			plans = append(plans, plan{p, first, nil}, plan{p, first, []int{2}})
		}
	}
	for radix := 2; radix <= maxRadix; radix++ {
		plans = append(plans, plan{p, 5, []int{radix}}, plan{p, 4, []int{radix, 2}})
	}
	return plans
}

func TestMultiplyAgainstTheSchoolbookProduct(t *testing.T) {
	eachPath(t, func(t *testing.T, random func(int) []float64) {
		for _, p := range samplePlans(active) {
			f := newFFT(p)
			n := f.Len()
			a, b, z, scale := random(2*n), random(2*n), random(n+1), random(n)
			product := make([]float64, 5*n) // from the power −2n up
			for i := range a {
				for j := range z {
					product[2*n+i+j] += a[i] * z[j]
					product[2*n+i-j] += b[i] * z[j]
				}
			}
			want := make([]float64, n)
			for i := range want {
				want[i] = scale[i] * (product[2*n+i] - product[i] - product[4*n+i])
			}
			f.Prepare(a, b, scale)
			copy(f.Data(), z)
			f.Multiply()
			AllNear(t, fmt.Sprint(p.first, p.passes), f.Data()[:n], want, 1e-15*float64(n+8))
		}
	})
}

func TestPlansPadLittle(t *testing.T) {
	eachPath(t, func(t *testing.T, _ func(int) []float64) {
		for size := 1; size < 70_000; size += 1 + size/40 {
			if n := quickestPlan(size).size(); n < size || n > size+size/4+32 {
				t.Errorf("%d coefficients get a transform of %d", size, n)
			}
		}
		padding := 0.0
		for size := 100; size <= 400; size += 10 {
			padding += float64(quickestPlan(size).size()-size) / float64(size) / 31
		}
		if padding > 0.1 {
			t.Errorf("the paper's grids are padded by %.2f on average", padding)
		}
	})
}

// BenchmarkPlans gives the times to which each path's price is fitted.
func BenchmarkPlans(b *testing.B) {
	for _, p := range paths {
		for _, size := range []int{100, 200, 300, 400, 500} {
			p.eachPlan(size, nil, func(candidate plan) {
				b.Run(fmt.Sprint(p.name, "/", candidate.size(), "/", candidate.first, candidate.passes), func(b *testing.B) {
					f := newFFT(candidate)
					for b.Loop() {
						f.Multiply()
					}
				})
			})
		}
	}
}
