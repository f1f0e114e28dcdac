package analysis_test

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"example.com/lpsolve/internal/analysis"
	"example.com/lpsolve/internal/driver"
	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/format"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/testset"
)

// glpkRanges reads the report of glpsol --ranges. Each name has two lines, with
// the low and the high ends of its activity and of its cost in fixed columns.
func glpkRanges(t *testing.T, report string) (activity, cost map[string]analysis.Interval) {
	activity, cost = map[string]analysis.Interval{}, map[string]analysis.Interval{}
	number := func(text string) float64 {
		v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if err != nil && strings.TrimSpace(text) != "." {
			t.Fatal(err)
		}
		return v
	}
	lines := strings.Split(report, "\n")
	for k, line := range lines {
		if fields := strings.Fields(line); len(line) > 93 && fields[0][0] <= '9' && fields[0][0] > '0' && line[5] != ' ' {
			activity[fields[1]] = analysis.Interval{number(line[65:79]), number(lines[k+1][65:79])}
			cost[fields[1]] = analysis.Interval{number(line[79:93]), number(lines[k+1][79:93])}
		}
	}
	return activity, cost
}

// Dense random LPs have one optimal basis.
func TestRangesAgreeWithGLPK(t *testing.T) {
	r, dir := rand.New(rand.NewPCG(3, 3)), t.TempDir()
	file, report := filepath.Join(dir, "m.lp"), filepath.Join(dir, "ranges.txt")
	compare := func(name string, got, want analysis.Interval) {
		for end := range got {
			if got[end] != want[end] && !(math.Abs(got[end]-want[end]) <= 2e-5*(1+math.Abs(got[end]))) {
				t.Errorf("%s: %v, and GLPK has %v", name, got, want)
			}
		}
	}
	for trial := range 30 {
		m := generate.Named(generate.Gaussian(r, 3+r.IntN(12), 3+r.IntN(12)))
		for j := range m.Cost {
			m.ColUpper[j] = 0.1 + 2*r.Float64()
			if trial%2 == 0 {
				m.Maximize, m.Cost[j] = true, -m.Cost[j]
			}
		}
		if _, err := format.WriteFile(t.Context(), file, m, format.LP); err != nil {
			t.Fatal(err)
		}
		testset.Run(t, "glpsol", "--lp", file, "--nopresol", "--ranges", report)
		text, _ := os.ReadFile(report)
		activity, cost := glpkRanges(t, string(text))
		result, found := driver.SolveAndAnalyze(t.Context(), m, solver.Options{}, analysis.Request{Ranging: true})
		for j, name := range m.ColNames {
			compare(name, found.Ranges.Cost[j], cost[name])
		}
		// For a basic row, GLPK reports something else.
		for i, name := range m.RowNames {
			if result.Basis.Rows[i] != model.Basic {
				compare(name, found.Ranges.RHS[i], activity[name])
			}
		}
	}
}
