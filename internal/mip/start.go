package mip

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/verify"
)

// completionNodes is the search that a start gets for the integers that it leaves open.
const completionNodes = 500

// useStart starts from the user's point, with its continuous columns solved for.
func (j *job) useStart() (warnings []string) {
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
	j.record(j.complete(j.user, filled, false), -model.Inf, counts{})
	if j.incumbent.x == nil && slices.ContainsFunc(j.opt.First, math.IsNaN) {
		brief := j.settings
		brief.nodeLimit, brief.threads = min(brief.nodeLimit, completionNodes), 1
		brief.components &^= decomposition
		j.searchAndSplit(given, brief, restriction)
	}
	isUnset := j.opt.FirstMayBeUnset && model.MaxAbs(filled) == 0
	if j.incumbent.x == nil && j.ctx.Err() == nil && !isUnset {
		return []string{"the first point is not used, since no feasible point was found with its integers"}
	}
	return nil
}
