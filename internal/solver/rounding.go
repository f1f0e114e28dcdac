package solver

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/proof"
	"example.com/lpsolve/internal/verify"
)

// bounds is a copy of a model whose bounds may be moved. Variable k is column k, or
// past the columns, a row.
type bounds struct {
	*model.Model
	lower, upper []float64
	moved        float64 // the largest move, relative to the bound
}

func newBounds(m *model.Model) *bounds {
	copied, n := *m, m.Cols()
	b := &bounds{Model: &copied, lower: slices.Concat(m.ColLower, m.RowLower), upper: slices.Concat(m.ColUpper, m.RowUpper)}
	b.ColLower, b.RowLower, b.ColUpper, b.RowUpper, b.Decimals = b.lower[:n:n], b.lower[n:], b.upper[:n:n], b.upper[n:], nil
	return b
}

func (b *bounds) move(bound *float64, to float64) {
	b.moved, *bound = max(b.moved, math.Abs(to-*bound)/max(math.Abs(to), math.Abs(*bound))), to
}

// crossingRounding is that of twelve digits. Nobody means two bounds to cross by so little.
const crossingRounding = 5e-12

// uncross makes equal the bounds that cross only by rounding, at the one with fewer digits.
func (b *bounds) uncross(tol verify.Tolerance) {
	digits := func(v float64) int { return len(strconv.FormatFloat(v, 'e', -1, 64)) }
	for k, lower := range b.lower {
		switch upper := b.upper[k]; {
		case !(lower > upper && lower-upper <= tol.Allowance(math.Abs(lower), crossingRounding)):
		case digits(lower) < digits(upper):
			b.move(&b.upper[k], lower)
		default:
			b.move(&b.lower[k], upper)
		}
	}
}

// widen moves outward, by their allowance, the bounds that a Farkas vector
// leans on, or all if it is nil.
func (b *bounds) widen(farkas []float64, allowance func(size float64) float64) {
	weights := slices.Concat(make([]float64, b.Cols()), farkas)
	if farkas != nil {
		b.A.AddMulT(weights, -1, farkas)
	}
	outward := func(bound *float64, sign float64) {
		if *bound != 0 && !math.IsInf(*bound, 0) {
			b.move(bound, math.Nextafter(*bound+sign*allowance(math.Abs(*bound)), sign*model.Inf))
		}
	}
	for k := range b.lower {
		if farkas == nil || weights[k] > 0 {
			outward(&b.lower[k], -1)
		}
		if farkas == nil || weights[k] < 0 {
			outward(&b.upper[k], 1)
		}
	}
}

// solveAllowingForRounding solves m. If m is infeasible by no more than the rounding of
// its numbers, it solves the model with bounds moved by that much, and says so.
func solveAllowingForRounding(ctx context.Context, m *model.Model, solve func(*model.Model) (*Result, *proof.Verdict), opt method.Options) *Result {
	tol := opt.Tolerance
	r, v := solve(m)
	if opt.Literal || r.Status != model.Infeasible || v != nil && !v.Narrow() {
		return r
	}
	exact, b := r, newBounds(m)
	if v == nil {
		b.uncross(tol)
		if b.moved == 0 {
			return r
		}
		r, v = solve(b.Model)
	}
	if r.Status == model.Infeasible && v != nil && v.Narrow() && v.Farkas != nil {
		rounding, share := m.Tails().Rounding(), min(2*v.Narrowness, 1)
		whole := func(size float64) float64 { return tol.Allowance(size, rounding) }
		first := newBounds(b.Model)
		first.moved = b.moved
		first.widen(v.Farkas, func(size float64) float64 { return share * whole(size) })
		r, v = solve(first.Model)
		if r.Status == model.Infeasible && v != nil && v.Narrow() {
			b.widen(nil, whole)
			r, _ = solve(b.Model)
		} else {
			b = first
		}
	}
	switch {
	case r.Status == model.Optimal || r.Status == model.Unbounded:
		r.Despite = model.Infeasible
		r.Warnings = append(r.Warnings, fmt.Sprintf("to its last digit the model is infeasible, but only by the rounding of its numbers; bounds were moved by a relative %.0e", b.moved))
	case ctx.Err() == nil && (r.Status == model.Infeasible || r.Status == model.Failed):
		return exact
	}
	return r
}

// farFactor is how far below a point's largest value the bounds are that count as far.
const farFactor = 1e3

// leastFar is the size from which a value's rounding can exceed the default tolerance.
const leastFar = 1e6

// moveInward replaces an optimum that rests on far bounds, where floats are too coarse
// to hold it, by one nearer to zero. It drops the far bounds that have no multiplier,
// which leaves the optimal value as it is.
func moveInward(m *model.Model, r *Result, solve func(*model.Model) (*Result, *proof.Verdict), tol verify.Tolerance) {
	for far := model.MaxAbs(r.X); far >= leastFar && r.Status == model.Optimal; {
		exact := verify.NewProver(m, m.Tails(), tol)
		if verify.Shortfall(m, exact.Objective(r.X), r.Objective) <= tol.Aim() && exact.Miss(r.X) <= tol.Accept() {
			return
		}
		far = min(far, model.MaxAbs(r.X)) / farFactor
		b, resting := newBounds(m), false
		values, multipliers := slices.Concat(r.X, m.Activity(r.X)), slices.Concat(verify.ReducedCosts(m, r.X, r.Y), r.Y)
		for k, d := range multipliers {
			if d == 0 && b.lower[k] <= -far {
				b.lower[k], resting = -model.Inf, resting || values[k] <= b.lower[k]/2
			}
			if d == 0 && b.upper[k] >= far {
				b.upper[k], resting = model.Inf, resting || values[k] >= b.upper[k]/2
			}
		}
		if !resting {
			return
		}
		start := time.Now()
		nearer, _ := solve(b.Model)
		if nearer.Status != model.Optimal || !slices.Equal(nearer.X, m.Clipped(nearer.X)) || verify.Feasibility(m, nearer.X) > tol.Aim() ||
			verify.Shortfall(m, nearer.Objective, r.Objective) > tol.Aim() {
			return
		}
		r.Solution, r.Residuals = nearer.Solution, new(verify.Measure(m, nearer.X, nearer.Y))
		r.addPhases([]method.Phase{{Name: "far bounds", Iterations: nearer.Iterations, Time: time.Since(start)}})
	}
}
