package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lookUp loads the index at an address.
func lookUp(at operand.Mem) reg.Register {
	i := build.GP64()
	build.MOVL(at, i.As32())
	return i
}

func number(x, i reg.Register) operand.Mem { return operand.Mem{Base: x, Index: i, Scale: 8} }
func whole(x, i reg.Register) operand.Mem  { return operand.Mem{Base: x, Index: i, Scale: 4} }

// sweep goes through the entries in the direction of step, which is 1 or −1.
func (s isa) sweep(name string, step int) {
	s.begin(name, "func(x []float64, to, from []int32, value []float64)")
	x := base("x")
	to := base("to")
	from := base("from")
	value := base("value")
	n := length("to")
	e := build.GP64()
	if step > 0 {
		build.XORQ(e, e)
	} else {
		build.LEAQ(operand.Mem{Base: n, Disp: -1}, e)
	}
	for _, count := range []int{8, 1} {
		loop(n, count, func() {
			for k := range count {
				i, j := lookUp(whole(to, e).Offset(4*k*step)), lookUp(whole(from, e).Offset(4*k*step))
				product, sum := build.XMM(), build.XMM()
				build.VMOVSD(number(value, e).Offset(8*k*step), product)
				build.VMOVSD(number(x, i), sum)
				build.VFNMADD231SD(number(x, j), product, sum)
				build.VMOVSD(sum, number(x, i))
			}
			build.ADDQ(operand.I8(count*step), e)
		})
	}
	build.RET()
}

func (s isa) addLines() {
	s.begin("addLines", "func(sum []float64, lines []int32, weight []float64, start, end, index []int32, value []float64)")
	sum := base("sum")
	lines := base("lines")
	n := length("lines")
	weight := base("weight")
	starts := base("start")
	ends := base("end")
	index := base("index")
	value := base("value")
	loop(n, 1, func() {
		i, w := lookUp(operand.Mem{Base: lines}), build.XMM()
		e, last := lookUp(whole(starts, i)), lookUp(whole(ends, i))
		build.VMOVSD(number(weight, i), w)
		build.ADDQ(operand.Imm(4), lines)
		build.SUBQ(e, last)
		addLine(sum, w, index, value, e, last, 4)
	})
	build.RET()
}

// addLine adds alpha times the n entries from e on to y, in rounds of so many and then of one.
func addLine(y, alpha, index, value, e, n reg.Register, round int) {
	for _, count := range []int{round, 1} {
		loop(n, count, func() {
			for k := range count {
				i, sum := lookUp(whole(index, e).Offset(4*k)), build.XMM()
				build.VMOVSD(number(y, i), sum)
				build.VFMADD231SD(number(value, e).Offset(8*k), alpha, sum)
				build.VMOVSD(sum, number(y, i))
			}
			build.ADDQ(operand.Imm(uint64(count)), e)
		})
	}
}

func (s isa) scatter() {
	s.begin("scatter", "func(y []float64, alpha float64, index []int32, value []float64)")
	e := build.GP64()
	build.XORQ(e, e)
	addLine(base("y"), build.Load(build.Param("alpha"), build.XMM()), base("index"), base("value"), e, length("index"), 8)
	build.RET()
}

// pack stores four lanes each time, those that it keeps first, and goes on from the last of them.
func (s isa) pack() {
	const greater = 0x1e
	s.begin("pack", "func(index []int32, value, x []float64, least float64, orders *[16][16]int32) int")
	index := base("index")
	value := base("value")
	x := base("x")
	n := length("x")
	least := s.broadcast("least")
	orders, count := build.Load(build.Param("orders"), build.GP64()), build.GP64()
	zero := s.zeros(1)[0]
	magnitude := s.vector()
	first := build.XMM()
	lanes := build.XMM()
	build.VPCMPEQD(magnitude, magnitude, magnitude)
	build.VPSRLD(operand.Imm(31), magnitude.AsX(), lanes)
	build.VPSLLD(operand.Imm(2), lanes, lanes)
	build.VPSRLQ(operand.Imm(1), magnitude, magnitude)
	build.VPXOR(first, first, first)
	build.XORQ(count, count)
	loop(n, s.lanes, func() {
		v := s.vector()
		order := s.vector()
		places := build.XMM()
		kept := build.GP64()
		row := build.GP64()
		build.VMOVUPD(at(x, 0), v)
		build.VMOVUPD(zero, at(x, 0))
		build.VANDPD(magnitude, v, order)
		build.VCMPPD(operand.Imm(greater), least, order, order)
		build.VMOVMSKPD(order, row.As32())
		build.POPCNTQ(row, kept)
		build.SHLQ(operand.Imm(6), row)
		build.VMOVDQU(operand.Mem{Base: orders, Index: row, Scale: 1}, order)
		build.VPERMPS(v, order, v)
		build.VPADDD(operand.Mem{Base: orders, Index: row, Scale: 1, Disp: 32}, first, places)
		build.VMOVUPD(v, number(value, count))
		build.VMOVDQU(places, whole(index, count))
		build.ADDQ(kept, count)
		build.VPADDD(lanes, first, first)
		advance(s.lanes, x)
	})
	build.Store(count, build.ReturnIndex(0))
	end()
}
