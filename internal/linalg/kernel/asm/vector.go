package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// unroll is the number of vectors in flight, enough to hide the latency of FMA.
const unroll = 4

// wholeVectors runs body on x and y, unrolled and then one vector at a time.
// body gets the number of its vector within the round.
func (s isa) wholeVectors(n, x, y reg.Register, body func(k int)) {
	for _, count := range []int{unroll, 1} {
		loop(n, count*s.lanes, func() {
			for k := range count {
				body(k)
			}
			advance(count*s.lanes, x, y)
		})
	}
}

// remainder runs body on the numbers that fill no vector.
func remainder(n, x, y reg.Register, body func()) {
	loop(n, 1, func() {
		body()
		advance(1, x, y)
	})
}

func (s isa) dot() {
	s.begin("dot", "func(x, y []float64) float64")
	x := base("x")
	y := base("y")
	n := length("x")
	sums := s.zeros(unroll)
	s.wholeVectors(n, x, y, func(k int) {
		v := s.vector()
		build.VMOVUPD(at(x, k*s.lanes), v)
		build.VFMADD231PD(at(y, k*s.lanes), v, sums[k])
	})
	for _, other := range sums[1:] {
		build.VADDPD(other, sums[0], sums[0])
	}
	upper, sum := build.YMM(), sums[0].AsX()
	if s.lanes == 8 {
		build.VEXTRACTF64X4(operand.Imm(1), sums[0], upper)
		build.VADDPD(upper, sums[0].AsY(), sums[0].AsY())
	}
	build.VEXTRACTF128(operand.Imm(1), sums[0].AsY(), upper.AsX())
	build.VADDPD(upper.AsX(), sum, sum)
	build.VHADDPD(sum, sum, sum)
	remainder(n, x, y, func() {
		v := build.XMM()
		build.VMOVSD(at(x, 0), v)
		build.VFMADD231SD(at(y, 0), v, sum)
	})
	build.VZEROUPPER()
	build.Store(sum, build.ReturnIndex(0))
	build.RET()
}

func (s isa) axpy() {
	s.begin("axpy", "func(y []float64, alpha float64, x []float64)")
	x := base("x")
	y := base("y")
	n := length("x")
	alpha := s.broadcast("alpha")
	s.wholeVectors(n, x, y, func(k int) {
		v := s.vector()
		build.VMOVUPD(at(y, k*s.lanes), v)
		build.VFMADD231PD(at(x, k*s.lanes), alpha, v)
		build.VMOVUPD(v, at(y, k*s.lanes))
	})
	remainder(n, x, y, func() {
		v := build.XMM()
		build.VMOVSD(at(y, 0), v)
		build.VFMADD231SD(at(x, 0), alpha.AsX(), v)
		build.VMOVSD(v, at(y, 0))
	})
	end()
}

func (s isa) rotate() {
	s.begin("rotate", "func(x, y []float64, cos, sin float64)")
	x := base("x")
	y := base("y")
	n := length("x")
	cos, sin := s.broadcast("cos"), s.broadcast("sin")
	// turn leaves the new x in t and the new y in v.
	turn := func(u, v, t, cos, sin reg.Register) {
		build.VMULPD(u, cos, t)
		build.VFMADD231PD(v, sin, t)
		build.VMULPD(v, cos, v)
		build.VFNMADD231PD(u, sin, v)
	}
	s.wholeVectors(n, x, y, func(k int) {
		u := s.vector()
		v := s.vector()
		t := s.vector()
		build.VMOVUPD(at(x, k*s.lanes), u)
		build.VMOVUPD(at(y, k*s.lanes), v)
		turn(u, v, t, cos, sin)
		build.VMOVUPD(t, at(x, k*s.lanes))
		build.VMOVUPD(v, at(y, k*s.lanes))
	})
	remainder(n, x, y, func() {
		u := build.XMM()
		v := build.XMM()
		t := build.XMM()
		build.VMOVSD(at(x, 0), u)
		build.VMOVSD(at(y, 0), v)
		turn(u, v, t, cos.AsX(), sin.AsX())
		build.VMOVSD(t, at(x, 0))
		build.VMOVSD(v, at(y, 0))
	})
	end()
}
