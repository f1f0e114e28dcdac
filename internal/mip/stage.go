package mip

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/mip/cuts"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/presolve"
)

// stage is a run's model after presolve, and the way back. It holds an optimum, if there is
// one below the cutoff.
type stage struct {
	model      *model.Model
	reductions []*presolve.Reduction
	columns    []int32 // those of the run's model that remain
	step       objectiveStep
	domain     *propagation.Domain
	implied    [][]propagation.Literal
}

func wholeStage(m *model.Model) *stage { return &stage{model: m, columns: sparse.Span(m.Cols())} }

// with returns the stage with another model of the same columns.
func (s *stage) with(m *model.Model) *stage {
	return &stage{model: m, reductions: s.reductions, columns: s.columns}
}

// lift returns the run's point that x is of the stage.
func (s *stage) lift(x []float64) []float64 {
	x = s.model.Snapped(x)
	for _, reduction := range slices.Backward(s.reductions) {
		x = reduction.Undo(&model.Solution{X: x}).X
	}
	return x
}

const (
	// mostPasses bounds the turns of presolve and probing.
	mostPasses = 4
	// Probing may take this much work, and so much for each nonzero.
	probeWork, probeWorkPerEntry = 300_000, 30
)

// prepare presolves and probes in turn, while that gains. It returns nil if no point is left.
func (r *run) prepare(s *stage) *stage {
	for pass := 1; ; pass++ {
		if r.has(presolving) {
			s = r.reduce(s)
		}
		if s == nil {
			return nil
		}
		s.step, s.domain = stepOf(s.model), r.newDomain(s.model)
		s.domain.SetCutoff(r.adoptTarget(s).cutoff)
		if !s.domain.Propagate() {
			return nil
		}
		if !r.has(probing) {
			return s
		}
		found := s.domain.Probe((probeWork+probeWorkPerEntry*s.model.A.Nonzeros())/(1+2*r.depth), r.mon.Cancelled)
		if s.domain.Failed() {
			return nil
		}
		s.implied = found.Implied
		r.show("probing", s, s.domain.Tightened(s.model).WithRows(found.Equations))
		if pass == mostPasses || !r.has(presolving) || r.mon.Cancelled() {
			return s
		}
		next := s.simplified(found, pass == 1 && r.depth == 0)
		if next == nil {
			return s
		}
		s = s.with(next)
	}
}

func (r *run) newDomain(m *model.Model) *propagation.Domain {
	d := propagation.New(m)
	d.NoPropagation, d.NoLearning = !r.has(propagating), !r.has(learning)
	return d
}

func (r *run) show(step string, s *stage, m *model.Model) {
	if r.inspect != nil {
		r.inspect.afterStep(step, s, m, r.target(s, r.best.objective, r.relaxed).cutoff)
	}
}

func (r *run) reduce(s *stage) *stage {
	reduction := presolve.Reduce(s.model, r.mon.Cancelled)
	r.mon.Spend(int64(150*s.model.A.Nonzeros() + 300*(s.model.Rows()+s.model.Cols())))
	if reduction.Contradiction {
		return nil
	}
	next := &stage{model: reduction.Model, reductions: append(slices.Clip(s.reductions), reduction), columns: sparse.Pick(s.columns, reduction.Kept())}
	markImpliedIntegers(next.model)
	r.show("presolve", next, next.model)
	return next
}

// simplified returns the model with what probing has found, and with its cliques merged if
// that is asked for. It returns nil if another presolve would have too little to work on.
func (s *stage) simplified(found *propagation.Probing, merge bool) *model.Model {
	const worthAnotherPass = 0.02
	m, more, gains := s.domain.Tightened(s.model), found.Equations, len(found.Equations)
	for j := range m.Cols() {
		if s.domain.Integer[j] && s.domain.Fixed(j) && s.model.ColLower[j] < s.model.ColUpper[j] {
			gains++
		}
	}
	share := float64(gains) / float64(m.Cols()+1)
	if merge {
		larger, needless := cuts.NewCliqueTable(m, m.A.Transpose(), s.domain, found.Implied).Merge()
		if len(needless) > len(larger) {
			m.RowLower, m.RowUpper = slices.Clone(m.RowLower), slices.Clone(m.RowUpper)
			for _, i := range needless {
				m.RowLower[i], m.RowUpper[i] = -model.Inf, model.Inf
			}
			more, share = append(more, larger...), share+float64(len(needless))/float64(m.Rows())
		}
	}
	if share < worthAnotherPass {
		return nil
	}
	return m.WithRows(more)
}

// mostImpliedRatio limits the other coefficients of a row beside that of an implied integer. One
// with finer steps is of no use to branch on.
const mostImpliedRatio = 1e4

// markImpliedIntegers declares whole the continuous columns that some optimum has so: one that
// an equation of whole numbers defines, and one that is alone among integers in all its rows.
func markImpliedIntegers(m *model.Model) {
	byRows := m.A.Transpose()
	loose := make([]int, m.Rows()) // the continuous columns of each row
	for j := range m.Cols() {
		if index, _ := m.A.Col(j); !m.Is(j, model.Integer) {
			for _, i := range index {
				loose[i]++
			}
		}
	}
	divides := func(a, v float64) bool { return math.IsInf(v, 0) || decimal.Divides(a, v) }
	makesWhole := func(i int32, a float64) bool {
		_, value := byRows.Col(int(i))
		if loose[i] != 1 || m.Allowance(int(i)) > 0 || !divides(a, m.RowLower[i]) || !divides(a, m.RowUpper[i]) {
			return false
		}
		misfits := func(v float64) bool { return !divides(a, v) || math.Abs(v) > mostImpliedRatio*math.Abs(a) }
		return !slices.ContainsFunc(value, misfits)
	}
	for j := range m.Cols() {
		if m.Is(j, model.Integer) {
			continue
		}
		index, value := m.A.Col(j)
		defined, alone := false, divides(1, m.ColLower[j]) && divides(1, m.ColUpper[j])
		for t, i := range index {
			fits := makesWhole(i, value[t])
			defined, alone = defined || fits && m.RowLower[i] == m.RowUpper[i], alone && fits
		}
		if lower, upper := math.Ceil(m.ColLower[j])+0, math.Floor(m.ColUpper[j]); (defined || alone) && lower <= upper {
			m.Kinds[j], m.ColLower[j], m.ColUpper[j] = model.Integer, lower, upper
			for _, i := range index {
				loose[i]--
			}
		}
	}
}
