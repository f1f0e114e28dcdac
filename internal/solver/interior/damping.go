package interior

import (
	"slices"

	"example.com/lpsolve/internal/linalg/kkt"
	"example.com/lpsolve/internal/solver/method"
)

// Damping is a floor under the diagonal H of a primal method's systems, which is μ/s² for a distance s
// from the bounds. It is an adaptive primal, or proximal, regularization that refinement leaves in place.
//
// At a degenerate optimum, or in a model with no interior, some equations are met only by columns whose s
// goes to 0. In AH⁻¹Aᵀ their part sinks below the rounding of the columns that stay far inside, and the
// solves then miss those equations. The floor takes those far columns to be nearer than they are. That
// only shortens moves that they have no need of, and a direction still descends.
type Damping struct{ floor float64 }

const (
	// mostMiss is the Miss of a solve past which the floor is raised.
	mostMiss = 1e3
	// The floor then rises to raiseBy times the least entry, up to mostRaises times in an iteration.
	raiseBy, mostRaises = 30, 3
	// It falls by lowerBy in each iteration, so that it stays as low as the solves allow.
	lowerBy = 3
)

// Solve puts the floor under h, factorizes, and runs the solves, which return their worst Miss. If that
// is too large, it does so again with a higher floor.
func (d *Damping) Solve(system *kkt.System, h []float64, solves func() (miss float64)) error {
	d.floor /= lowerBy
	for raises := 0; ; raises++ {
		for j := range h {
			h[j] = max(h[j], d.floor)
		}
		if system.Factorize(h) != nil {
			return method.ErrStopped
		}
		if solves() < mostMiss || raises == mostRaises || len(h) == 0 {
			return nil
		}
		d.floor = raiseBy * slices.Min(h)
	}
}

// HarmlessDrift returns how far a solve may miss the equations at a relative gap. The columns that go
// to their bounds are still much further from them than that.
func HarmlessDrift(gap float64) float64 { return 1e-6 * min(gap, 1e-2) }

// Miss returns the residual that a solve has left, in units of its accuracy and the harmless drift together.
func Miss(left float64, accuracy kkt.Accuracy, gap float64) float64 {
	return left * accuracy.G / max(accuracy.G, HarmlessDrift(gap))
}

// Active reports whether there is a floor.
func (d *Damping) Active() bool { return d.floor > 0 }
