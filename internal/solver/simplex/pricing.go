package simplex

import (
	"math"

	"example.com/lpsolve/internal/model"
)

// The primal method enters the variable with the largest dⱼ²/wⱼ. For steepest
// edge, wⱼ is the squared length of j's edge, counting only the variables of a
// reference set; this makes every weight 1 at any starting basis. Devex keeps
// a cheap estimate of the same, and Dantzig's rule a constant.

// devexDrift is the factor by which a Devex weight may be off before the
// reference set is chosen anew.
const devexDrift = 9

func (e *engine) startPricing() {
	if e.reference == nil {
		e.entering.init(model.Fill(e.N+e.M, 1))
		e.reference = make([]bool, e.N+e.M)
	}
	e.phase1 = false
	if e.settings.Pricing != Dantzig {
		e.resetReference()
		return
	}
	for j, scale := range e.opt.ColScale {
		e.entering.weight[j] = scale * scale
	}
	for i, scale := range e.opt.RowScale {
		e.entering.weight[e.N+i] = 1 / (scale * scale)
	}
}

func (e *engine) resetReference() {
	for j := range e.reference {
		e.reference[j], e.entering.weight[j] = e.Slot[j] < 0, 1
		e.reprice(int32(j))
	}
}

func (e *engine) reprice(j int32) {
	gain := e.Gain(int(j))
	e.entering.set(j, gain*gain*float64(one(gain > e.Tol.Dual)))
}

func (e *engine) repriceRow() {
	for _, j := range e.Row.Index {
		e.reprice(j)
	}
}

// chooseEntering returns the variable to enter, or -1 if none improves.
func (e *engine) chooseEntering() int {
	if e.settings.Pricing != Bland {
		return e.entering.best()
	}
	for j, merit := range e.entering.merit {
		if merit > 0 {
			return j
		}
	}
	return -1
}

// confirmEntering recomputes q's reduced cost from its column, and reports
// whether q still improves the objective. On fresh factors the reduced cost
// stands, since it is the one that optimality is judged by.
func (e *engine) confirmEntering(q int) bool {
	if e.Fresh {
		return true
	}
	d := e.Cost[q]
	for _, k := range e.Column.Index {
		d -= e.Cost[e.Head[k]] * e.Column.Value[k]
	}
	e.D[q] = d
	e.reprice(int32(q))
	return e.entering.merit[q] > 0
}

// updateEdgeWeights prepares the weights for q's entry in slot r. With
// t = αᵣⱼ/αᵣq, j's edge loses t times q's edge.
func (e *engine) updateEdgeWeights(q, r int) {
	if e.settings.Pricing == Dantzig || e.settings.Pricing == Bland {
		return
	}
	e.Work.Clear()
	wq := float64(one(e.reference[q]))
	for _, k := range e.Column.Index {
		if e.reference[e.Head[k]] {
			wq += e.Column.Value[k] * e.Column.Value[k]
			e.Work.Add(k, e.Column.Value[k])
		}
	}
	weight, inverse := e.entering.weight, 1/e.Column.Value[r]
	if e.settings.Pricing == Devex {
		if weight[q] > devexDrift*max(wq, 1) {
			e.resetReference()
			e.reference[q], e.reference[e.Head[r]] = false, true
			return
		}
		for k, j := range e.Row.Index {
			if t := e.Row.Value[k] * inverse; t*t*wq > weight[j] {
				weight[j] = t * t * wq
			}
		}
		weight[e.Head[r]] = max(wq*inverse*inverse, 1)
		return
	}
	e.LU.SolveT(e.Work)
	inReference := float64(one(e.reference[q]))
	for k, j := range e.Row.Index {
		t := e.Row.Value[k] * inverse
		w := weight[j] + t*(t*wq-2*e.ColumnDot(int(j), e.Work.Value))
		// The edge's own entries, for j and for q, bound it below.
		if floor := float64(one(e.reference[j])) + t*t*inReference + minEdgeWeight; !(w > floor) {
			w = floor
		}
		weight[j] = w
	}
	weight[e.Head[r]] = math.Max(wq*inverse*inverse, minEdgeWeight)
}

// minEdgeWeight stands in for an edge that barely moves the reference set.
const minEdgeWeight = 1e-6
