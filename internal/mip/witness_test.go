package mip

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/testset"
	"example.com/lpsolve/internal/verify"
)

var transformedLimit = flag.Duration("transformed", 0,
	"transform every MIPLIB model, with this time limit for each solve")

// witness carries an optimum through a search, and fails the test where a step throws it away.
// Presolve may drop one optimum for another, so each stage may need a new one.
type witness struct {
	t         *testing.T
	objective float64
	lock      sync.Mutex
	whole     []float64 // in the run's columns
	x         []float64 // in the stage's, or nil if the cutoff has passed it
	// The counts of what has been checked.
	steps, nodes, conflicts int
}

// floatError is the share of their terms by which a witness's sums may be off.
const floatError = 1e-10

func (c *witness) isOfUse(cutoff float64) bool {
	return c.x != nil && c.objective+floatError*math.Abs(c.objective) <= cutoff
}

func (c *witness) isOptimumOf(m *model.Model, x []float64) bool {
	return verify.Feasibility(m, x) <= 10*floatError && m.Objective(x) <= c.objective+floatError*(1+math.Abs(c.objective))
}

func (c *witness) afterStep(step string, s *stage, left *model.Model, cutoff float64) {
	c.lock.Lock()
	defer c.lock.Unlock()
	if !c.isOfUse(cutoff) {
		c.x = nil
		return
	}
	c.steps++
	if step == "presolve" {
		c.x = sparse.Pick(c.whole, s.columns)
		if !c.isOptimumOf(left, c.x) || verify.Discreteness(left, c.x) != nil {
			c.x = findPoint(c.t.Context(), left, c.objective+floatError*math.Abs(c.objective), c.x)
		}
		if c.x == nil {
			c.t.Error("presolve has left no optimum")
			return
		}
		c.whole = s.postsolve(c.x)
	}
	if !c.isOptimumOf(left, c.x) {
		c.t.Errorf("%s has cut off the optimum by %g", step, verify.Feasibility(left, c.x))
		c.x = nil
	}
}

func (c *witness) meets(l propagation.Literal) bool {
	return l.Side.At(c.x) >= l.Value-10*floatError*(1+math.Abs(l.Value))
}

func (c *witness) afterNode(w *worker, n *node) {
	c.lock.Lock()
	defer c.lock.Unlock()
	if !c.isOfUse(w.incumbent.cutoff) || w.solver.stop != notStopped {
		return
	}
	for step := n; step.depth > 0; step = step.parent {
		if !c.meets(step.branch) {
			return
		}
	}
	c.nodes++
	isOpen := slices.ContainsFunc(w.plunge.stack, func(open *node) bool { return open == n || open.parent == n })
	if !isOpen || !c.isOfUse(2*c.objective-n.bound+2*floatError*math.Abs(c.objective)) {
		c.t.Errorf("the optimum's node at depth %d is lost, with the bound %v", n.depth, n.bound)
	}
	for _, cut := range w.lp.Cuts() {
		size := 1 + model.MaxAbs(cut.Value)*model.MaxAbs(sparse.Pick(c.x, cut.Index))
		if cut.Dot(c.x) > cut.Upper+10*floatError*size {
			c.t.Errorf("a %s cut at depth %d cuts off the optimum", cut.Origin, n.depth)
		}
	}
	for side, bound := range w.domain.Box {
		if !c.meets(propagation.Literal{Side: propagation.Side(side), Value: bound}) {
			c.t.Errorf("a bound on column %d at depth %d cuts off the optimum", side/2, n.depth)
		}
	}
}

func (c *witness) afterConflict(w *worker, clause []propagation.Literal) {
	c.lock.Lock()
	defer c.lock.Unlock()
	if !c.isOfUse(w.incumbent.cutoff) {
		return
	}
	c.conflicts++
	if !slices.ContainsFunc(clause, func(l propagation.Literal) bool { return !c.meets(l) }) {
		c.t.Errorf("the clause %v cuts off the optimum", clause)
	}
}

// findPoint searches a minimization until it has a point with the given objective, or returns nil.
func findPoint(ctx context.Context, m *model.Model, objective float64, hint []float64) []float64 {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	opt := withThreads(1)
	opt.Gap, opt.First = new(0.0), hint
	opt.Progress = func(s solver.Standing) {
		if s.Best <= objective {
			cancel()
		}
	}
	if r := Solve(ctx, m, opt); r.X != nil && r.Objective <= objective {
		return r.X
	}
	return nil
}

// transformed returns m and its point x with the columns rescaled, shifted, complemented and
// permuted. With inFloats, the factors and the arithmetic are a script's, and else exact.
func transformed(r *rand.Rand, m *model.Model, x []float64, inFloats bool) (*model.Model, []float64) {
	plus := func(sum, a, b float64) float64 {
		if inFloats {
			return sum + a*b
		}
		return decimal.Of(sum).PlusProduct(a, b).Float()
	}
	v := &model.Model{
		Offset:   m.Offset,
		A:        sparse.NewMatrix(m.Rows()),
		RowLower: slices.Clone(m.RowLower),
		RowUpper: slices.Clone(m.RowUpper),
	}
	var moved []float64
	for _, j := range r.Perm(m.Cols()) {
		// The old column is scale times the new one, plus shift.
		scale, shift := float64(1-2*r.IntN(2)), float64(r.IntN(201)-100)
		if !m.Is(j, model.Integer) {
			scale *= math.Pow10(r.IntN(9) - 5)
		}
		if !m.Is(j, model.Integer) && inFloats {
			scale *= 1 + r.Float64()
		}
		toNew := func(old float64) float64 {
			if inFloats {
				return (old - shift) / scale
			}
			return decimal.Of(old).Plus(-shift).Over(scale).Float()
		}
		index, value := m.A.Col(j)
		for t, i := range index {
			v.A.Push(int(i), plus(0, value[t], scale))
			v.RowLower[i] = plus(v.RowLower[i], -value[t], shift)
			v.RowUpper[i] = plus(v.RowUpper[i], -value[t], shift)
		}
		v.A.EndCol()
		v.Cost, v.Offset = append(v.Cost, plus(0, m.Cost[j], scale)), plus(v.Offset, m.Cost[j], shift)
		from, to := toNew(m.ColLower[j]), toNew(m.ColUpper[j])
		v.ColLower, v.ColUpper = append(v.ColLower, min(from, to)), append(v.ColUpper, max(from, to))
		v.Kinds, moved = append(v.Kinds, m.Kinds[j]), append(moved, toNew(x[j]))
	}
	return v, moved
}

func TestMIPLIBKeepsItsOptimumWhenTransformed(t *testing.T) {
	inBrief := []string{
		"egout",
		"enigma",
		"flugpl",
		"gen",
		"gt2",
		"khb05250",
		"lseu",
		"p0033",
		"p0201",
		"p0282",
		"rgn",
		"set1ch",
	}
	isWanted := func(p testset.Problem) bool { return *transformedLimit > 0 || slices.Contains(inBrief, p.Name) }
	for _, p := range testset.PublicWhere(t, "mip", isWanted) {
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			m, listed := testset.Read(t, p.Path), 1e-7*math.Abs(p.Objective)
			x := findPoint(withinLimit(t), m, p.Objective+listed, nil)
			if x == nil {
				t.Fatal("the optimum was not found in time")
			}
			for _, inFloats := range []bool{false, true} {
				v, moved := transformed(rand.New(rand.NewPCG(uint64(*firstSeed), 21)), m, x, inFloats)
				j := newJob(v, withThreads(1))
				c := &witness{t: t, objective: j.user.Objective(moved), whole: moved, x: moved}
				j.observer = c
				// Symmetry may keep another optimum in the place of this one, and a lattice adds columns.
				j.components &^= symmetryHandling | latticeReduction
				r := j.solve(withinLimit(t))
				t.Logf("in floats %v: %s in %d nodes; checked %d steps, %d nodes and %d conflicts",
					inFloats, r.Status, r.Standing.Nodes, c.steps, c.nodes, c.conflicts)
				if r.Status != model.Optimal || r.Standing.Bound > p.Objective+listed+1e-6 ||
					p.Error(r.Objective) > solver.DefaultGap ||
					c.steps == 0 {
					t.Errorf("in floats %v: %s (%s) with %+v, want %v", inFloats, r.Status, r.Message, r.Standing, p.Objective)
				}
			}
		})
	}
}

func withinLimit(t *testing.T) context.Context {
	if *transformedLimit == 0 {
		return t.Context()
	}
	ctx, cancel := context.WithTimeout(t.Context(), *transformedLimit)
	t.Cleanup(cancel)
	return ctx
}
