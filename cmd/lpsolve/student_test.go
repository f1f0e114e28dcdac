package main

import (
	"bytes"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/testset"
)

// worked is a tableau that the test pivots in fractions, by the textbook's rules.
type worked struct {
	names, basic []string
	rows         [][]*big.Rat // the last is that of the costs, which ends with minus the objective
}

func surveyTableau() *worked {
	w := &worked{names: []string{"X1", "X2", "R1", "R2"}, basic: []string{"R1", "R2"}}
	for _, numbers := range [][]int64{{1, 1, 1, 0, 40}, {2, 1, 0, 1, 60}, {-1, -2, 0, 0, 0}} {
		var row []*big.Rat
		for _, v := range numbers {
			row = append(row, big.NewRat(v, 1))
		}
		w.rows = append(w.rows, row)
	}
	return w
}

// pivot returns what it did, or nothing at an optimum.
func (w *worked) pivot(pricing string) string {
	last, costs := len(w.names), w.rows[len(w.basic)]
	q := slices.IndexFunc(costs[:last], func(c *big.Rat) bool { return c.Sign() < 0 })
	if q < 0 {
		return ""
	}
	if pricing == "dantzig" {
		q = slices.Index(costs, slices.MinFunc(costs[:last], (*big.Rat).Cmp))
	}
	r, least := -1, new(big.Rat)
	for i, row := range w.rows[:len(w.basic)] {
		if row[q].Sign() <= 0 {
			continue
		}
		if ratio := new(big.Rat).Quo(row[last], row[q]); r < 0 || ratio.Cmp(least) < 0 {
			r, least = i, ratio
		}
	}
	next := make([][]*big.Rat, len(w.rows))
	for i, row := range w.rows {
		for j, v := range row {
			entry := new(big.Rat).Quo(w.rows[r][j], w.rows[r][q])
			if i != r {
				entry.Sub(v, entry.Mul(entry, row[q]))
			}
			next[i] = append(next[i], entry)
		}
	}
	did := w.names[q] + " enters, " + w.basic[r] + " leaves"
	w.rows, w.basic[r] = next, w.names[q]
	return did
}

func (w *worked) words() []string {
	words := slices.Concat([]string{"Basis"}, w.names, []string{"Value"})
	for i, name := range append(slices.Clone(w.basic), "Objective") {
		words = append(words, name)
		for j, v := range w.rows[i] {
			if i == len(w.basic) && j == len(w.names) {
				v = new(big.Rat).Neg(v)
			}
			words = append(words, v.RatString())
		}
	}
	return words
}

func TestTableauxOfTheSurveysExample(t *testing.T) {
	for pricing, pivots := range map[string]int{"bland": 3, "dantzig": 1} {
		var log bytes.Buffer
		solve := exec.Command("lpsolve", "solve", "--method", "simplex", "--pricing", pricing, "--tableau",
			filepath.Join(testset.Root(), "examples", "survey.mps"))
		solve.Stderr = &log
		if err := solve.Run(); err != nil {
			t.Fatal(err)
		}
		w := surveyTableau()
		want := w.words()
		for did := w.pivot(pricing); did != ""; did = w.pivot(pricing) {
			want = slices.Concat(want, strings.Fields(did), w.words())
			pivots--
		}
		titles := regexp.MustCompile(`Before iteration 1|Iteration \d, in phase 2:`)
		if got := strings.Fields(titles.ReplaceAllString(log.String(), "")); !slices.Equal(got, want) || pivots != 0 {
			t.Errorf("%s printed\n%s\nwant %v", pricing, &log, want)
		}
	}
}

// The README's first lines fetch the problems, here from a folder. Each page's examples then run in order.
func TestEveryHelpExampleWorks(t *testing.T) {
	source := filepath.Dir(testset.Public(t, "netlib")[0].Path)
	readme, err := os.ReadFile(filepath.Join(testset.Root(), "README.md"))
	if err != nil {
		t.Fatal(err)
	}
	steps := regexp.MustCompile(`go run ./netlib/fetch -to \. (.*)\n((?: +.*\n)*)`).FindSubmatch(readme)
	if steps == nil {
		t.Fatal("the README does not say how to get the problems")
	}
	dir := t.TempDir()
	run := func(dir, script string, arguments ...string) {
		shell := exec.Command("sh", slices.Concat([]string{"-ec", script, "sh"}, arguments)...)
		shell.Dir = dir
		if output, err := shell.CombinedOutput(); err != nil {
			t.Errorf("%s\n%v: %s", script, err, output[max(len(output)-500, 0):])
		}
	}
	run(testset.Root(), `go run ./netlib/fetch -from "$1" -to "$2" `+string(steps[1])+`; cp -R examples "$2"`, source, dir)
	run(dir, string(steps[2]))

	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		run(dir, cmd.Example)
		for _, below := range cmd.Commands() {
			visit(below)
		}
	}
	visit(new(app).rootCommand())
}

func TestCompareStopsAMethodAtItsBudget(t *testing.T) {
	m := testset.Read(t, filepath.Join(testset.Root(), "examples", "survey.mps"))
	c, opt := compareCommand{budget: -time.Second}, solver.Options{Method: "gpm"}
	if r := c.solve(t.Context(), m, opt, 2); r.Status != model.Limit || !strings.HasPrefix(r.Message, "stopped after") {
		t.Errorf("with no budget left, the method ended as %s: %s", r.Status, r.Message)
	}
	named, limited := c, c
	named.methods, limited.solving.timeLimit = []string{"gpm", "dual"}, duration(time.Hour)
	for _, r := range []*solver.Result{
		c.solve(t.Context(), m, opt, 1), named.solve(t.Context(), m, opt, 2), limited.solve(t.Context(), m, opt, 2),
	} {
		if r.Status != model.Optimal {
			t.Errorf("the budget stopped a method that is alone, named or has a limit: %s", r.Message)
		}
	}
}
