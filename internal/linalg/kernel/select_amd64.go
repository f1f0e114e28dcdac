//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// supported lists the implementations that this processor runs, fastest first.
func supported() (all []loops) {
	gradient := gradientLoops{slicedProductAVX2, primalStepAVX2, dualStepAVX2}
	simplex := simplexLoops{sweepUpAVX2, sweepDownAVX2, addLinesAVX2, scatterAVX2, packAVX2}
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ {
		all = append(
			all,
			loops{
				"AVX-512",
				24,
				8,
				dotAVX512,
				axpyAVX512,
				rotateAVX512,
				tileAVX512,
				solveTileAVX512,
				copySliverAVX512,
				packStripAVX512,
				gradient,
				simplex,
			},
		)
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		all = append(
			all,
			loops{
				"AVX2",
				12,
				4,
				dotAVX2,
				axpyAVX2,
				rotateAVX2,
				tileAVX2,
				solveTileAVX2,
				copySliverAVX2,
				packStripAVX2,
				gradient,
				simplex,
			},
		)
	}
	return append(all, portable)
}
