package hard

import (
	"math"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
)

var inf = model.Inf

// bigM is a relaxed choice of plants, some of them closed by a bound or a row.
func (d dice) bigM() generate.Known {
	var s sketch
	m, supply := shifted(1, 6+d.IntN(7)), map[int]float64{}
	for range 3 + d.IntN(6) {
		x, open := s.column(d.between(1, 20), 0, d.between(20, 90)), s.column(d.between(10, 900), 0, 1)
		s.row(-inf, 0, map[int]float64{x: 1, open: -m})
		supply[x] = 1
		switch d.IntN(4) {
		case 0:
			s.ColUpper[open] = 0
		case 1:
			s.row(-inf, 0, map[int]float64{open: 1, s.column(0, 0, 1): 1})
		}
	}
	s.row(d.between(20, 120), inf, supply)
	return s.open()
}

// wild has entries of any size, which no scaling evens out.
func (d dice) wild() generate.Known {
	var s sketch
	number := func() float64 { return shifted(d.nonzero(), d.IntN(15)-7) }
	for range 2 + d.IntN(7) {
		s.column(number(), 0, []float64{inf, math.Abs(number()), math.Abs(number())}[d.IntN(3)])
	}
	for range 2 + d.IntN(6) {
		terms := map[int]float64{}
		for range 2 + d.IntN(3) {
			terms[d.IntN(len(s.Cost))] = number()
		}
		s.row(-inf, math.Abs(number())*[]float64{1, 1, 1, -1}[d.IntN(4)], terms)
	}
	return s.open()
}

// tinyCosts has columns whose small costs count, since they can move so far.
func (d dice) tinyCosts() generate.Known {
	var s sketch
	total := map[int]float64{}
	for range 2 + d.IntN(4) {
		p := 7 + d.IntN(8)
		near := s.column(d.nonzero(), 0, d.between(1, 9))
		far := s.column(shifted(d.nonzero(), -p), 0, shifted(d.between(1, 9), p))
		s.row(-inf, d.between(1, 9), map[int]float64{near: 1, far: -float64(d.IntN(2))})
		total[near] = d.between(1, 5)
	}
	s.row(-inf, d.between(5, 30), total)
	return s.open()
}

// chain has stages that each need, or each allow, a multiple of the last.
func (d dice) chain() generate.Known {
	var s sketch
	rate, sign := shifted(d.between(13, 30), -1), float64(1-2*d.IntN(2))
	last := s.column(sign*float64(d.IntN(2)), 1, 2)
	for range 20 + d.IntN(40) {
		next := s.column(sign*float64(d.IntN(2)), 0, inf)
		s.row(0, inf, map[int]float64{next: sign, last: -sign * rate})
		last = next
	}
	s.Cost[last] = sign
	return s.open()
}

// stock grows in each period, less what is sold.
func (d dice) stock() generate.Known {
	var s sketch
	rate, held := shifted(d.between(15, 22), -1), s.column(0, 0, d.between(1, 9))
	for t := range 25 + d.IntN(30) {
		next, sold := s.column(0, 0, inf), s.column(-rounded(math.Pow(0.95, float64(t)), 6), 0, inf)
		s.row(0, 0, map[int]float64{next: 1, sold: 1, held: -rate})
		held = next
	}
	return s.open()
}

// nearParallel has pairs of rows, or of columns, that differ in a late digit.
func (d dice) nearParallel(columns bool) generate.Known {
	size, p := 2+d.IntN(5), 6+d.IntN(6)
	a := make([][]float64, size)
	for i := range a {
		for j := range size {
			if i%2 == 0 {
				a[i] = append(a[i], d.nonzero())
			} else {
				a[i] = append(a[i], -shifted(shifted(a[i-1][j], p)+d.between(-3, 3), -p))
			}
		}
	}
	var s sketch
	for j := range size {
		cost := d.nonzero()
		if columns && j%2 == 1 {
			cost = d.between(-1, 1) - s.Cost[j-1]
		}
		s.column(cost, 0, []float64{inf, 1e3}[d.IntN(2)])
	}
	for i := range size {
		terms, rhs := map[int]float64{}, d.between(1, 30)
		for j := range size {
			terms[j] = a[i][j]
			if columns {
				terms[j] = a[j][i]
			}
		}
		if !columns && i%2 == 1 {
			rhs = d.between(-1, 1) - s.RowUpper[i-1]
		}
		s.row(-inf, rhs, terms)
	}
	return s.open()
}

// transport has a supply that exceeds a huge demand by spare.
func (d dice) transport(spare float64) generate.Known {
	var s sketch
	sources := 1 + d.IntN(4)
	sinks := 1 + d.IntN(4)
	unit := shifted(1, 6+d.IntN(7))
	out, left := make([]map[int]float64, sources), spare
	for range sinks {
		in, demand := map[int]float64{}, unit*d.between(4, 9)+d.between(0, 999)
		for i := range out {
			j := s.column(d.between(1, 9), 0, inf)
			in[j], out[i] = 1, with(out[i], j, 1)
		}
		s.row(demand, inf, in)
		left += demand
	}
	for i, terms := range out {
		supply := math.Round(left / float64(sources-i))
		s.row(-inf, supply, terms)
		left -= supply
	}
	return s.open()
}

// arbitrage has a cycle of exchanges that gains, or loses, in a late digit.
func (d dice) arbitrage() generate.Known {
	var s sketch
	size, p := 2+d.IntN(5), 7+d.IntN(6)
	total := 0.0
	for j := range size {
		cost := d.nonzero()
		if j == size-1 {
			cost = shifted(shifted(-total, p)+[]float64{-1, -1, 0, 1}[d.IntN(4)], -p)
		}
		s.column(cost, 0, inf)
		total += cost
	}
	for j := range size {
		s.row(-inf, d.between(0, 9), map[int]float64{j: 1, (j + 1) % size: -1})
	}
	return s.open()
}

// hilbert has the Hilbert matrix, to 15 digits, with every column near 1 at the optimum.
func (d dice) hilbert() generate.Known {
	var s sketch
	size, first := 4+d.IntN(9), d.IntN(4)
	sums := make([]float64, size)
	for i := range size {
		terms := map[int]float64{}
		for j := range size {
			terms[j] = rounded(1/float64(first+i+j+1), 15)
			sums[i] += terms[j]
		}
		s.row(-inf, rounded(sums[i], 9), terms)
	}
	for _, sum := range sums {
		s.column(-rounded(sum, 9), 0, inf)
	}
	return s.open()
}
