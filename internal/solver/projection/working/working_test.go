package working

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/solver/method"
)

// randomNormals returns sparse unit rows, of which every fifth is the sum of the two before.
func randomNormals(r *rand.Rand, m, n int, longColumn bool) Normals {
	rows := make([][]float64, m)
	for i := range rows {
		rows[i] = make([]float64, n)
		for range 5 {
			rows[i][r.IntN(n)] = 0.5 + r.Float64()
		}
		if longColumn {
			rows[i][0] = 0.5 + r.Float64()
		}
		if i%5 == 4 {
			floats.AddTo(rows[i], rows[i-1], rows[i-2])
		}
		kernel.Scale(rows[i], 1/kernel.Norm(rows[i]))
	}
	a := sparse.FromDense(rows, n)
	return Normals{a, a.Transpose()}
}

// The set fills up to a vertex and empties again, so both sparse forms get both kinds of change.
func TestSparseSetAgreesWithTheDenseOne(t *testing.T) {
	for seed := range uint64(6) {
		r := rand.New(rand.NewPCG(seed, 2))
		m, n := 80, 400
		a, mon := randomNormals(r, m, n, seed%2 == 0), method.NewMonitor(t.Context(), method.NoLimit, nil, nil)
		set, oracle := NewSparse(a, mon, func(k int) { t.Fatalf("seed %d: lost %d", seed, k) }), NewDense(a)
		set.Load(nil)
		g := make([]float64, n)
		got := make([]float64, n+m)
		want := make([]float64, n+m)
		used := map[projector]bool{}
		for step := range 3000 {
			if step%100 == 0 {
				for j := range g {
					g[j] = r.NormFloat64()
				}
			}
			k, filling := r.IntN(n+m), step < 2000
			distance := oracle.Distance(k)
			switch {
			case set.Holds(k) && (!filling || step%20 == 0):
				set.Drop(k)
				oracle.Drop(k)
			case set.Holds(k) || !filling || distance > 1e-12 && distance < 1e-3:
				continue
			case math.Abs(set.Distance(k)-distance) > 1e-6 || set.Add(k, 1e-7) != oracle.Add(k, 1e-7):
				t.Fatalf("seed %d, step %d: constraint %d at the distance %g is misjudged", seed, step, k, distance)
			}
			set.Project(got, g)
			oracle.Project(want, g)
			used[set.(*sparseSet).now] = true
			same := floats.EqualApprox(got, want, 1e-7)
			lambda, wanted := set.Multipliers(g, false), oracle.Multipliers(g, true)
			for k := range lambda {
				same = same && (!set.Holds(k) || math.Abs(lambda[k]-wanted[k]) <= 1e-6*(1+floats.Norm(wanted, 2)))
			}
			set.Shortest(got[:n], g[:m])
			oracle.Shortest(want[:n], g[:m])
			if !same || floats.Distance(got[:n], want[:n], 2) > 1e-6*(1+floats.Norm(want[:n], 2)) {
				t.Fatalf("seed %d, step %d: the forms part at nullity %d", seed, step, set.Nullity())
			}
		}
		if len(used) != 2 {
			t.Errorf("seed %d: %d forms were used", seed, len(used))
		}
	}
}
