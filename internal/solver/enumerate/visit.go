package enumerate

import (
	"math"
	"slices"
	"strconv"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
)

// visit looks at the point where the held planes meet.
func (e *enumeration) visit() {
	clear(e.x)
	for range 2 {
		for t, p := range e.held {
			e.scratch[t] = p.at - e.constraints[p.k].Dot(e.x)
		}
		e.factor.Shortest(e.scratch, e.scratch)
		kernel.Axpy(e.x, 1, e.scratch)
	}
	for _, p := range e.held {
		if p.k < len(e.x) {
			e.x[p.k] = p.at
		}
	}
	feasible := !slices.ContainsFunc(e.constraints, func(c model.Constraint) bool {
		value := c.Dot(e.x)
		return max(c.Lower-value, value-c.Upper) > feasibleTol*(1+math.Abs(value))
	})
	if e.mon.Count() {
		e.trace(feasible)
	}
	if feasible && !e.proved {
		e.price()
	}
}

// tracedColumns is the most coordinates that a line of the trace shows.
const tracedColumns = 12

func (e *enumeration) trace(feasible bool) {
	details := []method.Detail{{Name: "feasible"}}
	if feasible {
		details[0].Value = 1
	}
	for j, x := range e.x[:min(len(e.x), tracedColumns)] {
		details = append(details, method.Detail{Name: "x" + strconv.Itoa(j+1), Value: x * e.opt.ColScale[j]})
	}
	e.mon.Trace(e.model.Objective(e.x), details...)
}

// price finds the multipliers of a vertex, and follows each edge that descends.
func (e *enumeration) price() {
	e.factor.Multipliers(e.lambda, e.scratch, e.model.Cost)
	e.factor.Refine(e.lambda, e.scratch)
	fault := 0.0
	for t, p := range e.held {
		c, lambda := e.constraints[p.k], e.lambda[t]
		if c.Lower == c.Upper || lambda >= 0 && p.place == model.AtLower || lambda <= 0 && p.place == model.AtUpper {
			continue
		}
		fault += math.Abs(lambda)
		if math.Abs(lambda) > feasibleTol && e.followEdge(t, -math.Copysign(1, lambda)) {
			return
		}
	}
	if fault < e.bestFault {
		e.best, e.bestFault = e.solution(), fault
	}
}

// followEdge leaves plane t, and offers the edge as a ray if nothing blocks it.
func (e *enumeration) followEdge(t int, sign float64) bool {
	edge := e.scratch
	clear(edge)
	edge[t] = sign
	e.factor.Shortest(edge, edge)
	noise := feasibleTol * model.MaxAbs(edge)
	e.proved = !slices.ContainsFunc(e.constraints, func(c model.Constraint) bool {
		rate := c.Dot(edge)
		return rate > noise && c.Upper < model.Inf || rate < -noise && c.Lower > -model.Inf
	}) && e.mon.Offer(&model.Solution{Status: model.Unbounded, X: e.x, Ray: edge})
	return e.proved
}

func (e *enumeration) solution() *model.Solution {
	n := len(e.x)
	places, y := slices.Repeat([]model.Place{model.Basic}, len(e.constraints)), make([]float64, e.model.Rows())
	for t, p := range e.held {
		places[p.k] = p.place
		if p.k >= n {
			y[p.k-n] = e.lambda[t]
		}
	}
	return &model.Solution{
		Status: model.Optimal,
		X:      slices.Clone(e.x),
		Y:      y,
		Basis:  &model.Basis{Cols: places[:n:n], Rows: places[n:]},
	}
}
