package interior

import (
	"slices"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/standard"
)

// Offer offers x as an optimum with each of some dual estimates, and reports whether that is final. An
// earlier estimate may well be the better, since rounding can spoil them before x has its last digits.
//
// It also offers the point that the restoring step leads to, put back within its bounds. That step meets
// the equations, and in a model with no interior it ends on the boundary, which the iterates only approach.
func Offer(f *standard.Form, x, restoring []float64, judge method.Judge, duals ...[]float64) bool {
	restored := make([]float64, len(x))
	for j := range restored {
		restored[j] = min(max(x[j]+restoring[j], f.Lower[j]), f.Upper[j])
	}
	for _, y := range slices.CompactFunc(duals, slices.Equal) {
		if judge.Offer(f.Solution(model.Optimal, x, y)) || judge.Offer(f.Solution(model.Optimal, restored, y)) {
			return true
		}
	}
	return false
}
