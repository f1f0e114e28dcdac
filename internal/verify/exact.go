package verify

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"example.com/lpsolve/internal/model"
)

// The exact checks have no tolerance. Each vector is kept times its denominator,
// so that only the short denominators of the model's own numbers are ever reduced.

func times(a *big.Rat, b *big.Int) *big.Rat {
	p := new(big.Rat).SetInt(b)
	return p.Mul(p, a)
}

// withActivities returns the numerators of x followed by those of Ax.
func withActivities(r *model.Rational, x model.Fractions) []*big.Rat {
	a := r.Model.A
	all := make([]*big.Rat, a.Cols+a.Rows)
	for k := range all {
		all[k] = new(big.Rat)
	}
	for j, xj := range x.Num {
		all[j].SetInt(xj)
		for p := a.Start[j]; p < a.Start[j+1] && xj.Sign() != 0; p++ {
			row := all[a.Cols+int(a.Index[p])]
			row.Add(row, times(r.Entries[p], xj))
		}
	}
	return all
}

// multipliers returns the numerators of c − Aᵀy followed by those of y, with c
// taken as zero unless withCosts is set.
func multipliers(r *model.Rational, y model.Fractions, withCosts bool) []*big.Rat {
	a := r.Model.A
	all := make([]*big.Rat, 0, a.Cols+a.Rows)
	for j := range a.Cols {
		d := new(big.Rat)
		if withCosts {
			d = times(r.Cost[j], y.Den)
		}
		for p := a.Start[j]; p < a.Start[j+1]; p++ {
			if yi := y.Num[a.Index[p]]; yi.Sign() != 0 {
				d.Sub(d, times(r.Entries[p], yi))
			}
		}
		all = append(all, d)
	}
	for _, yi := range y.Num {
		all = append(all, new(big.Rat).SetInt(yi))
	}
	return all
}

// leastValue returns the least of Σ dₖvₖ over the bounds of the variables v.
func leastValue(r *model.Rational, d []*big.Rat) (*big.Rat, error) {
	least := new(big.Rat)
	for k, dk := range d {
		bound := r.Lower[k]
		if dk.Sign() < 0 {
			bound = r.Upper[k]
		}
		if dk.Sign() == 0 {
			continue
		}
		if bound == nil {
			return nil, fmt.Errorf("the multiplier of variable %d points at an absent bound", k+1)
		}
		least.Add(least, new(big.Rat).Mul(dk, bound))
	}
	return least, nil
}

func exactlyFeasible(r *model.Rational, x model.Fractions) error {
	for k, v := range withActivities(r, x) {
		if r.Lower[k] != nil && v.Cmp(times(r.Lower[k], x.Den)) < 0 ||
			r.Upper[k] != nil && v.Cmp(times(r.Upper[k], x.Den)) > 0 {
			return fmt.Errorf("variable %d is outside its bounds", k+1)
		}
	}
	return nil
}

func exactCost(r *model.Rational, x model.Fractions) *big.Rat {
	sum := new(big.Rat)
	for j, xj := range x.Num {
		sum.Add(sum, times(r.Cost[j], xj))
	}
	return sum.Quo(sum, new(big.Rat).SetInt(x.Den))
}

// linearized returns the LP whose costs are the gradient c + Qx. A convex model
// has the optimum x just when that LP does.
func linearized(r *model.Rational, x model.Fractions) *model.Rational {
	if r.Curvature == nil {
		return r
	}
	tangent := *r
	tangent.Cost = slices.Clone(r.Cost)
	for j, slope := range curvature(r, x) {
		tangent.Cost[j] = slope.Add(slope.Quo(slope, new(big.Rat).SetInt(x.Den)), r.Cost[j])
	}
	return &tangent
}

// curvature returns the numerators of Qx, or nil for an LP.
func curvature(r *model.Rational, x model.Fractions) (slopes []*big.Rat) {
	for j := 0; r.Curvature != nil && j < len(x.Num); j++ {
		q, slope := r.Model.Q, new(big.Rat)
		for p := q.Start[j]; p < q.Start[j+1]; p++ {
			slope.Add(slope, times(r.Curvature[p], x.Num[q.Index[p]]))
		}
		slopes = append(slopes, slope)
	}
	return slopes
}

// ExactlyOptimal checks that x is feasible and that its cost is the bound that
// y proves. It returns the objective in the model's own sense.
func ExactlyOptimal(r *model.Rational, x, y model.Fractions) (*big.Rat, error) {
	if err := exactlyFeasible(r, x); err != nil {
		return nil, err
	}
	tangent := linearized(r, x)
	bound, err := leastValue(r, multipliers(tangent, y, true))
	if err != nil {
		return nil, err
	}
	objective := exactCost(tangent, x)
	if objective.Cmp(bound.Quo(bound, new(big.Rat).SetInt(y.Den))) != 0 {
		return nil, errors.New("the duality gap is not zero")
	}
	// cᵀx + ½xᵀQx is the mean of cᵀx and (c + Qx)ᵀx.
	objective.Add(objective, exactCost(r, x)).Quo(objective, big.NewRat(2, 1))
	objective.Add(objective, r.Offset)
	if r.Model.Maximize {
		objective.Neg(objective)
	}
	return objective, nil
}

// ExactlyInfeasible checks that y proves a positive bound on the objective 0.
func ExactlyInfeasible(r *model.Rational, y model.Fractions) error {
	bound, err := leastValue(r, multipliers(r, y, false))
	if err == nil && bound.Sign() <= 0 {
		return errors.New("the Farkas vector shows no contradiction")
	}
	return err
}

// ExactlyUnbounded checks that x is feasible, and that the ray meets no bound
// and lowers the cost.
func ExactlyUnbounded(r *model.Rational, x, ray model.Fractions) error {
	for k, v := range withActivities(r, ray) {
		if v.Sign() < 0 && r.Lower[k] != nil || v.Sign() > 0 && r.Upper[k] != nil {
			return fmt.Errorf("the ray meets a bound of variable %d", k+1)
		}
	}
	if slices.ContainsFunc(curvature(r, ray), func(slope *big.Rat) bool { return slope.Sign() != 0 }) {
		return errors.New("the objective curves along the ray")
	}
	if exactCost(r, ray).Sign() >= 0 {
		return errors.New("the objective does not improve along the ray")
	}
	return exactlyFeasible(r, x)
}
