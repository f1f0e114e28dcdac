package pdlp

// The primal weight balances the way that x has to go against that of y. An ill-conditioned model
// needs that balance for each variable, so the preconditioner follows how far each has lately moved.
//
// For any positive u and v, the steps τⱼ = uⱼ/Σᵢ|aᵢⱼ|vᵢ and σᵢ = vᵢ/Σⱼ|aᵢⱼ|uⱼ keep PDHG stable, by
// Schur's test. With ones they are Pock and Chambolle's. Here u and v are the distances moved.

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/model"
)

const (
	// The preconditioner changes at a restart, once the iterations have passed firstRescale and have grown
	// by rescaleGrowth since the last change. So the runs between changes grow ever longer.
	firstRescale, rescaleGrowth = 200, 1.1
	// leastDistance, times the root mean square of all, is added to each distance. It lets a variable that
	// has been at rest start to move.
	leastDistance = 1e-3
)

// travel is how far the columns, or the rows, have moved.
type travel struct {
	// distance is a running geometric mean, in the units of the first preconditioner.
	distance, firstScale []float64
}

// rescaler is what the changes of the preconditioner remember.
type rescaler struct {
	cols, rows travel
	lastPoint  point
	lastAt     int // iteration
}

func newTravel(scale []float64) travel {
	return travel{distance: model.Fill(len(scale), 1), firstScale: slices.Clone(scale)}
}

// update takes in a move, and returns the distances in the current units.
func (t *travel) update(move, scale []float64) []float64 {
	current := make([]float64, len(move))
	for k := range current {
		current[k] = math.Abs(move[k]) * scale[k] / t.firstScale[k]
	}
	rootMeanSquare := kernel.Norm(current) / math.Sqrt(float64(len(current)))
	for k, moved := range current {
		t.distance[k] = math.Sqrt(t.distance[k] * (moved/rootMeanSquare + leastDistance))
		current[k] = t.distance[k] * t.firstScale[k] / scale[k]
	}
	return current
}

func (r *run) rescaleIsDue() bool {
	if r.diverging || r.total <= firstRescale {
		return false
	}
	return r.rescaler == nil || float64(r.total) > rescaleGrowth*float64(r.rescaler.lastAt)
}

// rescale changes the preconditioner. It must follow a restart.
func (r *run) rescale() {
	if r.rescaler == nil {
		r.rescaler = &rescaler{cols: newTravel(r.colScale), rows: newTravel(r.rowScale), lastPoint: r.newPoint()}
	}
	r.move.set(r.rescaler.lastPoint)
	dx, dy := r.moveTo(r.image)
	if ratio := dy / dx; !(ratio > 0) || math.IsInf(ratio, 0) {
		return
	}
	u := r.rescaler.cols.update(r.move.x, r.colScale)
	v := r.rescaler.rows.update(r.move.y, r.rowScale)
	col, row := r.cols.rootsOfSteps(u, v), r.rows.rootsOfSteps(v, u)
	r.scaleBy(col, row)
	for _, z := range []point{r.z, r.image, r.anchor, r.move, r.best} {
		floats.Div(z.x, col)
		floats.Div(z.y, row)
	}
	// The weight keeps its ratio to that of the two moves.
	r.weight *= kernel.Norm(r.move.y) / kernel.Norm(r.move.x) / (dy / dx)
	r.step = stepShare / r.norm()
	r.rescaler.lastPoint.set(r.image)
	r.rescaler.lastAt = r.total
}

// rootsOfSteps returns √τ for the columns or √σ for the rows, given their own distances and those
// of the other kind.
func (l *lines) rootsOfSteps(own, others []float64) []float64 {
	roots := make([]float64, len(own))
	for s := range l.lengths {
		for p := l.starts[s]; p < l.starts[s+1]; p++ {
			roots[kernel.Slice*s+p%kernel.Slice] += math.Abs(l.value[p]) * others[l.index[p]]
		}
	}
	for k, sum := range roots {
		roots[k] = 1
		if sum > 0 {
			roots[k] = math.Sqrt(own[k] / sum)
		}
	}
	return roots
}

// scaleBy multiplies the preconditioner by these factors.
func (p *problem) scaleBy(col, row []float64) {
	const passes = 4 // over the entries, with those that found the factors
	p.mon.Spend(int64(2 * passes * len(p.cols.value)))
	p.cols.scale(col, row)
	p.rows.scale(row, col)
	floats.Mul(p.Cost, col)
	floats.Mul(p.colScale, col)
	floats.Div(p.ColLower, col)
	floats.Div(p.ColUpper, col)
	floats.Mul(p.rowScale, row)
	floats.Mul(p.RowLower, row)
	floats.Mul(p.RowUpper, row)
}

// scale multiplies each entry by the factor of its own line and that of the line which crosses it.
func (l *lines) scale(own, others []float64) {
	for s := range l.lengths {
		for p := l.starts[s]; p < l.starts[s+1]; p++ {
			l.value[p] *= own[kernel.Slice*s+p%kernel.Slice] * others[l.index[p]]
		}
	}
}
