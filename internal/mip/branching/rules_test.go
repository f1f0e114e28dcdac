package branching

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/testset"
)

func TestTheScoreIsTheProductOfGainsAndThenTheCutoffs(t *testing.T) {
	p := NewPseudocosts(4)
	p.Merge(
		Observation{Side: propagation.Plus(0), UnitGain: 4, Measured: true},
		Observation{Side: propagation.Plus(1), CutOff: true},
		Observation{Side: propagation.Minus(2), CutOff: true},
	)
	// The average counts one observation of 0 more, so it is 2.
	if got, want := p.score(3, Gains{Up: 2, Down: 6}), 3.0/(1+3); math.Abs(got-want) > 1e-9 {
		t.Errorf("the score is %v, want %v", got, want)
	}
	if p.score(3, Gains{Up: 0, Down: 6}) <= p.score(3, Gains{Up: 0, Down: 5}) {
		t.Error("a gain of 0 hides the other child's")
	}
	for _, gains := range []Gains{{}, {Up: 1, Down: 1}} {
		up, down, never := p.score(1, gains), p.score(2, gains), p.score(3, gains)
		if up != down || up <= never {
			t.Errorf("%v scores %v and %v after a cutoff, and %v with none", gains, up, down, never)
		}
	}
}

func TestAColumnIsAsReliableAsItsLessKnownSide(t *testing.T) {
	p := NewPseudocosts(1)
	up, down := Observation{Side: propagation.Plus(0)}, Observation{Side: propagation.Minus(0)}
	p.Merge(up, up, up, down)
	if got := p.observations(0); got != 1 {
		t.Errorf("%v observations, want 1", got)
	}
}

// The lesser gains of i, k and n are 1, 0.01 and 10.
func TestAnEstimateAddsTheLesserGainOfEachOtherColumn(t *testing.T) {
	for root, want := range map[float64][2]float64{2.5: {11.01, 21.01}, 1: {21.01, 11.01}} {
		r, n := atRoot(t)
		n.Root[2] = root
		got := r.Decide(n).Estimates
		if math.Abs(got[0]-want[0])+math.Abs(got[1]-want[1]) > 1e-6 {
			t.Errorf("the estimates are %v, want %v", got, want)
		}
	}
}

func TestStrongBranchingStopsAsItUsesUpItsShare(t *testing.T) {
	n := Node{Iterations: 2000} // so 6000 iterations are allowed, and 1500 in a sub-MIP
	for _, c := range []struct {
		used, depth int
		want        float64
	}{{5999, 0, reliableObservations}, {6001, 0, 1}, {12001, 0, 0}, {0, 1, 1}, {2999, 1, 1}, {3001, 1, 0}} {
		r := Reliability{strongIterations: c.used, SubMIPDepth: c.depth}
		if got := r.threshold(n); got != c.want {
			t.Errorf("%+v: the threshold is %v", c, got)
		}
	}
	r, n := atRoot(t)
	before := r.Monitor.Iterations()
	r.Decide(n)
	if want := r.Monitor.Iterations() - before + 6; r.strongIterations != want {
		t.Errorf("six children count for %d iterations, want %d", r.strongIterations, want)
	}
}

func TestAChildGetsTwiceTheIterationsOfANode(t *testing.T) {
	for _, c := range []struct{ nodes, iterations, want int }{
		{0, 0, mostIterations / 2}, {9, 10, leastIterations}, {9, 200, 40}, {9, 9000, mostIterations},
	} {
		if got := iterationLimit(Node{Nodes: c.nodes, Iterations: c.iterations}); got != c.want {
			t.Errorf("%+v: the limit is %d", c, got)
		}
	}
}

// withGains returns a node at which integer j is at 2.5, and gains gains[j] in both children.
func withGains(t *testing.T, gains ...float64) (*Reliability, Node) {
	var integers, costs, rows []string
	for j, gain := range gains {
		integers = append(integers, fmt.Sprint("n", j))
		costs = append(costs, fmt.Sprintf("%v p%d", 2*gain, j))
		rows = append(rows, fmt.Sprintf("n%[1]d + p%[1]d >= 2.5; n%[1]d - p%[1]d <= 2.5", j))
	}
	text := fmt.Sprintf("min; 0 %s + %s; st; %s; general; %s", strings.Join(integers, " + 0 "),
		strings.Join(costs, " + "), strings.Join(rows, "; "), strings.Join(integers, " "))
	return solvedNode(t, testset.LP(t, text), len(gains))
}

func TestStrongBranchingLooksOnlySoFarPastTheBest(t *testing.T) {
	for poor, want := range map[int]int{lookahead - 1: lookahead, lookahead: 0} {
		gains := []float64{5}
		for range poor {
			gains = append(gains, 1)
		}
		r, n := withGains(t, append(gains, 9)...)
		if got := r.Decide(n).Bound.Column(); got != want {
			t.Errorf("with %d poor columns between, it chooses %d, want %d", poor, got, want)
		}
	}
}

func TestAReliableColumnCompetesWithTheMeasuredOnes(t *testing.T) {
	for known, want := range map[float64]int{100: 0, 1: 1} {
		r, n := withGains(t, 5, 5)
		for k := range 2 * reliableObservations {
			r.Pseudocosts.Merge(Observation{Side: propagation.Sides(0)[k%2], UnitGain: known, Measured: true})
		}
		if got := r.Decide(n).Bound.Column(); got != want || len(r.Pseudocosts.TakeRecent()) != 2 {
			t.Errorf("with the pseudocost %v it chooses %d, want %d after two children", known, got, want)
		}
	}
}

func TestAChildPastTheCutoffStillMeasuresAGain(t *testing.T) {
	r, n := withGains(t, 5, 5)
	n.Cutoff = 1
	r.Decide(n)
	seen := r.Pseudocosts.TakeRecent()
	if len(seen) != 1 || !seen[0].CutOff || !seen[0].Measured || math.Abs(seen[0].UnitGain-10) > 1e-6 {
		t.Errorf("the observations are %+v", seen)
	}
}

func TestCutoffsCountAsARateAndInProportionToTheScore(t *testing.T) {
	p := NewPseudocosts(2)
	if p.average() <= 0 {
		t.Errorf("with no observations the average is %v", p.average())
	}
	for k := range 9 {
		p.Merge(Observation{Side: propagation.Plus(0), CutOff: k < 5})
	}
	gains := Gains{Up: p.average(), Down: p.average()} // which maps to a half
	if got, want := p.score(0, gains)-p.score(1, gains), 0.02*0.5*0.501; math.Abs(got-want) > 1e-12 {
		t.Errorf("the cutoffs add %v, want %v", got, want)
	}
}

func TestAChildsGainIsMeasuredFromItsParent(t *testing.T) {
	r, n := solvedNode(t, testset.LP(t, "min; n; st; n + x >= 7.25; bounds; n <= 9; x <= 1; general; n"), 1)
	r.LP.BeginStrongBranching()
	if gain, _ := r.solveChild(n, propagation.AtLeast(0, 7)); gain != 0.75 {
		t.Errorf("the gain is %v, want 0.75", gain)
	}
}

func TestListingTheCandidatesCountsItsWork(t *testing.T) {
	r, n := atRoot(t)
	for _, fractional := range [][]int{nil, n.Fractional} {
		before := r.Monitor.Done()
		r.listCandidates(fractional)
		if work := int(r.Monitor.Done() - before); work < len(r.LP.X)+50*len(fractional) {
			t.Errorf("%d candidates count the work %d", len(fractional), work)
		}
	}
}

func TestInferencesBreakTiesBetweenScores(t *testing.T) {
	p := NewPseudocosts(2)
	for j, inferences := range []int{1, 9} {
		for _, side := range propagation.Sides(j) {
			p.Merge(Observation{Side: side, UnitGain: 1, Measured: true, Inferences: inferences})
		}
	}
	equal, larger := Gains{1, 1}, Gains{1, 1.01}
	if few, many := p.score(0, equal), p.score(1, equal); few >= many || p.score(0, larger) <= many {
		t.Errorf("few inferences score %v, and many %v", few, many)
	}
}

func TestAHigherPriorityBeatsABetterScore(t *testing.T) {
	for want, priorities := range [][]float64{{0, -1, -1}, {2, 2, 1}, {5, 5, 5}} {
		r, n := withGains(t, 1, 2, 3)
		r.Priorities = priorities
		if got := r.Decide(n).Bound.Column(); got != want {
			t.Errorf("with the priorities %v it chooses %d", priorities, got)
		}
	}
}
