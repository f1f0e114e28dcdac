package verify

import (
	"errors"
	"fmt"
	"math/big"

	"example.com/lpsolve/internal/model"
)

// The exact checks have no tolerance. Each vector is kept times its denominator,
// so that only the short denominators of the model's own numbers are ever reduced.

func product(a *big.Rat, b *big.Int) *big.Rat {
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
			row.Add(row, product(r.Entries[p], xj))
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
			d = product(r.Cost[j], y.Den)
		}
		for p := a.Start[j]; p < a.Start[j+1]; p++ {
			if yi := y.Num[a.Index[p]]; yi.Sign() != 0 {
				d.Sub(d, product(r.Entries[p], yi))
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
		if r.Lower[k] != nil && v.Cmp(product(r.Lower[k], x.Den)) < 0 || r.Upper[k] != nil && v.Cmp(product(r.Upper[k], x.Den)) > 0 {
			return fmt.Errorf("variable %d is outside its bounds", k+1)
		}
	}
	return nil
}

func exactCost(r *model.Rational, x model.Fractions) *big.Rat {
	sum := new(big.Rat)
	for j, xj := range x.Num {
		sum.Add(sum, product(r.Cost[j], xj))
	}
	return sum.Quo(sum, new(big.Rat).SetInt(x.Den))
}

// ExactlyOptimal checks that x is feasible and that its cost is the bound that
// y proves. It returns the objective in the model's own sense.
func ExactlyOptimal(r *model.Rational, x, y model.Fractions) (*big.Rat, error) {
	if err := exactlyFeasible(r, x); err != nil {
		return nil, err
	}
	bound, err := leastValue(r, multipliers(r, y, true))
	if err != nil {
		return nil, err
	}
	objective := exactCost(r, x)
	if objective.Cmp(bound.Quo(bound, new(big.Rat).SetInt(y.Den))) != 0 {
		return nil, errors.New("the duality gap is not zero")
	}
	if objective.Add(objective, r.Offset); r.Model.Maximize {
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
	if exactCost(r, ray).Sign() >= 0 {
		return errors.New("the objective does not improve along the ray")
	}
	return exactlyFeasible(r, x)
}
