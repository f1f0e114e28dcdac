package interior

import (
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/standard"
)

// Offer offers x and y as an optimum, and reports whether that is final. If not, it offers the point that
// the restoring step leads to, put back within its bounds. That step meets the equations, and in a model
// with no interior it ends on the boundary, which the iterates only approach.
func Offer(f *standard.Form, x, restoring, y []float64, judge method.Judge) bool {
	if judge.Offer(f.Solution(model.Optimal, x, y)) {
		return true
	}
	restored := make([]float64, len(x))
	for j := range restored {
		restored[j] = min(max(x[j]+restoring[j], f.Lower[j]), f.Upper[j])
	}
	return judge.Offer(f.Solution(model.Optimal, restored, y))
}
