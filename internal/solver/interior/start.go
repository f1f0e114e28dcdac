package interior

import (
	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/kkt"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/standard"
)

// Start is a point strictly inside the bounds of a standard form, which need not have Ax = B.
type Start struct {
	X []float64
	// Margin is the size of the distances from the bounds, and Scale that of B − Ax.
	Margin, Scale float64
}

// NewStart returns the given point of the original. If there is none, it takes the nearest x
// with Ax = B, and moves it well inside the bounds.
func NewStart(f *standard.Form, given []float64, system *kkt.System) (Start, error) {
	n := f.A.Cols
	x := make([]float64, n)
	rhs := make([]float64, n+f.A.Rows)
	move := make([]float64, n+f.A.Rows)
	for j := range x {
		x[j] = min(max(0, f.Lower[j]), f.Upper[j])
	}
	f.Residual(rhs[n:], x)
	s := Start{X: x, Scale: 1 + model.MaxAbs(rhs)}
	if given != nil {
		return s, s.lift(f, given)
	}
	if system.Factorize(model.Fill(n, 1)) != nil {
		return s, method.ErrStopped
	}
	system.Solve(move, rhs, kkt.Accuracy{F: 1e-6 * s.Scale, G: 1e-6 * s.Scale})
	kernel.Axpy(x, 1, move[:n])
	s.Margin = 1 + model.MaxAbs(move[:n])
	for j := range x {
		x[j] = inside(f, j, x[j], s.Margin)
	}
	return s, nil
}

func inside(f *standard.Form, j int, x, margin float64) float64 {
	room := min(margin, (f.Upper[j]-f.Lower[j])/2)
	return min(max(x, f.Lower[j]+room), f.Upper[j]-room)
}

// lift sets s to the original's point. An inequality that has no slack there is given some,
// which leaves a residual.
func (s *Start) lift(f *standard.Form, given []float64) error {
	x, activity := s.X, make([]float64, f.A.Rows)
	clear(x)
	columns := copy(x, f.Columns(given))
	f.A.AddMul(activity, 1, x)
	s.Margin = 1 + model.MaxAbs(x)
	for j := range x {
		isRow := j >= columns
		if isRow {
			x[j] = activity[f.A.Index[f.A.Start[j]]]
		}
		switch {
		case f.Lower[j] < x[j] && x[j] < f.Upper[j]:
		case isRow:
			x[j] = inside(f, j, x[j], s.Margin)
		default:
			return method.ErrNotInside
		}
	}
	return nil
}
