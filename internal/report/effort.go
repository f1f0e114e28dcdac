package report

import (
	"math"
	"slices"
	"strconv"
	"time"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
)

// section draws a table after a blank line, unless it has only its heading.
func (p *Printer) section(layout string, rows [][]string) {
	if len(rows) > 1 {
		p.text("\n")
		p.table(layout, rows)
	}
}

func duration(d time.Duration) string {
	if d < 100*time.Millisecond {
		return strconv.FormatFloat(1000*d.Seconds(), 'f', 1, 64) + " ms"
	}
	return strconv.FormatFloat(d.Seconds(), 'f', 2, 64) + " s"
}

func share(part, whole int) string { return percent(float64(part) / float64(whole)) }

func phaseTitle(p method.Phase) string {
	if p.By != "" {
		return p.Name + ", by " + p.By
	}
	return p.Name
}

// phaseRows returns the table of where the iterations and the time went.
func phaseRows(o Outcome) [][]string {
	rows := [][]string{{"Phase", "Iterations", "Time"}}
	if o.Presolved != nil {
		rows = append(rows, []string{"presolve", "", duration(o.Presolved.Time)})
	}
	for _, p := range o.Phases {
		rows = append(rows, []string{phaseTitle(p), strconv.Itoa(p.Iterations), duration(p.Time)})
	}
	if o.ProofTime > 0 {
		rows = append(rows, []string{"verification", "", duration(o.ProofTime)})
	}
	return rows
}

// dependenceRows returns the table of whatever the method knows of dependent rows.
func dependenceRows(o Outcome) [][]string {
	rows := [][]string{{"Dependent rows", "Count", "Of", "Share"}}
	add := func(label string, count, of int) {
		rows = append(rows, []string{label, strconv.Itoa(count), strconv.Itoa(of), share(count, of)})
	}
	if o.Presolved != nil && o.Standing == nil {
		add("found dependent by presolve", o.Presolved.Dependent, o.Model.Rows())
	}
	if d := o.Dependence; d != nil {
		add("steps with dependent rows", d.Steps, d.Walk)
		rows = append(rows, []string{"left out of the working set", strconv.Itoa(d.Dropped)})
	}
	if o.Status == model.Optimal && o.Basis != nil {
		add("basic variables at a bound", degenerate(o.Model, &o.Solution), o.Model.Rows())
	}
	return rows
}

// atBound is the relative distance within which a value is at its bound.
const atBound = 1e-13

// degenerate counts the basic variables that are at a bound. Each makes one more active
// constraint than the vertex needs, and so one that depends on the others.
func degenerate(m *model.Model, s *model.Solution) (count int) {
	values := slices.Concat(s.X, m.Activity(s.X))
	lower := slices.Concat(m.ColLower, m.RowLower)
	upper := slices.Concat(m.ColUpper, m.RowUpper)
	for k, place := range slices.Concat(s.Basis.Cols, s.Basis.Rows) {
		if place == model.Basic && slack(values[k], lower[k], upper[k]) == 0 {
			count++
		}
	}
	return count
}

// slack returns the distance from a value to the nearer of its bounds.
func slack(value, lower, upper float64) float64 {
	if distance := min(value-lower, upper-value); distance > atBound*(1+math.Abs(value)) {
		return distance
	}
	return 0
}
