package crossover

import (
	"slices"

	"example.com/lpsolve/internal/linalg/lu"
	"example.com/lpsolve/internal/solver/basis"
)

const (
	// guessPivot is the least pivot with which a column gets into the first basis.
	guessPivot = 1e-4
	// mostCandidates, times the rows, is how many variables the first basis is chosen from.
	mostCandidates = 1.2
)

// guessBasis takes an independent set of the variables that are most clearly between
// their bounds, and completes it with logicals. A logical that stands in for such a
// variable costs two pushes, and those are the dense ones.
func (s *state) guessBasis() error {
	rows, members := s.model.Rows(), s.byWeight(s.between)
	if len(members) > rows {
		var err error
		members, err = s.independent(members[max(len(members)-int(mostCandidates*float64(rows)), 0):])
		if err != nil {
			return err
		}
	}
	slices.Sort(members) // the order of A is kinder to the cache
	s.Basis = basis.New(s.model.A, members)
	s.LU.Stop, s.LU.Reserve = s.mon.Cancelled, s.mon.Reserve
	s.LU.LeastPivot = guessPivot
	defer func() { s.LU.LeastPivot = lu.DefaultLeastPivot }()
	return s.refactor()
}

// independent returns a largest independent set of the candidates, which are no fewer than
// the rows. It factorizes them with empty rows added to make a square.
func (s *state) independent(candidates []int32) ([]int32, error) {
	slices.Sort(candidates)
	padded := *s.model.A
	padded.Rows = len(candidates)
	factor := lu.New(&padded)
	factor.Stop = s.mon.Cancelled
	factor.Reserve = s.mon.Reserve
	factor.LeastPivot = guessPivot
	dependent, err := factor.Dependent(candidates)
	s.mon.Spend(int64(factor.TakeWork()))
	for _, slot := range dependent {
		candidates[slot] = -1
	}
	return slices.DeleteFunc(candidates, func(j int32) bool { return j < 0 }), err
}
