//go:build !purego

package lanes

import "github.com/mollify/mollify/internal/simd"

// vectorPaths returns the assembly paths that this processor can run, the fastest last.
func vectorPaths() []*path {
	switch simd.Width() {
	case avx512.width:
		return []*path{avx2, avx512}
	case avx2.width:
		return []*path{avx2}
	}
	return nil
}

var avx2 = &path{
	name:          "AVX2",
	width:         4,
	gather:        gatherAVX2,
	scatterScaled: scatterScaledAVX2,
	scatterAdded:  scatterAddedAVX2,
	fold:          [...]foldFunc{3: fold3AVX2, 4: fold4AVX2, 5: fold5AVX2},
	unfoldEven:    [...]foldFunc{3: unfoldEven3AVX2, 4: unfoldEven4AVX2, 5: unfoldEven5AVX2},
	unfoldOdd:     [...]foldFunc{3: unfoldOdd3AVX2, 4: unfoldOdd4AVX2, 5: unfoldOdd5AVX2},
	square:        [...]foldFunc{3: square3AVX2, 4: square4AVX2, 5: square5AVX2},
	mix:           [...]passFunc{2: mix2AVX2, 3: mix3AVX2, 4: mix4AVX2, 5: mix5AVX2},
	mixPrime:      mixPrimeAVX2,
	mixThenTurn:   [...]passFunc{2: mixThenTurn2AVX2, 3: mixThenTurn3AVX2, 4: mixThenTurn4AVX2, 5: mixThenTurn5AVX2},
	turnThenMix:   [...]passFunc{2: turnThenMix2AVX2, 3: turnThenMix3AVX2, 4: turnThenMix4AVX2, 5: turnThenMix5AVX2},
	filter:        [...]passFunc{2: filter2AVX2, 3: filter3AVX2, 4: filter4AVX2, 5: filter5AVX2},
	derive:        [...]deriveFunc{2: derive2AVX2, 3: derive3AVX2, 4: derive4AVX2, 5: derive5AVX2},
	stage:         stageAVX2,
	damp:          dampAVX2,
	erase:         eraseAVX2,
}

var avx512 = &path{
	name:          "AVX-512",
	width:         8,
	gather:        gatherAVX512,
	scatterScaled: scatterScaledAVX512,
	scatterAdded:  scatterAddedAVX512,
	fold:          [...]foldFunc{3: fold3AVX512, 4: fold4AVX512, 5: fold5AVX512},
	unfoldEven:    [...]foldFunc{3: unfoldEven3AVX512, 4: unfoldEven4AVX512, 5: unfoldEven5AVX512},
	unfoldOdd:     [...]foldFunc{3: unfoldOdd3AVX512, 4: unfoldOdd4AVX512, 5: unfoldOdd5AVX512},
	mix:           [...]passFunc{2: mix2AVX512, 3: mix3AVX512, 4: mix4AVX512, 5: mix5AVX512},
	mixPrime:      mixPrimeAVX512,
	mixThenTurn:   [...]passFunc{2: mixThenTurn2AVX512, 3: mixThenTurn3AVX512, 4: mixThenTurn4AVX512, 5: mixThenTurn5AVX512},
	turnThenMix:   [...]passFunc{2: turnThenMix2AVX512, 3: turnThenMix3AVX512, 4: turnThenMix4AVX512, 5: turnThenMix5AVX512},
	filter:        [...]passFunc{2: filter2AVX512, 3: filter3AVX512, 4: filter4AVX512, 5: filter5AVX512},
	derive:        [...]deriveFunc{2: derive2AVX512, 3: derive3AVX512, 4: derive4AVX512, 5: derive5AVX512},
}
