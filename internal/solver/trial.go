package solver

// The trial of a first-order method in the race. Such a method either converges within a few thousand
// iterations or takes very many, so a small share of the work of the factorizations decides.

import (
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/pdlp"
	"example.com/lpsolve/internal/solver/proof"
)

const (
	// The trial is made if its first firstTrialIterations take at most trialShare of the work that the
	// rival forecasts. Below leastTrialForecast there is too little to gain for the loss of the basis.
	firstTrialIterations, trialShare, leastTrialForecast = 128, 0.125, 1e9
	// It goes on while it expects to need at most restShare of that work. Its own rate tends to fall.
	restShare = 0.4
	// The proof of an optimum may take proofEffort times the work that has found it.
	proofEffort = 3
)

// mayEndOffTheVertices reports whether the race may be won with no basis.
func (opt Options) mayEndOffTheVertices() bool {
	return opt.AnyOptimum && !opt.NeedBasis && opt.IterationLimit == nil && opt.Trace == nil
}

// isTrialWorthIt weighs the trial against a rival's forecast.
func isTrialWorthIt(m *model.Model, forecast int64) bool {
	return forecast >= leastTrialForecast && trialShare*iterationsWorth(m, forecast) >= firstTrialIterations
}

// iterationsWorth returns the iterations of the first-order method that take so much work.
func iterationsWorth(m *model.Model, work int64) float64 {
	const perLine = 4
	return float64(work) / float64(m.A.Nonzeros()+perLine*(m.Rows()+m.Cols()))
}

// runTrial runs the first-order method for as long as it converges fast beside a rival's forecast, on
// a runner's meter. An optimum counts only once it is proved. It returns nil unless one is.
func (r *race) runTrial(meter *method.Meter, forecast int64) *attempt {
	opt := r.opt
	opt.Crossover = method.Off
	a := newAttempt(r.ctx, r.model, theOneThat(unfactored), opt)
	a.mon.Meter = meter
	start := meter.Spent()
	if !a.screen.Plain {
		a.screen.Prove = func(claim *model.Solution) *proof.Verdict {
			v, spent := proof.OffTheVertices(r.ctx, r.model, claim, opt.Options, proofEffort*(meter.Spent()-start))
			meter.Spend(spent)
			return v
		}
	}
	try := pdlp.Trial(restShare * iterationsWorth(r.leaderForm.model, forecast))
	a.runOn(r.leaderForm.forRival(r.model, a.method, opt), try, a.opt.Options)
	if a.screen.Verdict == nil {
		return nil
	}
	return a
}
