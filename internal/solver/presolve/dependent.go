package presolve

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/linalg/lu"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// dependenceWork is the most work, per entry of the rows or columns, that the search
// for dependent ones may take.
const dependenceWork = 100

// Equations that fill in get more, up to a limit. The barrier's factor is then dense too, and its
// work falls with the cube of the rows.
const denseDependenceWork, mostDenseDependenceWork = 2000, 200_000_000

// mostLines is the number past which the few dependent ones that are usual save less than the search
// costs. A larger network is cheap to search, but the dual method may take twice as long without those rows.
const mostLines = 8000

// removeDependentEquations removes the equations that are sums of others. There is nothing to undo:
// the others carry the multipliers.
func (r *reducer) removeDependentEquations() {
	for _, i := range r.dependentLines(r.coreEquations(), r.row, r.rows.lower) {
		r.removeRow(i)
		r.dependent++
	}
}

// fixDependentFreeColumns fixes at zero the free columns that are sums of other free columns, which
// can do the same at the same cost. It is the dual of removeDependentEquations.
func (r *reducer) fixDependentFreeColumns() {
	var free []int32
	for j := range int32(len(r.cost)) {
		isFree := r.cols.lower[j] == -model.Inf && r.cols.upper[j] == model.Inf
		if isFree && !r.cols.gone[j] && r.cols.count[j] > 0 && r.linear(j) {
			free = append(free, j)
		}
	}
	for _, j := range r.dependentLines(free, r.col, r.cost) {
		r.fixColumn(j, 0, model.AtZero)
	}
}

// entriesOf returns those of a row, or of a column.
type entriesOf func(line int32) ([]int32, []float64)

// dependentLines factorizes the network sums of some rows or columns as the columns of a basis. Those
// that get no pivot are sums of the others. It returns the longest line of each one whose right-hand side
// is the same sum.
func (r *reducer) dependentLines(lines []int32, entries entriesOf, rhs []float64) (dependent []int32) {
	if len(lines) < 2 || len(lines) > mostLines {
		return nil
	}
	sums := networkSums(lines, entries, r.longerSide())
	t, b := r.asColumns(sums, entries, rhs)
	t.Rows = max(t.Rows, t.Cols)
	factor := lu.New(t)
	head := append(sparse.Span(t.Cols), slices.Repeat([]int32{factor.Empty()}, t.Rows-t.Cols)...)
	size := t.Nonzeros() + t.Rows
	limit := dependenceWork*size + min(denseDependenceWork*size, mostDenseDependenceWork)
	factor.Stop = func() bool { return factor.EliminationWork() > limit || r.stop() }
	repairs, err := factor.Factorize(head)
	if err != nil {
		return nil
	}
	// With Bᵀx = b, x solves the independent equations, and so all that agree.
	x := sparse.NewVector(t.Rows)
	for k := range sums {
		if int(head[k]) == k {
			x.Value[k] = b[k]
		}
	}
	x.Reindex()
	factor.SolveT(x)
	for _, repair := range repairs {
		if k := repair.Slot; k < t.Cols && math.Abs(t.ColDot(k, x.Value)-b[k]) <= sameTol*(1+math.Abs(b[k])) {
			dependent = append(dependent, longestLine(sums[k], entries))
		}
	}
	return dependent
}

func longestLine(sum []signedLine, entries entriesOf) (longest int32) {
	most := -1
	for _, term := range sum {
		if index, _ := entries(term.line); len(index) > most {
			longest, most = term.line, len(index)
		}
	}
	return longest
}

// coreEquations returns the equations that are left after taking out, again
// and again, those with a column of their own.
func (r *reducer) coreEquations() (equations []int32) {
	uses, candidate := make([]int32, len(r.cost)), make([]bool, len(r.rows.gone))
	for i := range int32(len(candidate)) {
		candidate[i] = !r.rows.gone[i] && r.rows.fixed(i) && r.rows.count[i] > 0
		// In an integer model the nodes of a network all stay, since its cuts need them.
		candidate[i] = candidate[i] && (!r.discrete || r.hasOnlyIntegers(i) && r.hasSmallWholeNumbers(i))
		if candidate[i] {
			index, _ := r.row(i)
			for _, j := range index {
				uses[j]++
			}
		}
	}
	var own []int32
	for j, count := range uses {
		if count == 1 {
			own = append(own, int32(j))
		}
	}
	for next := 0; next < len(own); next++ {
		if uses[own[next]] == 0 {
			continue
		}
		rows, _ := r.col(own[next])
		for _, i := range rows {
			if !candidate[i] {
				continue
			}
			candidate[i] = false
			index, _ := r.row(i)
			for _, j := range index {
				uses[j]--
				if uses[j] == 1 {
					own = append(own, j)
				}
			}
		}
	}
	for i, left := range candidate {
		if left {
			equations = append(equations, int32(i))
		}
	}
	return equations
}

// hasSmallWholeNumbers reports whether equation i is one in which floats are unlikely to take a
// near dependence for a true one. If they do, the model that is left is a relaxation: it loses no
// point, and the search does not take its points on trust.
func (r *reducer) hasSmallWholeNumbers(i int32) bool {
	const largest = 1e4
	isSmallWhole := func(v float64) bool { return decimal.IsWhole(v) && math.Abs(v) <= largest }
	_, value := r.row(i)
	for _, a := range value {
		if !isSmallWhole(a) {
			return false
		}
	}
	return r.allowance[i] == 0 && isSmallWhole(r.rows.lower[i])
}

// asColumns returns a matrix whose columns are some sums of lines, without the rows that they do not
// use, and their right-hand sides. Each is divided by the largest entry of its lines.
func (r *reducer) asColumns(sums [][]signedLine, entries entriesOf, rhs []float64) (t *sparse.Matrix, b []float64) {
	t = sparse.NewMatrix(0)
	renamed := make([]int32, r.longerSide())
	total := make([]float64, r.longerSide())
	for _, sum := range sums {
		largest, side := 0.0, 0.0
		for _, term := range sum {
			index, value := entries(term.line)
			for p, other := range index {
				total[other] = plus(total[other], term.sign*value[p])
			}
			largest = max(largest, model.MaxAbs(value))
			side = plus(side, term.sign*rhs[term.line])
		}
		for _, term := range sum {
			index, _ := entries(term.line)
			for _, other := range index {
				if total[other] == 0 {
					continue
				}
				if renamed[other] == 0 {
					t.Rows++
					renamed[other] = int32(t.Rows)
				}
				t.Push(int(renamed[other]-1), total[other]/largest)
				total[other] = 0
			}
		}
		t.EndCol()
		b = append(b, side/largest)
	}
	return t, b
}

// longerSide returns the number of the original's rows or of its columns, whichever is greater.
func (r *reducer) longerSide() int { return max(len(r.cols.gone), len(r.rows.gone)) }
