package solfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/verify"
)

// Finding is the outcome of checking a claim.
type Finding struct {
	// Fault says why the claim does not hold, or is nil.
	Fault     error
	Objective float64 // NaN for a certificate
	// Violations lists all that exceed the tolerance, worst first.
	Violations []verify.Violation
}

// Check verifies a claim without solving. Of a plain list of values it checks
// only that they are feasible. The objective must be convex.
func Check(m *model.Model, c *Claim, tol float64) Finding {
	f := Finding{Objective: math.NaN()}
	switch c.Status {
	case model.Infeasible:
		f.Fault = checkInfeasible(m, c)
		return f
	case model.Unbounded:
		f.Fault, f.Violations = verify.Unbounded(m, c.X, c.Ray, tol), verify.Violations(m, c.X, nil)
	case model.Optimal:
		_, f.Fault = verify.Optimal(m, c.X, c.Y, tol)
		f.Objective, f.Violations = m.Objective(c.X), append(verify.Violations(m, c.X, c.Y), misstatements(m, c)...)
	default:
		f.Objective, f.Violations = m.Objective(c.X), verify.Violations(m, c.X, nil)
	}
	f.Violations = slices.DeleteFunc(f.Violations, func(v verify.Violation) bool { return v.Relative <= tol })
	slices.SortStableFunc(f.Violations, func(a, b verify.Violation) int { return cmp.Compare(b.Relative, a.Relative) })
	if f.Fault == nil && len(f.Violations) > 0 {
		f.Fault = fmt.Errorf("the worst violation, %.1e, exceeds %.0e", f.Violations[0].Relative, tol)
	}
	return f
}

func checkInfeasible(m *model.Model, c *Claim) error {
	switch {
	case c.Crossed == nil:
		return verify.Farkas(m, c.Farkas)
	case !verify.IsCrossed(m, c.Crossed):
		return errors.New("the bounds that are said to cross do not")
	}
	return nil
}

// misstatements compares the numbers that follow from x and y with those stated.
func misstatements(m *model.Model, c *Claim) (all []verify.Violation) {
	compare := func(kind string, isRow bool, index int, stated, computed float64) {
		if off := math.Abs(stated - computed); off != 0 {
			all = append(all, verify.Violation{Kind: kind, IsRow: isRow, Index: index, Amount: off, Relative: off / (1 + math.Abs(computed))})
		}
	}
	compare("stated objective", false, -1, c.Objective, m.Objective(c.X))
	for j, d := range m.ReducedCosts(c.X, c.Y) {
		compare("stated reduced cost", false, j, c.ReducedCosts[j], d)
	}
	for i, activity := range m.Activity(c.X) {
		compare("stated activity", true, i, c.Activities[i], activity)
	}
	return all
}
