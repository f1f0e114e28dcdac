package lu

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/lpsolve/internal/linalg/sparse"
)

func randomMatrix(r *rand.Rand, m, perColumn int) *sparse.Matrix {
	a := sparse.NewMatrix(m)
	for range 3 * m {
		for _, i := range r.Perm(m)[:min(m, 1+r.IntN(perColumn))] {
			a.Push(i, float64(1+r.IntN(4))*float64(1-2*r.IntN(2)))
		}
		a.EndCol()
	}
	return a
}

// checkSolves judges both solves by their residuals.
func checkSolves(t *testing.T, r *rand.Rand, f *Factor, head []int32) {
	t.Helper()
	m := len(head)
	b := sparse.NewVector(m)
	x := sparse.NewVector(m)
	y := sparse.NewVector(m)
	for range []int{1, m}[r.IntN(2)] {
		i, v := int32(r.IntN(m)), r.NormFloat64()
		b.Add(i, v)
		x.Add(i, v)
		y.Add(i, v)
	}
	f.Solve(x)
	f.SolveT(y)
	size := 1 + max(slices.Max(x.Value), -slices.Min(x.Value), slices.Max(y.Value), -slices.Min(y.Value))
	product, column := sparse.NewVector(m), sparse.NewVector(m)
	for _, k := range x.Index {
		product.AddCol(f.a, x.Value[k], int(head[k]))
	}
	for k, j := range head {
		column.Clear()
		column.AddCol(f.a, 1, int(j))
		dot := 0.0
		for _, i := range column.Index {
			dot += column.Value[i] * y.Value[i]
		}
		if worst := max(math.Abs(dot-b.Value[k]), math.Abs(product.Value[k]-b.Value[k])); !(worst < 1e-8*size) {
			t.Fatalf("m = %d after %d updates: residual %g", m, f.Updates(), worst)
		}
	}
}

func TestSolvesThroughRepairsAndUpdates(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	repaired := 0
	for range 150 {
		m := 1 + r.IntN(150)
		a := randomMatrix(r, m, []int{2, 5, 40}[r.IntN(3)])
		f, head := New(a), make([]int32, m)
		for k := range head {
			head[k] = int32(r.IntN(4 * m)) // repeats make most of these singular
		}
		repairs, err := f.Factorize(head)
		if err != nil {
			t.Fatal(err)
		}
		repaired += len(repairs)
		checkSolves(t, r, f, head)
		column, row := sparse.NewVector(m), sparse.NewVector(m)
		for range 130 {
			j := r.IntN(4 * m)
			f.SolveColumn(column, j)
			slot := slices.MaxFunc(column.Index, func(p, q int32) int {
				return int(math.Copysign(1, math.Abs(column.Value[p])-math.Abs(column.Value[q])))
			})
			if r.IntN(2) == 0 {
				f.SolveRow(row, int(slot))
			}
			head[slot] = int32(j)
			if !f.Update(int(slot), column.Value[slot]) {
				if repairs, _ := f.Factorize(head); len(repairs) > 0 {
					t.Fatalf("a nonsingular basis got %d repairs", len(repairs))
				}
			}
			checkSolves(t, r, f, head)
		}
	}
	if repaired == 0 {
		t.Error("no basis needed repair")
	}
}

func TestRewindingGivesTheEarlierFactors(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		m := 1 + r.IntN(80)
		f, head := New(randomMatrix(r, m, []int{2, 5, 40}[r.IntN(3)])), sparse.Span(m)
		if _, err := f.Factorize(head); err != nil {
			t.Fatal(err)
		}
		marks := []Mark{f.Mark()}
		heads := [][]int32{slices.Clone(head)}
		column := sparse.NewVector(m)
		for range 60 {
			j := r.IntN(4 * m)
			f.SolveColumn(column, j)
			slot := slices.MaxFunc(column.Index,
				func(p, q int32) int { return cmp.Compare(math.Abs(column.Value[p]), math.Abs(column.Value[q])) })
			head[slot] = int32(j)
			if !f.Update(int(slot), column.Value[slot]) {
				break
			}
			marks, heads = append(marks, f.Mark()), append(heads, slices.Clone(head))
			if k := r.IntN(5 * len(marks)); k < len(marks)-1 {
				if !f.Rewind(marks[k]) || f.Rewind(marks[k+1]) {
					t.Fatal("expected a way back, and none forward")
				}
				head = slices.Clone(heads[k])
				marks = marks[:k+1]
				heads = heads[:k+1]
			}
			checkSolves(t, r, f, head)
		}
		if _, err := f.Factorize(head); err != nil || f.Rewind(marks[0]) {
			t.Fatal("rewound past a factorization: ", err)
		}
	}
}

func TestRepairReplacesOnlyTheDependentColumn(t *testing.T) {
	a := sparse.FromDense([][]float64{{1, 2, 3}, {4, 5, 9}, {7, 8, 15}}, 3)
	if repairs, _ := New(a).Factorize([]int32{0, 1, 2}); len(repairs) != 1 {
		t.Errorf("got the repairs %v for a matrix of rank 2", repairs)
	}
}

// reshapeAtRandom drops some rows whose logicals are basic, adds others, and returns the new basis.
func reshapeAtRandom(r *rand.Rand, f *Factor, head []int32) (next []int32, keptFactors bool) {
	n, to := int32(f.a.Cols), Renumbering{Rows: make([]int32, f.m), Slots: make([]int32, f.m)}
	var kept []int32
	for i := range int32(f.m) {
		to.Rows[i] = Dropped
		if !slices.Contains(head, n+i) || r.IntN(f.m) > 1 {
			to.Rows[i] = int32(len(kept))
			kept = append(kept, i)
		}
	}
	for slot, j := range head {
		to.Slots[slot] = Dropped
		if j >= n {
			j = n + to.Rows[j-n]
		}
		if j != n+Dropped || head[slot] < n {
			to.Slots[slot] = int32(len(next))
			next = append(next, j)
		}
	}
	more := make([][]float64, 1+r.IntN(3))
	for k := range more {
		more[k] = make([]float64, n)
		for range n / 3 {
			more[k][r.Int32N(n)] = float64(r.IntN(7) - 3)
		}
		next = append(next, n+int32(len(next)))
	}
	a := sparse.Stack(f.a.Select(kept, sparse.Span(int(n))), sparse.FromDense(more, int(n)))
	return next, f.Reshape(a, to, next)
}

// checkView compares a view's solve with the factor's own, on a vector that is dense enough for the flat sweeps.
func checkView(t *testing.T, f *Factor, view *View) {
	own, viewed := sparse.NewVector(f.m), sparse.NewVector(f.m)
	for i := range int32(f.m) {
		own.Add(i, 1)
	}
	f.Lend(view)
	view.Solve(viewed, own)
	f.Solve(own)
	if !floats.EqualApprox(own.Value, viewed.Value, 1e-9) {
		t.Fatalf("the view gives %v, want %v", viewed.Value, own.Value)
	}
}

func TestRowsComeAndGoBetweenUpdates(t *testing.T) {
	r, kept := rand.New(rand.NewPCG(3, 3)), 0
	for range 100 {
		m := 2 + r.IntN(80)
		f, head := New(randomMatrix(r, m, []int{2, 5, 40}[r.IntN(3)])), sparse.Span(m)
		sound, view := false, &View{}
		for range 40 {
			if !sound {
				if _, err := f.Factorize(head); err != nil {
					t.Fatal(err)
				}
			}
			checkSolves(t, r, f, head)
			before, column := f.Mark(), sparse.NewVector(len(head))
			checkView(t, f, view)
			if j := r.IntN(f.a.Cols + f.m); r.IntN(3) > 0 {
				f.SolveColumn(column, j)
				if len(column.Index) > 0 {
					slot := slices.MaxFunc(column.Index,
						func(p, q int32) int { return cmp.Compare(math.Abs(column.Value[p]), math.Abs(column.Value[q])) })
					head[slot] = int32(j)
					sound = f.Update(int(slot), column.Value[slot])
				}
				continue
			}
			head, sound = reshapeAtRandom(r, f, head)
			if f.Rewind(before) {
				t.Fatal("rewound past a change of rows")
			}
			if sound && f.Updates() > 0 {
				kept++
			}
		}
	}
	if kept < 500 {
		t.Errorf("updated factors were kept only %d times", kept)
	}
}
