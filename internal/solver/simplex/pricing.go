package simplex

import (
	"math"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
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
		e.entering.init(model.Fill(e.n+e.m, 1))
		e.reference = make([]bool, e.n+e.m)
	}
	e.phase1 = false
	if e.opt.Pricing != method.Dantzig {
		e.resetReference()
		return
	}
	for j, scale := range e.opt.ColScale {
		e.entering.weight[j] = scale * scale
	}
	for i, scale := range e.opt.RowScale {
		e.entering.weight[e.n+i] = 1 / (scale * scale)
	}
}

func (e *engine) resetReference() {
	for j := range e.reference {
		e.reference[j], e.entering.weight[j] = e.slot[j] < 0, 1
		e.reprice(int32(j))
	}
}

func (e *engine) reprice(j int32) {
	gain := e.gain(int(j))
	e.entering.set(j, gain*gain*float64(one(gain > e.tol.dual)))
}

func (e *engine) repriceRow() {
	for _, j := range e.row.index {
		e.reprice(j)
	}
}

// chooseEntering returns the variable to enter, or -1 if none improves.
func (e *engine) chooseEntering() int {
	if e.opt.Pricing != method.Bland {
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
	if e.fresh {
		return true
	}
	d := e.cost[q]
	for _, k := range e.column.Index {
		d -= e.cost[e.head[k]] * e.column.Value[k]
	}
	e.d[q] = d
	e.reprice(int32(q))
	return e.entering.merit[q] > 0
}

// updateEdgeWeights prepares the weights for q's entry in slot r. With
// t = αᵣⱼ/αᵣq, j's edge loses t times q's edge.
func (e *engine) updateEdgeWeights(q, r int) {
	if e.opt.Pricing == method.Dantzig || e.opt.Pricing == method.Bland {
		return
	}
	e.work.Clear()
	wq := float64(one(e.reference[q]))
	for _, k := range e.column.Index {
		if e.reference[e.head[k]] {
			wq += e.column.Value[k] * e.column.Value[k]
			e.work.Add(k, e.column.Value[k])
		}
	}
	weight, inverse := e.entering.weight, 1/e.column.Value[r]
	if e.opt.Pricing == method.Devex {
		if weight[q] > devexDrift*max(wq, 1) {
			e.resetReference()
			e.reference[q], e.reference[e.head[r]] = false, true
			return
		}
		for k, j := range e.row.index {
			if t := e.row.value[k] * inverse; t*t*wq > weight[j] {
				weight[j] = t * t * wq
			}
		}
		weight[e.head[r]] = max(wq*inverse*inverse, 1)
		return
	}
	e.lu.SolveT(e.work)
	inReference := float64(one(e.reference[q]))
	for k, j := range e.row.index {
		t := e.row.value[k] * inverse
		w := weight[j] + t*(t*wq-2*e.columnDot(int(j), e.work.Value))
		// The edge's own entries, for j and for q, bound it below.
		if floor := float64(one(e.reference[j])) + t*t*inReference + minEdgeWeight; !(w > floor) {
			w = floor
		}
		weight[j] = w
	}
	weight[e.head[r]] = math.Max(wq*inverse*inverse, minEdgeWeight)
}

// minEdgeWeight stands in for an edge that barely moves the reference set.
const minEdgeWeight = 1e-6
