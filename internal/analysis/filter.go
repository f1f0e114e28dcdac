package analysis

import (
	"context"
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/proof/exact"
	"example.com/lpsolve/internal/verify"
)

// filter holds a model of the members that remain, and its proof. Variable k is
// a column, or past those a row.
type filter struct {
	*model.Model
	rows, cols []int32 // in the user's model
	farkas     []float64
	basis      *model.Basis
	unclear    bool // floating point and exact arithmetic have disagreed
}

// reduce filters what a Farkas vector uses. depth is how far some row of the
// result must be violated, or 0 if other solvers might not agree with it.
func reduce(ctx context.Context, m *model.Model, farkas []float64) (_ *Subset, depth float64) {
	f := newFilter(m, farkas)
	f.shrink()
	if !f.cancels() && f.test(ctx).Status == model.Optimal {
		// The proof left out rows whose weights only looked like rounding.
		if whole := newFilter(m, farkas); whole.test(ctx).Status == model.Infeasible {
			f = whole
		}
	}
	tested := make([]bool, m.Cols()+m.Rows())
	doubt := ""
	for k := f.next(tested); k >= 0; k = f.next(tested) {
		restore := f.relax(k)
		switch r := f.test(ctx); {
		case r.Status == model.Infeasible:
			continue
		case r.Status == model.Optimal:
			if f.basis == nil {
				f.basis = r.Basis
			}
		case ctx.Err() != nil:
			restore()
			_, doubt = solver.Stoppage(ctx)
			return f.subset(doubt)
		default:
			doubt = "it is too nearly feasible to test every member"
		}
		restore()
	}
	return f.subset(doubt)
}

func newFilter(m *model.Model, farkas []float64) *filter {
	rows, cols := sparse.Span(m.Rows()), sparse.Span(m.Cols())
	return &filter{Model: feasibilityOf(m, rows, cols), rows: rows, cols: cols, farkas: farkas}
}

// feasibilityOf returns a copy of some rows and columns, with no objective.
func feasibilityOf(m *model.Model, rows, cols []int32) *model.Model {
	return &model.Model{A: m.A.Select(rows, cols), Cost: make([]float64, len(cols)),
		RowLower: sparse.Pick(m.RowLower, rows), RowUpper: sparse.Pick(m.RowUpper, rows),
		ColLower: sparse.Pick(m.ColLower, cols), ColUpper: sparse.Pick(m.ColUpper, cols)}
}

// test solves the model, and if it is infeasible, shrinks it to the new proof.
//
// Freeing bounds can make a model feasible only very far out, where a proof that
// cancels within the usual tolerance is false. Exact arithmetic decides those.
func (f *filter) test(ctx context.Context) *model.Solution {
	s, earlier := &f.solve(ctx).Solution, f.farkas
	f.farkas = s.Farkas
	if s.Status == model.Infeasible && !f.cancels() && s.Basis != nil {
		if proof, err := exact.Prove(ctx, f.Model, s); err == nil {
			s, f.unclear = &proof.Solution, f.unclear || proof.Status != s.Status
		} else {
			s = &model.Solution{Status: model.Failed}
		}
	}
	f.farkas = earlier
	if s.Status == model.Infeasible {
		f.farkas, f.basis = s.Farkas, s.Basis
		f.shrink()
	}
	return s
}

// cancels reports whether the proof leaves only rounding where no bound holds it.
func (f *filter) cancels() bool {
	for j := range f.Cols() {
		if sum, size := f.weight(j); math.Abs(sum) > unusedBelow*size &&
			max(sum*f.ColLower[j], sum*f.ColUpper[j]) == model.Inf {
			return false
		}
	}
	return true
}

// solve tries the primal method, which is a pivot or two from its answer, and if
// that fails the dual method afresh.
func (f *filter) solve(ctx context.Context) *solver.Result {
	opt := solver.Options{Method: "simplex"}
	opt.Basis = f.basis
	r := solver.Solve(ctx, f.Model, opt)
	if r.Status == model.Failed {
		return solver.Solve(ctx, f.Model, solver.Options{Method: "dual"})
	}
	return r
}

func (f *filter) bounds(k int) (lower, upper *float64) {
	if k < f.Cols() {
		return &f.ColLower[k], &f.ColUpper[k]
	}
	return &f.RowLower[k-f.Cols()], &f.RowUpper[k-f.Cols()]
}

// relax frees variable k until restore is called.
func (f *filter) relax(k int) (restore func()) {
	lower, upper := f.bounds(k)
	was := [2]float64{*lower, *upper}
	*lower, *upper = -model.Inf, model.Inf
	return func() { *lower, *upper = was[0], was[1] }
}

// next marks and returns a member not yet tested, rows first, or returns -1.
// tested has the user's columns from the front, and rows from the back.
func (f *filter) next(tested []bool) int {
	for k := f.Cols() + f.Rows() - 1; k >= 0; k-- {
		var mark *bool
		if k < f.Cols() {
			mark = &tested[f.cols[k]]
		} else {
			mark = &tested[len(tested)-1-int(f.rows[k-f.Cols()])]
		}
		if lower, upper := f.bounds(k); !*mark && (*lower > -model.Inf || *upper < model.Inf) {
			*mark = true
			return k
		}
	}
	return -1
}

// unusedBelow is the share of its terms below which a column's weight in a proof
// is taken for rounding.
const unusedBelow = 1e-14

// weight returns column j's entry of Aᵀy, and the size of its terms.
func (f *filter) weight(j int) (sum, size float64) {
	index, value := f.A.Col(j)
	for p, i := range index {
		sum, size = sum+value[p]*f.farkas[i], size+math.Abs(value[p]*f.farkas[i])
	}
	return sum, size
}

// shrink keeps only the rows that the proof uses, and frees the columns whose
// bounds it does not need.
func (f *filter) shrink() {
	rows := slices.DeleteFunc(sparse.Span(f.Rows()), func(i int32) bool { return f.farkas[i] == 0 })
	cols := slices.DeleteFunc(sparse.Span(f.Cols()), func(j int32) bool { _, size := f.weight(int(j)); return size == 0 })
	if f.basis != nil {
		f.basis = &model.Basis{Cols: sparse.Pick(f.basis.Cols, cols), Rows: sparse.Pick(f.basis.Rows, rows)}
	}
	f.rows = sparse.Pick(f.rows, rows)
	f.cols = sparse.Pick(f.cols, cols)
	f.farkas = sparse.Pick(f.farkas, rows)
	f.Model = feasibilityOf(f.Model, rows, cols)
	var undo []func()
	for j := range f.Cols() {
		if sum, size := f.weight(j); math.Abs(sum) <= unusedBelow*size {
			undo = append(undo, f.relax(j))
		}
	}
	if verify.Farkas(f.Model, f.farkas) != nil {
		for _, restore := range undo {
			restore()
		}
	}
}

// subset lists the members, each with the bound that the proof leans on.
func (f *filter) subset(doubt string) (s *Subset, depth float64) {
	s = &Subset{Doubt: doubt}
	margin, size := 0.0, 0.0
	for i, y := range f.farkas {
		margin, size = margin+min(y*f.RowLower[i], y*f.RowUpper[i]), size+math.Abs(y)
		s.Rows = append(s.Rows, Member{int(f.rows[i]), y > 0, y < 0})
	}
	for j, original := range f.cols {
		sum, _ := f.weight(j)
		member := Member{int(original), sum < 0 && f.ColLower[j] > -model.Inf, sum > 0 && f.ColUpper[j] < model.Inf}
		if member.Lower || member.Upper {
			s.Bounds, margin = append(s.Bounds, member), margin-max(sum*f.ColLower[j], sum*f.ColUpper[j])
		}
	}
	if f.unclear {
		return s, 0
	}
	return s, margin / size
}
