package presolve

import "example.com/lpsolve/internal/model"

// redundantRow drops each limit of row i that its columns' bounds already keep,
// and the row if that leaves none. An empty row is a case of it. There is nothing
// to undo: such a limit has no multiplier.
func (r *reducer) redundantRow(i int32) (removed bool) {
	a := r.activity(i)
	lower := r.rows.lower[i]
	upper := r.rows.upper[i]
	lowerKept := lower == -model.Inf || r.beyond(i, atLeast, lower) >= -r.slop(i, a, lower)
	upperKept := upper == model.Inf || r.beyond(i, atMost, upper) <= r.slop(i, a, upper)
	switch {
	case lowerKept && upperKept:
		r.removeRow(i)
		return true
	case lower == upper:
	case lowerKept:
		r.rows.lower[i] = -model.Inf
	case upperKept:
		r.rows.upper[i] = model.Inf
	}
	return false
}
