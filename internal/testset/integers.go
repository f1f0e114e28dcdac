package testset

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/lpsolve/internal/format"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/mps"
)

// LP reads a model in the LP format, with semicolons for the ends of lines and no "end".
func LP(t testing.TB, text string) *model.Model {
	t.Helper()
	lines := strings.NewReader(strings.ReplaceAll(text+"; end", ";", "\n"))
	m, _, err := format.Read(t.Context(), lines, "case.lp", mps.Options{})
	if err != nil {
		t.Fatal(err, "\n", text)
	}
	return m
}

// SmallInteger returns a seeded minimization with whole numbers and finite bounds, and some of its
// points. Those are all that it has, unless it has continuous columns, which move in halves.
func SmallInteger(seed int) (m *model.Model, points [][]float64) {
	r := rand.New(rand.NewPCG(uint64(seed), 22))
	m = smallColumns(r, seed)
	inside := make([]float64, len(m.Cost))
	for j := range inside {
		inside[j] = m.ColLower[j] + float64(r.IntN(1+int(m.ColUpper[j]-m.ColLower[j])))
	}
	var rows [][]float64
	for range 3 + r.IntN(8) {
		row := smallRow(r, m)
		limit := sparse.Dot(sparse.Span(len(m.Cost)), row, inside)
		lower, upper := -model.Inf, limit+float64(r.IntN(2+int(model.MaxAbs(row))/2))
		if r.IntN(10) == 0 {
			lower = limit
		}
		rows = append(rows, row)
		m.RowLower, m.RowUpper = append(m.RowLower, lower), append(m.RowUpper, upper)
	}
	m.A = sparse.FromDense(rows, len(m.Cost))
	return m, GridPoints(m)
}

// smallColumns makes binaries, and by the seed's remainder also general integers or continuous columns.
func smallColumns(r *rand.Rand, seed int) *model.Model {
	m := &model.Model{}
	binaries := [3]int{11, 5, 5}[seed%3]
	for j := range [3]int{11, 8, 7}[seed%3] {
		kind, lower, width := model.Integer, 0.0, 1.0
		if j >= binaries {
			lower, width = float64(r.IntN(3)/2*(r.IntN(5)-2)), float64(2+r.IntN(3))
		}
		if j >= binaries && seed%3 == 2 {
			kind = 0
		}
		m.Kinds, m.Cost = append(m.Kinds, kind), append(m.Cost, float64(r.IntN(21)-15))
		m.ColLower, m.ColUpper = append(m.ColLower, lower), append(m.ColUpper, lower+width)
	}
	return m
}

// smallRow makes a row of a few ones, a variable bound, or a knapsack with both signs.
func smallRow(r *rand.Rand, m *model.Model) []float64 {
	row, order := make([]float64, len(m.Cost)), r.Perm(len(m.Cost))
	switch r.IntN(5) {
	case 0, 1:
		for _, j := range order[:2+r.IntN(2)] {
			row[j] = 1
		}
	case 2:
		row[r.IntN(5)] = -float64(2 + r.IntN(5))
		row[len(m.Cost)-1-r.IntN(2)] = 1
	default:
		for _, j := range order[:3+r.IntN(4)] {
			row[j] = float64(r.IntN(13) - 3)
		}
	}
	return row
}

// GridPoints lists the feasible points of a bounded model whose continuous columns are multiples of a half.
func GridPoints(m *model.Model) (points [][]float64) {
	x := slices.Clone(m.ColLower)
	for j := 0; j < len(x); {
		if Meets(m, x) {
			points = append(points, slices.Clone(x))
		}
		for j = 0; j < len(x) && x[j] >= m.ColUpper[j]; j++ {
			x[j] = m.ColLower[j]
		}
		if j < len(x) && m.Is(j, model.Integer) {
			x[j]++
		} else if j < len(x) {
			x[j] += 0.5
		}
	}
	return points
}

// Meets reports whether x is a point of an integer model, within the tolerances of a simplex method.
func Meets(m *model.Model, x []float64) bool {
	const tol = 1e-6
	for j, v := range x {
		if v < m.ColLower[j]-tol || v > m.ColUpper[j]+tol || m.Is(j, model.Integer) && math.Abs(v-math.Round(v)) > tol {
			return false
		}
	}
	for i, v := range m.Activity(x) {
		if v < m.RowLower[i]-tol || v > m.RowUpper[i]+tol {
			return false
		}
	}
	return true
}

// Repeated joins so many copies of a model's text, in which # stands for the copy's number and @ for the next.
func Repeated(count int, text string) string {
	var all strings.Builder
	for k := range count {
		all.WriteString(strings.NewReplacer("#", strconv.Itoa(k), "@", strconv.Itoa(k+1)).Replace(text))
	}
	return all.String()
}
