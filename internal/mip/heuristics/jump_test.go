package heuristics

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/testset"
)

// weightedViolation is what the local search minimizes, with column j moved to v.
func weightedViolation(s *jumper, j int, v float64) (sum float64) {
	x := slices.Clone(s.x)
	x[j] = v
	for i, activity := range s.m.Activity(x) {
		sum += s.weight[i] * (math.Max(s.m.RowLower[i]-activity, 0) + math.Max(activity-s.m.RowUpper[i], 0))
	}
	return sum
}

// The columns are taken as continuous, for which the breakpoints are exact.
func TestAJumpGoesToTheLeastViolation(t *testing.T) {
	for seed := range 200 {
		m, _ := testset.SmallInteger(seed)
		r, s := rand.New(rand.NewPCG(uint64(seed), 3)), newJumper(m.Relaxed())
		for j := range m.Cols() {
			lower, width := m.ColLower[j], m.ColUpper[j]-m.ColLower[j]
			work := s.work
			v, gain := s.jumpValue(j)
			least := weightedViolation(s, j, v)
			if math.Abs(weightedViolation(s, j, s.x[j])-least-gain) > 1e-9 || s.work <= work {
				t.Fatalf("seed %d: column %d gains %v, for the work %d", seed, j, gain, s.work-work)
			}
			for step := range 21 {
				if other := lower + width*float64(step)/20; weightedViolation(s, j, other) < least-1e-9 {
					t.Fatalf("seed %d: column %d jumps to %v, but %v is better", seed, j, v, other)
				}
			}
			s.move(j, lower+width*r.Float64())
			checkViolatedRows(t, s)
		}
	}
}

func checkViolatedRows(t *testing.T, s *jumper) {
	t.Helper()
	for i, activity := range s.m.Activity(s.x) {
		isViolated := activity < s.m.RowLower[i]-1e-8 || activity > s.m.RowUpper[i]+1e-8
		if slices.Contains(s.violated, int32(i)) != isViolated {
			t.Fatalf("row %d is at %v, and the violated rows are %v", i, activity, s.violated)
		}
	}
}

func TestABinaryFlipsAndAnIntegerJumpsToAWholeValue(t *testing.T) {
	s := newJumper(testset.LP(t, "min; a + n; st; a <= 0.5; 2 n >= 7; bounds; n <= 9; binary; a; general; n"))
	for j, want := range []float64{1, 4} {
		if v, _ := s.jumpValue(j); v != want {
			t.Errorf("column %d jumps to %v, want %v", j, v, want)
		}
	}
}

// From 0, either move alone violates the equation by more than it gains in the other row.
func TestRisingWeightsLeaveALocalMinimum(t *testing.T) {
	s := newJumper(testset.LP(t, "min; a + b; st; a - b = 0; a + b >= 0.5; binary; a b"))
	if x := s.search(rand.New(rand.NewPCG(1, 1)), 100_000); !slices.Equal(x, []float64{1, 1}) || s.weight[1] <= 1 {
		t.Errorf("the point is %v, with the weights %v", x, s.weight)
	}
}

func TestTheJumpsEndWithTheirWork(t *testing.T) {
	const work = 10_000
	s := newJumper(testset.LP(t, "min; a + b; st; a + b >= 3; binary; a b"))
	if x := s.search(rand.New(rand.NewPCG(1, 1)), work); x != nil || s.work <= work || s.work > 2*work {
		t.Errorf("the point is %v after the work %d", x, s.work)
	}
	if !slices.Equal(s.x, []float64{1, 1}) {
		t.Errorf("it has stopped at %v, which is not the nearest point", s.x)
	}
}

func TestJumpsDoNotDependOnTheUnitsOfARow(t *testing.T) {
	s := newJumper(testset.LP(t, "min; x + y; st; 1e6 x >= 5e6; 1e6 x <= 6e6; 0.5 y >= 1"))
	if !slices.Equal(s.weight, []float64{1e-6, 1e-6, 2}) {
		t.Errorf("the weights are %v", s.weight)
	}
	s.move(0, 5-1e-12)
	if !slices.Equal(s.violated, []int32{2}) {
		t.Errorf("the rows %v count as violated", s.violated)
	}
}

func TestAnIntegerWithTwoValuesFlips(t *testing.T) {
	s := newJumper(testset.LP(t, "min; n; st; n <= 3; bounds; 3 <= n <= 4; general; n"))
	if v, gain := s.jumpValue(0); v != 4 || gain != -1 {
		t.Errorf("it jumps to %v, and gains %v", v, gain)
	}
}

func TestTheJumpsGetMoreWorkOnALargerModel(t *testing.T) {
	c := atRoot(t, halves(t, 100, 0), nil)
	before := c.Monitor.Done()
	feasibilityJump{}.Run(c)
	if work := c.Monitor.Done() - before; work != jumpWork+400*jumpWorkPerEntry {
		t.Errorf("400 nonzeros get the work %d", work)
	}
}
