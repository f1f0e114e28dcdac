package heuristics

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

func jumperAtZero(m *model.Model) *jumper {
	return newJumper(m, m.A.Transpose(), make([]float64, m.Cols()))
}

// penalty is what the local search minimizes, with column j moved by a step.
func penalty(s *jumper, j int, step float64) float64 {
	x := slices.Clone(s.x)
	x[j] += step
	sum := s.objectiveWeight * s.m.Objective(x)
	for i, activity := range s.m.Activity(x) {
		sum += s.rows[i].weight * (math.Max(s.m.RowLower[i]-activity, 0) + math.Max(activity-s.m.RowUpper[i], 0))
	}
	return sum
}

// The columns are taken as continuous, for which the breakpoints are exact.
func TestAJumpGoesToTheLeastPenalty(t *testing.T) {
	for seed := range 200 {
		m, _ := testset.SmallInteger(seed)
		s := jumperAtZero(m.Relaxed())
		s.raiseObjectiveWeight(float64(seed%3) / 20)
		for j := range m.Cols() {
			s.chooseJump(int32(j))
			least := penalty(s, j, s.columns[j].step)
			for step := range 21 {
				other := m.ColLower[j] + (m.ColUpper[j]-m.ColLower[j])*float64(step)/20
				if penalty(s, j, other-s.x[j]) < least-1e-9 {
					t.Fatalf("seed %d: column %d moves by %v, but %v is better", seed, j, s.columns[j].step, other)
				}
			}
			s.move(int32(j))
		}
	}
}

func TestScoresFollowMovesAndWeights(t *testing.T) {
	for seed := range 200 {
		m, _ := testset.SmallInteger(seed)
		r, s := rand.New(rand.NewPCG(uint64(seed), 3)), jumperAtZero(m)
		for range 30 {
			switch r.IntN(4) {
			case 0:
				s.raiseViolatedWeights()
			case 1:
				s.raiseObjectiveWeight(0.01)
			default:
				s.move(r.Int32N(int32(m.Cols())))
			}
			checkScores(t, s)
			checkViolatedRows(t, s)
		}
	}
}

func checkScores(t *testing.T, s *jumper) {
	t.Helper()
	for j, jump := range s.columns {
		want := penalty(s, j, 0) - penalty(s, j, jump.step)
		if math.Abs(jump.score-want) > 1e-9 || want > 1e-6 && !slices.Contains(s.improving.members, int32(j)) {
			t.Fatalf("column %d has the score %v, want %v, and the improving ones are %v", j, jump.score, want, s.improving)
		}
	}
}

func checkViolatedRows(t *testing.T, s *jumper) {
	t.Helper()
	for i, activity := range s.m.Activity(s.x) {
		isViolated := activity < s.m.RowLower[i]-1e-8 || activity > s.m.RowUpper[i]+1e-8
		if slices.Contains(s.violated.members, int32(i)) != isViolated {
			t.Fatalf("row %d is at %v, and the violated rows are %v", i, activity, s.violated.members)
		}
	}
}

func TestAColumnWithTwoValuesFlipsAndAnIntegerJumpsToAWholeValue(t *testing.T) {
	s := jumperAtZero(testset.LP(t, "min; a + n + k; st; a <= 0.5; 2 n >= 7; k <= 3; bounds; n <= 9; 3 <= k <= 4;"+
		"binary; a; general; n k"))
	if want := []jump{{1, -0.5}, {4, 3.5}, {1, -1}}; !slices.Equal(s.columns, want) {
		t.Errorf("the jumps are %v, want %v", s.columns, want)
	}
}

// From 0, either move alone violates the equation by more than it gains in the other row.
func TestRisingWeightsLeaveALocalMinimum(t *testing.T) {
	c := atRoot(t, testset.LP(t, "min; a + b; st; a - b = 0; a + b >= 0.5; binary; a b"), nil)
	if x := (feasibilityJump{}).Run(c); !slices.Equal(x, []float64{1, 1}) {
		t.Errorf("the point is %v", x)
	}
}

func TestTheJumpsEndWithTheirPatience(t *testing.T) {
	const patience = 10_000
	c := atRoot(t, testset.LP(t, "min; u; st; u + v = 1; v + w = 1; u + w = 1; binary; u v w"), nil)
	before := c.Monitor.Done()
	x := c.jumpFrom(make([]float64, 3), patience)
	if work := c.Monitor.Done() - before; x != nil || work <= patience || work > 2*patience {
		t.Errorf("the point is %v after the work %d", x, work)
	}
}

func TestTheJumpsMostlyReachTheOptimumOfASmallModel(t *testing.T) {
	reached := 0
	for seed := range 100 {
		m, points := testset.SmallInteger(3 * seed)
		x := feasibilityJump{}.Run(atRoot(t, m, nil))
		if x != nil && !slices.ContainsFunc(points, func(y []float64) bool { return m.Objective(y) < m.Objective(x) }) {
			reached++
		}
	}
	if reached < 90 {
		t.Errorf("only %d of 100 are at their optimum", reached)
	}
}

func TestJumpsDoNotDependOnTheUnitsOfARow(t *testing.T) {
	s := jumperAtZero(testset.LP(t, "min; x + y; st; 1e6 x >= 5e6; 0.5 y >= 5"))
	if math.Abs(s.columns[0].score-5)+math.Abs(s.columns[1].score-10) > 1e-9 {
		t.Errorf("the jumps are %v", s.columns)
	}
}
