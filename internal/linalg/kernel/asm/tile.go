package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"
)

func (s isa) tileRows() int { return tileVectors * s.lanes }

func (s isa) loadColumn(p reg.Register, offset int) []reg.VecVirtual {
	column := make([]reg.VecVirtual, tileVectors)
	for i := range column {
		column[i] = s.vector()
		build.VMOVUPD(at(p, offset+i*s.lanes), column[i])
	}
	return column
}

func (s isa) storeColumn(column []reg.VecVirtual, p reg.Register, offset int) {
	for i, v := range column {
		build.VMOVUPD(v, at(p, offset+i*s.lanes))
	}
}

// prefetchColumn touches every cache line of a tile's column, however aligned.
func (s isa) prefetchColumn(p reg.Register) {
	for k := 0; k < s.tileRows(); k += 8 {
		build.PREFETCHT0(at(p, k))
	}
	build.PREFETCHT0(at(p, s.tileRows()-1))
}

// subtractMultiple sets to −= from times the number at factor.
func (s isa) subtractMultiple(to, from []reg.VecVirtual, p reg.Register, factor int) {
	v := s.vector()
	build.VBROADCASTSD(at(p, factor), v)
	for i := range to {
		build.VFNMADD231PD(from[i], v, to[i])
	}
}

func (s isa) tile() {
	s.begin("tile", "func(c []float64, stride int, a, b []float64, depth int)")
	a := base("a")
	b := base("b")
	c := base("c")
	step := stride("stride")
	depth, ahead := build.Load(build.Param("depth"), build.GP64()), base("c")
	sums := make([][]reg.VecVirtual, s.tileCols)
	for j := range sums {
		s.prefetchColumn(ahead)
		build.ADDQ(step, ahead)
		sums[j] = s.zeros(tileVectors)
	}
	for _, count := range []int{4, 1} {
		loop(depth, count, func() {
			for k := range count {
				column := s.loadColumn(a, k*s.tileRows())
				for j := range sums {
					s.subtractMultiple(sums[j], column, b, k*s.tileCols+j)
				}
			}
			advance(count*s.tileRows(), a)
			advance(count*s.tileCols, b)
		})
	}
	for _, column := range sums {
		for i, v := range column {
			build.VADDPD(at(c, i*s.lanes), v, v)
		}
		s.storeColumn(column, c, 0)
		build.ADDQ(step, c)
	}
	end()
}

func (s isa) solveTile() {
	s.begin("solveTile", "func(x, u []float64)")
	x, u := base("x"), base("u")
	columns := make([][]reg.VecVirtual, s.tileCols)
	for j := range columns {
		columns[j] = s.loadColumn(x, j*s.tileRows())
	}
	for k, column := range columns {
		inverse := s.vector()
		build.VBROADCASTSD(at(u, k*s.tileCols+k), inverse)
		for _, v := range column {
			build.VMULPD(inverse, v, v)
		}
		s.storeColumn(column, x, k*s.tileRows())
		for j := k + 1; j < s.tileCols; j++ {
			s.subtractMultiple(columns[j], column, u, k*s.tileCols+j)
		}
	}
	end()
}

func (s isa) copySliver() {
	s.begin("copySliver", "func(to []float64, toStride int, from []float64, fromStride, depth int)")
	to := base("to")
	from := base("from")
	toStep := stride("toStride")
	fromStep := stride("fromStride")
	loop(build.Load(build.Param("depth"), build.GP64()), 1, func() {
		s.storeColumn(s.loadColumn(from, 0), to, 0)
		for k := 0; k < s.tileRows(); k += 8 {
			build.PREFETCHT1(at(from, s.tileRows()+7+k)) // the next sliver
		}
		build.ADDQ(toStep, to)
		build.ADDQ(fromStep, from)
	})
	end()
}

// packStrip relies on a row of the strip being one vector.
func (s isa) packStrip() {
	s.begin("packStrip", "func(to, from []float64, stride int, d []float64)")
	to := base("to")
	from := base("from")
	step := stride("stride")
	d := base("d")
	loop(length("d"), 1, func() {
		v := s.vector()
		build.VBROADCASTSD(at(d, 0), v)
		build.VMULPD(at(from, 0), v, v)
		build.VMOVUPD(v, at(to, 0))
		advance(s.tileCols, to)
		advance(1, d)
		build.ADDQ(step, from)
	})
	end()
}
