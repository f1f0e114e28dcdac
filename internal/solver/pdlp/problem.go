package pdlp

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/linalg/team"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/scale"
)

// problem is the model under a diagonal preconditioner, in the order of its lines. The
// added columns are fixed at zero, and the added rows are free.
type problem struct {
	Offset                                       float64
	Cost, ColLower, ColUpper, RowLower, RowUpper []float64
	colScale, rowScale                           []float64
	cols, rows                                   *lines

	mon     *method.Monitor
	team    team.Team
	threads int
}

// each shares the runs of l among the threads.
func (p *problem) each(l *lines, pass func(run int)) {
	p.mon.Spend(int64(l.work(len(l.lengths)) / 2))
	p.team.Do(p.mon.Threads(p.threads), len(l.cuts)-1, pass)
}

// multiply sets product to the products of l's lines with v.
func (p *problem) multiply(product []float64, l *lines, v []float64) {
	p.each(l, func(run int) { l.multiply(product, run, v) })
}

// ruizPasses is how often each row and column is divided by the root of its largest entry.
const ruizPasses = 10

// newProblem equilibrates m as Ruiz does, and then as Pock and Chambolle do, which leaves
// ‖A‖ ≤ 1. It returns nil if it is cancelled.
func newProblem(m *model.Model, threads int, mon *method.Monitor) *problem {
	f := scale.Identity(m)
	row, col := make([]float64, m.Rows()), make([]float64, m.Cols())
	for pass := 0; pass <= ruizPasses; pass++ {
		if mon.Cancelled() {
			return nil
		}
		lineNorms(row, col, m.A, f, pass == ruizPasses)
		divideByRoots(f.Row, row)
		divideByRoots(f.Col, col)
		mon.Spend(int64(2 * m.A.Nonzeros()))
	}
	p := &problem{Offset: m.Offset, mon: mon, threads: threads}
	p.cols, p.rows = slice(m.A, f.Row, f.Col)
	one := func(int) float64 { return 1 }
	ofRow := func(i int) float64 { return f.Row[i] }
	ofCol := func(j int) float64 { return f.Col[j] }
	perCol := func(j int) float64 { return 1 / f.Col[j] }
	p.Cost = p.cols.arrange(m.Cost, ofCol, 0)
	p.colScale = p.cols.arrange(f.Col, one, 1)
	p.rowScale = p.rows.arrange(f.Row, one, 1)
	p.ColLower, p.ColUpper = p.cols.arrange(m.ColLower, perCol, 0), p.cols.arrange(m.ColUpper, perCol, 0)
	p.RowLower = p.rows.arrange(m.RowLower, ofRow, -model.Inf)
	p.RowUpper = p.rows.arrange(m.RowUpper, ofRow, model.Inf)
	return p
}

// lineNorms finds the largest entry of each scaled row and column, or the sum of all.
func lineNorms(row, col []float64, a *sparse.Matrix, f *scale.Factors, sum bool) {
	clear(row)
	for j, c := range f.Col {
		norm := 0.0
		index, value := a.Col(j)
		for k, i := range index {
			v := math.Abs(value[k]) * c * f.Row[i]
			if sum {
				norm, row[i] = norm+v, row[i]+v
			} else {
				norm, row[i] = max(norm, v), max(row[i], v)
			}
		}
		col[j] = norm
	}
}

func divideByRoots(factors, norms []float64) {
	for k, norm := range norms {
		if norm > 0 {
			factors[k] /= math.Sqrt(norm)
		}
	}
}

// firstWeight is the ratio of the costs' size to the bounds', which guesses that of y to x.
func (p *problem) firstWeight() float64 {
	bounds := 0.0
	for i, lower := range p.RowLower {
		b := max(finite(lower), finite(p.RowUpper[i]))
		bounds += b * b
	}
	return (1 + kernel.Norm(p.Cost)) / (1 + math.Sqrt(bounds))
}

// finite returns the size of a bound, or 0 if it is absent.
func finite(bound float64) float64 {
	if math.IsInf(bound, 0) {
		return 0
	}
	return math.Abs(bound)
}

// restore returns s in the terms of the model that the method was given.
func (p *problem) restore(s *model.Solution) *model.Solution {
	return &model.Solution{Status: s.Status, X: p.cols.restore(s.X, p.colScale), Ray: p.cols.restore(s.Ray, p.colScale),
		Y: p.rows.restore(s.Y, p.rowScale), Farkas: p.rows.restore(s.Farkas, p.rowScale)}
}

func (p *problem) solution(status model.Status, z point) *model.Solution {
	return p.restore(&model.Solution{Status: status, X: z.x, Y: z.y})
}

// point is a primal and a dual vector.
type point struct{ x, y []float64 }

func (p *problem) newPoint() point {
	return point{make([]float64, p.cols.size()), make([]float64, p.rows.size())}
}

func (z point) set(to point) {
	copy(z.x, to.x)
	copy(z.y, to.y)
}

func (z point) clone() point { return point{slices.Clone(z.x), slices.Clone(z.y)} }

func clip(v, lower, upper float64) float64 { return min(max(v, lower), upper) }
