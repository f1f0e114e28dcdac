package ldl

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/linalg/ordering"
	"example.com/lpsolve/internal/linalg/sparse"
)

func never() bool          { return false }
func unmetered(int64) bool { return false }

// quasiDefinite returns a random diagonally dominant matrix with both signs on
// its diagonal, and a few dense rows.
func quasiDefinite(r *rand.Rand, n int, perRow float64) *sparse.Matrix {
	a := make([][]float64, n)
	for i := range a {
		a[i] = make([]float64, n)
		dense := r.IntN(100) == 0
		for j := range i {
			if dense || r.Float64()*float64(n) < perRow {
				a[i][j] = r.NormFloat64()
				a[j][i] = a[i][j]
			}
		}
	}
	for i, row := range a {
		size := 1.0
		for _, v := range row {
			size += math.Abs(v)
		}
		row[i] = math.Copysign(size, r.NormFloat64())
	}
	return sparse.FromDense(a, n)
}

func solve(t *testing.T, a *sparse.Matrix, p *Plan, threads int, b []float64) []float64 {
	f, x := New(p, threads), make([]float64, len(b))
	if lost, err := f.Factorize(p.Loader(a)); err != nil || lost != nil {
		t.Fatalf("lost pivots %v: %v", lost, err)
	}
	for k, v := range p.Order {
		x[k] = b[v]
	}
	f.Solve(x)
	solution := make([]float64, len(b))
	for k, v := range p.Order {
		solution[v] = x[k]
	}
	return solution
}

// fill counts the entries of L by eliminating on the pattern.
func fill(g *ordering.Graph, p *Plan) (entries float64) {
	n := g.Size()
	columns := make([][]bool, n)
	for k := range columns {
		columns[k] = make([]bool, n)
	}
	for k, column := range columns {
		for _, u := range g.Neighbours(p.Order[k]) {
			column[p.Position[u]] = true
		}
		entries++
		for i, next := k+1, -1; i < n; i++ {
			if column[i] {
				entries++
				if next < 0 {
					next = i
				}
				columns[next][i] = true
			}
		}
	}
	return entries
}

func TestSolvesWhateverTheOrderAndThreads(t *testing.T) {
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 1))
		n := r.IntN([]int{4, 60, 900}[seed%3])
		a := quasiDefinite(r, n, []float64{1, 3, 12}[r.IntN(3)])
		g, b := ordering.GraphOf(a), make([]float64, n)
		for k := range b {
			b[k] = r.NormFloat64()
		}
		for _, p := range []*Plan{Quick(g, unmetered), InOrder(g, ordering.NestedDissection(g, 2, never))} {
			if want := fill(g, p); p.Nonzeros != want {
				t.Fatalf("seed %d: %g nonzeros predicted, want %g", seed, p.Nonzeros, want)
			}
			x := solve(t, a, p, 1, b)
			if !slices.Equal(x, solve(t, a, p, 3, b)) {
				t.Errorf("seed %d: three threads give another result than one", seed)
			}
			residual := slices.Clone(b)
			a.AddMul(residual, -1, x)
			if slices.ContainsFunc(residual, func(v float64) bool { return !(math.Abs(v) < 1e-11) }) {
				t.Errorf("seed %d: the solution leaves a residual", seed)
			}
		}
	}
}

func cube(side int32) *ordering.Graph {
	g := &ordering.Graph{Start: []int32{0}}
	for v := range side * side * side {
		for step := int32(1); step <= side*side; step *= side {
			if v/step%side > 0 {
				g.Adjacent = append(g.Adjacent, v-step)
			}
			if v/step%side < side-1 {
				g.Adjacent = append(g.Adjacent, v+step)
			}
		}
		g.EndVertex()
	}
	return g
}

func TestOrdersReduceWorkOnAGrid(t *testing.T) {
	g := cube(24)
	natural := make([]int32, g.Size())
	for v := range natural {
		natural[v] = int32(v)
	}
	banded := InOrder(g, natural).Work
	degree := Quick(g, unmetered).Work
	dissected := InOrder(g, ordering.NestedDissection(g, 1, never)).Work
	if !(degree < banded/4 && dissected < banded/4) {
		t.Errorf("work is %.3g banded, %.3g by minimum degree and %.3g by dissection", banded, degree, dissected)
	}
}

func TestReportsALostPivot(t *testing.T) {
	a := sparse.FromDense([][]float64{{1, 2}, {2, 1}}, 2)
	p := Quick(ordering.GraphOf(a), unmetered)
	if lost, _ := New(p, 1).Factorize(p.Loader(a)); !slices.Equal(lost, []int{1}) {
		t.Errorf("lost pivots %v, want the second", lost)
	}
}
