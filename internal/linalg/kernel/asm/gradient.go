package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The loops of the gradient method wait on loads, so wider vectors than AVX2's gain nothing.

// slicedProduct loads the four entries of x one by one. The gather instruction is slower
// on many processors.
func (s isa) slicedProduct() {
	s.begin("slicedProduct", "func(out []float64, lengths, index []int32, value, x []float64)")
	out := base("out")
	lengths := base("lengths")
	slices := length("lengths")
	index := base("index")
	value := base("value")
	x := base("x")
	round := func(k int, sum reg.VecVirtual) {
		halves := [2]reg.VecVirtual{s.vector(), s.vector()}
		for h, half := range halves {
			low, high := build.GP64(), build.GP64()
			build.MOVL(operand.Mem{Base: index, Disp: 16*k + 8*h}, low.As32())
			build.MOVL(operand.Mem{Base: index, Disp: 16*k + 8*h + 4}, high.As32())
			build.VMOVSD(operand.Mem{Base: x, Index: low, Scale: 8}, half.AsX())
			build.VMOVHPD(operand.Mem{Base: x, Index: high, Scale: 8}, half.AsX(), half.AsX())
		}
		build.VINSERTF128(operand.Imm(1), halves[1].AsX(), halves[0], halves[0])
		build.VFMADD231PD(at(value, 4*k), halves[0], sum)
	}
	build.TESTQ(slices, slices)
	build.JZ(operand.LabelRef("done"))
	build.Label("slice")
	sums, n := s.zeros(2), build.GP64()
	build.MOVL(operand.Mem{Base: lengths}, n.As32())
	for _, count := range []int{2, 1} {
		loop(n, count, func() {
			for k := range count {
				round(k, sums[k])
			}
			advance(2*count, index)
			advance(4*count, value)
		})
	}
	build.VADDPD(sums[1], sums[0], sums[0])
	build.VMOVUPD(sums[0], at(out, 0))
	advance(4, out)
	build.ADDQ(operand.Imm(4), lengths)
	build.DECQ(slices)
	build.JNZ(operand.LabelRef("slice"))
	build.Label("done")
	end()
}

// halpern emits the loop that both steps share. next leaves T(z) in its result.
func (s isa) halpern(
	next func(z, image reg.VecVirtual, clip func(v reg.VecVirtual), entry func(reg.Register) operand.Mem) reg.VecVirtual,
	reflected reg.Register,
) {
	z := base("z")
	image := base("image")
	anchor := base("anchor")
	lower := base("lower")
	upper := base("upper")
	n := length("z")
	k := build.GP64()
	pull := s.broadcast("pull")
	entry := func(p reg.Register) operand.Mem { return operand.Mem{Base: p, Index: k, Scale: 8} }
	build.XORQ(k, k)
	loop(n, s.lanes, func() {
		old, product := s.vector(), s.vector()
		build.VMOVUPD(entry(z), old)
		build.VMOVUPD(entry(image), product)
		t := next(old, product, func(v reg.VecVirtual) {
			build.VMAXPD(entry(lower), v, v)
			build.VMINPD(entry(upper), v, v)
		}, entry)
		build.VMOVUPD(t, entry(image))
		build.VADDPD(t, t, t)
		build.VSUBPD(old, t, t)
		if reflected != nil {
			build.VMOVUPD(t, entry(reflected))
		}
		build.VMOVUPD(entry(anchor), old)
		build.VSUBPD(t, old, old)
		build.VFMADD231PD(pull, old, t)
		build.VMOVUPD(t, entry(z))
		build.ADDQ(operand.Imm(uint64(s.lanes)), k)
	})
	end()
}

func (s isa) primalStep() {
	s.begin("primalStep", "func(z, image, anchor, lower, upper, cost, reflected []float64, step, pull float64)")
	cost, step := base("cost"), s.broadcast("step")
	s.halpern(
		func(z, image reg.VecVirtual, clip func(reg.VecVirtual), entry func(reg.Register) operand.Mem) reg.VecVirtual {
			build.VSUBPD(entry(cost), image, image)
			build.VFMADD213PD(z, step, image)
			clip(image)
			return image
		},
		base("reflected"),
	)
}

func (s isa) dualStep() {
	s.begin("dualStep", "func(z, image, anchor, lower, upper []float64, step, inverse, pull float64)")
	step, inverse := s.broadcast("step"), s.broadcast("inverse")
	s.halpern(func(z, image reg.VecVirtual, clip func(reg.VecVirtual), _ func(reg.Register) operand.Mem) reg.VecVirtual {
		t := s.vector()
		build.VFNMADD231PD(z, inverse, image)
		build.VMOVAPD(image, t)
		clip(t)
		build.VSUBPD(image, t, t)
		build.VMULPD(step, t, t)
		return t
	}, nil)
}
