package mip

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/format"
	"example.com/lpsolve/internal/limit/memory"
	"example.com/lpsolve/internal/limit/threads"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/mps"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
)

// inEachSetting solves on one thread and two, with presolve on and off.
func inEachSetting(t *testing.T, m *model.Model, gap *float64, check func(r *solver.Result)) {
	for setting := range 4 {
		opt := withThreads(1 + setting%2)
		opt.Gap, opt.Presolve = gap, [2]method.Switch{method.On, method.Off}[setting/2]
		check(Solve(t.Context(), m, opt))
	}
}

func TestListedModelsGiveTheirResults(t *testing.T) {
	for _, p := range append(testset.Own(t, "mip-numerics"), testset.Own(t, "exchange")...) {
		m, _, err := format.ReadFile(t.Context(), p.Path, mps.Options{})
		if (err != nil) != (p.Status == model.Refused) {
			t.Errorf("%s: %v, want %s", p.Name, err, p.Status)
		}
		if err != nil {
			continue
		}
		var gap *float64
		if strings.Contains(p.Note, "--gap 0") {
			gap = new(0.0)
		}
		inEachSetting(t, m, gap, func(r *solver.Result) {
			if r.Status != p.Status || r.Status == model.Optimal && r.Objective != p.Objective {
				t.Errorf("%s: %s at %v, want %s at %v", p.Name, r.Status, r.Objective, p.Status, p.Objective)
			}
		})
	}
}

func TestLastDigitsDecide(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       float64 // or +∞ if there is no point
		leansOn    string
	}{
		{"thirds that were cut short", "min; a + b + c; st; whole: 0.33333333 a + 0.33333333 b + 0.33333333 c = 1; binary; a b c", 3, "whole"},
		{"a computed coefficient", "max; a + x; st; cap: 0.30000000000000004 a + x <= 0.3; binary; a", 1, "cap"},
		{"a computed bound", "min; a; st; need: 3 x + 0 a >= 1; bounds; x <= 0.3333333333333333; binary; a", 0, "need"},
		{"rounding in another row", "max; a + b; st; 0.33333333 b <= 1; 9000000.01 a <= 9000000; binary; a b", 1, ""},
		{"bounds that cross by rounding", "max; a + x; st; 2 a <= 1; bounds; 0.30000000000000004 <= x <= 0.3; binary; a", 0.3, ""},
		{"an inexact substitution that ends in a tie",
			"max; -4 a - 30 b - 25 c + 5 d - 30 x; st; -3 a + 14 b + 30 c + 25 d + 60 x = 135; -0.12 a - 0.21 c + 0.05 d + 2 x <= 0.83; -1.3 c + 3 x >= -0.8;" +
				"0.5 b + 17 x <= 10.7; bounds; -1 <= a <= 0; -1 <= b <= 1; -1 <= c <= 2; -1 <= d <= 1; x <= 1.4; general; a b c d", -93, ""},
		{"a miss in the 23rd digit of a row",
			"min; x; st; -8e10 a + x <= -159999999995.02; 3e11 x >= 1494000000001; bounds; a = 2; x free; general; a", model.Inf, ""},
		{"a set's tiny member", "min; -x + y; st; -0.00001 x + 180000 y >= -0.999999999; bounds; x <= 1e5; y <= 1; z <= 1;" +
			"sos; s: S2:: z:1 x:2 y:3", -1e5, ""},
		{"a huge constant", "max; 0.01 a + 0.02 b + 1e13; st; a + b <= 1; binary; a b", 10000000000000.02, ""},
	} {
		inEachSetting(t, readLP(t, strings.ReplaceAll(c.text+"; end", ";", "\n")), new(0.0), func(r *solver.Result) {
			isRight := r.Status == model.Optimal && r.Objective == c.want || r.Status == model.Infeasible && c.want == model.Inf
			isNear := c.leansOn != "" && r.Status == model.Optimal && near(r.Objective, c.want)
			warnings := strings.Join(r.Warnings, " ")
			if !isRight && !isNear || (warnings == "") != (c.leansOn == "") || !strings.Contains(warnings, c.leansOn) {
				t.Errorf("%s: %s at %v with the warnings %q", c.name, r.Status, r.Objective, warnings)
			}
		})
	}
}

func TestTheAbsoluteGapEndsTheSearch(t *testing.T) {
	m, opt := family(0, 3), withThreads(1)
	opt.Gap, opt.AbsoluteGap = new(0.0), new(1e3)
	r := Solve(t.Context(), m, opt)
	if gap := r.Standing.Best - r.Standing.Bound; r.Status != model.Optimal || gap <= 0 || gap > 1e3 {
		t.Errorf("%s with %+v", r.Status, r.Standing)
	}
}

// The times of this model can all grow together, so a cut with any coefficient on them is void.
func TestCutsWorkOnColumnsWithNoBound(t *testing.T) {
	m, opt := testset.Named(t, "mip", "swath"), withThreads(1)
	opt.NodeLimit = new(1)
	relaxed, root := solver.Solve(t.Context(), m.Relaxed(), opt), Solve(t.Context(), m, opt)
	if root.Standing.Bound < 1.1*relaxed.Objective {
		t.Errorf("the cuts take the bound from %v to %v", relaxed.Objective, root.Standing.Bound)
	}
}

// marketSplit has a tree of millions of nodes.
func marketSplit(t *testing.T) *model.Model {
	const rows, columns = 6, 50
	r, text := rand.New(rand.NewPCG(1, 2)), "min\n s0 + s1 + s2 + s3 + s4 + s5\nst\n"
	for i := range rows {
		for j := range columns {
			text += fmt.Sprintf(" + %d x%d", 1+r.IntN(99), j)
		}
		text += fmt.Sprintf(" + s%d = 1250\n", i)
	}
	text += "binary\n"
	for j := range columns {
		text += fmt.Sprint(" x", j)
	}
	return readLP(t, text+"\nend\n")
}

func TestATreeThatOutgrowsTheMemorySaysSo(t *testing.T) {
	m := marketSplit(t)
	runtime.GC()
	r := Solve(memory.WithLimit(t.Context(), 2*memory.InUse()+16<<20), m, withThreads(2))
	if r.Status != model.Limit || !strings.Contains(r.Message, "search tree") || r.X == nil {
		t.Errorf("%s: %s", r.Status, r.Message)
	}
}

// saboteur panics on the first conflict of a worker that it picks.
type saboteur struct {
	rootSteps
	picks func(w *worker) bool
}

func (s saboteur) afterConflict(w *worker, _ []propagation.Literal) {
	if s.picks(w) {
		panic("sabotage")
	}
}

func TestAPanicOnAnyThreadReachesTheCaller(t *testing.T) {
	for name, picks := range map[string]func(w *worker) bool{
		"the root's second thread": func(w *worker) bool { return w.monitor != w.tree.search.monitor && w.nextSync == 0 },
		"a worker":                 func(w *worker) bool { return w.number == 1 && w.nextSync > 0 },
	} {
		// Not every model has a conflict on that thread.
		var caught *threads.Panic
		for k := 0; k < len(generate.IntegerFamilies) && caught == nil; k++ {
			j := newJob(family(k, 2), withThreads(2))
			j.nodeLimit, j.observer = 200, saboteur{func(string, *model.Model, float64) {}, picks}
			caught = threads.Catch(func() { j.solve(t.Context()) })
		}
		if caught == nil || caught.Cause != "sabotage" {
			t.Errorf("%s: %v", name, caught)
		}
	}
}
