package branching

import (
	"math"
	"slices"
	"testing"

	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/mip/relaxation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
)

func TestPseudocostsAverageWhatWasMeasured(t *testing.T) {
	p, other := NewPseudocosts(3), NewPseudocosts(3)
	for _, o := range []Observation{
		{Side: propagation.Plus(2), UnitGain: 2, Measured: true},
		{Side: propagation.Plus(2), UnitGain: 6, Measured: true},
		{Side: propagation.Plus(2), UnitGain: 100, CutOff: true},
		{Side: propagation.Minus(2), UnitGain: 8, Measured: true},
	} {
		p.Observe(o)
	}
	other.Merge(p.TakeRecent()...)
	want := Gains{Up: 0.75 * 4, Down: 0.25 * 8}
	kept := []int32{0, 2}
	for name, got := range map[string]Gains{
		"own":      p.Estimate(2, 0.25),
		"merged":   other.Estimate(2, 0.25),
		"cloned":   p.Clone().Estimate(2, 0.25),
		"selected": p.Select(kept).Estimate(1, 0.25),
		"expanded": p.Select(kept).Expand(kept, 3).Estimate(2, 0.25),
	} {
		if got != want {
			t.Errorf("%s: %v, want %v", name, got, want)
		}
	}
	if unknown := p.Estimate(0, 0.5); math.Abs(unknown.Up-2) > 1e-6 || len(p.TakeRecent())+len(other.TakeRecent()) > 0 {
		t.Errorf("a column with no history has %v, want half of the average", unknown)
	}
}

// Each integer is at 2.5. Moving n by a half costs 10 down and 20 up, k costs 0.01 and 50, and i 1 and 1.
const three = "min; 0 i + 0 k + 0 n + 2 p + 100 q + 20 r + 40 s + 0.02 u; st; i + p >= 2.5; i - p <= 2.5; k - q <= 2.5;" +
	"k + u >= 2.5; n + r >= 2.5; n - s <= 2.5; bounds; i <= 5; k <= 5; n <= 5; general; i k n"

func atRoot(t *testing.T) (*Reliability, Node) { return solvedNode(t, testset.LP(t, three), 3) }

// solvedNode returns the root of a model that has so many fractional columns there.
func solvedNode(t *testing.T, m *model.Model, fractional int) (*Reliability, Node) {
	monitor := method.NewMonitor(t.Context(), method.NoLimit, nil, nil).Borrow("test", nil)
	lp := relaxation.New(t.Context(), m, propagation.New(m), nil, 0, monitor)
	lp.Solve(model.Inf)
	n := Node{Fractional: lp.Fractional(nil), Cutoff: model.Inf, Root: slices.Clone(lp.X)}
	if len(n.Fractional) != fractional {
		t.Fatal("the point is ", lp.X)
	}
	return &Reliability{LP: lp, Monitor: monitor, Pseudocosts: NewPseudocosts(m.Cols())}, n
}

func TestStrongBranchingFindsTheBestProductOfGains(t *testing.T) {
	r, n := atRoot(t)
	d := r.Decide(n)
	if d.Bound != propagation.AtMost(2, 2) || d.Tightens || math.Abs(d.Estimates[1]-d.Estimates[0]-10) > 1e-6 {
		t.Errorf("%+v, want the cheaper child of n first", d)
	}
	if got := r.Pseudocosts.Estimate(2, 0.5); math.Abs(got.Up-20)+math.Abs(got.Down-10) > 1e-6 {
		t.Errorf("the gains of n are %v", got)
	}
	r, n = atRoot(t)
	r.NoStrongBranching = true
	if d := r.Decide(n); d.Bound.Column() != 0 {
		t.Errorf("%+v, but nothing tells the columns apart", d)
	}
}

func TestReliablePseudocostsNeedNoLP(t *testing.T) {
	r, n := atRoot(t)
	for k := range 6 * reliableObservations {
		side := propagation.Side(k % 6)
		r.Pseudocosts.Merge(Observation{Side: side, UnitGain: []float64{1, 9, 1}[side.Column()], Measured: true})
	}
	before := r.Monitor.Iterations()
	if d := r.Decide(n); d.Bound.Column() != 1 || r.Monitor.Iterations() > before {
		t.Errorf("%+v after %d iterations", d, r.Monitor.Iterations()-before)
	}
}

func TestAChildThatIsCutOffTightensTheNode(t *testing.T) {
	r, n := atRoot(t)
	n.Cutoff = 30
	if d := r.Decide(n); !d.Tightens || d.Bound != propagation.AtMost(1, 2) {
		t.Errorf("%+v, want k ≤ 2", d)
	}
}

func TestTheFirstChildFollowsTheRootOrTheIncumbent(t *testing.T) {
	for name, change := range map[string]func(*Node){
		"the root":      func(n *Node) { n.Root[2] = 1 },
		"the incumbent": func(n *Node) { n.Incumbent = []float64{0, 0, 4} },
	} {
		r, n := atRoot(t)
		change(&n)
		if d := r.Decide(n); d.Bound != propagation.AtLeast(2, 3) {
			t.Errorf("by %s: %+v", name, d)
		}
	}
}
