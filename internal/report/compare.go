package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
)

// Compare prints the outcome of one of several methods on a file. A table keeps
// it until EndCompare.
func (p *Printer) Compare(o Outcome) error {
	if p.format == Table {
		return nil
	}
	return p.Solve(o, false)
}

// EndCompare prints the tables of the methods' outcomes on one file.
func (p *Printer) EndCompare(outcomes []Outcome) error {
	if p.format != Table || len(outcomes) == 0 || outcomes[0].Model == nil {
		return nil
	}
	if !p.first() {
		p.text("\n")
	}
	heading := Printable(outcomes[0].File) + ": " + describe(outcomes[0].Model)
	if slices.ContainsFunc(outcomes, func(o Outcome) bool { return o.Scaled }) {
		heading += "; scaled"
	}
	p.paragraph(heading)
	rows := [][]string{{"Method", "Status", "Objective", "Iterations", "Time"}}
	dependent := [][]string{{"Method", "Steps with dependent rows", "Share of steps", "Rows left out"}}
	var reasons [][]string
	for _, o := range outcomes {
		rows = append(rows, methodRows(o)...)
		if d := o.Dependence; d != nil {
			dependent = append(dependent,
				[]string{o.Method, strconv.Itoa(d.Steps), share(d.Steps, d.Walk), strconv.Itoa(d.Dropped)})
		}
		if o.Message != "" {
			reasons = append(reasons, []string{o.Method + ":", o.Message})
		}
	}
	p.section("llrrr", rows)
	p.notePresolve(outcomes)
	p.section("lrrr", dependent)
	if reasons != nil {
		p.text("\n")
		p.table("ll", reasons)
	}
	return p.flush(nil)
}

// notePresolve says whose counts are those of a smaller model than the heading's.
func (p *Printer) notePresolve(outcomes []Outcome) {
	var names []string
	var left *solver.Presolved
	for _, o := range outcomes {
		if s := o.Presolved; s != nil && (s.Rows < o.Model.Rows() || s.Columns < o.Model.Cols()) {
			names, left = append(names, o.Method), s
		}
	}
	if left != nil {
		p.text("\n")
		p.paragraph(fmt.Sprintf("Presolve left %s and %s for %s. With --presolve off, every method gets the whole model.",
			plural(left.Rows, "row"), plural(left.Columns, "column"), strings.Join(names, ", ")))
	}
}

// methodRows returns a method's row, and below it those of its phases if more than one
// took any iterations.
func methodRows(o Outcome) [][]string {
	objective := ""
	if r := newRecord(o, false); r.Objective.finite() && r.Status.IsVerdict() {
		objective = r.Objective.rounded(10)
	}
	rows := [][]string{{o.Method, string(o.Status), objective, strconv.Itoa(o.Iterations), duration(o.Time)}}
	busy := slices.DeleteFunc(slices.Clone(o.Phases), func(p method.Phase) bool { return p.Iterations == 0 })
	for k := 0; k < len(busy) && len(busy) > 1; k++ {
		rows = append(rows,
			[]string{"  " + phaseTitle(busy[k]), "", "", strconv.Itoa(busy[k].Iterations), duration(busy[k].Time)})
	}
	return rows
}
