package mip

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/verify"
)

// completionNodes is the search that a first point gets for the integers that it leaves open.
const completionNodes = 500

// takeFirst starts from the user's point, with its continuous columns solved for.
func (j *job) takeFirst() (warnings []string) {
	if j.opt.First == nil {
		return nil
	}
	given := j.user.WithOwnBounds()
	for k, v := range j.opt.First {
		if !math.IsNaN(v) && j.user.Is(k, model.Integer) && (math.Round(v) != 0 || !j.user.Is(k, model.Semicontinuous)) {
			lower, upper := verify.WholeBounds(given.ColLower[k], given.ColUpper[k])
			given.SetBounds(k, max(math.Round(v), lower), min(math.Round(v), upper))
		}
	}
	// Many solvers leave the zeros out of their files.
	filled := slices.Clone(j.opt.First)
	for k, v := range filled {
		if math.IsNaN(v) {
			filled[k] = 0
		}
	}
	j.note(j.judge(j.user, filled, nil), -model.Inf, tally{})
	if j.best.x == nil && slices.ContainsFunc(j.opt.First, math.IsNaN) {
		brief := j.rules
		brief.nodeLimit, brief.threads = min(brief.nodeLimit, completionNodes), 1
		j.search(given, brief, false)
	}
	isUnset := j.opt.FirstMayBeUnset && model.MaxAbs(filled) == 0
	if j.best.x == nil && j.ctx.Err() == nil && !isUnset {
		return []string{"the first point is not used, since no feasible point was found with its integers"}
	}
	return nil
}
