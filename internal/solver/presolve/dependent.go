package presolve

import (
	"math"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/linalg/lu"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// dependenceWork is the most work, per entry of the equations, that the search
// for dependent ones may take.
const dependenceWork = 100

// mostEquations is the number past which the few dependent ones that are usual
// save less than the search costs.
const mostEquations = 8000

// removeDependentEquations factorizes the equations as the columns of a basis.
// Those that get no pivot are sums of the others, and go if their right-hand
// sides agree. There is nothing to undo: the others carry the multipliers.
func (r *reducer) removeDependentEquations() {
	equations := r.coreEquations()
	if len(equations) < 2 || len(equations) > mostEquations {
		return
	}
	t := r.asColumns(equations)
	if t.Cols > t.Rows {
		t.Rows = t.Cols
	}
	factor := lu.New(t)
	head := make([]int32, t.Rows)
	for k := range head {
		head[k] = int32(k)
		if k >= t.Cols {
			head[k] = factor.Empty()
		}
	}
	factor.Stop = func() bool { return factor.EliminationWork() > dependenceWork*(t.Nonzeros()+t.Rows+1000) || r.stop() }
	repairs, err := factor.Factorize(head)
	if err != nil {
		return
	}
	// With Bᵀx = b, x solves the independent equations, and so all that agree.
	rhs := func(i int32) float64 { return r.rows.lower[i] / r.activity(i).largest }
	x := sparse.NewVector(t.Rows)
	for k, i := range equations {
		if int(head[k]) == k {
			x.Value[k] = rhs(i)
		}
	}
	x.Reindex()
	factor.SolveT(x)
	for _, repair := range repairs {
		if repair.Slot >= t.Cols {
			continue
		}
		i := equations[repair.Slot]
		if b := rhs(i); math.Abs(t.ColDot(repair.Slot, x.Value)-b) <= sameTol*(1+math.Abs(b)) {
			r.removeRow(i)
			r.dependent++
		}
	}
}

// coreEquations returns the equations that are left after taking out, again
// and again, those with a column of their own.
func (r *reducer) coreEquations() (equations []int32) {
	uses, candidate := make([]int32, len(r.cost)), make([]bool, len(r.rows.gone))
	for i := range int32(len(candidate)) {
		candidate[i] = !r.rows.gone[i] && r.rows.fixed(i) && r.rows.count[i] > 0
		candidate[i] = candidate[i] && (!r.discrete || r.hasSmallWholeNumbers(i))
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

// asColumns returns the transpose of some rows, each scaled to a largest entry
// of 1, without the columns that they do not use.
func (r *reducer) asColumns(rows []int32) *sparse.Matrix {
	t, renamed := sparse.NewMatrix(0), make([]int, len(r.cost))
	for _, i := range rows {
		index, value := r.row(i)
		largest := model.MaxAbs(value)
		for p, j := range index {
			if renamed[j] == 0 {
				t.Rows++
				renamed[j] = t.Rows
			}
			t.Push(renamed[j]-1, value[p]/largest)
		}
		t.EndCol()
	}
	return t
}
