package mip

import "testing"

// play returns the work that each arm gets, if a call costs and succeeds as given.
func play(priors []float64, costs []int64, succeeds []bool) (work []float64) {
	var b bandit
	arms := make([]arm, len(priors))
	for k := range arms {
		arms[k].prior = priors[k]
	}
	for range 2000 {
		best := 0
		for k := range arms {
			if b.index(&arms[k]) > b.index(&arms[best]) {
				best = k
			}
		}
		b.recordCall(&arms[best], costs[best], succeeds[best])
	}
	for _, a := range arms {
		work = append(work, a.work)
	}
	return work
}

func TestTheBanditSharesWorkByPriorsAndSuccesses(t *testing.T) {
	for _, c := range []struct {
		priors      []float64
		costs       []int64
		succeeds    []bool
		least, most float64 // of the first arm's work over the second's
	}{
		{[]float64{1, 1}, []int64{10, 1}, []bool{false, false}, 0.95, 1.05},
		{[]float64{4, 1}, []int64{1, 1}, []bool{false, false}, 3.9, 4.1},
		{[]float64{1, 1}, []int64{1, 1}, []bool{true, false}, 10, 30},
	} {
		if work := play(c.priors, c.costs, c.succeeds); work[0] < c.least*work[1] || work[0] > c.most*work[1] {
			t.Errorf("%+v: the arms get %v", c, work)
		}
	}
}
