package report

import (
	"fmt"
	"strconv"
	"strings"
)

// Compare prints the outcome of one of several methods on a file. A table keeps
// it until EndCompare.
func (p *Printer) Compare(o Outcome) error {
	if p.format == Table {
		return nil
	}
	return p.Solve(o, false)
}

// EndCompare prints the table of the methods' outcomes on one file.
func (p *Printer) EndCompare(outcomes []Outcome) error {
	if p.format != Table || len(outcomes) == 0 || outcomes[0].Model == nil {
		return nil
	}
	if !p.first() {
		p.text("\n")
	}
	p.wrapped(Printable(outcomes[0].File)+": "+describe(outcomes[0].Model), 0, 0)
	p.text("\n")
	rows := [][]string{{"Method", "Status", "Objective", "Dependent", "Time", "Iterations"}}
	var legend [][]string
	for _, o := range outcomes {
		r := newRecord(o, false)
		objective, dependent := "-", "-"
		if r.Objective.finite() && r.Status.IsVerdict() {
			objective = r.Objective.rounded(10)
		}
		if d := r.DependentRows; d != nil {
			dependent = fmt.Sprintf("%d/%d", d.Steps, d.Dropped)
		}
		var counts, names []string
		for _, phase := range r.Phases {
			counts, names = append(counts, strconv.Itoa(phase.Iterations)), append(names, phase.Name)
		}
		if names == nil {
			counts = []string{"0"}
		} else {
			legend = append(legend, []string{r.Method, strings.Join(names, " + ")})
		}
		if r.Message != "" {
			legend = append(legend, []string{r.Method, r.Message})
		}
		rows = append(rows, []string{r.Method, string(r.Status), objective, dependent, seconds(r.Seconds), strings.Join(counts, "+")})
	}
	p.table(rows)
	p.text("\n")
	p.table(append(legend, []string{"Dependent", "steps with dependent active rows / rows dropped"}))
	return p.flush(nil)
}
