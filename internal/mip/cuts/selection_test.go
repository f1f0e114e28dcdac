package cuts

import (
	"slices"
	"testing"

	"example.com/lpsolve/internal/model"
)

func cutOn(upper float64, columns ...int32) *Cut {
	ones := slices.Repeat([]float64{1}, len(columns))
	return NewCut(model.Constraint{Index: columns, Value: ones, Lower: -model.Inf, Upper: upper}, "test")
}

func everyColumn(int32) bool { return true }

func TestACandidateWaitsSomeRoundsAndMayThenComeAgain(t *testing.T) {
	s, cut := newCandidates(1), cutOn(1, 0)
	s.add(cut, nil)
	for range mostAge {
		s.selectBest([]float64{0}, everyColumn, 9, 99)
	}
	if s.add(cutOn(1, 0), nil) {
		t.Error("a waiting cut is taken for new")
	}
	s.selectBest([]float64{0}, everyColumn, 9, 99)
	if len(s.list) != 0 || !s.add(cut, nil) {
		t.Error("an old cut has not left")
	}
}

func TestSelectionKeepsToItsLimits(t *testing.T) {
	x := []float64{5, 5, 5, 5}
	all := []*Cut{cutOn(1, 0), cutOn(2, 1), cutOn(3, 2), cutOn(4.999, 3)}
	for _, c := range []struct{ cuts, nonzeros, want int }{{9, 99, 3}, {2, 99, 2}, {9, 0, 1}} {
		s := newCandidates(len(x))
		for _, cut := range slices.Backward(all) {
			s.add(cut, nil)
		}
		got := s.selectBest(x, everyColumn, c.cuts, c.nonzeros)
		if !slices.Equal(got, all[:c.want]) || len(s.list) != len(all)-c.want {
			t.Errorf("%+v: %d cuts are chosen, and %d wait", c, len(got), len(s.list))
		}
		if weak := s.list[len(s.list)-1]; c.want == 3 && weak.age != passedOverAge {
			t.Errorf("the weak cut has the age %d", weak.age)
		}
	}
}

func TestLiftingCostsACutOnlyItsLength(t *testing.T) {
	g := generatorAt(t, "min; a + b + c; st; a + b + c <= 9; bounds; a <= 1; b <= 1; c <= 1", 0.5, 0, 1)
	score := func(c *Cut) float64 { return g.candidates.score(c, g.x, g.isOffBounds) }
	short, lifted := score(cutOn(0, 0)), score(cutOn(1, 0, 1, 2))
	if lifted >= short || lifted < 0.95*short {
		t.Errorf("the scores are %v, and %v when lifted", short, lifted)
	}
}

func TestASeparatorThatFailsWaitsLongerEachTime(t *testing.T) {
	var s scheduled
	var rounds []int
	for round := range 45 {
		if s.isDue() {
			rounds = append(rounds, round)
		}
	}
	if want := []int{0, 1, 3, 7, 15, 31}; !slices.Equal(rounds, want) {
		t.Errorf("it runs in the rounds %v, want %v", rounds, want)
	}
	s.selected = true
	if !s.isDue() || s.failures != 0 {
		t.Errorf("after a success it is %+v", s)
	}
}

func TestFailuresHalveASeparatorsWork(t *testing.T) {
	g := generatorAt(t, "min; a + b; st; a + b <= 9", 0, 0)
	least, full := g.workLimit(0)-g.work, g.workLimit(1000)-g.work
	g.separator.failures = 1
	if half := g.workLimit(1000) - g.work; least <= 0 || full != least+2*1000 || half != full/2 {
		t.Errorf("the work is %d, and %d after a failure", full, half)
	}
}
