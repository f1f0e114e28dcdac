package report

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"example.com/lpsolve/internal/format/solfile"
	"example.com/lpsolve/internal/model"
)

// worstListed is how many violations a check lists.
const worstListed = 10

type checkRecord struct {
	File     string `json:"file"`
	Solution string `json:"solution"`
	// Claim is the solution's status, or "feasible" for plain values.
	Claim      string      `json:"claim"`
	Status     string      `json:"status"`
	Message    string      `json:"message"`
	Objective  number      `json:"objective"`
	Count      int         `json:"violation_count"`
	Violations []violation `json:"violations"`
}

type violation struct {
	Kind     string `json:"kind"`
	Of       string `json:"of"`
	Name     string `json:"name"`
	Amount   number `json:"amount"`
	Relative number `json:"relative"`
}

func newCheckRecord(file, solution string, m *model.Model, c *solfile.Claim, f solfile.Finding) *checkRecord {
	r := &checkRecord{File: file, Solution: solution, Claim: cmp.Or(string(c.Status), "feasible"), Status: "accepted",
		Objective: number(f.Objective), Count: len(f.Violations), Violations: []violation{}}
	var notes []string
	if f.Fault != nil {
		r.Status, notes = "rejected", append(notes, f.Fault.Error())
	}
	if m.Discrete() && c.Status != model.Infeasible && c.Status != model.Unbounded {
		r.Claim = "feasible"
		notes = append(notes,
			"checked feasibility and integrality only, since no file can show that an integer point is optimal")
	} else if c.Status == "" {
		notes = append(notes, "checked feasibility only, since the file has no duals")
	}
	if c.Unlisted > 0 {
		notes = append(notes, fmt.Sprintf("took %s not listed as 0", plural(c.Unlisted, "column")))
	}
	if c.Digits > 0 {
		notes = append(notes,
			fmt.Sprintf("allowed for the %d digits that %s printed", c.Digits, cmp.Or(c.Source, "the solver")))
	}
	r.Message = strings.Join(notes, "; ")
	for _, v := range f.Violations[:min(len(f.Violations), worstListed)] {
		of, name := "model", ""
		if v.IsRow {
			of, name = "row", m.RowNames[v.Index]
		} else if v.Index >= 0 {
			of, name = "column", m.ColNames[v.Index]
		}
		r.Violations = append(r.Violations, violation{v.Kind, of, name, number(v.Amount), number(v.Relative)})
	}
	return r
}

// Check prints the outcome of checking a solution file.
func (p *Printer) Check(file, solution string, m *model.Model, c *solfile.Claim, f solfile.Finding) error {
	r := newCheckRecord(file, solution, m, c, f)
	switch p.format {
	case JSON:
		return p.flush(p.encoder().Encode(r))
	case CSV:
		worst := append(r.Violations, violation{Amount: absent})[0]
		return p.csv(
			[]string{
				"file",
				"solution",
				"claim",
				"status",
				"message",
				"objective",
				"violation_count",
				"worst_kind",
				"worst_name",
				"worst_amount",
			},
			[][]string{
				{cell(file), cell(solution), r.Claim, r.Status, cell(r.Message), r.Objective.exact(), strconv.Itoa(r.Count),
					worst.Kind, cell(worst.Name), worst.Amount.exact()},
			},
		)
	}
	rows := [][]string{{"File", file}, {"Solution", solution}, {"Claim", r.Claim}, {"Status", r.Status}}
	if r.Message != "" {
		rows = append(rows, []string{"Note", r.Message})
	}
	if r.Objective.finite() {
		rows = append(rows, []string{"Objective", r.Objective.rounded(15)})
	}
	p.table("ll", rows)
	if r.Count > 0 {
		rows = [][]string{{"Name", "Of", "Violation", "Amount", "Relative"}}
		for _, v := range r.Violations {
			rows = append(rows, []string{v.Name, v.Of, v.Kind, v.Amount.rounded(6), v.Relative.rounded(2)})
		}
		p.text(fmt.Sprintf("\nThe worst %d of %s:\n\n", len(r.Violations), plural(r.Count, "violation")))
		p.table("lllrr", rows)
	}
	return p.flush(nil)
}
