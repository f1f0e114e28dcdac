package exact

import (
	"context"
	"math/big"
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// activeSet is the simplex method for QP of Dantzig, and of van de Panne and
// Whinston. It pivots in the optimality conditions s = Ax, g = Qx − Aᵀy, whose
// variables are x, y, s and g in that order. Each primal variable has a multiplier:
// y for s, and g + c for x. In a standard basis just one of each pair is basic.
type activeSet struct {
	*tableau
	Proof
	problem    *model.Rational
	cols, rows int
}

// ProveQuadratic solves the QP m within so much counted work. It starts from the
// bounds that the basis of guess holds active, if they are near a feasible point,
// and else from a vertex near the basis that feasible returns. guess may be nil.
func ProveQuadratic(
	ctx context.Context, m *model.Model, guess *model.Solution, feasible func() *model.Solution, limit int64,
) (*Proof, error) {
	work := &budget{ctx, limit}
	work.spend(int64(perNumber * m.Q.Nonzeros()))
	if err := work.admit(m); err != nil {
		return nil, err
	}
	a := &activeSet{problem: m.Rational(), cols: m.Cols(), rows: m.Rows()}
	a.tableau = newTableau(work, conditions(a.problem),
		&model.Basis{Cols: make([]model.Place, a.cols+a.rows), Rows: make([]model.Place, a.rows+a.cols)})
	for j, c := range a.problem.Cost[:a.cols] {
		a.rest[a.partner(j)] = new(big.Rat).Neg(c)
	}
	if guess == nil || !a.startNear(guess) {
		if err := work.err(); err != nil {
			return nil, err
		}
		vertex, err := proveLinear(work, m.Feasibility(), feasible())
		if err != nil {
			return nil, err
		}
		if vertex.Status == model.Infeasible {
			return vertex, nil
		}
		a.Pivots += vertex.Pivots
		a.load(vertex.Basis, make([]float64, a.cols))
	}
	for a.Status == "" {
		if err := a.step(); err != nil {
			return nil, err
		}
	}
	return &a.Proof, nil
}

// conditions returns the LP, with no costs, of the matrix [A 0; Q −Aᵀ].
func conditions(r *model.Rational) *model.Rational {
	a, q := r.Model.A, r.Model.Q
	k := &model.Rational{Model: &model.Model{A: sparse.NewMatrix(a.Rows + a.Cols)}}
	push := func(i int, v *big.Rat) {
		k.Model.A.Push(i, 1)
		k.Entries = append(k.Entries, v)
	}
	byRows := make([][][2]int32, a.Rows) // the column and the position of each entry
	for j := range int32(a.Cols) {
		for p := a.Start[j]; p < a.Start[j+1]; p++ {
			push(int(a.Index[p]), r.Entries[p])
			byRows[a.Index[p]] = append(byRows[a.Index[p]], [2]int32{j, p})
		}
		for p := q.Start[j]; p < q.Start[j+1]; p++ {
			push(a.Rows+int(q.Index[p]), r.Curvature[p])
		}
		k.Model.A.EndCol()
	}
	for _, row := range byRows {
		for _, at := range row {
			push(a.Rows+int(at[0]), new(big.Rat).Neg(r.Entries[at[1]]))
		}
		k.Model.A.EndCol()
	}
	spread := func(bounds []*big.Rat) []*big.Rat {
		return slices.Concat(bounds[:a.Cols], make([]*big.Rat, a.Rows), bounds[a.Cols:], make([]*big.Rat, a.Cols))
	}
	k.Lower, k.Upper = spread(r.Lower), spread(r.Upper)
	return k
}

// primal returns the variable of column k, or past the columns, of a row.
func (a *activeSet) primal(k int) int {
	if k < a.cols {
		return k
	}
	return k + a.rows
}

// partner returns the other variable of a pair.
func (a *activeSet) partner(v int) int {
	switch {
	case v < a.cols:
		return v + a.n + a.rows
	case v < a.n:
		return v + a.rows
	case v < a.n+a.rows:
		return v - a.rows
	}
	return v - a.n - a.rows
}

// load makes the standard basis whose basic primal variables are those of b. A
// column of those that later turns out to have no curvature will rest at x.
func (a *activeSet) load(b *model.Basis, x []float64) {
	a.head = a.head[:0]
	for k, place := range slices.Concat(b.Cols, b.Rows) {
		v := a.primal(k)
		basic, other := a.partner(v), v
		if place == model.Basic {
			basic, other = v, basic
		}
		a.head, a.places[basic] = append(a.head, basic), model.Basic
		a.moveToBound(other, place == model.AtUpper)
	}
	for j, v := range x {
		a.rest[j] = model.Decimal(v)
	}
}

// maxGuesses is how often a guess at the active bounds is mended.
const maxGuesses = 12

// startNear reports whether it found a feasible standard basis near the guess.
func (a *activeSet) startNear(guess *model.Solution) bool {
	a.load(guess.Basis, a.problem.Model.Clipped(guess.X))
	for range maxGuesses {
		if f := a.factorize(); len(f) < a.m {
			a.swapDependent(f)
			continue
		}
		v, err := a.point()
		if err != nil {
			return false
		}
		k, side := (&prover{tableau: a.tableau, suspect: -1}).mostInfeasible(v)
		if k < 0 {
			return true
		}
		a.exchange(slices.Index(a.head, k), a.partner(k), side > 0)
		a.Pivots++
	}
	return false
}

// swapDependent puts the partner in place of each variable that got no pivot.
func (a *activeSet) swapDependent(f factors) {
	pivoted := make([]bool, a.m)
	for _, p := range f {
		pivoted[p.slot] = true
	}
	for slot, v := range a.head {
		if !pivoted[slot] {
			a.exchange(slot, a.partner(v), false)
			if v < a.cols {
				a.places[v] = model.AtZero
			}
		}
	}
}

// multiplier returns that of the primal variable v, times the point's denominator.
func (a *activeSet) multiplier(point model.Fractions, v int) *big.Rat {
	z := new(big.Rat).SetInt(point.Den)
	return z.Sub(new(big.Rat).SetInt(point.Num[a.partner(v)]), z.Mul(z, a.rest[a.partner(v)]))
}

// solve returns the value of every variable.
func (a *activeSet) solve() (model.Fractions, error) {
	if f := a.factorize(); len(f) < a.m && a.work.err() == nil {
		return model.Fractions{}, errSingular
	}
	return a.point()
}

// step goes from one standard basis to the next, or reaches a verdict.
func (a *activeSet) step() error {
	point, err := a.solve()
	if err != nil {
		return err
	}
	best, steepest := -1, new(big.Rat)
	for k := range a.cols + a.rows {
		v := a.primal(k)
		z := a.multiplier(point, v)
		if a.canMove(v, -z.Sign()) && (best < 0 || a.Pivots < blandAfter && z.Abs(z).Cmp(steepest) > 0) {
			best, steepest = v, z.Abs(z)
		}
	}
	if best < 0 {
		return a.concludeOptimal(a.problem, point.Slice(0, a.cols), point.Slice(a.cols, a.n))
	}
	return a.drive(point, best, -a.multiplier(point, best).Sign())
}

// drive moves the primal variable k in the direction of sign until its multiplier
// is zero or it meets a bound. Any other that meets a bound on the way stays there,
// and the multiplier of that one moves next.
func (a *activeSet) drive(point model.Fractions, k, sign int) error {
	z := a.partner(k)
	for entering := k; ; {
		edge, err := a.edge(entering, 1)
		if err != nil {
			return err
		}
		if direction := edge.Num[k].Sign(); direction == -sign || direction == 0 && edge.Num[z].Sign() == -sign {
			for _, rate := range edge.Num {
				rate.Neg(rate)
			}
		}
		var least ratio
		if left := a.multiplier(point, k); edge.Num[z].Sign() == sign {
			least.offer(z, left.Num(), new(big.Int).Mul(edge.Num[z], left.Denom()))
		}
		a.offerBounds(&least, point, edge)
		if least.num == nil {
			return a.concludeUnbounded(a.problem, point.Slice(0, a.cols), edge.Slice(0, a.cols))
		}
		a.move(entering, least.index, edge)
		a.Pivots++
		if least.index == k || least.index == z {
			return nil
		}
		entering = a.partner(least.index)
		point, err = a.solve()
		if err != nil {
			return err
		}
	}
}
