package simplex

import (
	"slices"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
)

// solution returns the current basis with the evidence for status.
func (e *engine) solution(status model.Status) *model.Solution {
	s := &model.Solution{Status: status, X: e.Point(), Basis: e.Places()}
	switch status {
	case model.Infeasible:
		s.Farkas = e.farkas
	case model.Unbounded:
		s.Ray = e.ray
	default:
		s.Y = slices.Clone(e.SolveDuals(e.BasicCost))
		for i := range s.Y {
			if e.Slot[e.N+i] >= 0 {
				s.Y[i] = 0
			}
		}
	}
	return s
}

// recordFarkas saves the combination of rows in which each basic variable has
// the weight sign(slot): 1 if it is above its bounds, -1 if below.
func (e *engine) recordFarkas(sign func(slot int) float64) {
	refine := e.Refine
	e.Refine = true
	e.farkas = slices.Clone(e.SolveDuals(sign))
	e.Refine = refine
}

// recordRay saves the edge along which q moves by direction without end.
// e.Column is B⁻¹a_q.
func (e *engine) recordRay(q int, direction float64) {
	e.ray = make([]float64, e.N)
	if q < e.N {
		e.ray[q] = direction
	}
	for _, k := range e.Column.Index {
		if j := int(e.Head[k]); j < e.N {
			e.ray[j] = -direction * e.Column.Value[k]
		}
	}
}

// iterationWork is the cost of an iteration in which every vector is short.
const iterationWork = 1500

// count records an iteration that took a step of the given length, and the variables that entered and left.
func (e *engine) count(step float64, entered, left int) {
	e.steps++
	e.rowWork += e.Row.Work
	// Work on a large basis misses the cache more.
	slowness := 1 + min(float64(e.M)/30_000, 1)
	e.mon.Spend(int64(slowness * float64(iterationWork+e.Effort+e.Row.Work+e.LU.TakeWork()+8*len(e.Column.Index))))
	e.Effort, e.Row.Work = 0, 0
	if !e.mon.Count() {
		return
	}
	infeasibility := 0.0
	for k := range e.Basics {
		excess := e.Basics[k].Excess(e.Tol.Primal)
		infeasibility += max(excess, -excess)
	}
	change := &method.Change{Entered: []int{entered}, Left: []int{left}}
	if e.mon.TracesBases() {
		change.Before, change.After = e.tracedBasis, e.Places()
		e.tracedBasis = change.After
	}
	e.mon.TraceChange(change, e.model.Objective(e.Point()),
		method.Detail{Name: "infeasibility", Value: infeasibility},
		method.Detail{Name: "step", Value: max(step, -step)})
}

// workingObjective returns the objective under the working costs.
func (e *engine) workingObjective() float64 {
	sum := 0.0
	for j, c := range e.Cost {
		if c != 0 {
			sum += c * e.Value(j)
		}
	}
	return sum
}
