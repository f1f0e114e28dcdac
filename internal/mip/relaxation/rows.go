package relaxation

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/mip/cuts"
	"example.com/lpsolve/internal/model"
)

// cutRows is the LP's rows past those of the base.
type cutRows struct {
	base    *model.Model
	rows    []*cuts.Cut
	idle    []int // by cut, the changes for which it has been slack
	index   []int32
	weights []float64
}

// Cuts returns the number of cuts.
func (lp *LP) Cuts() int { return len(lp.rows) }

// Change adds cuts, and takes out and returns those that have been slack at more than so many
// changes in a row. The basis stays dual feasible.
func (lp *LP) Change(more []*cuts.Cut, patience int) (dropped []*cuts.Cut) {
	old := lp.session
	b := lp.session.Basis()
	n := len(lp.X)
	first := lp.base.Rows()
	factors := *lp.factors
	factors.Row = slices.Clone(factors.Row)
	var origins []int // of the cuts that stay
	for k, row := range lp.rows {
		idle := 0
		if b.Rows[first+k] == model.Basic {
			idle = lp.idle[k] + 1
		}
		if idle > patience {
			dropped = append(dropped, row)
			continue
		}
		to := len(origins)
		lp.rows[to] = row
		lp.idle[to] = idle
		b.Rows[first+to] = b.Rows[first+k]
		factors.Row[first+to] = factors.Row[first+k]
		origins = append(origins, k)
	}
	kept := len(origins)
	lp.rows = append(lp.rows[:kept], more...)
	lp.idle = lp.idle[:kept]
	b.Rows = b.Rows[:first+kept]
	factors.Row = factors.Row[:first+kept]
	for _, row := range more {
		largest := 0.0
		for t, j := range row.Index {
			largest = max(largest, math.Abs(row.Value[t])*factors.Col[j])
		}
		lp.idle = append(lp.idle, 0)
		b.Rows = append(b.Rows, model.Basic)
		factors.Row = append(factors.Row, math.Ldexp(1, -math.Ilogb(largest)))
	}
	constraints := make([]model.Constraint, len(lp.rows))
	for k, row := range lp.rows {
		constraints[k] = row.Constraint
	}
	lp.Model, lp.factors = lp.base.WithRows(constraints), &factors
	lp.startSession(b)
	lp.session.Resume(func(j int) float64 {
		switch k := j - n - first; {
		case k >= kept:
			return 1
		case k >= 0:
			return old.Weight(n + first + origins[k])
		}
		return old.Weight(j)
	})
	return dropped
}

// BasicWeight reports whether column j is basic, and the squared length of its row of B⁻¹.
func (lp *LP) BasicWeight(j int) (weight float64, basic bool) {
	if !lp.session.IsBasic(j) {
		return 0, false
	}
	return lp.session.Weight(j) * lp.factors.Col[j] * lp.factors.Col[j], true
}

// InverseRow returns the weights of the rows whose sum has 1 for column j, and no other basic
// column. They are valid until the next call.
func (lp *LP) InverseRow(j int) (rows []int32, weights []float64) {
	rho := lp.session.InverseRow(j)
	lp.index, lp.weights = lp.index[:0], lp.weights[:0]
	for _, i := range rho.Index {
		if w := rho.Value[i]; math.Abs(w) > 10*noise {
			lp.index = append(lp.index, i)
			lp.weights = append(lp.weights, w*lp.factors.Row[i]*lp.factors.Col[j])
		}
	}
	return lp.index, lp.weights
}

// Basis returns the place of every column and row.
func (lp *LP) Basis() *model.Basis { return lp.session.Basis() }

// DropCuts goes back to the base, and to a basis of it.
func (lp *LP) DropCuts(start *model.Basis) {
	factors := *lp.factors
	factors.Row = factors.Row[:lp.base.Rows()]
	lp.Model = lp.base
	lp.factors = &factors
	lp.rows = nil
	lp.idle = nil
	lp.startSession(start)
}
