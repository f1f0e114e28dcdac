package report

import (
	"fmt"
	"math"
	"strings"

	"example.com/lpsolve/internal/analysis"
	"example.com/lpsolve/internal/model"
)

// subset is an irreducible infeasible subset, as JSON has it.
type subset struct {
	Constraints []string `json:"constraints"`
	Bounds      []string `json:"bounds"`
	// The sides are "lower", "upper" or "both", in the order of the names.
	ConstraintSides []string `json:"constraint_sides"`
	BoundSides      []string `json:"bound_sides"`
	Minimal         bool     `json:"minimal"`
}

func newSubset(m *model.Model, s *analysis.Subset) *subset {
	list := func(members []analysis.Member, all []string) (names, sides []string) {
		names, sides = []string{}, []string{}
		for _, member := range members {
			side := "both"
			if !member.Upper {
				side = "lower"
			} else if !member.Lower {
				side = "upper"
			}
			names, sides = append(names, all[member.Index]), append(sides, side)
		}
		return names, sides
	}
	out := &subset{Minimal: s.Doubt == ""}
	out.Constraints, out.ConstraintSides = list(s.Rows, m.RowNames)
	out.Bounds, out.BoundSides = list(s.Bounds, m.ColNames)
	return out
}

func (r *record) addFindings(o Outcome) {
	r.Notes, r.Exact = o.Notes, o.Exactly
	if o.ExactObjective != nil {
		r.ExactObjective = o.ExactObjective.String()
	}
	if o.Subset != nil {
		r.IIS = newSubset(o.Model, o.Subset)
	}
	if o.Ranges == nil {
		return
	}
	ends := func(v analysis.Interval) *[2]number { return &[2]number{number(v[0]), number(v[1])} }
	for j := range r.Variables {
		r.Variables[j].CostRange = ends(o.Ranges.Cost[j])
	}
	for i := range r.Constraints {
		r.Constraints[i].RHSRange = ends(o.Ranges.RHS[i])
	}
}

// rangeDigits keeps four numbers and a name within the page.
const rangeDigits = 10

func (p *Printer) rangeTables(o Outcome) {
	m, activities := o.Model, o.Model.Activity(o.X)
	list := func(kind, what string, names []string, ranges []analysis.Interval, value func(k int) number) {
		p.list(len(ranges), texts(kind, func(k int) string { return names[k] }), numbers(what, rangeDigits, value),
			numbers("Lowest", rangeDigits, func(k int) number { return number(ranges[k][0]) }),
			numbers("Highest", rangeDigits, func(k int) number { return number(ranges[k][1]) }))
	}
	p.text("\nThe basis stays optimal while any one cost or bound stays within its range.\n")
	list("Variable", "Cost", m.ColNames, o.Ranges.Cost, func(j int) number { return number(m.Cost[j]) })
	list("Constraint", "Bound", m.RowNames, o.Ranges.RHS, func(i int) number {
		if m.RowUpper[i]-activities[i] < activities[i]-m.RowLower[i] {
			return number(m.RowUpper[i])
		}
		return number(m.RowLower[i])
	})
}

// inequalities prints a subset as a person would write it.
func (p *Printer) inequalities(m *model.Model, s *analysis.Subset) {
	claim := "Without any one of them, the rest can."
	if s.Doubt != "" {
		claim = "The subset may not be minimal: " + s.Doubt + "."
	}
	p.text("\n")
	p.paragraph(
		fmt.Sprintf("%s and %s cannot hold together. %s", plural(len(s.Rows), "constraint"),
			plural(len(s.Bounds), "bound"), claim),
	)
	p.text("\n")
	var rows [][]string
	byRows := m.A.Transpose()
	for _, member := range s.Rows {
		i := member.Index
		index, value := byRows.Col(i)
		rows = append(rows,
			[]string{m.RowNames[i] + ":", related(linear(index, value, m.ColNames), member, m.RowLower[i], m.RowUpper[i])})
	}
	for _, member := range s.Bounds {
		j := member.Index
		rows = append(rows, []string{"bound:", related(m.ColNames[j], member, m.ColLower[j], m.ColUpper[j])})
	}
	p.table("ll", rows)
}

func linear(index []int32, value []float64, names []string) string {
	if len(index) == 0 {
		return "0"
	}
	var b strings.Builder
	for k, j := range index {
		if value[k] < 0 {
			b.WriteString(" - ")
		} else {
			b.WriteString(" + ")
		}
		if size := math.Abs(value[k]); size != 1 {
			b.WriteString(number(size).exact() + " ")
		}
		b.WriteString(names[j])
	}
	return strings.TrimPrefix(b.String()[1:], "+ ")
}

func related(expression string, member analysis.Member, lower, upper float64) string {
	from, to := number(lower).rounded(-1), number(upper).rounded(-1)
	switch {
	case lower == upper:
		return expression + " = " + from
	case member.Lower && member.Upper:
		return from + " <= " + expression + " <= " + to
	case member.Lower:
		return expression + " >= " + from
	}
	return expression + " <= " + to
}

func (p *Printer) rayColumns(o Outcome) {
	rows := [][]string{{"Variable", "Moves", "At the rate"}}
	for _, e := range nonzeros(o.Ray, o.Model.ColNames) {
		rows = append(
			rows,
			[]string{
				e.Name,
				map[bool]string{true: "up", false: "down"}[e.Value > 0],
				max(e.Value, -e.Value).rounded(valueDigits),
			},
		)
	}
	p.text("\nThe objective improves without end as these columns move together.\n\n")
	p.table("llr", rows)
}
