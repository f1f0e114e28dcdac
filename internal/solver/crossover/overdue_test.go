package crossover

import (
	"errors"
	"math/rand/v2"
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
)

func TestAnOverdueCrossoverEndsAtItsPointOnlyIfThatIsProved(t *testing.T) {
	m, point := evenShipping(20)
	for _, isProved := range []bool{true, false} {
		asked := 0
		opt := method.Options{ProveInterior: func(*model.Solution) bool { asked++; return isProved }}
		mon := method.NewMonitor(t.Context(), method.NoLimit, nil,
			method.JudgeFunc(func(*model.Solution) bool { return true }))
		s, err := runWithin(0, m, point, Shortcut{}, opt, mon)
		if err != nil || asked != 1 || (s == point) != isProved || (s.Basis == nil) != isProved {
			t.Errorf("proved: %t; asked %d times, basis: %t, error: %v", isProved, asked, s.Basis != nil, err)
		}
	}
}

func TestACrossoverThatIsStoppedReturnsItsPoint(t *testing.T) {
	// With duals that say nothing, the simplex pivots at the end have work to do.
	m, point := evenShipping(12)
	random := rand.New(rand.NewPCG(1, 1))
	for j := range m.Cost {
		m.Cost[j] = 1 + random.Float64()
	}
	for limit := 0; ; limit++ {
		mon := method.NewMonitor(t.Context(), limit, nil, method.JudgeFunc(func(*model.Solution) bool { return true }))
		s, err := Run(m, point, method.Options{}, mon)
		if err == nil {
			return
		}
		if s != point || !errors.Is(err, method.ErrStopped) {
			t.Fatalf("after %d pivots it returns another point, with the error %v", limit, err)
		}
	}
}
