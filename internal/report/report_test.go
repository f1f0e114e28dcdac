package report

import (
	"slices"
	"strings"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
)

func drawn(layout string, rows ...[]string) string {
	var out strings.Builder
	p := NewPrinter(&out, Table)
	p.table(layout, rows)
	_ = p.flush(nil)
	return out.String()
}

func TestWideNamesAndNumbersLineUp(t *testing.T) {
	got := drawn("lrl", []string{"Name", "Value", "Basis"}, []string{"小麦粉", "1.5", "basic"},
		[]string{"cafe\u0301", "-1000.25", ""}, []string{"\x1b", "0", "x"})
	if want := "Name       Value  Basis\n小麦粉       1.5  basic\ncafe\u0301    -1000.25\n\\x1b           0  x\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestLongTextFitsThePageAndLosesNothing(t *testing.T) {
	name, text := strings.Repeat("名", 60), strings.Repeat("some words/", 30)
	got := drawn("ll", []string{name, "1"}, []string{"Reason", text})
	for line := range strings.Lines(got) {
		if widthOf(line) > pageWidth+1 {
			t.Errorf("too wide: %s", line)
		}
	}
	if squeezed := func(s string) string { return strings.Join(strings.Fields(s), "") }; squeezed(got) != squeezed(
		name+"1Reason"+text,
	) {
		t.Errorf("got\n%s", got)
	}
}

func TestSlackBasisAndDegeneracy(t *testing.T) {
	// All three rows meet at the optimum (1, 1), and the fourth has 3 to spare.
	m := generate.Named(
		generate.Inequalities([][]float64{{1, 0}, {0, 1}, {1, 1}, {1, 1}}, []float64{1, 1, 2, 5}, []float64{-2, -1}))
	m.RowLower[1] = 1
	s := model.Solution{Status: model.Optimal, X: []float64{1, 1}, Y: []float64{-2, -1, 0, 0},
		Basis: &model.Basis{
			Cols: []model.Place{model.Basic, model.Basic},
			Rows: []model.Place{model.AtUpper, model.AtUpper, model.Basic, model.Basic},
		}}
	var got []string
	for _, c := range newRecord(Outcome{Model: m, Result: &solver.Result{Solution: s}}, true).Constraints {
		got = append(got, c.Basis+" "+c.Slack.exact())
	}
	if want := []string{"upper 0", "fixed 0", "basic 0", "basic 3"}; !slices.Equal(got, want) || degenerate(m, &s) != 1 {
		t.Errorf("%q, want %q; %d degenerate", got, want, degenerate(m, &s))
	}
}
