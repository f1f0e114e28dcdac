package mip

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/statistics"
	"example.com/lpsolve/internal/testset"
)

// symmetricModel returns a seeded model of 4 alike blocks, each of a binary and a wider integer. Its rows come
// in sets that a rotation of the blocks maps onto each other.
func symmetricModel(seed int) *model.Model {
	const blocks, width = 4, 2
	r := rand.New(rand.NewPCG(uint64(seed), 33))
	m := &model.Model{
		Cost:     slices.Repeat([]float64{float64(-1 - r.IntN(9)), float64(-1 - r.IntN(9))}, blocks),
		ColLower: make([]float64, blocks*width),
		ColUpper: slices.Repeat([]float64{1, 2}, blocks),
		Kinds:    slices.Repeat([]model.Kind{model.Integer}, blocks*width),
	}
	var rows [][]float64
	for range 1 + r.IntN(2) {
		row, limit := make([]float64, blocks*width), float64(5+r.IntN(25))
		for _, j := range r.Perm(len(row))[:3+r.IntN(4)] {
			row[j] = float64(r.IntN(12) - 2)
		}
		for range blocks {
			row = slices.Concat(row[width:], row[:width])
			rows, m.RowLower, m.RowUpper = append(rows, row), append(m.RowLower, -model.Inf), append(m.RowUpper, limit)
		}
	}
	m.A = sparse.FromDense(rows, len(m.Cost))
	return m
}

func TestSymmetricModelsKeepTheirOptimum(t *testing.T) {
	const models = 400
	tightened := 0
	for seed := range models {
		m, sheet, want := symmetricModel(seed), &statistics.Sheet{}, model.Inf
		for _, x := range testset.GridPoints(m) {
			want = min(want, m.Objective(x))
		}
		r := solveWith(t, m, func(s *settings) {
			s.statistics, s.threads = sheet, 1+seed%2
			if seed%5 == 0 {
				s.leastSlowTree = treeSize{nodes: 2}
			}
			s.components &^= primalHeuristics | strongBranching | cuttingPlanes*component(min(seed%3, 1))
		})
		if r.Status != model.Optimal || r.Objective != want {
			t.Errorf("seed %d: %s at %v, want %v", seed, r.Status, r.Objective, want)
		}
		if slices.ContainsFunc(sheet.Counters(), func(c statistics.Counter) bool { return c.Name == "symmetry" && c.Successes > 0 }) {
			tightened++
		}
	}
	if tightened < models/8 {
		t.Errorf("symmetry has tightened only %d models", tightened)
	}
}

// Each bin holds only two of the items, which the LP does not see.
func TestSymmetryShrinksTheTreeOfBinsThatAreAlike(t *testing.T) {
	var rows, binaries string
	for _, item := range "abcdefghi" {
		rows += testset.Repeated(4, " + "+string(item)+"#") + " = 1;"
		binaries += testset.Repeated(4, " "+string(item)+"#")
	}
	rows += testset.Repeated(4, "34 a# + 35 b# + 36 c# + 37 d# + 38 e# + 39 f# + 40 g# + 41 h# + 42 i# <= 100;")
	m := testset.LP(t, "min; 0 a0; st;"+rows+"binary;"+binaries)
	with := solveWith(t, m, func(s *settings) { s.components = domainPropagation | symmetryHandling })
	without := solveWith(t, m, func(s *settings) { s.components = domainPropagation })
	if with.Status != model.Infeasible || 5*with.Standing.Nodes > without.Standing.Nodes {
		t.Errorf("%s in %d nodes, and without symmetry in %d", with.Status, with.Standing.Nodes, without.Standing.Nodes)
	}
}
