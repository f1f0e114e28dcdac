// Command asm generates the amd64 kernels, once for AVX2 and once for AVX-512.
// The comments on their portable versions say what each computes.
package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// isa is an instruction set and the tile that fills its registers.
type isa struct {
	name     string
	lanes    int // numbers in a vector
	tileCols int
	vector   func() reg.VecVirtual
}

// tileVectors is the height of a tile.
const tileVectors = 3

func main() {
	build.ConstraintExpr("!purego")
	for _, s := range []isa{{"AVX2", 4, 4, build.YMM}, {"AVX512", 8, 8, build.ZMM}} {
		s.dot()
		s.axpy()
		s.rotate()
		s.tile()
		s.solveTile()
		s.copySliver()
		s.packStrip()
		if s.lanes == 4 {
			s.slicedProduct()
			s.primalStep()
			s.dualStep()
			s.sweep("sweepUp", 1)
			s.sweep("sweepDown", -1)
			s.addLines()
			s.scatter()
			s.pack()
		}
	}
	build.Generate()
}

func (s isa) begin(name, signature string) {
	build.TEXT(name+s.name, build.NOSPLIT, signature)
	build.Pragma("noescape")
}

func end() {
	build.VZEROUPPER()
	build.RET()
}

func base(slice string) reg.Register { return build.Load(build.Param(slice).Base(), build.GP64()) }
func length(slice string) reg.Register {
	return build.Load(build.Param(slice).Len(), build.GP64())
}

// stride loads a count of numbers as a count of bytes.
func stride(name string) reg.Register {
	r := build.Load(build.Param(name), build.GP64())
	build.SHLQ(operand.Imm(3), r)
	return r
}

// at addresses the number k places past p.
func at(p reg.Register, k int) operand.Mem { return operand.Mem{Base: p, Disp: 8 * k} }

func (s isa) broadcast(name string) reg.VecVirtual {
	v := s.vector()
	build.VBROADCASTSD(build.Load(build.Param(name), build.XMM()), v)
	return v
}

func (s isa) zeros(count int) []reg.VecVirtual {
	vs := make([]reg.VecVirtual, count)
	for k := range vs {
		vs[k] = s.vector()
		build.VXORPD(vs[k], vs[k], vs[k])
	}
	return vs
}

// loops numbers the labels.
var loops int

// loop repeats body while n is at least step, and takes step off n each time.
func loop(n reg.Register, step int, body func()) {
	loops++
	top, done := fmt.Sprint("loop", loops), fmt.Sprint("past", loops)
	build.CMPQ(n, operand.Imm(uint64(step)))
	build.JL(operand.LabelRef(done))
	build.Label(top)
	body()
	build.SUBQ(operand.Imm(uint64(step)), n)
	build.CMPQ(n, operand.Imm(uint64(step)))
	build.JGE(operand.LabelRef(top))
	build.Label(done)
}

func advance(numbers int, pointers ...reg.Register) {
	for _, p := range pointers {
		build.ADDQ(operand.U32(8*numbers), p)
	}
}
