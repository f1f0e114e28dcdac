package kkt

import (
	"sort"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/team"
)

// part is a run of columns for one thread. Every part but the first adds up its products
// in a vector of its own, which is zero between calls.
type part struct {
	from, to int
	sums     []float64
}

// leastPart is the work below which a part is not worth a thread.
const leastPart = 30_000

func (s *System) divide() {
	const columnWork = 4
	before := func(j int) int { return int(s.a.Start[j]) + columnWork*j }
	total, from := before(s.a.Cols), 0
	s.parts = make([]part, team.Parts(total, leastPart))
	for k := range s.parts {
		to := sort.Search(s.a.Cols, func(j int) bool { return before(j) >= total*(k+1)/len(s.parts) })
		s.parts[k], from = part{from: from, to: to}, to
		if k > 0 {
			s.parts[k].sums = make([]float64, len(s.work))
		}
	}
}

// Share calls do for each of so many parts, on the threads that the system may use. It must
// follow a factorization.
func (s *System) Share(parts int, do func(part int)) {
	threads := 1
	if len(s.parts) > 1 {
		threads = s.run.Threads(s.threads)
	}
	s.factor.Team.Do(threads, parts, do)
}

// accumulate has each part of the columns add to total.
func (s *System) accumulate(total []float64, add func(from, to int, sums []float64)) {
	s.parts[0].sums = total
	s.Share(len(s.parts), func(k int) { add(s.parts[k].from, s.parts[k].to, s.parts[k].sums) })
	for _, p := range s.parts[1:] {
		kernel.Axpy(total, 1, p.sums[:len(total)])
		clear(p.sums)
	}
}

// approximate solves the regularized system. Both vectors are x followed by y.
func (s *System) approximate(solution, rhs []float64) {
	_, work := s.Work()
	s.spend(work)
	n, position, w := s.a.Cols, s.plan.Position, s.work
	for i, g := range rhs[n:] {
		w[position[i]] = g
	}
	for t, j := range s.kept {
		w[position[s.a.Rows+t]] = rhs[j]
	}
	s.accumulate(w, func(from, to int, sums []float64) {
		start := s.columns.Start
		index := s.columns.Index
		value := s.columns.Value
		for j := from; j < to; j++ {
			if alpha := s.inverse[j] * rhs[j]; alpha != 0 {
				for p := start[j]; p < start[j+1]; p++ {
					sums[index[p]] += alpha * value[p]
				}
			}
		}
	})
	s.factor.Solve(w)
	s.Share(len(s.parts), func(k int) {
		from, to := s.parts[k].from, s.parts[k].to
		x := solution[from:to]
		inverse := s.inverse[from:to]
		f := rhs[from:to]
		s.columns.ColDots(x, from, w)
		for j := range x {
			x[j] = inverse[j] * (x[j] - f[j])
		}
	})
	for t, j := range s.kept {
		solution[j] = w[position[s.a.Rows+t]]
	}
	for i := range solution[n:] {
		solution[n+i] = w[position[i]]
	}
}

// multiply sets product to the true matrix times v.
func (s *System) multiply(product, v []float64) {
	n := s.a.Cols
	y := v[n:]
	clear(product[n:])
	s.accumulate(product[n:], func(from, to int, ax []float64) {
		start, index, value := s.a.Start, s.a.Index, s.a.Value
		for j := from; j < to; j++ {
			xj := v[j]
			sum := -s.h[j] * xj
			for p := start[j]; p < start[j+1]; p++ {
				i, a := index[p], value[p]
				sum += a * y[i]
				ax[i] += a * xj
			}
			product[j] = sum
		}
		if s.q != nil {
			s.q.AddColDots(product[from:to], -1, from, v) // Q is symmetric
		}
	})
}
